//! Showing a space or a family.

use super::{Error, Lookup, Result, Subject};
use crate::arith::letters;
use crate::curves::Curve;
use crate::export::hida::Style;
use crate::export::{self, Document};
use crate::hida::{Family, LARGEST_EIGENFORM_WEIGHT, Results, Space};
use crate::pipeline::Target;
use crate::store::Record;
use crate::store::hida::{decode, decode_family, eigenforms, parse_label};

pub fn show(lookup: &Lookup) -> Result<Option<Document>> {
    show_label(lookup, &lookup.subject.label, &["--p"])
}

/// `refused` are the options that do not apply once `text` is seen to be a label of this kind.
pub fn show_label(lookup: &Lookup, text: &str, refused: &[&str]) -> Result<Option<Document>> {
    let options = lookup.subject;
    let Some(parsed) = parse_label(&text.trim().to_lowercase()) else { return Ok(None) };
    options.takes_none_of(refused)?;
    let (space, position) =
        parsed.map_err(|why| Error::Usage(format!("{}: {why}", options.label)))?;
    let label = space.label();
    if options.alone && position.is_none() {
        return Err(
            options.refusal("--alone is for one family, and this label names a whole space")
        );
    }
    let weight = eigenform_weight(options.weight).filter(|_| position.is_some());
    let records = records(lookup, &space, position, weight)?;
    let results = match position {
        Some(position) => decode_family(&records, &space, position)?,
        None => decode(&records)?,
    };
    let precisions = records.iter().map(|record| record.header.grade.precision);
    let stored = precisions.clone().max().unwrap_or(0);
    let style = style(lookup, options.weight, stored);
    let Some(position) = position else {
        lookup.note_precision(&label, precisions);
        return Ok(Some(export::hida::space(&space, &results, &style)));
    };
    let family = family_at(&space, &results, position)?;
    lookup.note_precision(&label, precisions);
    let mut document = export::hida::family(&space, family, &style);
    if let Some(weight) = weight.filter(|_| family.ranks.new > 0) {
        let forms = eigenforms::of_family(&records, position, weight)?;
        export::hida::list_eigenforms(&mut document, &space, weight, forms.as_deref());
    }
    let newforms = lookup.store()?.newforms_in(document.label())?;
    if !newforms.is_empty() {
        document.heading("Classical newforms");
        document.note(format!(
            "The family passes through these stored newforms: {}.",
            newforms.join(", ")
        ));
    }
    let curves = lookup.store()?.curves_in(document.label())?;
    if !curves.is_empty() {
        let titles: Vec<_> = curves.iter().map(Curve::title).collect();
        document.heading("Elliptic curves");
        document
            .note(format!("The family passes through these stored curves: {}.", titles.join(", ")));
    }
    Ok(Some(document))
}

/// For results that are stored to at most `stored` digits.
pub fn style(lookup: &Lookup, weight: Option<i64>, stored: u32) -> Style {
    let precision = lookup.subject.precision.unwrap_or(stored).min(stored);
    Style { variable: lookup.subject.variable(), weight, precision, all: lookup.all }
}

pub fn family_at<'a>(space: &Space, results: &'a Results, position: usize) -> Result<&'a Family> {
    let label = space.label();
    results.families.iter().find(|family| family.position == position).ok_or_else(|| {
        Error::Usage(match results.families.len() {
            _ if !results.is_whole => format!(
                "{label}.{} is not among the stored families of {label}; add --compute --alone to compute it",
                letters(position)
            ),
            0 => format!("{label} has no families"),
            count => format!("the last family of {label} is {label}.{}", letters(count - 1)),
        })
    })
}

/// The weight, if families have eigenforms in it.
pub fn eigenform_weight(weight: Option<i64>) -> Option<u64> {
    u64::try_from(weight?).ok().filter(|weight| (2..=LARGEST_EIGENFORM_WEIGHT).contains(weight))
}

/// With `--compute`, they are computed first, with the eigenforms of `weight`; with `--alone` too,
/// only for the family at `position`.
pub fn records(
    lookup: &Lookup,
    space: &Space,
    position: Option<usize>,
    weight: Option<u64>,
) -> Result<Vec<Record>> {
    let mut manifest = manifest(lookup.subject, space, position);
    if let Some(weight) = weight {
        manifest += &format!("eigenforms = {weight}\n");
    }
    lookup.records(&space.id(), manifest)
}

/// The block that `--compute` runs, to which keys may be added.
pub fn manifest(subject: &Subject, space: &Space, position: Option<usize>) -> String {
    let (p, level, class) = (space.p(), space.level(), space.weight_class());
    let alone = position.filter(|_| subject.alone);
    format!(
        "[[hida]]\np = {p}\nlevel = {level}\nweight_class = {class}\n\
         character = \"{level}.{}\"\nprecision = {}\n{}",
        space.orbit().letters(),
        subject.precision.unwrap_or(10),
        alone.map(|at| format!("families = \"{}\"\n", letters(at))).unwrap_or_default(),
    )
}
