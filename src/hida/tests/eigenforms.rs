//! Eigenforms against PARI's newforms and Tate periods, their families, and Iwasawa theory.

use super::*;
use crate::arith::primes_up_to;
use crate::flint::{Polynomial, factor, inverse_mod, pow_mod};
use crate::hida::{Eigenform, EigenformRequest, compute_then, eigenforms, verify};
use crate::padic::{Matrix, Ring};

/// For each ordinary p-adic factor of each newform: the degree, the ramification index, the level,
/// whether it has CM, and the polynomials of some a_l modulo p^M.
const NEWFORMS: &str = r"
factors(level, k, D, p, M, ells) = {
  my(mf = mfinit([level, k, D], 0), fields = mffields(mf), forms = mfeigenbasis(mf));
  for (i = 1, #forms, foreach(factorpadic(fields[i], p, 200)[, 1], g, g = liftall(g);
    my(polynomial = l -> charpoly(Mod(lift(mfcoef(forms[i], l)), g)));
    if (valuation(polcoef(polynomial(p), 0), p) > 0, next);
    print([poldegree(g), idealprimedec(nfinit([g, [p]]), p)[1].e, level, mfisCM(forms[i]) != 0,
      [Vecrev(polynomial(l)) % p^M | l <- ells]])));
}
";

fn split(request: &EigenformRequest) -> Vec<Eigenform> {
    let (label, weight) = (request.space.label(), request.weight);
    eigenforms(request, &|| false).unwrap_or_else(|error| panic!("{label}, {weight}: {error}"))
}

fn with_terms(space: &Space, weight: u64, precision: u32, q_terms: u64) -> EigenformRequest {
    EigenformRequest { q_terms, ..EigenformRequest::new(space.clone(), weight, precision) }
}

fn trivial(p: u64, level: u64) -> Space {
    Space::new(p, 2, CharacterOrbit::trivial(level)).unwrap()
}

#[test]
fn they_are_the_ordinary_factors_of_paris_newforms() {
    const PRECISION: u32 = 7;
    // A space, a weight, and the levels and quadratic character of the newforms in it.
    let cases: [(&str, u64, &[u64], i64); 13] = [
        ("5.23.2.a", 2, &[23, 115], 1),
        ("5.32.2.a", 2, &[32, 160], 1),
        ("3.55.2.a", 2, &[55, 165], 1),
        ("3.37.2.a", 4, &[37], 1),
        ("3.19.2.a", 3, &[57], -3),
        ("3.23.3.b", 3, &[23], -23),
        ("3.23.3.b", 2, &[69], 69),
        ("7.12.3.c", 3, &[12], -3),
        ("2.79.2.a", 2, &[79, 158], 1),
        ("2.45.2.a", 4, &[45], 1),
        ("2.23.2.a", 3, &[92], -4),
        ("2.31.3.b", 3, &[31], -31),
        ("2.7.3.b", 2, &[28], 28),
    ];
    let (mut ramified, mut with_cm) = (0, 0);
    for (label, weight, levels, character) in cases {
        let space = space(label);
        let (p, ring) = (space.p(), Ring::new(space.p(), PRECISION));
        let ells: Vec<_> = primes_up_to(13).filter(|&ell| ell != p).collect();
        let call = |level| {
            format!("factors({level}, {weight}, {character}, {p}, {PRECISION}, {ells:?});\n")
        };
        let script = NEWFORMS.to_owned() + &levels.iter().map(call).collect::<String>();
        let mut expected: Vec<_> = pari::gp(&script).iter().map(|line| integers(line)).collect();

        let describe = |form: &Eigenform| {
            let (degree, index) = (form.field.degree(), form.field.ramification_index);
            (ramified, with_cm) =
                (ramified + usize::from(index > 1), with_cm + usize::from(form.has_cm));
            let theta = Matrix::companion(ring, &form.field.polynomial);
            let mut numbers = [degree as u64, index as u64, form.level, form.has_cm.into()]
                .map(Integer::from)
                .to_vec();
            for &ell in &ells {
                let a_ell = Polynomial::new(&form.coefficients[ell as usize - 1]);
                numbers.extend_from_slice(theta.evaluate(&a_ell).charpoly().coefficients());
            }
            numbers
        };
        let mut found: Vec<_> =
            split(&with_terms(&space, weight, PRECISION, 13)).iter().map(describe).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{label} in weight {weight}");
    }
    assert!(ramified > 5 && with_cm > 2);
}

/// The theorem of Greenberg and Stevens: the L-invariant is log q / ord q.
#[test]
fn l_invariants_are_those_of_tate_periods_in_families_of_any_rank() {
    const PRECISION: u32 = 6;
    let script = r#"foreach([2, 3, 5], p, forell(curve, 11, 130, my(E = ellinit(curve[2]), N = ellglobalred(E)[1]);
        if (valuation(N, p) == 1, my(q = ellinit(curve[2], O(p^80)).tate[3], L = log(q) / valuation(q, p));
            print(p, " ", N / p, " ", ellan(E, 30), ";", lift(L + O(p^6)))), 1))"#;
    let (mut in_higher_rank, mut known) = (0, std::collections::HashMap::new());
    for line in pari::gp(&script.replace('\n', " ")) {
        let (numbers, expected) = line.split_once(';').unwrap();
        let numbers = integers(numbers);
        let [p, level] = [0, 1].map(|at| numbers[at].to_i64().unwrap() as u64);
        let (space, modulus) = (trivial(p, level), Integer::power(p, PRECISION));
        let (forms, families) = known.entry((p, level)).or_insert_with(|| {
            let request =
                EigenformRequest { l_invariants: true, ..with_terms(&space, 2, PRECISION, 30) };
            (split(&request), run(&Request::new(space.clone(), 1)).families)
        });
        let expansion: Vec<_> = numbers[2..].iter().map(|a_n| vec![a_n.modulo(&modulus)]).collect();
        let form = forms.iter().find(|form| form.coefficients[..30] == expansion).expect(&line);
        assert_eq!(form.l_invariant.as_ref().unwrap()[0].to_string(), expected, "{line}");
        assert_eq!(form.level, level * p);
        in_higher_rank += usize::from(families[form.family].ranks.cuspidal > 1);
    }
    assert!(in_higher_rank > 30);
}

/// `verify` compares them with the interpolated families, and tests the functional equations.
#[test]
fn they_fit_their_families_and_functional_equations_and_keep_their_digits() {
    let mut spaces = sample(&all_spaces(&[2, 3, 5, 7], 5..=21), 24, 15);
    // Families with no series of their own, which the functional equation alone reaches.
    spaces.extend(["3.20.2.a", "7.26.2.a", "2.15.2.a", "2.31.2.a", "5.23.2.a"].map(space));
    for (weight, space) in [2, 3, 4, 7].into_iter().cycle().zip(spaces) {
        let branches = 0..class_count(space.p()).min(4);
        let l_series: Vec<_> = branches.flat_map(|branch| [(branch, 1), (branch, -11)]).collect();
        let results = run(&Request { l_series: l_series.clone(), ..everything(&space, 4) });
        let [coarse, fine] = [1, 5].map(|precision| {
            let l_series = l_series.clone();
            split(&EigenformRequest {
                l_invariants: true,
                l_series,
                ..with_terms(&space, weight, precision, 20)
            })
        });
        assert_eq!(verify::eigenforms(&space, &results, (weight, None), &fine), [""; 0]);

        let first_digit = |mut form: Eigenform| {
            form.precision = 1;
            form.coefficients.iter_mut().flatten().for_each(|c| *c = c.modulo(&space.p().into()));
            form.l_invariant.iter_mut().flatten().for_each(|c| *c = c.truncated(1));
            let series = form.l_series.iter_mut().flat_map(|series| &mut series.coordinates);
            series.for_each(|each| *each = each.truncated(1));
            form
        };
        let cut: Vec<_> = fine.into_iter().map(first_digit).collect();
        assert_eq!(coarse, cut, "{} in weight {weight}", space.label());
    }
}

/// The families interpolate many weights, and an eigenform by itself uses at most two.
#[test]
fn specialising_their_families_gives_what_their_own_weight_does() {
    let mut spaces = sample(&all_spaces(&[2, 3, 5, 7, 13], 1..=21), 30, 16);
    spaces.extend(["3.20.2.a", "5.23.2.a", "5.11.2.a", "61.3.20.a"].map(space));
    for (at, space) in spaces.into_iter().enumerate() {
        let l_series = vec![(0, 1), (1, 1), (0, -11)];
        let weight = [2, 4, 3, 9][at % 4];
        let weight = weight + if space.p() == 2 { (weight + space.weight_class()) % 2 } else { 0 };
        let request = EigenformRequest {
            l_invariants: true,
            l_series: l_series.clone(),
            ..with_terms(&space, weight, [6, 2, 6, 7, 1][at % 5], 10)
        };
        let whole = Request { l_series, ..everything(&space, 6) };
        let shared = compute_then(&whole, &|| false, |results, groundwork| {
            groundwork.unwrap().eigenforms(&results.families, &request, &|| false).unwrap()
        });
        assert_eq!(shared.unwrap().unwrap(), split(&request), "{} in {weight}", space.label());
    }
}

#[test]
fn verify_finds_a_wrong_digit_in_a_series_whose_family_has_none() {
    let space = space("3.20.2.a");
    let results = run(&everything(&space, 4));
    let mut forms =
        split(&EigenformRequest { l_series: vec![(0, 1)], ..with_terms(&space, 2, 4, 20) });
    let form = forms
        .iter_mut()
        .find(|form| results.families[form.family].l_series[0].coordinates.is_empty());
    let series = &mut form.unwrap().l_series[0].coordinates[0];
    *series = series.add(&Series::new(3, 4, &[9.into(), 9.into(), 3.into()]));
    let faults = verify::eigenforms(&space, &results, (2, None), &forms);
    assert!(faults.iter().any(|fault| fault.contains("functional equation")), "{faults:?}");
}

/// The levels and the complex multiplication of single families are proved by other means.
#[test]
fn a_single_family_has_the_eigenforms_that_it_has_in_its_space() {
    for (label, weight) in [
        ("3.43.2.a", 2),
        ("5.32.2.a", 2),
        ("2.35.2.a", 2),
        ("2.23.2.a", 3),
        ("5.13.2.e", 2),
        ("7.19.3.b", 4),
    ] {
        let l_series = vec![(0, 1), (1, 1)];
        let whole = EigenformRequest {
            l_invariants: true,
            l_series,
            ..with_terms(&space(label), weight, 3, 10)
        };
        let all = split(&whole);
        assert!(!all.is_empty(), "{label}");
        for own in all.chunk_by(|a, b| a.family == b.family) {
            let single = EigenformRequest { families: vec![own[0].family], ..whole.clone() };
            assert_eq!(split(&single), own, "{label}");
        }
    }
}

fn with_invariants(space: &Space, q_terms: u64) -> Vec<Eigenform> {
    split(&EigenformRequest { l_series: vec![(0, 1)], ..with_terms(space, 2, 1, q_terms) })
}

/// The curve 11a has a point of order 5 (Mazur and Swinnerton-Dyer), and 79a is in Pollack's tables.
/// PARI's `ellrank` gives this twist of 389a the rank 3, and it is split at 389.
#[test]
fn one_digit_gives_lambda_where_no_layer_is_within_reach() {
    let request = with_terms(&trivial(389, 1), 2, 1, 1);
    let forms =
        split(&EigenformRequest { families: vec![7], l_series: vec![(0, -1399)], ..request });
    let invariants = forms[0].l_series[0].invariants.as_ref().unwrap();
    assert!(invariants.proved && invariants.lambda >= 4, "{invariants:?}");
}

#[test]
fn one_digit_is_enough_for_a_positive_mu_and_a_large_lambda() {
    for (p, level, mu, lambda) in [(5, 11, "1", 0), (2, 79, "0", 8)] {
        let forms = with_invariants(&trivial(p, level), 1);
        let rational = forms.iter().filter(|form| form.level == level && form.field.degree() == 1);
        let invariants = rational.filter_map(|form| form.l_series[0].invariants.as_ref());
        let found: Vec<_> =
            invariants.map(|each| (each.mu.to_string(), each.lambda, each.proved)).collect();
        assert!(found.contains(&(mu.into(), lambda, true)), "{found:?}");
    }
}

/// The λ of the Euler factor at l of a form of weight 2 and trivial character: the number of primes
/// above l in the cyclotomic tower, times the order of the factor modulo p at s = 1.
fn euler_lambda(p: u64, ell: u64, a_ell: u64, is_good: bool) -> u64 {
    let inverse = inverse_mod(ell, p).unwrap();
    let (linear, square) = (p - a_ell * inverse % p, if is_good { inverse } else { 0 });
    let order = match ((1 + linear + square) % p, (linear + 2 * square) % p) {
        (0, 0) => 2,
        (0, _) => 1,
        _ => 0,
    };
    let depth = (2..).find(|&digits| pow_mod(ell, p - 1, p.pow(digits)) != 1).unwrap();
    order * p.pow(depth - 2)
}

/// Theorem 2 of Emerton, Pollack and Weston: among the forms with one irreducible residual
/// representation, λ plus the λ of the Euler factors at all the bad primes is constant.
#[test]
fn lambda_changes_with_the_level_as_emerton_pollack_and_weston_say() {
    const TERMS: u64 = 60;
    let mut changes = 0;
    for p in [3, 5] {
        // The tame level, λ, and the a_n in the residue field, in which θ is 0.
        let mut known: Vec<(u64, u64, Vec<u64>)> = Vec::new();
        for space in (7..=TERMS)
            .chain([68, 76, 88])
            .filter(|level| level % p != 0)
            .map(|level| trivial(p, level))
        {
            let families = run(&Request::new(space.clone(), 1)).families;
            for form in with_invariants(&space, TERMS) {
                if form.field.residue_degree() == 1 && families[form.family].ranks.eisenstein == 0 {
                    let found = form.l_series[0].invariants.as_ref().unwrap();
                    assert!(found.proved && found.mu.numerator().is_zero());
                    let residues = form.coefficients.iter().map(|a_n| a_n[0].residue(p));
                    known.push((space.level(), found.lambda, residues.collect()));
                }
            }
        }
        for (first, second) in known.iter().flat_map(|a| known.iter().map(move |b| (a, b))) {
            let levels = first.0 * second.0;
            let agree = |ell: u64| {
                levels % ell == 0 || first.2[ell as usize - 1] == second.2[ell as usize - 1]
            };
            if first.0 > second.0 || !primes_up_to(TERMS).all(agree) {
                continue;
            }
            let [own, other] = [first, second].map(|(level, lambda, a)| {
                let local = |(ell, _): (u64, u32)| {
                    euler_lambda(p, ell, a[ell as usize - 1], level % ell != 0)
                };
                lambda + factor(levels).into_iter().map(local).sum::<u64>()
            });
            assert_eq!(own, other, "p = {p}, levels {} and {}", first.0, second.0);
            changes += usize::from(first.1 != second.1);
        }
    }
    assert!(changes > 3, "{changes}");
}
