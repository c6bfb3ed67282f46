//! Where families meet the classical forms, which are computed by an unrelated method.

mod control_theorem;
pub mod newforms;
