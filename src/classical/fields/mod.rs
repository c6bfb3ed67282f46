//! The coefficient fields of newforms, and their exact q-expansions.

pub mod exact;
mod identities;
mod number_field;
mod small_generator;
