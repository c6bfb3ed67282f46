//! L-vectors. A symbol Φ of the family has the series Σ Φ(path) · (the series of that path).

use super::*;
use crate::flint::{Fraction, Polynomial};
use crate::hida::{LSeriesStatus, LVector};
use crate::padic::{LocalFactor, Ring};

fn vectors(space: &Space, branch: u64, precision: u32) -> Vec<LVector> {
    let request =
        Request { l_vectors: vec![(branch, 1)], ..Request::new(space.clone(), precision) };
    run(&request).families.into_iter().flat_map(|family| family.l_vectors).collect()
}

/// For p = 2 the curves have a_2 = −1. With a_2 = 1, PARI gave zero where L(E, 1) is not.
#[test]
fn the_symbol_of_a_curve_gives_the_values_of_mspadicl() {
    let (precision, points) = (6, [0u64, 1, 2, 7, 30]);
    for (curve, label, family, branch) in [
        ("20a1", "3.20.2.a", 1, 0),
        ("26b1", "7.26.2.a", 4, 0),
        ("17a1", "2.17.2.a", 0, 0),
        ("65a1", "2.65.2.a", 0, 0),
        ("65a1", "2.65.2.a", 0, 1),
    ] {
        let space = space(label);
        let (p, modulus) = (space.p(), Integer::power(space.p(), precision));
        let request = Request { l_vectors: vec![(branch, 1)], ..Request::new(space, precision) };
        let vector = &run(&request).families[family].l_vectors[0];
        let script = format!(
            r#"E = ellinit("{curve}"); [M, x] = msfromell(E, (-1)^{branch}); x /= content(mseval(M, x));
               a = [r | r <- polrootspadic('y^2 - ellap(E, {p}) * 'y + {p}, {p}, 30), valuation(r, {p}) == 0][1];
               v = [mseval(M, x, [oo, r]) - mseval(M, x, [oo, {p} * r]) / a + O({p}^30) | r <- [{}]];
               scale = {p}^valuation(v, {p}); mu = mspadicmoments(mspadicinit(M, {p}, 20, 0), x);
               print(apply(truncate, v / scale) % {modulus});
               print([truncate(mspadicL(mu, [s, {branch}]) / scale) | s <- {points:?}] % {modulus})"#,
            vector.paths.join(", ")
        );
        let lines = pari::gp(&script);
        let on_paths = integers(&lines[0]);
        let ours = points.map(|s| {
            let t = weight_point(p, &s.into(), precision);
            let terms = vector.coordinates.iter().zip(&on_paths);
            let terms =
                terms.map(|(series, value)| value * &series[0].evaluate(&0.into(), &t).value);
            terms.sum::<Integer>().modulo(&modulus)
        });
        assert_eq!(ours[..], integers(&lines[1]), "{curve}");
        assert!(ours.iter().any(|value| !value.is_zero()), "{curve}");
    }
}

/// The boundary symbol of the cusp 0 has the total measure χ(d) d^(k − 2) on a path from n/d, and no
/// measure on the units. That is one relation over `Z_p[ζ]`, in every weight, for the family of the
/// Eisenstein series with a_l = 1 + χ(l) l^(k − 1). The conjugate character must not pass.
#[test]
fn a_boundary_symbol_has_no_series() {
    let precision = 6;
    for label in ["5.11.2.c", "3.19.2.e", "2.17.3.e", "2.31.2.c"] {
        let space = space(label);
        let (p, chi) = (space.p(), space.orbit().character());
        let ring = Ring::new(p, precision);
        let vanishes = |vector: &LVector, power_of_chi: u64, (kappa, s): (u64, u64)| {
            let is_own =
                |each: &LocalFactor| each.residual.coefficients() == vector.zeta_polynomial;
            let factor = LocalFactor::all(p, chi.order()).into_iter().find(is_own).unwrap();
            let [w, t] = [kappa, s].map(|exponent| weight_point(p, &exponent.into(), precision));
            let mut sum = Polynomial::new(&[]);
            for (path, series) in vector.paths.iter().zip(&vector.coordinates) {
                let d = path.parse::<Fraction>().unwrap().denominator().clone();
                let exponent = chi.exponent(d.to_i64().unwrap()).filter(|_| d.residue(p) != 0);
                let Some(exponent) = exponent else { continue };
                let mut measure = vec![Integer::ZERO; (exponent * power_of_chi) as usize];
                measure.push(d.pow(kappa as u32));
                let value: Vec<_> = series.iter().map(|each| each.evaluate(&w, &t).value).collect();
                sum = &sum + &(&Polynomial::new(&measure) * &Polynomial::new(&value));
            }
            let rest = sum.remainder_mod(&factor.factorisation(ring)[0], &ring.modulus());
            rest.coefficients().iter().all(Integer::is_zero)
        };
        let points = [(0, 0), (7, 1), (30, 11)]
            .map(|(node, s)| (space.weight_class() - 2 + node * class_count(p), s));
        let vectors = vectors(&space, 0, precision);
        let holds = |power| {
            vectors.iter().any(|vector| points.iter().all(|&point| vanishes(vector, power, point)))
        };
        assert_eq!((holds(1), holds(chi.order() - 1)), (true, false), "{label}");
    }
}

#[test]
fn every_family_with_cusp_forms_has_a_series_or_a_vector_whose_digits_stay() {
    let mut count = 0;
    for space in sample(&all_spaces(&[2, 3], 1..=30), 50, 12) {
        let keys = vec![(0, 1), (1, 1), (0, -7)];
        let (l_series, l_vectors) = (keys.clone(), keys.clone());
        let low = run(&Request { l_series, l_vectors, ..Request::new(space.clone(), 2) });
        let high = run(&Request { l_vectors: keys, ..Request::new(space.clone(), 5) });
        for (low, high) in low.families.iter().zip(high.families) {
            let missing = low.l_series.iter().filter(|each| each.status != LSeriesStatus::Ok);
            let given = low.l_vectors.iter().map(|each| (each.branch, each.twist));
            assert!(missing.map(|each| (each.branch, each.twist)).eq(given), "{}", space.label());
            let mut lowered = high.l_vectors;
            let series = lowered.iter_mut().flat_map(|each| &mut each.coordinates).flatten();
            series.for_each(|each| *each = each.truncated(2));
            assert_eq!(low.l_vectors, lowered, "{}", space.label());
            count += lowered.len();
        }
    }
    assert!(count >= 10, "only {count} vectors were compared");
}
