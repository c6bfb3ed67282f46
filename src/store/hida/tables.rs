//! The tables of `schema/001/hida.sql`.

use super::beyond_series::{FAMILY_IWASAWA, L_VECTORS};
use super::eigenforms::tables as eigenforms;
use super::hecke_algebras::{ALGEBRA_DISCRIMINANTS, ALGEBRAS};
use crate::store::record::Role::{Exact, Free, Key, Proved, Residues, Series};
use crate::store::record::Table;

pub const TABLES: &[&Table] = &[
    &SPACES,
    &FAMILIES,
    &GENERATORS,
    &SYMBOLS,
    &POLYNOMIALS,
    &DISCRIMINANTS,
    &Q_EXPANSIONS,
    &L_INVARIANTS,
    &L_INVARIANT_COORDINATES,
    &ALGEBRAS,
    &ALGEBRA_DISCRIMINANTS,
    &L_SERIES,
    &L_SERIES_COORDINATES,
    &FAMILY_IWASAWA,
    &L_VECTORS,
    &eigenforms::EIGENFORMS,
    &eigenforms::L_INVARIANTS,
    &eigenforms::L_SERIES,
];

pub static SPACES: Table = Table {
    name: "hida_spaces",
    columns: &[
        ("label", Key),
        ("p", Exact),
        ("level", Exact),
        ("weight_class", Exact),
        ("char_orbit_label", Exact),
        ("char_order", Exact),
        ("conrey_index", Exact),
        ("prec", Free),
        ("cuspidal_rank", Exact),
        ("eisenstein_rank", Exact),
        ("new_rank", Exact),
    ],
};

pub static FAMILIES: Table = Table {
    name: "hida_families",
    columns: &[
        ("label", Key),
        ("space", Exact),
        ("residue_degree", Exact),
        ("cuspidal_rank", Exact),
        ("eisenstein_rank", Exact),
        ("new_rank", Exact),
    ],
};

pub static GENERATORS: Table = Table {
    name: "hida_generators",
    columns: &[("space", Key), ("generator", Key), ("from_cusp", Exact), ("to_cusp", Exact)],
};

pub static SYMBOLS: Table = Table {
    name: "hida_symbols",
    columns: &[("space", Key), ("symbol", Key), ("prec", Free), ("moments", Series)],
};

pub static POLYNOMIALS: Table = Table {
    name: "hida_polynomials",
    columns: &[
        ("owner", Key),
        ("part", Key),
        ("ell", Key),
        ("prec", Free),
        ("coefficients", Series),
    ],
};

pub static DISCRIMINANTS: Table = Table {
    name: "hida_discriminants",
    columns: &[
        ("family", Key),
        ("part", Key),
        ("ell", Key),
        ("prec", Free),
        ("lambda", Proved),
        ("root", Residues("root_prec")),
        ("root_prec", Free),
        ("series", Series),
    ],
};

pub static Q_EXPANSIONS: Table = Table {
    name: "hida_q_expansions",
    columns: &[("family", Key), ("pivot", Key), ("prec", Free), ("coefficients", Series)],
};

pub static L_INVARIANTS: Table = Table {
    name: "hida_l_invariants",
    columns: &[("family", Key), ("mu", Proved), ("lambda", Proved)],
};

pub static L_INVARIANT_COORDINATES: Table = Table {
    name: "hida_l_invariant_coordinates",
    columns: &[("family", Key), ("pivot", Key), ("prec", Free), ("series", Series)],
};

pub static L_SERIES: Table = Table {
    name: "hida_l_series",
    columns: &[
        ("family", Key),
        ("branch", Key),
        ("twist", Key),
        ("sign", Exact),
        ("status", Exact),
        ("summand_proved", Free),
        ("lambda", Proved),
        ("central_order", Proved),
    ],
};

pub static L_SERIES_COORDINATES: Table = Table {
    name: "hida_l_series_coordinates",
    columns: &[
        ("family", Key),
        ("branch", Key),
        ("twist", Key),
        ("pivot", Key),
        ("prec", Free),
        ("series", Series),
    ],
};
