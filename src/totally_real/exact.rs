//! The numbers L(ψ, 1 − k) in Q(ζ), from their digits at one large prime.

use std::f64::consts::TAU;

use super::LFunction;
use super::coefficients::{Coefficients, Weights};
use super::method::{Method, Options};
use super::source::Source;
use crate::arith::{divisors, valuation};
use crate::flint::{Fraction, Integer, euler_phi, is_prime};
use crate::work::{Result, ensure, failed, invalid};

/// The highest weight of an exact value.
pub const MAX_WEIGHT: u64 = 2000;
/// The largest prime that a ring takes. It divides no denominator within the limits.
const PRIME: u64 = (1 << 29) - 3;
/// Computed beyond the bound on a value. That they are all zero checks bound and denominator.
const SPARE_BITS: u64 = 64;

/// L(ψ, 1 − k).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactValue {
    /// k.
    pub weight: u64,
    /// The order of ψ, and 1 for a ring class.
    pub order: u32,
    /// On 1, ζ, …, for ζ = exp(2πi / order).
    pub coordinates: Vec<Fraction>,
    /// How it was found.
    pub method: Method,
}

impl ExactValue {
    /// The value, if it lies in Q.
    pub fn rational(&self) -> Option<&Fraction> {
        let (first, others) = self.coordinates.split_first()?;
        others.iter().all(|other| other.numerator().is_zero()).then_some(first)
    }
}

impl LFunction {
    /// L(ψ, 1 − k), for a weight k ≥ 1 of the character's parity.
    pub fn value(&self, weight: u64, options: Options) -> Result<ExactValue> {
        if !(1..=MAX_WEIGHT).contains(&weight) {
            return invalid(format!("the weight must be from 1 to the limit of {MAX_WEIGHT}"));
        }
        value(self.source(weight as i64, options.stop)?, weight, None, options)
    }
}

/// The value, without the Euler factors above a prime if one is given.
pub(super) fn value(
    source: Source,
    weight: u64,
    without: Option<u64>,
    options: Options,
) -> Result<ExactValue> {
    let (denominator, order) = (denominator(source, weight), source.order());
    let euler_bits =
        without.map_or(0, |p| u64::from(p.ilog2() + 2) * weight * source.degree() as u64);
    let bits = size_in_bits(source, weight) + euler_bits + denominator.bits();
    let digits = (bits + SPARE_BITS).div_ceil(PRIME.ilog2().into()) as u32;
    let (field, weights) = (Coefficients::of_all_conjugates(PRIME, order), Weights::single(weight));
    let (values, method) = match without {
        None => source.values(weights, &field, digits, options)?,
        Some(p) => source.values_without(p, weights, &field, digits, options)?,
    };
    let residues = values[0].scale(&denominator).integral(digits);
    let residues = residues.ok_or(failed("a value is integral at a large prime"))?;
    let (modulus, half) = (residues.ring().modulus(), Integer::power(2, bits as u32));
    let fraction = |residue: Integer| {
        let numerator = (residue + &half).modulo(&modulus) - &half;
        ensure(
            numerator.bits() <= bits,
            "a value has the size and denominator that theory allows",
        )?;
        Ok(Fraction::new(&numerator, &denominator).expect("it is a product of primes"))
    };
    let coordinates = residues.entries().into_iter().map(fraction).collect::<Result<_>>()?;
    Ok(ExactValue { weight, order, coordinates, method })
}

/// By Deligne and Ribet, the value is cleared by the largest n for which the k-th power of the
/// cyclotomic character modulo n is trivial on the field that ψ cuts out. The Galois group of the
/// abelian part of that field has an exponent that divides 2 · degree · order.
fn denominator(source: Source, weight: u64) -> Integer {
    let exponent = 2 * source.degree() as u64 * u64::from(source.order()) * weight;
    let primes = divisors(exponent).into_iter().map(|d| d + 1).filter(|&n| is_prime(n));
    primes.fold(Integer::from(4), |n, prime| {
        n * Integer::power(prime, 1 + valuation(exponent, prime))
    })
}

/// The functional equation gives |L| = (D · N𝔣)^(k − 1/2) (2 Γ(k) / (2π)^k)^d |L(ψ̄, k)|, and the
/// last factor is at most a d-th power of a logarithm. A coordinate may be larger by a factor that
/// is below 2^φ(order).
fn size_in_bits(source: Source, weight: u64) -> u64 {
    let conductor = match source {
        Source::Character(psi) => psi.residues.quotient.size() as f64,
        Source::Class(form) => form.conductor() as f64,
    };
    let (analytic, k) = ((source.discriminant() * conductor).log2(), weight as f64);
    let gamma: f64 = (1..weight).map(|n| (n as f64).log2()).sum();
    let each_place = 3.0 + gamma - k * TAU.log2() + (analytic + 2.0).log2();
    let bits = (k - 0.5) * analytic + source.degree() as f64 * each_place;
    bits.max(0.0) as u64 + 16 + euler_phi(source.order().into())
}
