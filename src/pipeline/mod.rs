//! From targets to stored results: plan, shard, schedule, checkpoint and verify.

mod attempt;
mod classical;
mod context;
mod depth;
mod failure;
mod hida;
mod links;
mod memory;
mod overconvergent;
mod plan;
mod recompute;
mod run;
mod schedule;
mod shard;
mod target;
#[cfg(test)]
mod tests;
mod totally_real;
mod triple_product;
mod verify;

pub use attempt::Event;
pub use context::Context;
pub use depth::Depth;
pub use failure::Failure;
pub use links::with_links;
pub use memory::usable_memory;
pub use plan::{Job, Plan};
pub use run::{Limits, run};
pub use shard::Shard;
pub use target::{Target, Task, Wants};
pub use totally_real::TotallyReal;
pub use verify::verify;
