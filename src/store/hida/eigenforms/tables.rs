//! The tables of `schema/002/eigenforms.sql`.

use crate::store::record::Role::{Exact, Free, Key, Residues, Series};
use crate::store::record::Table;

pub static EIGENFORMS: Table = Table {
    name: "hida_eigenforms",
    columns: &[
        ("label", Key),
        ("family", Exact),
        ("weight", Exact),
        ("degree", Exact),
        ("ramification_index", Exact),
        ("level", Exact),
        ("cm", Exact),
        ("field", Exact),
        ("field_digits", Exact),
        ("prec", Free),
        ("coefficients", Residues("prec")),
    ],
};

pub static L_INVARIANTS: Table = Table {
    name: "hida_eigenform_l_invariants",
    columns: &[
        ("eigenform", Key),
        ("prec", Free),
        ("pole", Exact),
        ("numerators", Residues("digits")),
        ("digits", Free),
        ("value", Residues("prec")),
    ],
};

pub static L_SERIES: Table = Table {
    name: "hida_eigenform_l_series",
    columns: &[
        ("eigenform", Key),
        ("branch", Key),
        ("twist", Key),
        ("mu", Exact),
        ("lambda", Exact),
        ("proved", Exact),
        ("prec", Free),
        ("series", Series),
    ],
};
