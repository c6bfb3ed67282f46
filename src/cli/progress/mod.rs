//! The estimate and the progress of whatever takes over two seconds: bars on a terminal, and plain
//! lines in a log.

mod meter;
mod pace;
mod run;

pub use meter::Meter;
pub use run::Progress;
