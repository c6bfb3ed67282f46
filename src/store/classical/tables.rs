//! The tables of `schema/001/classical.sql` and `schema/002/newform_fields.sql`.

use crate::store::record::Role::{Exact, Key, Proved};
use crate::store::record::Table;

pub const TABLES: &[&Table] = &[&DIMENSIONS, &MAEDA, &POLYNOMIALS, &SLOPES, &NEWFORMS, &FIELDS];

pub static DIMENSIONS: Table = Table {
    name: "classical_dimensions",
    columns: &[
        ("label", Key),
        ("level", Exact),
        ("weight", Exact),
        ("char_orbit_label", Exact),
        ("char_order", Exact),
        ("conrey_index", Exact),
        ("dim", Exact),
        ("cuspidal_dim", Exact),
        ("new_dim", Exact),
    ],
};

pub static MAEDA: Table =
    Table { name: "classical_maeda", columns: &[("space", Key), ("maeda", Proved)] };

pub static POLYNOMIALS: Table = Table {
    name: "classical_polynomials",
    columns: &[("space", Key), ("part", Key), ("ell", Key), ("coefficients", Exact)],
};

pub static SLOPES: Table = Table {
    name: "classical_polygon_sides",
    columns: &[
        ("space", Key),
        ("part", Key),
        ("ell", Key),
        ("position", Key),
        ("slope", Exact),
        ("multiplicity", Exact),
        ("numerator", Exact),
        ("denominator", Exact),
    ],
};

pub static NEWFORMS: Table = Table {
    name: "classical_newforms",
    columns: &[("label", Key), ("space", Exact), ("dim", Exact), ("traces", Exact)],
};

pub static FIELDS: Table = Table {
    name: "classical_fields",
    columns: &[("newform", Key), ("polynomial", Exact), ("coefficients", Exact)],
};
