//! Showing an L-function of a totally real field, by its name or as `NAME:p:k`.

use super::{Error, Lookup, Result, labels};
use crate::export::hida::Style;
use crate::export::{Document, totally_real as export};
use crate::padic::weight_class;
use crate::store::totally_real::{Stored, decode, parse_series, target};

/// A name is free text, so only the database can tell that a label is one.
pub fn show(lookup: &Lookup) -> Result<Option<Document>> {
    let (subject, store) = (lookup.subject, lookup.store()?);
    let label = subject.label.trim();
    let (name, rest) =
        label.split_once(':').map_or((label, None), |(name, rest)| (name, Some(rest)));
    if store.entries(&target(name, None))?.is_empty() {
        return Ok(None);
    }
    // A name may also be a valid label. That comes first if there is anything to show for it.
    if let Some(rival) = labels::target_of(label)
        && (subject.compute || !store.entries(&rival)?.is_empty())
    {
        return Ok(None);
    }
    if let Some(p) = subject.prime()? {
        return Err(subject.refusal(format!(
            "--p is for newforms and curves; write {name}:{p}:K for the series of the weight K"
        )));
    }
    subject.takes_none_of(&["--alone"])?;
    let rest = rest.filter(|rest| !rest.is_empty());
    let read = |series| Ok::<_, Error>(decode(&lookup.stored(&target(name, series))?)?);
    let mut all = store.series_of(name)?;
    drop(store);
    let whole = read(None)?;
    if let Some(rest) = rest {
        let (p, class) = parse_series(rest).ok_or_else(|| {
            Error::Usage(format!(
                "{label} does not name a series of {name}; write {name}:P:K, for a prime P and a weight K"
            ))
        })?;
        lookup.records(
            &target(name, Some((p, class))),
            manifest(&whole, p, class, subject.precision),
        )?;
        all = vec![(p, class)];
    } else if subject.compute && !all.is_empty() {
        lookup.host.compute(
            all.iter().map(|&(p, class)| manifest(&whole, p, class, subject.precision)).collect(),
        )?;
    } else if subject.compute {
        lookup.note(format!(
            "--compute has no effect here, since {name} has no p-adic series yet. To compute one, \
             write {name}:P:K for a prime P and a weight K."
        ));
    }
    if lookup.all && all.len() > 1 {
        lookup.note(format!(
            "{name} has {} series, so they are only listed. To get the coefficients of one, write \
             {name}:P:K.",
            all.len(),
        ));
    }
    let only = if let [only] = all[..] { Some(only) } else { None };
    if let Some(k) =
        subject.weight.filter(|&k| only.is_none_or(|(p, class)| weight_class(p, k) != class))
    {
        return Err(Error::Usage(format!(
            "--weight {k} needs a single series of that weight class; name one as {name}:P:{k}, \
             for a prime P"
        )));
    }

    let mut document = export::function(label, &whole.field, &whole.psi, only.map(|(p, _)| p));
    if rest.is_none() {
        export::values(&mut document, &whole.values);
    }
    let mut others = Vec::new();
    for at in all {
        let Stored { series: Some(series), derivative, .. } = read(Some(at))? else { continue };
        if only.is_some() {
            let derivative = derivative.and_then(|(_, found)| found);
            let precisions = derivative.iter().map(|found| found.precision);
            lookup.note_precision(label, precisions.chain([series.precision()]));
            let precision = subject.precision.unwrap_or(u32::MAX);
            let style = Style {
                variable: subject.variable(),
                weight: subject.weight,
                precision,
                all: lookup.all,
            };
            export::series(&mut document, &series, derivative.as_ref(), &style);
        } else {
            others.push((target(name, Some(at)).label, series));
        }
    }
    if !others.is_empty() {
        export::overview(&mut document, &others);
    }
    Ok(Some(document))
}

fn manifest(
    Stored { name, field, psi, .. }: &Stored,
    p: u64,
    class: u64,
    precision: Option<u32>,
) -> String {
    format!(
        "[[totally_real]]\nname = \"{name}\"\nfield = \"{field}\"\ncharacter = {psi}\np = {p}\n\
         weight_class = {class}\nprecision = {}\n",
        precision.unwrap_or(10),
    )
}
