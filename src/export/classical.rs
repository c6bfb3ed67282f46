//! A classical space or a newform as a document.

use std::sync::Arc;

use super::{Cell, Document, Expression, Grid};
use crate::arith::CharacterOrbit;
use crate::classical::{
    ExactNewform, HeckePolynomials, MAX_FIELD_DEGREE, Part, Results, Space, Traces,
};
use crate::flint::{Fraction, Integer};
use crate::padic::{Slope, slopes};

/// A polynomial with more bits than this, some forty lines, is shown only on request.
const SHOWN_BITS: u64 = 12_000;
/// The traces in the table of newforms, while they fit in a column.
const TABLE_PRIMES: [usize; 4] = [2, 3, 5, 7];

pub(super) fn character(orbit: &CharacterOrbit) -> String {
    let (chi, letters) = (orbit.character(), orbit.letters());
    match (chi.modulus(), chi.order(), chi.conrey_index()) {
        (_, 1, _) => "trivial character".into(),
        (level, order, index) => format!(
            "character orbit {level}.{letters} of order {order} (Conrey label {level}.{index})"
        ),
    }
}

fn describe(space: &Space) -> String {
    format!("Level {}, weight {}, {}.", space.level(), space.weight(), character(space.orbit()))
}

fn exact(numbers: &[Integer]) -> impl Iterator<Item = Expression> {
    numbers.iter().cloned().map(Expression::exact)
}

/// With `all`, it holds every polynomial, however long.
pub fn space(space: &Space, results: &Results, all: bool) -> Document {
    let mut document = Document::new(space.to_string(), None);
    let [full, cuspidal, new] = Part::ALL.map(|part| space.rational_dimension(part));
    document.heading(format!("Classical space {space}"));
    document.note(format!(
        "{} The space has dimension {full} over Q. Its cuspidal part has dimension {cuspidal}, \
         its new part {new}, and its Eisenstein part {}.",
        describe(space),
        full - cuspidal,
    ));
    let dimensions = [full, cuspidal, full - cuspidal, new].map(Cell::from).into_iter();
    let columns = ["dim", "cuspidal_dim", "eisenstein_dim", "new_dim", "maeda"];
    document.facts(
        "dimensions",
        &columns,
        [dimensions.chain([results.maeda.then_some(true).into()]).collect()],
    );
    if results.maeda {
        document.note(format!(
            "Maeda's conjecture holds: T_2 on the cusp forms has the Galois group S_{cuspidal}."
        ));
    }
    if let Some(forms @ [_, ..]) = results.newforms.as_deref() {
        document.heading("Newforms");
        document.table("newforms", newform_table(forms));
    }
    if full > 0 && !results.polynomials.is_empty() {
        document.heading("Characteristic polynomials and slopes");
    }
    for (ell, polynomials) in &results.polynomials {
        hecke(&mut document, space, *ell, polynomials, all);
    }
    let rows = results.polynomials.iter().flat_map(|(ell, each)| slope_rows(*ell, each));
    document.facts("slopes", &["part", "ell", "slope", "multiplicity"], rows);
    document
}

fn slope_rows(ell: u64, each: &HeckePolynomials) -> impl Iterator<Item = Vec<Cell>> {
    Part::ALL.into_iter().flat_map(move |part| {
        let row = move |(slope, count): (Slope, usize)| {
            vec![part.name().into(), ell.into(), slope.to_string().into(), count.into()]
        };
        slopes(each.on(part), ell).into_iter().map(row)
    })
}

fn list_families(document: &mut Document, families: &[String]) {
    document.facts(
        "in_families",
        &["family"],
        families.iter().map(|label| vec![label.as_str().into()]),
    );
}

fn newform_table(forms: &[Traces]) -> Grid {
    let trace = |form: &Traces, n: usize| form.traces.get(n - 1)?.to_i64();
    let fits = |&n: &usize| forms.iter().all(|form| trace(form, n).is_some());
    let primes: Vec<_> = TABLE_PRIMES.into_iter().take_while(fits).collect();
    let row = |form: &Traces| {
        let traces = primes.iter().map(|&n| Cell::from(trace(form, n)));
        [form.label.as_str().into(), form.dimension.into()].into_iter().chain(traces).collect()
    };
    let columns = ["label", "dim", "trace_a2", "trace_a3", "trace_a5", "trace_a7"];
    Grid::new(&columns[..2 + primes.len()], forms.iter().map(row))
}

fn hecke(document: &mut Document, space: &Space, ell: u64, each: &HeckePolynomials, all: bool) {
    let letter = if space.level().is_multiple_of(ell) { 'U' } else { 'T' };
    // A paper would give the cusp forms, and the new part where it is smaller.
    let is_shown = |part: Part| match part {
        Part::Full => space.dimension(Part::Cuspidal) == 0,
        Part::Cuspidal => true,
        Part::New => space.dimension(Part::New) < space.dimension(Part::Cuspidal),
    };
    for part in Part::ALL.into_iter().filter(|&p| space.dimension(p) > 0 && (all || is_shown(p))) {
        let (name, polynomial) = (part.name(), each.on(part));
        let bits: u64 = polynomial.coefficients().iter().map(Integer::bits).sum();
        let side = |(slope, count)| match count {
            1 => format!("{slope}"),
            _ => format!("{slope} ({count} times)"),
        };
        let sides: Vec<_> = slopes(polynomial, ell).into_iter().map(side).collect();
        let mut note =
            format!("Slopes of {letter}_{ell} on the {name} part: {}.", sides.join(", "));
        if all || bits <= SHOWN_BITS {
            document.value(
                format!("charpoly_{name}_{ell}"),
                format!("\\det(x - {letter}_{{{ell}}} | \\mathrm{{{name}}})"),
                Expression::Polynomial("x", exact(polynomial.coefficients()).collect()),
            );
        } else {
            note += " The polynomial is long; --all shows it.";
        }
        document.note(note);
    }
}

/// How much of a newform's q-expansion a document holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The terms that fit on a page.
    Page,
    All,
    /// All, under the same names for a rational form as for any other.
    ForPrograms,
}

/// `field` is missing where it is not stored.
pub fn newform(
    space: &Space,
    form: &Traces,
    field: Option<&ExactNewform>,
    families: &[String],
    detail: Detail,
) -> Document {
    let mut document = Document::new(&form.label, None);
    document.heading(format!("Newform {}", form.label));
    let (coefficients, symbol) = match form.dimension {
        1 => ("Its coefficients are rational.".to_owned(), "f"),
        degree => (format!("Its coefficient field has degree {degree}."), "\\mathrm{Tr}(f)"),
    };
    let lack = match (form.dimension, field) {
        (1, _) | (_, Some(_)) => String::new(),
        (..=MAX_FIELD_DEGREE, None) => {
            " Only the traces are stored; --compute adds the rest.".into()
        }
        _ => format!(" Only the traces are computed above degree {MAX_FIELD_DEGREE}."),
    };
    document.note(format!("{} {coefficients}{lack}", describe(space)));
    if let Some(field) = field.filter(|_| form.dimension > 1 || detail == Detail::ForPrograms) {
        q_expansion(&mut document, field, detail);
    }
    let traces = [Expression::exact(0)].into_iter().chain(exact(&form.traces));
    document.value("trace_form", symbol, Expression::Series("q", traces.collect()));
    list_families(&mut document, families);
    if !families.is_empty() {
        document.note(format!("It lies in these stored Hida families: {}.", families.join(", ")));
    }
    document
}

/// The field, the first coefficient that is not rational, and the series.
fn q_expansion(document: &mut Document, form: &ExactNewform, detail: Detail) {
    let (minimal, degree) = (Arc::new(form.polynomial.clone()), form.polynomial.degree());
    let generator = if minimal.coefficients() == [1, 0, 1].map(Integer::from) { "i" } else { "a" };
    let element = |coordinates: &Vec<Fraction>| match &coordinates[..] {
        [rational] => Expression::Exact(rational.clone()),
        all => {
            Expression::Algebraic { generator, minimal: minimal.clone(), coordinates: all.to_vec() }
        }
    };
    let mut bits = 0;
    let fits = |coordinates: &&Vec<Fraction>| {
        let length = |c: &Fraction| c.numerator().bits() + c.denominator().bits();
        bits += coordinates.iter().map(length).sum::<u64>();
        detail != Detail::Page || bits <= SHOWN_BITS
    };
    let shown: Vec<_> = form.coefficients.iter().take_while(fits).collect();

    if degree > 1 {
        document.note(format!("It is Q({generator}), for a root {generator} of the polynomial g."));
    }
    let polynomial = Expression::Polynomial("x", exact(minimal.coefficients()).collect());
    document.value("field_poly", "g", polynomial);
    let is_irrational = |a: &&Vec<Fraction>| a.iter().skip(1).any(|c| !c.numerator().is_zero());
    if let Some(at) = shown.iter().position(is_irrational) {
        document.value(format!("a_{}", at + 1), format!("a_{{{}}}", at + 1), element(shown[at]));
    }
    let zero = vec![Fraction::from(Integer::ZERO); degree];
    let series = [&zero].into_iter().chain(shown.iter().copied()).map(element);
    document.value("F", "f", Expression::Series("q", series.collect()));
    if shown.len() < form.coefficients.len() {
        document.note("The later coefficients are long; --all shows them.");
    }
}

/// Says in which `families` of the prime p, and of its own tame level, a newform lies.
pub fn families(label: &str, p: u64, families: &[String]) -> Document {
    let mut document = Document::new(label, Some(p));
    document.heading(format!("Newform {label} at p = {p}"));
    list_families(&mut document, families);
    document.note(match families {
        [] => format!("It is ordinary at no prime above {p}, so it lies in no Hida family."),
        [only] => format!("It lies in the Hida family {only}."),
        _ => format!(
            "At the primes above {p}, it lies in the Hida families {}.",
            families.join(", ")
        ),
    });
    document
}
