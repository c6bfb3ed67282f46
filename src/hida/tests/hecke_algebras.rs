//! The Hecke algebras, against the paper, PARI and the characteristic polynomials.

use super::{all_spaces, at_weight, integers, run, sample, space};
use crate::arith::{CharacterOrbit, divisors, primes_up_to};
use crate::flint::{Integer, Polynomial, PrimeField};
use crate::hida::{CmField, Family, HeckeAlgebra, HeckePolynomial, Part, Request, Space};
use crate::padic::class_count;
use crate::pari;

fn gp(calls: &[String]) -> Vec<Vec<Integer>> {
    let calls: String = calls.iter().map(|call| format!("print({call});\n")).collect();
    let lines = pari::gp(&format!("{}\n{calls}", include_str!("hecke_algebras.gp")));
    lines.iter().map(|line| integers(line)).collect()
}

fn families(space: &Space, precision: u32) -> Vec<Family> {
    run(&Request { hecke_algebras: true, ..Request::new(space.clone(), precision) }).families
}

fn algebra(label: &str, precision: u32) -> HeckeAlgebra {
    let (own, letter) = label.rsplit_once('.').unwrap();
    let position = crate::arith::index_of_letters(letter).unwrap();
    families(&space(own), precision).remove(position).hecke_algebra.unwrap()
}

fn weight_from(space: &Space, least: u64) -> u64 {
    let mut weights = (space.weight_class()..).step_by(class_count(space.p()) as usize);
    weights.find(|&weight| weight >= least).unwrap()
}

#[test]
fn the_papers_algebras_are_a_ramified_cover_and_a_disc() {
    // Example 5.7: the algebra is Λ[√(α − W)].
    let cover = algebra("3.11.2.a.c", 11);
    assert_eq!((cover.embedding_dimension, cover.gorenstein_defect), (2, 0));
    let discriminant = cover.discriminant.unwrap();
    assert_eq!(discriminant.simple_root().unwrap().value, 30060.into());
    assert_eq!(discriminant.coefficients()[1].residue(3), 2);
    // Example 5.8: one of the two cuspidal discs meets the Eisenstein series.
    let discs = ["37.1.32.a.a", "37.1.32.a.b"].map(|label| algebra(label, 2));
    assert!(discs.iter().all(|disc| disc.embedding_dimension == 2 && disc.discriminant.is_none()));
    assert_eq!(discs.map(|disc| disc.reducible), [false, true]);
}

#[test]
fn shapes_and_residual_representations_are_those_of_classical_forms() {
    let cases = [
        ("2.15.2.a", 1),
        ("2.21.2.a", 1),
        ("2.27.2.a", 1),
        ("2.21.3.d", -7),
        ("3.28.2.a", 1),
        ("3.20.3.b", -4),
        ("3.23.3.b", -23),
        ("5.12.4.a", 1),
        ("5.16.3.c", -4),
        ("5.22.2.a", 1),
        ("7.10.4.a", 1),
    ];
    let call = |&(label, character): &(&str, i64)| {
        let space = space(label);
        let (p, level, weight) = (space.p(), space.level(), weight_from(&space, 5));
        format!("families({p}, {level}, {weight}, {character}, 23)")
    };
    for ((label, _), expected) in cases.iter().zip(gp(&cases.each_ref().map(call))) {
        let row = |family: Family| {
            let algebra = family.hecke_algebra?;
            let level = algebra.residual.unwrap().split('.').nth(1).unwrap().parse().unwrap();
            let (embedding, defect) = (algebra.embedding_dimension, algebra.gorenstein_defect);
            let (degree, rank) = (family.residue_degree, family.ranks.cuspidal);
            Some([degree, rank, embedding, defect, algebra.reducible.into(), level])
        };
        let mut rows: Vec<_> = families(&space(label), 1).into_iter().filter_map(row).collect();
        rows.sort_unstable();
        let found: Vec<Integer> = rows.concat().into_iter().map(|n| (n as u64).into()).collect();
        assert!(!found.is_empty());
        assert_eq!(found, expected, "{label}");
    }
}

/// The values are from PARI's echelon bases of classical cusp forms.
#[test]
fn discriminants_and_a_defect_are_those_of_classical_forms() {
    for (label, weight, value) in [
        ("3.28.2.a.a", 8, 414),
        ("3.28.2.a.c", 8, 36),
        ("2.15.2.a.a", 8, 4),
        ("3.23.3.b.a", 7, 459),
        ("3.70.2.a.h", 8, 90),
    ] {
        let discriminant = algebra(label, 6).discriminant.unwrap();
        assert_eq!(at_weight(&discriminant, weight), value.into(), "{label}");
    }
    let eisenstein = algebra("3.70.2.a.f", 1);
    assert_eq!((eisenstein.embedding_dimension, eisenstein.gorenstein_defect), (4, 1));
}

#[test]
fn complex_multiplication_is_that_of_classical_newforms() {
    let chosen =
        ["2.23.3.b", "2.49.2.a", "3.32.3.d", "5.32.2.a", "5.36.2.a", "7.27.2.a", "13.12.3.c"];
    let has_field = |space: &Space| [3, 4].iter().any(|&size| space.level().is_multiple_of(size));
    let mut spaces = all_spaces(&[2, 3, 5, 7], 3..=28);
    spaces.retain(|space| has_field(space) && space.orbit().size() <= 4);
    let spaces = [chosen.map(space).to_vec(), sample(&spaces, 25, 6)].concat();
    let call = |space: &Space| {
        let (weight, index) = (weight_from(space, 2), space.orbit().character().conrey_index());
        format!("cm_newforms({}, {}, {weight}, {index})", space.p(), space.level())
    };
    for (space, expected) in spaces.iter().zip(gp(&spaces.iter().map(call).collect::<Vec<_>>())) {
        let fields = CmField::all(space);
        let pairs = fields.iter().flat_map(|field| [field.discriminant, field.count as i64]);
        assert_eq!(pairs.map(Integer::from).collect::<Vec<_>>(), expected, "{}", space.label());
        let algebras = families(space, 1).into_iter().filter_map(|family| family.hecke_algebra);
        let count: usize = fields.iter().map(|field| field.count).sum();
        let rank: usize = algebras.map(|algebra| algebra.cm_rank).sum();
        assert_eq!(rank, count * space.orbit().size() as usize, "{}", space.label());
    }
    // The curve 32a has a_3 = 0, a_5 = −2 and a_13 = 6, which modulo 5 single out its family.
    assert_eq!(algebra("5.32.2.a.c", 1).cm_discriminants, [-4]);
}

/// For each family with cusp forms, its label and the minimal polynomials of its T_l modulo m.
fn minimal_polynomials(space: &Space, primes: &[u64]) -> Vec<(String, Vec<Polynomial>)> {
    let request = Request { hecke_primes: primes.to_vec(), ..Request::new(space.clone(), 1) };
    let of_family = |(position, family): (usize, Family)| {
        let cuspidal = family.polynomials.iter().filter(|each| each.part == Part::Cuspidal);
        let minimal = cuspidal.map(|each| {
            let terms: Vec<_> = each.coefficients.iter().map(|c| at_weight(c, 2)).collect();
            PrimeField::new(space.p()).factor(&Polynomial::new(&terms)).remove(0).0
        });
        (space.family_label(position), minimal.collect())
    };
    let families = run(&request).families.into_iter().enumerate();
    families.filter(|(_, family)| family.ranks.cuspidal > 0).map(of_family).collect()
}

#[test]
fn the_residual_family_is_the_first_with_the_same_polynomials() {
    let mut spaces = all_spaces(&[2, 3, 5, 7], 12..=40);
    // Beyond these orders, characters that are not conjugate over Q_p can share the polynomials.
    spaces.retain(|space| space.orbit().size() <= 2 && divisors(space.level()).len() > 2);
    for space in sample(&spaces, 40, 7) {
        let (p, level, character) = (space.p(), space.level(), space.orbit().character());
        let primes: Vec<_> = primes_up_to(80).filter(|ell| level * p % ell != 0).collect();
        let lower = divisors(level).into_iter().filter_map(|own| character.with_modulus(own));
        let lower = lower.map(|chi| CharacterOrbit::of(&chi));
        let lower = lower.map(|orbit| Space::new(p, space.weight_class() as i64, orbit).unwrap());
        let all: Vec<_> = lower.flat_map(|each| minimal_polynomials(&each, &primes)).collect();
        let found = families(&space, 1).into_iter().filter_map(|family| family.hecke_algebra);
        for (algebra, (label, own)) in found.zip(minimal_polynomials(&space, &primes)) {
            let first = all.iter().find(|(_, other)| *other == own).unwrap();
            assert_eq!(algebra.residual.as_ref(), Some(&first.0), "{label}");
        }
    }
}

#[test]
fn only_the_discriminant_depends_on_the_precision() {
    for space in sample(&all_spaces(&[2, 3, 5, 13], 1..=30), 25, 8) {
        for (low, high) in families(&space, 1).into_iter().zip(families(&space, 4)) {
            let truncated = high.hecke_algebra.map(|mut algebra| {
                algebra.discriminant = algebra.discriminant.map(|series| series.truncated(1));
                algebra.discriminant_lambda = algebra.discriminant_lambda.filter(|&at| at == 0);
                algebra
            });
            assert_eq!(low.hecke_algebra, truncated, "{}", space.label());
        }
    }
}

/// The discriminant of T_l is that of the algebra times the square of an index. In rank two that is
/// a coefficient of the second cusp form.
#[test]
fn discriminants_divide_those_of_the_hecke_polynomials() {
    let mut count = 0;
    for space in sample(&all_spaces(&[2, 3, 5, 7], 1..=30), 60, 9) {
        let base = Request { hecke_algebras: true, ..super::everything(&space, 3) };
        for family in run(&Request { l_series: Vec::new(), ..base }).families {
            let Some(discriminant) = family.hecke_algebra.and_then(|each| each.discriminant) else {
                continue;
            };
            assert_ne!(discriminant.first_unit(), Some(0));
            let is_wanted = |each: &&HeckePolynomial| each.part == Part::Cuspidal && each.ell <= 7;
            for polynomial in family.polynomials.iter().filter(is_wanted) {
                let ([constant, linear, _], [_, form]) =
                    (&polynomial.coefficients[..], &family.q_expansions[..])
                else {
                    continue;
                };
                let index = &form[polynomial.ell as usize - 1];
                let four_times =
                    (0..4).fold(discriminant.mul(index).mul(index), |sum, _| sum.add(constant));
                assert_eq!(four_times, linear.mul(linear), "{}", space.label());
                count += 1;
            }
        }
    }
    assert!(count > 10);
}

/// A block counts its Hecke characters by another route than a whole space does. The spaces have
/// fields with several classes or more units, conductors of each kind, and characters of each kind.
#[test]
fn a_family_alone_has_the_same_algebra() {
    let chosen =
        ["3.23.3.b", "2.49.2.a", "3.44.3.d", "5.64.2.a", "7.36.2.a", "13.27.2.a", "3.28.2.a"];
    let mut spaces = all_spaces(&[2, 3, 5, 7, 13], 3..=40);
    spaces.retain(|space| space.orbit().size() <= 4 && space.level() * space.p() <= 200);
    spaces.retain(|space| !CmField::all(space).is_empty());
    for space in [chosen.map(space).to_vec(), sample(&spaces, 30, 10)].concat() {
        let request = Request { hecke_algebras: true, ..Request::new(space.clone(), 2) };
        let whole = run(&request).families;
        let has_cm =
            |family: &&Family| family.hecke_algebra.as_ref().is_some_and(|a| a.cm_rank > 0);
        for family in whole.iter().filter(has_cm).take(3).chain(whole.last()).chain(whole.first()) {
            let alone = run(&Request { families: vec![family.position], ..request.clone() });
            assert_eq!(alone.families[0], *family, "{}", space.label());
        }
    }
}
