//! Raising the precision changes no digit, and withdraws no claim.

use crate::hida::{HeckePolynomial, LSeriesStatus, verify};

use super::*;

fn lowered(series: &[Series], precision: u32) -> Vec<Series> {
    series.iter().map(|each| each.truncated(precision)).collect()
}

fn stands<T: PartialEq>(low: Option<T>, high: Option<T>) -> bool {
    low.is_none() || low == high
}

fn check(space: &Space, precision: u32, higher: u32) {
    let (low, high) = (run(&everything(space, precision)), run(&everything(space, higher)));
    let label = space.label();
    let same_polynomials = |low: &[HeckePolynomial], high: &[HeckePolynomial]| {
        let lower = |each: &HeckePolynomial| HeckePolynomial {
            coefficients: lowered(&each.coefficients, precision),
            ..*each
        };
        assert_eq!(low, high.iter().map(lower).collect::<Vec<_>>(), "{label}");
    };
    same_polynomials(&low.polynomials, &high.polynomials);
    assert_eq!(low.families.len(), high.families.len(), "{label}");
    for (low, high) in low.families.iter().zip(&high.families) {
        assert_eq!((low.ranks, &low.pivots), (high.ranks, &high.pivots), "{label}");
        assert_eq!(low.q_expansions.len(), low.ranks.cuspidal, "{label}");
        assert_eq!(low.l_series.len(), 2 * low.ranks.cuspidal.min(1), "{label}");
        assert_eq!(low.l_invariant.is_some(), low.ranks.cuspidal == low.residue_degree, "{label}");
        same_polynomials(&low.polynomials, &high.polynomials);
        for (low, high) in low.q_expansions.iter().zip(&high.q_expansions) {
            assert_eq!(*low, lowered(high, precision), "{label}");
        }
        for (low, high) in low.discriminants.iter().zip(&high.discriminants) {
            assert!(
                low.series == high.series.truncated(precision) && stands(low.lambda, high.lambda),
                "{label}"
            );
        }
        for (low, high) in low.l_invariant.iter().zip(&high.l_invariant) {
            assert!(stands(low.mu, high.mu) && stands(low.lambda, high.lambda), "{label}");
            for (low, high) in low.coordinates.iter().zip(&high.coordinates) {
                let high = Series::new(space.p(), precision, high);
                assert_eq!(low[..], high.coefficients()[..precision as usize - 1], "{label}");
            }
        }
        for (low, high) in low.l_series.iter().zip(&high.l_series) {
            assert_eq!(
                (low.status, low.summand_proved),
                (high.status, high.summand_proved),
                "{label}"
            );
            assert!(
                stands(low.lambda, high.lambda) && stands(low.central_order, high.central_order),
                "{label}"
            );
            let lowered: Vec<_> =
                high.coordinates.iter().map(|each| each.truncated(precision)).collect();
            assert_eq!(low.coordinates, lowered, "{label}");
        }
    }
    assert_eq!(verify::identities(space, &high), [""; 0], "{label}");
}

#[test]
fn a_slice_of_the_sweep() {
    let spaces = all_spaces(&[2, 3, 5, 7, 11, 13], 1..=30);
    sample(&spaces, 40, 1).iter().for_each(|space| check(space, 3, 6));
}

/// The lift cuts the digits into corrections in another way at each precision.
#[test]
fn every_precision_up_to_thirty_gives_the_same_digits() {
    let labels = ["2.7.2.a", "3.5.2.b", "5.1.4.a", "5.3.2.a", "7.1.4.a", "7.1.6.a", "11.1.10.a"];
    for space in labels.into_iter().chain(["13.1.4.a", "61.1.16.a"]).map(space) {
        let polynomial = |precision| {
            let request = Request::new(space.clone(), precision);
            let results = run(&Request { hecke_primes: vec![space.p()], ..request });
            results.polynomials.into_iter().flat_map(|each| each.coefficients).collect::<Vec<_>>()
        };
        let most = polynomial(30);
        for precision in 1..30 {
            assert_eq!(polynomial(precision), lowered(&most, precision), "{}", space.label());
        }
    }
}

#[test]
fn nothing_collapses_at_two_or_three() {
    sample(&all_spaces(&[2, 3], 1..=30), 25, 2).iter().for_each(|space| check(space, 3, 6));
    check(&space("2.7.2.a"), 6, 20);
}

#[test]
fn one_and_two_digits_are_right() {
    for space in sample(&all_spaces(&[2, 3, 5, 7], 1..=16), 20, 3) {
        check(&space, 1, 2);
        check(&space, 2, 5);
    }
}

#[test]
fn many_limbs_and_a_large_prime() {
    check(&space("5.3.2.a"), 10, 40);
    check(&space("691.1.12.a"), 2, 4);
}

#[test]
fn the_thread_count_changes_nothing() {
    let request = Request { ordinary_basis: true, ..everything(&space("2.21.2.a"), 5) };
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| run(&request))
    };
    assert_eq!(on(1), on(3));
}

/// At the precision 10 the nodes of the whole space decide, and no weight is added. Among these
/// spaces are disproofs that take two, four, seven and eight weights, and families that are a small
/// part of their space.
#[test]
fn the_weights_that_are_added_for_a_status_decide_as_ten_nodes_do() {
    let mut seen = Vec::new();
    for label in ["2.51.2.a", "2.17.2.c", "2.31.2.a", "2.63.3.k", "5.22.5.d", "3.38.2.c"] {
        let statuses = |precision| -> Vec<_> {
            let l_series = vec![(0, 1), (1, 1)];
            let results = run(&Request { l_series, ..Request::new(space(label), precision) });
            let series = results.families.into_iter().flat_map(|family| family.l_series);
            series.map(|series| (series.status, series.summand_proved)).collect()
        };
        let expected = statuses(10);
        assert_eq!([statuses(1), statuses(5)], [expected.clone(), expected.clone()], "{label}");
        seen.extend(expected);
    }
    for status in [LSeriesStatus::NotASummand, LSeriesStatus::Undecided] {
        assert!(seen.contains(&(status, false)));
    }
}
