//! The checks of `verify` pass on true results, and fail when one digit is changed.

use crate::hida::verify::{identities, in_a_fresh_weight};
use crate::padic::TwoVariableSeries;

use super::*;

const PRECISION: u32 = 5;

/// Changes the last digit of the coefficient of W^power.
fn nudge(series: &mut Series, power: usize) {
    let (p, precision, mut terms) =
        (series.p(), series.precision(), series.coefficients().to_vec());
    terms[power] += &Integer::power(p, precision - 1 - power as u32);
    *series = Series::new(p, precision, &terms);
}

fn nudge_two(series: &mut TwoVariableSeries, w_power: usize, t_power: usize) {
    let mut rows = series.by_w_power().to_vec();
    nudge(&mut rows[w_power], t_power);
    let rows: Vec<_> = rows.iter().map(|row| row.coefficients().to_vec()).collect();
    *series = TwoVariableSeries::new(series.p(), series.precision(), &rows);
}

#[test]
fn true_results_pass_in_a_fresh_weight() {
    for space in sample(&all_spaces(&[2, 3, 5, 7], 1..=20), 25, 6) {
        let results = run(&everything(&space, 4));
        assert_eq!(
            in_a_fresh_weight(&space, &results, &|| false),
            Ok(Vec::new()),
            "{}",
            space.label()
        );
    }
}

#[test]
fn one_changed_digit_fails() {
    type Change = (&'static str, fn(&mut Results, usize));
    let changes: [Change; 6] = [
        ("a space's polynomial", |r, i| nudge(&mut r.polynomials[0].coefficients[1], i)),
        ("a family's polynomial", |r, i| {
            nudge(&mut r.families[2].polynomials[1].coefficients[0], i)
        }),
        ("a_2", |r, i| nudge(&mut r.families[2].q_expansions[0][1], i)),
        ("a_12", |r, i| nudge(&mut r.families[2].q_expansions[0][11], i)),
        ("a discriminant", |r, i| nudge(&mut r.families[2].discriminants[0].series, i)),
        ("an L-invariant", |r, i| {
            r.families[2].l_invariant.as_mut().unwrap().coordinates[0][i] +=
                &Integer::power(5, PRECISION - 1 - i as u32)
        }),
    ];
    let space = space("5.19.2.a");
    let truth = run(&everything(&space, PRECISION));
    assert_eq!(identities(&space, &truth), [""; 0]);
    for ((name, change), power) in
        changes.iter().flat_map(|change| (0..4).map(move |power| (change, power)))
    {
        let mut results = truth.clone();
        change(&mut results, power);
        assert!(!identities(&space, &results).is_empty(), "{name}, W^{power}");
    }

    // No identity reaches a_17 or a branch without its dual, but a fresh weight does.
    let changes: [Change; 2] = [
        ("a_17", |r, i| nudge(&mut r.families[4].q_expansions[1][16], i)),
        ("an L-series", |r, i| nudge_two(&mut r.families[4].l_series[1].coordinates[1], i, 1)),
    ];
    for ((name, change), power) in
        changes.iter().flat_map(|change| (0..4).map(move |power| (change, power)))
    {
        let mut results = truth.clone();
        change(&mut results, power);
        assert_eq!(
            in_a_fresh_weight(&space, &results, &|| false).unwrap().len(),
            1,
            "{name}, W^{power}"
        );
    }
}

#[test]
fn a_changed_lambda_or_l_vector_fails() {
    type Change = (&'static str, &'static str, fn(&mut Results));
    let changes: [Change; 6] = [
        ("2.13.2.a", "λ", |r| r.families[1].iwasawa[0].lambda = Some(2)),
        ("2.13.2.a", "no λ", |r| r.families[1].iwasawa[0].lambda = None),
        ("3.20.2.a", "a proof", |r| r.families[1].iwasawa[0].proved = true),
        ("3.20.2.a", "a path", |r| r.families[1].l_vectors[0].paths[1] = "2/3".into()),
        ("5.11.2.c", "the prime", |r| r.families[1].l_vectors[0].zeta_polynomial[0] = 1.into()),
        ("5.11.2.c", "a digit", |r| {
            nudge_two(&mut r.families[1].l_vectors[0].coordinates[1][3], 2, 1)
        }),
    ];
    for (label, name, change) in changes {
        let space = space(label);
        let mut results = run(&everything(&space, PRECISION));
        let faults = |results: &Results| {
            [identities(&space, results), in_a_fresh_weight(&space, results, &|| false).unwrap()]
                .concat()
        };
        assert_eq!(faults(&results), [""; 0], "{label}");
        change(&mut results);
        assert!(!faults(&results).is_empty(), "{label}: {name}");
    }
}
