//! The tables of `schema/001/totally_real.sql`.

use crate::store::record::Role::{Exact, Free, Key, Method, Proved, Residues, Series};
use crate::store::record::Table;

pub const TABLES: &[&Table] = &[&FUNCTIONS, &VALUES, &SERIES, &DERIVATIVES];

// The field and the character are keys, since results of two different ones never agree.

pub static FUNCTIONS: Table = Table {
    name: "real_functions",
    columns: &[
        ("name", Key),
        ("field", Key),
        ("psi", Key),
        ("degree", Exact),
        ("character", Exact),
    ],
};

pub static VALUES: Table = Table {
    name: "real_values",
    columns: &[
        ("name", Key),
        ("field", Key),
        ("psi", Key),
        ("weight", Key),
        ("char_order", Exact),
        ("value", Proved),
        ("coordinates", Proved),
        ("method", Method),
    ],
};

pub static SERIES: Table = Table {
    name: "real_series",
    columns: &[
        ("name", Key),
        ("field", Key),
        ("psi", Key),
        ("p", Key),
        ("weight_class", Key),
        ("prec", Free),
        ("char_order", Exact),
        ("ring_degree", Exact),
        ("zeta_polynomial", Residues("prec")),
        ("pole", Exact),
        ("lambda", Proved),
        ("coordinates", Series),
        ("zeros", Free),
        ("method", Method),
    ],
};

pub static DERIVATIVES: Table = Table {
    name: "real_derivatives",
    columns: &[
        ("name", Key),
        ("field", Key),
        ("psi", Key),
        ("p", Key),
        ("weight_class", Exact),
        ("prec", Free),
        ("coordinates", Residues("prec")),
        ("status", Method),
    ],
};
