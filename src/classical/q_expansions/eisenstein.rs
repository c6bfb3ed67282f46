//! Exact q-expansions that span the Eisenstein part of a space.

use std::collections::HashSet;

use num_integer::Integer as _;

use super::expansion::{Expansion, dilated};
use crate::arith::{divisors, primes_up_to};
use crate::classical::Space;
use crate::classical::hecke::eisenstein::Eisenstein;
use crate::classical::multimodular::cyclotomic::Cyclotomic;
use crate::flint::{Fraction, Integer, euler_phi};
use crate::work::{Result, Stop, poll};

/// A basis over Q(χ). A series whose coefficients need more roots of unity gives, together with its
/// conjugates over Q(χ), the traces of its multiples by a basis of the larger field.
pub fn eisenstein_basis(
    space: &Space,
    ring: &Cyclotomic,
    terms: usize,
    stop: Stop,
) -> Result<Vec<Expansion>> {
    let (mut basis, mut seen) = (Vec::new(), HashSet::new());
    for series in Eisenstein::all(space.orbit().character()) {
        let order = series.order();
        if seen.contains(&series.psi.indices_of_power(1)) {
            continue;
        }
        let galois = (1..=order).step_by(ring.order() as usize).filter(|s| s.gcd(&order) == 1);
        seen.extend(galois.map(|power| series.psi.indices_of_power(power)));
        let traces = ring.relative_traces(order);
        for shift in 0..euler_phi(order) as usize / ring.degree() {
            let form = traced(&series, space.weight(), &traces, shift, terms, stop)?;
            for t in divisors(space.level() / series.level()) {
                let image = dilated(&form, t as usize, ring.degree());
                if space.weight() > 2 || series.level() > 1 {
                    basis.push(image);
                } else if t > 1 {
                    // E_2 is not modular, and E_2(q) − t E_2(q^t) is.
                    let difference = form.iter().zip(image).map(|(a, b)| a - &(b * &t.into()));
                    basis.push(difference.collect());
                }
            }
        }
    }
    Ok(basis)
}

/// A multiple of the trace of ω^`shift` times the series, given the traces of the powers of ω.
fn traced(
    series: &Eisenstein,
    weight: u32,
    traces: &[Vec<i64>],
    shift: usize,
    terms: usize,
    stop: Stop,
) -> Result<Expansion> {
    let (degree, order) = (traces[0].len(), traces.len());
    let [psi, phi] = [&series.psi, &series.phi].map(|character| character.table(order as u64));
    let mut form = vec![Integer::ZERO; terms * degree];
    let mut add = |n: usize, exponent: u32, size: &Integer| {
        let root = &traces[(exponent as usize + shift) % order];
        let nonzero = form[n * degree..].iter_mut().zip(root).filter(|(_, x)| **x != 0);
        nonzero.for_each(|(sum, &x)| *sum += &(size * &x.into()));
    };
    let mut scale = Integer::ONE;
    if psi.len() == 1 && terms > 0 {
        // a_0 = −B_(k, φ) / 2k, where f B_(k, φ) = Σ φ(a) f^k B_k(a / f), over a from 1 to f.
        let (f, (denominator, bernoulli)) = (phi.len() as u64, bernoulli_numbers(weight, stop)?);
        let term = |(j, b): (u32, &Integer)| {
            Integer::binomial(weight.into(), j.into()) * b * Integer::power(f, j)
        };
        let descending: Vec<_> = (0..).zip(&bernoulli).map(term).collect();
        for (a, exponent) in (1..=f).filter_map(|a| Some((a, phi[(a % f) as usize]?))) {
            add(0, exponent, &-descending.iter().fold(Integer::ZERO, |sum, c| sum * &a.into() + c));
        }
        scale = denominator * &(2 * u64::from(weight) * f).into();
    }
    for (d, of_divisor) in (1..terms).filter_map(|d| Some((d, phi[d % phi.len()]?))) {
        poll(stop)?;
        let size = Integer::power(d as u64, weight - 1) * &scale;
        for cofactor in 1..=(terms - 1) / d {
            if let Some(of_cofactor) = psi[cofactor % psi.len()] {
                add(d * cofactor, of_divisor + of_cofactor, &size);
            }
        }
    }
    Ok(form)
}

/// A common denominator of B_0, …, B_`last` (von Staudt and Clausen), and their numerators over it.
fn bernoulli_numbers(last: u32, stop: Stop) -> Result<(Integer, Vec<Integer>)> {
    let primes = primes_up_to(u64::from(last) + 1);
    let denominator = primes.fold(Integer::ONE, |product, prime| product * &prime.into());
    let numerator = |n: u64| {
        poll(stop)?;
        let number = Fraction::bernoulli(n);
        let cofactor = denominator.exact_div(number.denominator());
        Ok(cofactor.expect("the denominator is common") * number.numerator())
    };
    let numerators = (0..=last.into()).map(numerator).collect::<Result<_>>()?;
    Ok((denominator, numerators))
}
