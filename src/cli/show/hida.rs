//! Showing a space or a family.

use super::{Error, Lookup, Result};
use crate::arith::letters;
use crate::export::hida::Style;
use crate::export::{self, Document};
use crate::hida::Space;
use crate::pipeline::Target;
use crate::store::hida::{decode, parse_label};
use crate::store::{Record, Store};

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
    let records = records(lookup, &space, position)?;
    let results = decode(&records)?;
    let precisions = records.iter().map(|record| record.header.grade.precision);
    let stored = precisions.clone().max().unwrap_or(0);
    let style = Style {
        variable: options.variable(),
        weight: options.weight,
        precision: options.precision.unwrap_or(stored).min(stored),
        all: lookup.all,
    };
    let Some(position) = position else {
        lookup.note_precision(&label, precisions);
        return Ok(Some(export::hida::space(&space, &results, &style)));
    };
    let family = results.families.iter().find(|family| family.position == position).ok_or_else(|| {
        Error::Usage(match results.families.len() {
            _ if !results.is_whole => format!(
                "{label}.{} is not among the stored families of {label}; add --compute --alone to compute it",
                letters(position)
            ),
            0 => format!("{label} has no families"),
            count => format!("the last family of {label} is {label}.{}", letters(count - 1)),
        })
    })?;
    lookup.note_precision(&label, precisions);
    let mut document = export::hida::family(&space, family, &style);
    let newforms = Store::read_or_empty(lookup.database)?.newforms_in(document.label())?;
    if !newforms.is_empty() {
        document.heading("Classical newforms");
        document.note(format!(
            "The family passes through these stored newforms: {}.",
            newforms.join(", ")
        ));
    }
    Ok(Some(document))
}

/// With `--compute`, they are computed first; with `--alone` too, only for the family at `position`.
pub fn records(lookup: &Lookup, space: &Space, position: Option<usize>) -> Result<Vec<Record>> {
    let mut manifest = manifest(space, lookup.subject.precision.unwrap_or(10));
    if let Some(position) = position.filter(|_| lookup.subject.alone) {
        manifest += &format!("families = \"{}\"\n", letters(position));
    }
    lookup.records(&space.id(), manifest)
}

fn manifest(space: &Space, precision: u32) -> String {
    let (p, level, class) = (space.p(), space.level(), space.weight_class());
    format!(
        "[[hida]]\np = {p}\nlevel = {level}\nweight_class = {class}\n\
         character = \"{level}.{}\"\nprecision = {precision}\n",
        space.orbit().letters(),
    )
}
