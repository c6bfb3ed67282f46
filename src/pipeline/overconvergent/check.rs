//! Checking Fredholm series. Their unit-root factor is the Hida polynomial of U_p, which comes from
//! modular symbols and shares no q-expansion with them. Their first terms come from class numbers.

use crate::hida::{self, Part, Request, Space};
use crate::overconvergent::{Disc, FredholmFamily, FredholmSeries, TraceFormula, fredholm_series};
use crate::padic::Series;
use crate::pipeline::Depth;
use crate::pipeline::recompute::Recomputation;
use crate::store::overconvergent::{decode, encode_family, encode_series, parse_label};
use crate::store::{self, DERIVED, Record, departures};

fn stored_disc(records: &[Record]) -> store::Result<Disc> {
    let label = &records[0].header.target.label;
    match parse_label(label) {
        Some(Ok((disc, _))) => Ok(disc),
        _ => Err(store::Error::Damaged(format!("{label} names no disc of weights"))),
    }
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    Ok(Recomputation::new(stored_disc(records)?, records))
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let disc = stored_disc(records)?;
    let stored = decode(&disc, records)?;
    // The slopes are among what is derived. Truncation leaves the least residues, and no last zero.
    let series = stored.series.iter().map(|each| each.truncated(&disc, each.precision));
    let family = stored.family.iter().map(|each| each.truncated(each.precision()));
    let derived = series.map(|each| encode_series(&disc, &each));
    let derived: Vec<_> = derived.chain(family.map(|each| encode_family(&disc, &each))).collect();
    let mut faults = departures(records, &derived, DERIVED);
    let formula = TraceFormula::new(&disc);
    let wrong = stored.series.iter().filter(|series| !formula.holds_for_series(series));
    faults.extend(wrong.map(|each| format!("in weight {}, the trace formula fails", each.weight)));
    if stored.family.as_ref().is_some_and(|family| !formula.holds_for_family(family)) {
        faults.push("the trace formula fails for the family".into());
    }
    let highest = records.iter().map(|record| record.header.grade.precision).fold(1, u32::max);
    let seconds = if depth == Depth::Fresh { 60.0 } else { 1.0 };
    let ordinary = match hida_polynomial(&disc, highest, seconds) {
        Ok(reversed) => reversed,
        Err(why) => {
            faults.push(format!("the Hida polynomial of U_p cannot be computed: {why}"));
            return Ok(faults);
        }
    };
    for series in &stored.series {
        let (weight, here) = (series.weight, ordinary.at_weight(series.weight));
        let constants = |s: &FredholmSeries| -> Vec<_> {
            let constant = |c| Series::new(disc.p(), s.precision, std::slice::from_ref(c));
            s.coefficients.iter().map(constant).collect()
        };
        if !is_unit_root_factor(&constants(&here), &constants(series)) {
            faults.push(format!(
                "in weight {weight}, the unit-root factor is not the Hida polynomial"
            ));
        }
        if stored.family.as_ref().is_some_and(|family| !agrees(&disc, family, series)) {
            faults.push(format!("the family does not pass through the series of weight {weight}"));
        }
    }
    let Some(family) = &stored.family else { return Ok(faults) };
    if !is_unit_root_factor(&ordinary.coefficients, &family.coefficients) {
        faults.push("the unit-root factor of the family is not the Hida polynomial".into());
    }
    if depth == Depth::Fresh {
        // The nodes of the interpolation all lie above this.
        let weight = disc.weight_class() as i64 - disc.period() as i64;
        match fredholm_series(&disc, weight, family.precision(), &|| false) {
            Ok(series) if agrees(&disc, family, &series) => {}
            Ok(_) => faults.push(format!("the family is wrong in weight {weight}")),
            Err(why) => faults.push(format!("weight {weight} cannot be computed: {why}")),
        }
    }
    Ok(faults)
}

/// det(1 − t U_p) on the ordinary Λ-adic forms, with half the digits as often as all of them are
/// expected to take more than `seconds`.
fn hida_polynomial(disc: &Disc, precision: u32, seconds: f64) -> Result<FredholmFamily, String> {
    let space = Space::new(disc.p(), disc.weight_class() as i64, disc.orbit().clone());
    let mut request = Request::new(space.map_err(|why| why.to_string())?, precision);
    request.hecke_primes = vec![disc.p()];
    while request.precision > 2 && hida::estimate(&request).seconds > seconds {
        request.precision = request.precision.div_ceil(2);
    }
    let results = hida::compute(&request, &|| false).map_err(|why| why.to_string())?;
    let full = results.polynomials.into_iter().find(|polynomial| polynomial.part == Part::Full);
    let monic = full.ok_or("it was not returned")?.coefficients;
    Ok(FredholmFamily { coefficients: monic.into_iter().rev().collect() })
}

/// Whether `whole` is `factor` times a polynomial that is 1 modulo the maximal ideal. Both start
/// with 1, and the last coefficient of `factor` is a unit.
fn is_unit_root_factor(factor: &[Series], whole: &[Series]) -> bool {
    let minus_one = Series::new(whole[0].p(), factor[0].precision(), &[(-1).into()]);
    let mut rest = whole.to_vec();
    let Some(last) = whole.len().checked_sub(factor.len()) else { return false };
    for power in 0..=last {
        let multiple = rest[power].mul(&minus_one);
        if power > 0 && multiple.first_unit() == Some(0) {
            return false;
        }
        for (term, coefficient) in rest[power..].iter_mut().zip(factor) {
            *term = term.add(&multiple.mul(coefficient));
        }
    }
    rest.iter().all(Series::is_zero)
}

fn agrees(disc: &Disc, family: &FredholmFamily, series: &FredholmSeries) -> bool {
    let common = family.precision().min(series.precision);
    family.at_weight(series.weight).truncated(disc, common) == series.truncated(disc, common)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_unit_root_factor_passes() {
        let over_z5 = |all: &[i64]| -> Vec<_> {
            all.iter().map(|&c| Series::new(5, 4, &[c.into()])).collect()
        };
        // (1 − t)(1 − 2t)(1 − 5t).
        let whole = over_z5(&[1, -8, 17, -10]);
        assert!(is_unit_root_factor(&over_z5(&[1, -3, 2]), &whole));
        assert!(!is_unit_root_factor(&over_z5(&[1, -1]), &whole));
        assert!(!is_unit_root_factor(&over_z5(&[1, -3, 127]), &whole));
    }
}
