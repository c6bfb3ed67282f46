//! Showing a classical space or a newform, and finding the families of a newform.

use super::{Error, Lookup, Result};
use crate::classical::{Label, Newform, Space};
use crate::export::{self, Document};
use crate::flint::is_prime;
use crate::hida::{self, Request, ResidualForms};
use crate::pipeline::{Target, usable_memory};
use crate::store::Store;
use crate::store::classical::decode;

/// Without `--compute`, a family that is not stored is sought only if that is about this quick.
const SEARCH_SECONDS: f64 = 30.0;

fn usage(error: impl ToString) -> Error {
    Error::Usage(error.to_string())
}

pub fn show(lookup: &Lookup) -> Result<Option<Document>> {
    let (options, label) = (lookup.subject, lookup.subject.label.trim().to_lowercase());
    let Some(named) = Label::parse(&label) else { return Ok(None) };
    let space = named.space().map_err(usage)?;
    if !space.has_right_parity() {
        return Err(usage(format!("{space} is zero: its weight and character differ in parity")));
    }
    match (options.p, named.newform) {
        (Some(p), Some(_)) => return families(lookup, &label, &space, p).map(Some),
        (Some(_), None) => return Err(usage(format!("--p needs a newform, such as {space}.a"))),
        (None, _) => options.takes_none_of(&["--weight", "--variable", "--precision"])?,
    }
    let results = decode(&lookup.records(&space.id(), manifest(&space))?)?;
    let Some(position) = named.newform else {
        return Ok(Some(export::classical::space(&space, &results, lookup.all)));
    };
    let forms = results.newforms.ok_or_else(|| {
        usage(format!("the newforms of {space} are not stored; --compute computes them"))
    })?;
    let form = forms.get(position).ok_or_else(|| match forms.last() {
        Some(last) => usage(format!("the last newform of {space} is {}", last.label)),
        None => usage(format!("{space} has no newforms")),
    })?;
    let families = Store::read_or_empty(lookup.database)?.families_of(&label)?;
    Ok(Some(export::classical::newform(&space, form, &families)))
}

fn manifest(space: &Space) -> String {
    let (level, weight, orbit) = (space.level(), space.weight(), space.orbit().letters());
    format!("[[classical]]\nlevel = {level}\nweight = {weight}\ncharacter = \"{level}.{orbit}\"\n")
}

/// The families of the newform's own tame level. If there is one, and it is stored or to be
/// computed, it is shown as well.
fn families(lookup: &Lookup, label: &str, space: &Space, p: u64) -> Result<Document> {
    if !is_prime(p) {
        return Err(usage(format!("--p must be prime, and {p} is not")));
    }
    space.check_size().map_err(usage)?;
    let (store, tame) = (Store::read_or_empty(lookup.database)?, space.tame_orbit(p));
    let stored = store.families_of(label)?;
    let (mut found, mut seconds) = (Vec::new(), space.newform_seconds(p as u32));
    let mut afford = |more: f64, bytes: u64| {
        seconds += more;
        if bytes > usable_memory() {
            return Err(usage(format!("finding the family of {label} needs too much memory")));
        }
        if seconds > SEARCH_SECONDS && !lookup.subject.compute {
            return Err(usage(format!("finding the family of {label} is slow; --compute does it")));
        }
        Ok(())
    };
    for class in space.weight_classes(p) {
        let families = hida::Space::new(p, class as i64, tame.clone()).map_err(usage)?;
        let (prefix, before) = (format!("{}.", families.label()), found.len());
        found.extend(stored.iter().filter(|family| family.starts_with(&prefix)).cloned());
        if found.len() == before {
            let estimate = hida::estimate(&Request::new(families.clone(), 1));
            afford(estimate.seconds, estimate.bytes)?;
            let form = Newform::from_label(label, &|| false).map_err(usage)?;
            let forms = ResidualForms::new(&families, &|| false).map_err(usage)?;
            let links = forms.links(&[form], &|| false).map_err(usage)?;
            found.extend(links.into_iter().map(|link| link.family));
        }
    }
    if space.weight_classes(p).is_empty() {
        // A label that names nothing lies in no family either.
        afford(0.0, 0)?;
        Newform::from_label(label, &|| false).map_err(usage)?;
    }
    let mut document = export::classical::families(label, p, &found);
    if let [family] = &found[..] {
        let is_stored = |label: &str| {
            let id = crate::store::TargetId::new(crate::store::hida::KIND, label);
            store.entries(&id).map(|entries| !entries.is_empty())
        };
        if lookup.subject.compute || is_stored(family.rsplit_once('.').unwrap_or_default().0)? {
            drop(store);
            if let Some(shown) = super::hida::show_label(lookup, family, &[])? {
                document.append(shown);
            }
        } else {
            document.note("That family is not stored; --compute computes and shows it.");
        }
    }
    Ok(document)
}
