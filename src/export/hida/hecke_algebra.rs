//! What a family's cuspidal Hecke algebra is, in words and as data.
//!
//! It is free over Λ, hence Cohen–Macaulay of dimension 2. So embedding dimension 3 makes it a
//! hypersurface, and with embedding dimension 4 it is a complete intersection if it is Gorenstein
//! (Serre). A regular local ring is a domain.

use super::claims::{best_discriminant, place};
use super::variable::Style;
use crate::arith::valuation;
use crate::export::{Cell, Document, Grid};
use crate::flint::euler_phi;
use crate::hida::{Family, HeckeAlgebra, Part, Space};
use crate::padic::Series;

/// The strongest property that is proved.
fn shape(algebra: &HeckeAlgebra) -> &'static str {
    match (algebra.embedding_dimension, algebra.gorenstein_defect) {
        _ if algebra.discriminant_lambda == Some(0) => "etale",
        (2, _) => "regular",
        (3, _) => "hypersurface",
        (4, 0) => "complete intersection",
        (_, 0) => "Gorenstein",
        _ => "not Gorenstein",
    }
}

/// A line for each family whose algebra is stored.
pub fn table(document: &mut Document, space: &Space, families: &[Family]) {
    let row = |family: &Family| -> Option<Vec<Cell>> {
        let label = space.family_label(family.position);
        let algebra = family.hecke_algebra.as_ref()?;
        let (reducible, residual) = (algebra.reducible.into(), algebra.residual.clone().into());
        Some(vec![label.into(), shape(algebra).into(), reducible, residual, algebra.cm_rank.into()])
    };
    let rows: Vec<_> = families.iter().filter_map(row).collect();
    if !rows.is_empty() {
        document.heading("Cuspidal Hecke algebras");
        let columns = ["label", "shape", "reducible", "residual", "cm_rank"];
        document.table("hecke_algebras", Grid::new(&columns, rows));
    }
}

/// Adds to the page of a family.
pub fn describe(document: &mut Document, space: &Space, family: &Family, style: &Style) {
    let Some(algebra) = &family.hecke_algebra else { return };
    if family.ranks.cuspidal > family.residue_degree {
        let sentences = [
            Some(singularity(family, algebra)),
            components(family, algebra).map(String::from),
            equation(space, family),
            branch_points(space, family, algebra),
        ];
        document.note(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    }
    if let Some(series) = algebra.discriminant.as_ref() {
        document.value("disc_algebra", "\\mathrm{disc}(\\mathrm{algebra})", style.series(series));
    }
    let sentences = [
        Some(representation(space, algebra, document.label())),
        complex_multiplication(family, algebra),
    ];
    document.note(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    let facts: [(&str, Cell); 7] = [
        ("shape", shape(algebra).into()),
        ("embedding_dimension", algebra.embedding_dimension.into()),
        ("gorenstein_defect", algebra.gorenstein_defect.into()),
        ("reducible", algebra.reducible.into()),
        ("cm_rank", algebra.cm_rank.into()),
        ("residual", algebra.residual.clone().into()),
        ("discriminant_lambda", algebra.discriminant_lambda.into()),
    ];
    let (columns, row): (Vec<_>, Vec<_>) = facts.into_iter().unzip();
    document.facts("hecke_algebras", &columns, [row]);
    let fields = algebra.cm_discriminants.iter().map(|&discriminant| vec![discriminant.into()]);
    document.facts("cm_fields", &["discriminant"], fields);
}

fn singularity(family: &Family, algebra: &HeckeAlgebra) -> String {
    let (embedding, defect) = (algebra.embedding_dimension, algebra.gorenstein_defect);
    let property = match (embedding, defect) {
        (2, _) => {
            let degree = family.ranks.cuspidal / family.residue_degree;
            return format!(
                "The cuspidal Hecke algebra is regular: it has one smooth branch, which covers the \
                 weight disc {degree} times."
            );
        }
        (3, _) => "so it is a singular hypersurface, and therefore Gorenstein".to_owned(),
        (4, 0) => "and it is Gorenstein, and therefore a complete intersection".to_owned(),
        (_, 0) => "and it is Gorenstein".to_owned(),
        _ => format!("and it is not Gorenstein either: its Gorenstein defect is {defect}"),
    };
    format!(
        "The cuspidal Hecke algebra is not regular. Its embedding dimension is {embedding}, \
         {property}."
    )
}

/// A component is old or new in all weights, and has complex multiplication in all or in none.
fn components(family: &Family, algebra: &HeckeAlgebra) -> Option<&'static str> {
    let is_proper = |part: usize, whole: usize| 0 < part && part < whole;
    let new = family.ranks.new;
    match (is_proper(new, family.ranks.cuspidal), is_proper(algebra.cm_rank, new)) {
        (false, false) => None,
        (true, false) => Some("Its old and new forms lie on different components, which meet."),
        (false, true) => Some(
            "Its forms with and without complex multiplication lie on different components, which \
             meet.",
        ),
        (true, true) => Some(
            "At least three components meet: the old forms lie on their own, and so do the new \
             forms with complex multiplication.",
        ),
    }
}

/// For odd p, completing the square presents an algebra of rank two.
fn equation(space: &Space, family: &Family) -> Option<String> {
    let p = space.p();
    (p > 2 && family.ranks.cuspidal == 2)
        .then(|| format!("It is Z_{p}[[W]] with a square root of its discriminant adjoined."))
}

/// What the algebra's discriminant proves beyond those of the T_l, which it divides.
fn branch_points(space: &Space, family: &Family, algebra: &HeckeAlgebra) -> Option<String> {
    let known = best_discriminant(family, Part::Cuspidal).and_then(|each| each.lambda);
    let Some(lambda) = algebra.discriminant_lambda else {
        return Some(without_unit(space, family, algebra));
    };
    if known == Some(lambda) {
        return None;
    }
    let consequence = match algebra.discriminant.as_ref()?.simple_root() {
        Some(root) => format!("it is ramified at one point alone: {}", place(space.p(), &root)),
        None if lambda % 2 == 1 => format!(
            "it is etale outside at most {lambda} points of the open weight disc, and is ramified at \
             one of them even after normalisation"
        ),
        None => format!("it is etale outside at most {lambda} points of the open weight disc"),
    };
    Some(format!("Its own discriminant has lambda = {lambda}, so {consequence}."))
}

/// Why no stored coefficient of the discriminant is a unit. More digits may not help.
fn without_unit(space: &Space, family: &Family, algebra: &HeckeAlgebra) -> String {
    let (p, ranks) = (space.p(), family.ranks);
    let ramification = euler_phi(p.pow(valuation(space.orbit().character().order(), p))) as usize;
    if ramification > 1 && ranks.cuspidal == ramification * family.residue_degree {
        format!(
            "It is O[[W]] for a ramified extension O of Z_{p}, so the family has one eigenform in \
             each weight, up to conjugacy."
        )
    } else if ranks.new < ranks.cuspidal
        && algebra.discriminant.as_ref().is_some_and(Series::is_zero)
    {
        "Its discriminant is zero to the stored precision. Old forms can make U_l nilpotent; the \
         algebra is then not reduced, and its discriminant is exactly zero."
            .into()
    } else if ramification > 1 {
        format!(
            "The values of the character are ramified at {p}, so {p} divides its discriminant, \
             which has no lambda at any precision."
        )
    } else {
        "No stored coefficient of its discriminant is a unit, so the digits do not tell where its \
         branches cross or ramify."
            .into()
    }
}

fn representation(space: &Space, algebra: &HeckeAlgebra, own: &str) -> String {
    let kind = match algebra.reducible {
        true => "reducible: the cusp forms are congruent to an Eisenstein series",
        false => "absolutely irreducible",
    };
    let among = match space.level() {
        1 => "Among the ordinary cusp forms of level 1,".to_owned(),
        level => format!(
            "Among the ordinary cusp forms with this character, at the levels that divide {level},"
        ),
    };
    let first = match algebra.residual.as_deref() {
        Some(label) if label == own => format!("{among} it first occurs in this family."),
        Some(label) => format!("{among} it first occurs in the family {label}."),
        None => "Where it first occurs is not proved: that would take too many primes.".to_owned(),
    };
    format!("The residual representation is {kind}. {first}")
}

fn complex_multiplication(family: &Family, algebra: &HeckeAlgebra) -> Option<String> {
    let field = |&d: &i64| format!("Q(sqrt({}))", if d % 4 == 0 { d / 4 } else { d });
    let fields = algebra.cm_discriminants.iter().map(field).collect::<Vec<_>>().join(" or ");
    Some(match (algebra.cm_rank, family.ranks.new) {
        (_, 0) => return None,
        (0, _) => "None of the new forms has complex multiplication.".to_owned(),
        (rank, new) if rank == new => {
            format!("All the new forms have complex multiplication by {fields}.")
        }
        (rank, new) => format!(
            "The new forms have rank {new}, and those with complex multiplication by {fields} have \
             rank {rank}."
        ),
    })
}
