//! The program, as its users meet it.

mod appendix_b;
mod cluster;
mod docs;
mod editing;
mod reading;
mod refusals;
mod sandbox;
mod show;
mod unattended;
mod verify;
