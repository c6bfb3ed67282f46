//! Bases of q-expansions for a whole space.

mod basis;
mod eisenstein;
mod expansion;
