//! Showing an elliptic curve, or the curves of an isogeny class.

use super::{Error, Lookup, Result, hida};
use crate::arith::{is_fundamental_discriminant, primes_up_to};
use crate::curves::{self, Curve, Name, Results, estimate};
use crate::export::curves::Row;
use crate::export::{self, Document};
use crate::flint::is_prime;
use crate::hida::Family;
use crate::manifest::{Manifest, plain};
use crate::pipeline::{Target, family_task, usable_memory};
use crate::store::curves::decode;
use crate::store::hida::{decode_family, parse_label};

/// `--compute` takes the primes up to this if it is given none.
const LAST_USUAL_PRIME: u64 = 47;

/// `--compute` leaves out a family that would take longer.
const FAMILY_SECONDS: f64 = 120.0;

pub fn show(lookup: &Lookup) -> Result<Option<Document>> {
    let options = lookup.subject;
    let Some(name) = Name::parse(&plain(&options.label)) else { return Ok(None) };
    let name = name.map_err(|why| Error::Usage(why.to_string()))?;
    options.takes_none_of(&["--alone", "--weight"])?;
    let (primes, twist) = (primes(lookup)?, options.twist.unwrap_or(1));
    if !is_fundamental_discriminant(twist) {
        return Err(options.refusal(format!("the twist {twist} is not a fundamental discriminant")));
    }
    if let Some(&[p]) = primes.as_deref().filter(|all| twist % all[0] as i64 == 0) {
        return Err(options.refusal(format!("the twist {twist} is not prime to p = {p}")));
    }
    let named = curves_named(lookup, &name)?;
    let single = match (&named[..], primes.as_deref()) {
        ([_], Some(&[p])) if options.p.as_ref().is_some_and(|given| given.is_single()) => Some(p),
        _ => None,
    };
    if options.compute {
        let primes = primes.clone().unwrap_or_else(|| primes_up_to(LAST_USUAL_PRIME).collect());
        lookup.host.compute(manifest(lookup, &named, &primes, single)?)?;
    }

    let mut stored: Vec<(Curve, Results)> = Vec::new();
    for curve in &named {
        let records = lookup.stored(&curve.id())?;
        stored.extend((!records.is_empty()).then(|| decode(&records)).transpose()?);
    }
    let (store, mut rows) = (lookup.store()?, Vec::new());
    for (curve, results) in &stored {
        for (&(own, p), found) in results {
            let is_twist = own == twist || options.twist.is_none() && single.is_none();
            if is_twist && primes.as_ref().is_none_or(|primes| primes.contains(&p)) {
                let families =
                    if own == 1 { store.families_of_curve(curve, p)? } else { Vec::new() };
                rows.push(Row { curve, twist: own, p, found, families });
            }
        }
    }
    rows.sort_by_key(|row| (row.twist != 1, row.twist.abs(), row.twist));
    drop(store);
    let label = match &named[..] {
        [curve] => curve.title(),
        _ => name.to_string(),
    };
    if rows.is_empty() {
        return Err(absent(lookup, &label, &named[0], single));
    }
    let lacks = |p: &&u64| twist % **p as i64 != 0 && rows.iter().all(|row| row.p != **p);
    if let Some(p) = primes.iter().flatten().find(lacks) {
        lookup.note(format!("some primes, such as {p}, are not stored; --compute adds them."));
    }

    let mut document = export::curves::introduction(&label, &named, single);
    if single.is_none() {
        export::curves::table(&mut document, &rows);
        let is_absent = |curve: &&Curve| rows.iter().all(|row| row.curve.model() != curve.model());
        let absent: Vec<_> = named.iter().filter(is_absent).map(Curve::title).collect();
        if !absent.is_empty() {
            document.note(format!(
                "Nothing is shown for {}, since no such result is stored. Within a class, mu may differ.",
                absent.join(", ")
            ));
        }
        return Ok(Some(document));
    }
    let digits = rows[0].found.series.as_ref().map(|series| series.precision());
    lookup.note_precision(&label, digits);
    let style = hida::style(lookup, None, digits.unwrap_or(10));
    export::curves::at_prime(
        &mut document,
        &rows[0],
        own_family(lookup, &rows[0])?.as_ref(),
        &style,
    );
    Ok(Some(document))
}

impl Lookup<'_> {
    /// The label of the newform of the curve or class that is named, which need not be stored. The
    /// LMFDB gives an isogeny class the letters of its newform.
    pub fn newform_of_curve(&self) -> Option<String> {
        let name = Name::parse(&plain(&self.subject.label))?.ok()?;
        let label = curves_named(self, &name).ok()?.first()?.lmfdb_label()?;
        Some(label.trim_end_matches(|c: char| c.is_ascii_digit()).replace('.', ".2.a."))
    }
}

/// Those among the numbers of `--p`.
fn primes(lookup: &Lookup) -> Result<Option<Vec<u64>>> {
    let Some(given) = &lookup.subject.p else { return Ok(None) };
    let primes: Vec<_> = given.numbers().iter().copied().filter(|&n| is_prime(n)).collect();
    match given.numbers() {
        [only] if primes.is_empty() => Err(lookup.subject.refusal(format!("{only} is not prime"))),
        _ if primes.is_empty() => Err(lookup.subject.refusal("--p names no prime")),
        _ => Ok(Some(primes)),
    }
}

/// A stored curve needs no gp. Without gp, the stored curves stand for their class, with a note.
fn curves_named(lookup: &Lookup, name: &Name) -> Result<Vec<Curve>> {
    let stored = lookup.store()?.curves_named(name)?;
    if !stored.is_empty() && !is_class(name) {
        return Ok(stored);
    }
    match curves::find(std::slice::from_ref(name), &lookup.stop()).and_then(|mut all| all.remove(0))
    {
        Err(why) if !stored.is_empty() && !lookup.subject.compute => {
            lookup.note(format!("the class {name} may have more curves than are stored: {why}."));
            Ok(stored)
        }
        found => found.map_err(|why| Error::Usage(why.to_string())),
    }
}

fn is_class(name: &Name) -> bool {
    matches!(name, Name::Label(label) if label.number.is_none())
}

/// One prime gets the series and the family as well, as far as they are within reach.
fn manifest(
    lookup: &Lookup,
    curves: &[Curve],
    primes: &[u64],
    single: Option<u64>,
) -> Result<String> {
    let (curve, twist) = (&curves[0], lookup.subject.twist.unwrap_or(1));
    let (precision, memory) = (lookup.subject.precision.unwrap_or(10), usable_memory(None));
    let models: Vec<_> = curves.iter().map(|curve| format!("\"{}\"", curve.model())).collect();
    let block = |series: bool, family: bool| {
        format!(
            "[[curve]]\ncurve = [{}]\np = {primes:?}\ntwists = {twist}\nprecision = {precision}\n\
             series = {series}\nfamily = {family}\n",
            models.join(", "),
        )
    };
    let p = single.filter(|&p| curve.reduction(p, twist).is_ok_and(|own| own.has_unit_root()));
    let Some(p) = p else { return Ok(block(false, false)) };
    // An estimate takes a time that grows with the precision, so the limits come first.
    Manifest::parse(block(false, false)).map_err(|error| Error::Usage(error.message))?;

    let series =
        estimate::l_series(curve, p, twist, precision).is_some_and(|cost| cost.bytes <= memory);
    if !series {
        let why = "its level is too high for the limits or the memory";
        lookup.note(format!("the series is left out, since {why}."));
    }
    let family = twist == 1 && {
        let cost = family_task(curve, p, precision).map(|task| task.target.cost(&task.wants));
        cost.is_ok_and(|cost| cost.seconds <= FAMILY_SECONDS && cost.bytes <= memory)
    };
    if twist == 1 && !family {
        let cure = "a manifest with `family = true` asks for it";
        lookup.note(format!("the family is left out for its cost; {cure}."));
    }
    Ok(block(series, family))
}

fn absent(lookup: &Lookup, label: &str, curve: &Curve, p: Option<u64>) -> Error {
    let twist =
        lookup.subject.twist.map(|twist| format!(" twisted by {twist}")).unwrap_or_default();
    let place = p.map(|p| format!(" at p = {p}")).unwrap_or_default();
    lookup.absence(&curve.id(), &format!("{label}{twist}{place}"))
}

fn own_family(lookup: &Lookup, row: &Row<'_>) -> Result<Option<Family>> {
    let parsed = row.families.first().and_then(|(label, _)| parse_label(label)?.ok());
    let Some((space, Some(position))) = parsed.filter(|(space, _)| row.curve.is_new_in(space))
    else {
        return Ok(None);
    };
    let families = decode_family(&lookup.stored(&space.id())?, &space, position)?.families;
    Ok(families.into_iter().find(|family| family.position == position))
}
