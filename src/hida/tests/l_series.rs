//! L-series and L-invariants, by facts that their computation does not use.

use crate::hida::{Family, LSeriesStatus, verify};
use crate::padic::{TwoVariableSeries, log_gamma};

use super::*;

fn with_series(space: &Space, precision: u32, twists: &[i64]) -> Results {
    let branches = 0..class_count(space.p());
    let l_series =
        branches.flat_map(|branch| twists.iter().map(move |&twist| (branch, twist))).collect();
    run(&Request { l_series, ..everything(space, precision) })
}

/// The family that an elliptic curve lies in, found by its coefficients modulo p.
pub(super) fn family_of<'a>(results: &'a Results, curve: &str, p: u64) -> &'a Family {
    let expected =
        integers(&pari::gp(&format!(r#"print(ellan(ellinit("{curve}"), 20) % {p})"#))[0]);
    let matches = |family: &&Family| {
        let residues = |form: &Vec<Series>| {
            form.iter().map(|a| a.truncated(1).coefficients()[0].clone()).collect::<Vec<_>>()
        };
        family.q_expansions.len() == 1 && residues(&family.q_expansions[0]) == expected
    };
    results
        .families
        .iter()
        .find(matches)
        .unwrap_or_else(|| panic!("no family of rank one holds {curve}"))
}

fn in_weight_two(series: &TwoVariableSeries, s: u64) -> Integer {
    series.evaluate(&Integer::ZERO, &weight_point(series.p(), &s.into(), series.precision())).value
}

/// PARI's values are ours times one constant for each twist and sign, so ratios are compared.
#[test]
fn branches_and_twists_agree_with_ellpadicl_in_weight_two() {
    let precision = 6;
    for (curve, label, twists) in [
        ("11a1", "11.1.2.a", [1, -4, 5]),
        ("37a1", "5.37.2.a", [1, -3, 8]),
        ("15a1", "3.5.2.a", [1, -7, 13]),
        ("11a1", "5.11.2.a", [1, -4, -7]),
        ("14a1", "2.7.2.a", [1, -3, 5]),
    ] {
        let space = space(label);
        let (p, results) = (space.p(), with_series(&space, precision, &twists));
        let (family, modulus) = (family_of(&results, curve, p), Integer::power(p, precision));
        let mut compared = 0;
        for (twist, sign) in twists.into_iter().flat_map(|twist| [(twist, 1), (twist, -1)]) {
            let series =
                family.l_series.iter().filter(|each| (each.twist, each.sign) == (twist, sign));
            let series = series.filter(|each| each.status == LSeriesStatus::Ok);
            let points: Vec<_> =
                series.flat_map(|each| [0, 1, 2, 7, 30].map(|s| (each, s))).collect();
            if points.is_empty() {
                continue;
            }
            let arguments: Vec<_> = points.iter().map(|(each, s)| [*s, each.branch]).collect();
            let theirs = integers(
                &pari::gp(&format!(
                    r#"v = [ellpadicL(ellinit("{curve}"), {p}, 16, s, 0, {twist}) | s <- {arguments:?}];
                   print(apply(truncate, v / {p}^valuation(v, {p})) % {modulus})"#
                ))[0],
            );
            let ours: Vec<_> =
                points.iter().map(|(each, s)| in_weight_two(&each.coordinates[0], *s)).collect();
            let unit = theirs.iter().position(|value| value.residue(p) != 0).unwrap();
            let scale = &ours[unit] * &theirs[unit].inverse_mod(&modulus).unwrap();
            assert!(
                scale.valuation(p).is_some_and(|lost| lost + 2 <= precision),
                "{label}, {twist}: too few digits"
            );
            let scaled: Vec<_> =
                theirs.iter().map(|value| (value * &scale).modulo(&modulus)).collect();
            assert_eq!(ours, scaled, "{label}, twist {twist}, sign {sign}");
            compared += 1;
        }
        assert!(compared >= twists.len(), "{label}");
    }
}

/// This fixes the constant that the ratios leave open: L(0, 0) = (1 − χ_D(p)/a_p)² Σ χ_D(b) x(b/D),
/// divided by the value (1 − 1/a_p) x(0) of the stabilised symbol.
#[test]
fn twists_have_the_constant_of_birch() {
    let (twists, precision) = ([1, 5, 8, 12, 13], 6);
    let results = with_series(&space("7.11.2.a"), precision, &twists);
    let script = format!(
        r#"E = ellinit("11a1"); [M, x] = msfromell(E, 1); a = [r | r <- polrootspadic('y^2 - ellap(E, 7) * 'y + 7, 7, 9), valuation(r, 7) == 0][1];
           value(D) = (1 - kronecker(D, 7) / a)^2 * sum(b = 0, D - 1, kronecker(D, b) * mseval(M, x, [oo, b / D]));
           print([truncate(value(D) / (1 - 1 / a) / mseval(M, x, [oo, 0])) % 7^{precision} | D <- {twists:?}])"#
    );
    let family = results.families.iter().find(|family| {
        family.ranks.cuspidal == 1 && at_weight(&family.q_expansions[0][6], 2).residue(7) == 5
    });
    let trivial_branch = family.unwrap().l_series.iter().filter(|each| each.branch == 0);
    let ours: Vec<_> = trivial_branch.map(|each| in_weight_two(&each.coordinates[0], 0)).collect();
    assert_eq!(ours, integers(&pari::gp(&script)[0]));
}

/// At split multiplicative reduction, dL/ds = 𝓛 · L(E, 1)/Ω, and 𝓛 = log q / ord q. These curves
/// have a unit L(E, 1)/Ω, which our normalisation makes 1.
#[test]
fn greenberg_and_stevens_hold_at_an_exceptional_zero() {
    let precision = 9;
    for (curve, label) in
        [("11a1", "11.1.2.a"), ("15a1", "5.3.2.a"), ("14a1", "7.2.2.a"), ("21a1", "3.7.2.a")]
    {
        let space = space(label);
        let (p, results) = (space.p(), run(&everything(&space, precision)));
        let (family, modulus) = (family_of(&results, curve, p), Integer::power(p, precision));
        let tate = format!(
            r#"q = ellinit("{curve}", O({p}^30)).tate[3]; print(truncate(log(q) / valuation(q, {p})) % {modulus})"#
        );
        let invariant = &family.l_invariant.as_ref().unwrap().coordinates[0][0];
        assert_eq!(*invariant, integers(&pari::gp(&tate)[0])[0], "{curve}");
        let in_t = family.l_series[0].coordinates[0].by_w_power()[0].coefficients();
        assert!(in_t[0].is_zero(), "{curve}");
        assert_eq!((&in_t[1] * &log_gamma(p, precision)).modulo(&modulus), *invariant, "{curve}");
    }
}

/// The same formula in 𝕋, for families with residue fields of degree 2 and more: the improved
/// L-value is 1 where the path to 0 normalises, so dL/ds has the coordinates of 𝓛.
#[test]
fn greenberg_and_stevens_hold_over_larger_residue_fields() {
    let (mut checked, precision) = (0, 6);
    for space in ["5.19.2.a", "5.37.2.a", "23.3.2.a", "29.1.2.a", "43.1.2.a"].map(space) {
        let (p, modulus) = (space.p(), Integer::power(space.p(), precision));
        let results = run(&Request { q_terms: Some(p), ..everything(&space, precision) });
        for family in results.families.iter().filter(|family| family.residue_degree > 1) {
            let up: Vec<_> = family
                .q_expansions
                .iter()
                .map(|form| at_weight(&form[p as usize - 1], 2))
                .collect();
            let is_split = up[0] == Integer::ONE && up[1..].iter().all(Integer::is_zero);
            // λ = 1 on an exceptional zero means that the value at 0 is a unit.
            if let Some(invariant) = family
                .l_invariant
                .as_ref()
                .filter(|_| is_split && family.l_series[0].lambda == Some(1))
            {
                for (series, invariant) in
                    family.l_series[0].coordinates.iter().zip(&invariant.coordinates)
                {
                    let slope = &series.by_w_power()[0].coefficients()[1];
                    assert_eq!(
                        (slope * &log_gamma(p, precision)).modulo(&modulus),
                        invariant[0],
                        "{}",
                        space.label()
                    );
                }
                checked += 1;
            }
        }
    }
    assert!(checked >= 3, "only {checked} families were checked");
}

#[test]
fn the_functional_equation_holds_on_every_branch() {
    for (label, twists) in [
        ("7.13.4.a", [1, -3]),
        ("5.23.2.a", [1, 8]),
        ("3.11.2.a", [1, -4]),
        ("17.1.12.a", [1, 5]),
        ("2.7.2.a", [1, -3]),
    ] {
        let space = space(label);
        let mut results = with_series(&space, 7, &twists);
        assert_eq!(verify::identities(&space, &results), [""; 0], "{label}");
        // The equation of another twist must not pass.
        let series = results.families.iter_mut().flat_map(|family| &mut family.l_series);
        series.for_each(|each| each.twist = if each.twist == 1 { twists[1] } else { 1 });
        assert!(!verify::identities(&space, &results).is_empty(), "{label}");
    }
}

#[test]
fn a_twist_of_a_form_with_irrational_coefficients_is_not_zero() {
    // The newform of level 23 has a_2 = (−1 ± √5)/2, which is 3 or 7 modulo 11.
    let results = run(&Request { l_series: vec![(0, -4)], ..everything(&space("11.23.2.a"), 4) });
    let is_that_form = |family: &&Family| {
        family.ranks.cuspidal == 1 && {
            let a = at_weight(&family.q_expansions[0][1], 2);
            (&a * &a + &a).residue(11u64.pow(4)) == 1
        }
    };
    let families: Vec<_> = results.families.iter().filter(is_that_form).collect();
    assert_eq!(families.len(), 2);
    assert!(
        families
            .iter()
            .all(|family| !in_weight_two(&family.l_series[0].coordinates[0], 0).is_zero())
    );
}

#[test]
fn the_series_of_389a_at_3_starts_at_t_squared() {
    let request = Request {
        l_series: vec![(0, 1)],
        q_terms: Some(20),
        ..Request::new(space("3.389.2.a"), 4)
    };
    let (results, modulus) = (run(&request), Integer::power(3, 4));
    let curve = integers(&pari::gp(r#"print(ellan(ellinit("389a1"), 400))"#)[0]);
    // T_n has the value a_n on the curve. The pivots that are prime to 3 need no stabilisation.
    let on_curve = |family: &Family, coordinate: &dyn Fn(usize) -> Integer| {
        let terms =
            family.pivots.iter().enumerate().map(|(j, &n)| coordinate(j) * &curve[n as usize - 1]);
        terms.sum::<Integer>().modulo(&modulus)
    };
    let holds_curve = |family: &&Family| {
        let a = |n: usize| on_curve(family, &|j| at_weight(&family.q_expansions[j][n - 1], 2));
        [1, 2, 4, 5, 7, 11, 13, 17, 19].iter().all(|&n| a(n) == curve[n - 1].modulo(&modulus))
    };
    let family = results.families.iter().find(holds_curve).unwrap();
    assert!(family.pivots.iter().all(|n| n % 3 != 0));
    let series = &family.l_series[0].coordinates;
    let vanishes = |t_power: usize| {
        let term = on_curve(family, &|j| series[j].by_w_power()[0].coefficients()[t_power].clone());
        term.residue(3u64.pow(4 - t_power as u32)) == 0
    };
    assert_eq!([0, 1, 2].map(vanishes), [true, true, false]);
}

/// Examples 5.13 to 5.15 of the paper: the generic order is 1 for 11a and 37a, and 0 for 91b.
#[test]
fn central_orders_are_those_of_the_paper() {
    for (curve, label, order) in
        [("11a1", "11.1.2.a", 1), ("91b1", "7.13.2.a", 0), ("37a1", "5.37.2.a", 1)]
    {
        let space = space(label);
        let results = run(&everything(&space, 6));
        let series = &family_of(&results, curve, space.p()).l_series;
        assert_eq!(
            (series[0].central_order, series[1].central_order),
            (Some(order), None),
            "{curve}"
        );
    }
    // One digit shows nothing of a series that starts in degree 1.
    assert_eq!(run(&everything(&space("11.1.2.a"), 1)).families[1].l_series[0].central_order, None);
}

/// 163 = 1 + 2·3⁴, so ⟨163⟩^k − 1 is W^27 modulo 3, and these symbols look like a summand in 27
/// weights although they are none.
#[test]
fn weights_that_fit_together_are_not_taken_for_a_proof() {
    let results = run(&Request { l_series: vec![(0, 1)], ..Request::new(space("3.163.2.c"), 2) });
    let series = &results.families[0].l_series[0];
    assert_eq!((series.status, series.coordinates.len()), (LSeriesStatus::Undecided, 0));
}

#[test]
fn a_series_without_terms_says_why_and_the_forms_are_still_there() {
    let mut reasons = Vec::new();
    for space in all_spaces(&[2], 1..=21).iter().filter(|space| space.orbit().size() == 1) {
        for family in run(&everything(space, 2)).families {
            assert_eq!(family.q_expansions.len(), family.ranks.cuspidal);
            for series in family.l_series {
                let is_ok = series.status == LSeriesStatus::Ok;
                assert_eq!(series.coordinates.len(), if is_ok { family.ranks.cuspidal } else { 0 });
                assert!(is_ok || (series.lambda, series.central_order) == (None, None));
                reasons.push(series.status);
            }
        }
    }
    assert!(
        reasons.contains(&LSeriesStatus::NotASummand)
            && reasons.contains(&LSeriesStatus::NoMultiplicityOne)
    );
}
