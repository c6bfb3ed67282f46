//! Showing an eigenform, by its label or as the one that a newform gives.

use super::{Error, Lookup, Result, hida};
use crate::arith::index_of_letters;
use crate::classical::{self, Newform};
use crate::export::{self, Document};
use crate::flint::Integer;
use crate::hida::{Eigenform, LARGEST_EIGENFORM_WEIGHT, Space};
use crate::pipeline::Target;
use crate::store::hida::{decode_family, eigenforms, parse_label};

/// For a label `p.N.k.a.b.k.a`.
pub fn show(lookup: &Lookup) -> Result<Option<Document>> {
    let (options, text) = (lookup.subject, lookup.subject.label.trim().to_lowercase());
    let [own, weight, family] = text.rsplitn(3, '.').collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let parsed = parse_label(family).filter(|_| family.split('.').count() == 5);
    let (Some(parsed), Ok(weight), Some(own)) =
        (parsed, weight.parse::<i64>(), index_of_letters(own))
    else {
        return Ok(None);
    };
    options.takes_none_of(&["--p"])?;
    let (space, Some(position)) = parsed.map_err(|why| options.refusal(why))? else {
        return Ok(None);
    };
    if options.weight.is_some_and(|other| other != weight) {
        return Err(options.refusal(format!(
            "this eigenform has weight {weight}; for another weight, give --weight to its family {family}"
        )));
    }
    let weight = hida::eigenform_weight(Some(weight)).ok_or_else(|| {
        options.refusal(format!("eigenforms have the weights 2 to {LARGEST_EIGENFORM_WEIGHT}"))
    })?;
    let records = hida::records(lookup, &space, Some(position), Some(weight))?;
    hida::family_at(&space, &decode_family(&records, &space, position)?, position)?;
    let family = space.family_label(position);
    let forms = eigenforms::of_family(&records, position, weight)?.ok_or_else(|| {
        Error::Usage(format!(
            "the eigenforms of {family} in weight {weight} are not stored; add --compute to compute them"
        ))
    })?;
    let form = forms.get(own).ok_or_else(|| {
        Error::Usage(match forms.last() {
            Some(last) => format!(
                "the last eigenform of {family} in weight {weight} is {}",
                last.label(&space)
            ),
            None => format!("{family} has no eigenforms, since none of its cusp forms is new"),
        })
    })?;
    lookup.note_precision(&form.label(&space), [form.precision]);
    Ok(Some(document(lookup, &space, form)))
}

fn document(lookup: &Lookup, space: &Space, form: &Eigenform) -> Document {
    let style = hida::style(lookup, Some(form.weight as i64), form.precision);
    export::hida::eigenform(space, form, &style)
}

/// Adds to `page` the stored eigenforms that the newform `label` of the space `source` gives in the
/// family at `position`, in which it is known to lie.
pub fn of_newform(
    lookup: &Lookup,
    page: &mut Document,
    (label, source): (&str, &classical::Space),
    (space, position): (&Space, usize),
) -> Result<()> {
    let stored =
        eigenforms::of_family(&lookup.stored(&space.id())?, position, source.weight().into())?;
    let mut forms = stored.unwrap_or_default();
    forms.retain(|form| form.level == source.level());
    if forms.len() > 1 {
        let newform = Newform::from_label(label, &lookup.stop())
            .map_err(|why| lookup.subject.refusal(why))?;
        forms.retain(|form| may_come_from(space.p(), form, &newform));
    }
    let labels: Vec<_> = forms.iter().map(|form| form.label(space)).collect();
    match &forms[..] {
        [] => {}
        [only] => {
            page.note(format!("It gives the eigenform {}.", labels[0]));
            page.append(document(lookup, space, only));
        }
        _ => page.note(format!("It gives one or more of the eigenforms {}.", labels.join(", "))),
    }
    Ok(())
}

/// Whether the degree, and for a rational newform the coefficients away from p, allow it.
fn may_come_from(p: u64, form: &Eigenform, newform: &Newform) -> bool {
    let modulus = Integer::power(p, form.precision);
    let mut pairs = (1..).zip(form.coefficients.iter().zip(newform.traces()));
    form.field.degree() <= newform.dimension()
        && (newform.dimension() > 1
            || pairs.all(|(n, (own, a_n))| n % p == 0 || own[0] == a_n.modulo(&modulus)))
}
