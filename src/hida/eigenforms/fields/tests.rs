//! The fields of `Z_p[x]/(f)` for random f, against PARI's decomposition of p in number fields.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::generator::canonical;
use super::order::{Component, components};
use crate::flint::{Integer, Polynomial};
use crate::hida::failure::{Attempt, Failure};
use crate::padic::{Matrix, Ring};
use crate::pari;

/// A squarefree polynomial that is close to a power of a small one, so that its roots are congruent.
fn congruent_roots(rng: &mut StdRng, p: u64) -> Polynomial {
    let mut random = |count: usize, scale: u32| {
        let mut term = || {
            Integer::from(rng.random_range(-4..=4))
                * Integer::power(p, rng.random_range(scale..=3 * scale))
        };
        (0..count).map(|_| term()).collect::<Vec<_>>()
    };
    let degree = 1 + random(1, 0)[0].residue(2) as usize;
    let base = Polynomial::new(&[random(degree, 0), vec![Integer::ONE]].concat());
    let power = (0..1 + random(1, 0)[0].residue(5)).fold(base.clone(), |power, _| &power * &base);
    &power + &Polynomial::new(&random(power.degree(), 1))
}

/// The exact polynomial of each field, its ramification index, and the image of x in it.
fn fields(f: &Polynomial, ring: Ring) -> Attempt<Vec<(Polynomial, u32, Matrix)>> {
    let (x, degree) = (Matrix::companion(ring, f), f.degree());
    let powers = std::iter::successors(Some(Matrix::identity(ring, degree)), |a| Some(a.mul(&x)));
    let basis = Matrix::stack(&powers.take(degree).map(Matrix::flattened).collect::<Vec<_>>());
    let field = |Component { integers, ideal }| {
        let (vector, position) = integers.primitive(&integers.eigenvector(&ideal))?;
        let root = x.transpose().mul(&vector).row(position);
        let (field, change) = canonical(&integers, &integers.powers(&root, degree))?;
        Ok((field.polynomial, field.ramification_index, root.mul(&change)))
    };
    let mut fields =
        components(&basis, &|| false)?.into_iter().map(field).collect::<Attempt<Vec<_>>>()?;
    fields.sort_by_key(|(g, e, _)| (g.degree(), *e));
    Ok(fields)
}

#[test]
fn the_fields_are_paris_and_every_digit_of_a_root_survives_more_precision() {
    let rng = &mut StdRng::seed_from_u64(1);
    let mut cases: Vec<_> =
        [2, 2, 3, 5].repeat(25).into_iter().map(|p| (p, congruent_roots(rng, p))).collect();
    cases.retain(|(_, f)| !f.discriminant().is_zero());
    let script = |(p, f): &(u64, Polynomial)| {
        format!(
            "print(vecsort(concat([[[q.e * q.f, q.e] | q <- idealprimedec(nfinit([g, [{p}]]), {p})] \
             | g <- factor(Polrev({:?}))[, 1]])));\n",
            f.coefficients()
        )
    };
    let printed = pari::gp(&cases.iter().map(script).collect::<String>());
    let mut ramified = 0;
    for ((p, f), expected) in cases.iter().zip(printed) {
        let attempt = |digits| match fields(f, Ring::new(*p, digits)) {
            Err(Failure::Fatal(error)) => panic!("{f:?} at {p}: {error}"),
            found => found.ok(),
        };
        let coarse = (2..).find_map(attempt).unwrap();
        let fine = attempt(300).unwrap();
        let types: Vec<_> = coarse.iter().map(|(g, e, _)| [g.degree(), *e as usize]).collect();
        assert_eq!(format!("{types:?}"), expected, "{f:?} at {p}");
        for (g, e, root) in &coarse {
            let agrees =
                |other: &&(Polynomial, u32, Matrix)| other.0 == *g && other.2.sub(root).is_zero();
            let (_, _, close) = fine.iter().find(agrees).unwrap_or_else(|| panic!("{f:?} at {p}"));
            let value = f.compose(&Polynomial::new(&close.entries()));
            assert!(value.remainder_mod(g, &close.ring().modulus()).coefficients().is_empty());
            ramified += usize::from(*e > 1);
        }
    }
    assert!(ramified > 20);
}
