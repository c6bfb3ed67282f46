//! L-functions of totally real fields, against PARI, the papers and each other.

#[path = "../support/pari.rs"]
mod pari;

#[allow(dead_code, reason = "these tests use a part of it")]
#[path = "../cli/sandbox.rs"]
mod sandbox;

mod papers;
mod program;
mod random;
mod series;

use hidadb::totally_real::{LFunction, Method, Options, Psi};

const METHODS: [Method; 2] = [Method::Cones, Method::DiagonalRestriction];

fn function(field: &str, psi: Psi) -> LFunction {
    LFunction::new(field.parse().unwrap(), &psi).unwrap()
}

fn sqrt(element: &str) -> Psi {
    Psi::Sqrt(element.into())
}

fn by(method: Method) -> Options<'static> {
    Options { method: Some(method), ..Options::default() }
}
