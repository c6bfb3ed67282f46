//! Whole spaces against PARI's classical forms, which come from the trace formula, in a weight that
//! is not a node. There T_p and U_p agree to more digits than are stored.

use rayon::prelude::*;

use super::*;
use crate::hida::Part;
use crate::padic::{Echelon, Matrix, Ring, class_count};

/// A high power of T_p is the ordinary projector plus p^M times an integral Hecke operator, so the
/// polynomials below are exact modulo p^M, whatever the denominators of PARI's basis.
const ORACLE: &str = r"
norm_to_q(f, mf) = my(c = mfparams(mf)[5]); if (poldegree(c) > 1, polresultant(c, liftpol(f), variable(c)), simplify(liftpol(f)));
ordinary_polynomials(mf, p, M, ells) = {
  if (!mfdim(mf), foreach(ells, l, print([1])); return);
  my(Tp = mfheckemat(mf, p), f = norm_to_q(charpoly(Tp), mf), zeros = valuation(f * Mod(1, p), x));
  my(orders = [p^poldegree(g) - 1 | g <- factormod(f, p)[, 1]], power = lcm(orders) * p^(M + poldegree(f)));
  my(E = subst(liftall(Mod(Mod(1, p^M) * x, Mod(1, p^M) * f)^power), x, Tp) * matid(#Tp));
  foreach(ells, l, print(Vecrev(lift(norm_to_q(charpoly(mfheckemat(mf, l) * E), mf) * Mod(1, p^M)) / x^zeros)));
}
integral_forms(mf, p, M, terms) = {
  my(A = liftpol(mfcoefs(mf, terms)[^1, ]), c = mfparams(mf)[5], t = variable(c));
  my(parts = [apply(a -> polcoef((a * t^u) % c, 0, t), A) | u <- [0 .. poldegree(c) - 1]]);
  foreach(Vec(matrixqz(matconcat(parts), -2)), form, print(form % p^M));
}
";

fn check(space: &Space, precision: u32) {
    let (p, level, index) = (space.p(), space.level(), space.orbit().character().conrey_index());
    let weight = space.weight_class() + u64::from(precision) * class_count(p);
    // Far enough for the forms to stay independent modulo p.
    let terms =
        20 + weight * crate::arith::gamma0_index(level) * space.orbit().character().order() / 12;
    let request =
        Request { q_terms: Some(terms), l_series: Vec::new(), ..everything(space, precision) };
    let (results, ells) = (run(&request), &request.hecke_primes);

    let init = |part: u8| format!("mfinit([{level}, {weight}, Mod({index}, {level})], {part})");
    let mut script = ORACLE.to_owned();
    for part in [4, 1, 0] {
        script += &format!("ordinary_polynomials({}, {p}, {precision}, {ells:?});\n", init(part));
    }
    if results.ranks.cuspidal > 0 {
        script += &format!("integral_forms({}, {p}, {precision}, {terms});", init(1));
    }
    let printed = pari::gp(&script);
    let (polynomials, forms) = printed.split_at(3 * ells.len());

    let keys = Part::ALL.into_iter().flat_map(|part| ells.iter().map(move |&ell| (part, ell)));
    for (key, expected) in keys.zip(polynomials) {
        let found = results.polynomials.iter().find(|each| (each.part, each.ell) == key).unwrap();
        let values: Vec<_> =
            found.coefficients.iter().map(|each| at_weight(each, weight)).collect();
        assert_eq!(values, integers(expected), "{} {key:?}", space.label());
    }

    let matrix = |rows: Vec<Vec<Integer>>| {
        Matrix::from_fn(Ring::new(p, precision), rows.len(), terms as usize, |i, j| {
            rows[i][j].clone()
        })
    };
    let classical =
        Echelon::span(&matrix(forms.iter().map(|form| integers(form)).collect())).unwrap();
    let ours = results.families.iter().flat_map(|family| &family.q_expansions);
    let ours =
        matrix(ours.map(|form| form.iter().map(|a| at_weight(a, weight)).collect()).collect());
    assert_eq!(ours.residual_rank(), results.ranks.cuspidal, "{}", space.label());
    assert!(classical.reduce(ours).is_zero(), "{}: not classical forms", space.label());
}

fn with_small_orbit(mut spaces: Vec<Space>, most: u64) -> Vec<Space> {
    spaces.retain(|space| space.orbit().character().order() <= most);
    spaces
}

#[test]
fn random_spaces_of_trivial_character() {
    let spaces = with_small_orbit(all_spaces(&[5, 7, 11], 1..=12), 1);
    sample(&spaces, 10, 1).iter().for_each(|space| check(space, 3));
}

#[test]
fn random_spaces_at_two_and_three() {
    let spaces = with_small_orbit(all_spaces(&[2, 3], 1..=21), 3);
    sample(&spaces, 12, 2).iter().for_each(|space| check(space, 4));
}

#[test]
fn random_spaces_with_characters() {
    let spaces = with_small_orbit(all_spaces(&[3, 5, 7], 3..=9), 6);
    sample(&spaces, 12, 3)
        .iter()
        .for_each(|space| check(space, if space.p() == 3 { 3 } else { 2 }));
}

#[test]
fn elliptic_points_square_levels_and_ramified_characters() {
    for label in ["2.5.2.a", "3.7.2.a", "13.1.2.a", "3.16.2.a", "2.27.2.a", "2.5.3.c", "5.11.2.c"] {
        check(&space(label), 3);
    }
}

#[test]
#[ignore = "some minutes of PARI"]
fn all_small_spaces() {
    let spaces = with_small_orbit(all_spaces(&[2, 3, 5], 1..=24), 4);
    spaces.par_iter().for_each(|space| check(space, if space.p() == 5 { 2 } else { 3 }));
    println!("{} spaces agree", spaces.len());
}
