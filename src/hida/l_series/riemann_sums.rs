//! Riemann sums of an L-series in one weight, which reach any power of T with few digits.
//!
//! Let Φ be an ordinary symbol of the sign (−1)^branch · sign(twist), let χ be the character of the
//! twist, of conductor D, and let L(Φ) be its L-series. Layer n is the set of discs a + p^m Z_p of
//! the units, with m = n + 1, or n + 2 for p = 2. Its sum is
//!
//! θ_n(Φ) = Σ ω(a)^branch χ(b) (1 + T)^(log_γ ⟨a⟩ mod p^n) · (total measure of Φ from a/p^m + b/D
//! to ∞),
//!
//! over b modulo D and over one of each pair ±a. By the sign, the other gives the same. So, exactly,
//!
//! θ_n(Φ) ≡ χ(p)^m L(Φ|U_p^m) / 2 modulo (1 + T)^(p^n) − 1.
//!
//! If Φ is an eigensymbol with values in a ring of integers, the left side is then a unit times L/2,
//! which is integral even for p = 2. With μ and λ those of L/2, this proves the following.
//!
//! - The constant terms agree up to that unit, and the coefficients of T^j, for 0 < j < p^n, agree
//!   modulo p^(n − ⌊log_p j⌋).
//! - μ(θ_n) ≥ μ, with equality exactly when λ < p^n. Then λ(θ_n) = λ.
//! - So a sum whose μ meets a proved lower bound, such as 0, gives both invariants. A sum that
//!   meets none gives only an upper bound for μ: its layer may be too shallow.

use std::collections::BTreeMap;

use crate::arith::kronecker;
use crate::flint::{Integer, Polynomial, pow_mod};
use crate::hida::ordinary::module::OrdinaryModule;
use crate::padic::{Matrix, class_count, gamma, gamma_valuation, teichmuller};
use crate::symbols::{Gl2, Term};
use crate::work::{Result, ensure};

/// Sums whose values on the whole ordinary module are held at one time.
const SUMS_AT_ONCE: usize = 4096;

/// Keeps the entries of every matrix along a path far within 63 bits.
const LARGEST_DENOMINATOR: u64 = 1 << 40;

/// Below this many terms, Horner's rule over Z is quicker than halving.
const HORNER_TERMS: usize = 32;

/// An upper bound for the number of paths in the sum of a layer, which its time is proportional to.
pub fn path_count(p: u64, twist: i64, layer: u32) -> u64 {
    p.saturating_pow(layer).saturating_mul(class_count(p) / 2 * twist.unsigned_abs())
}

/// θ_`layer` of each row of `symbols`, which are in the coordinates of `ordinary` and have the sign
/// of the branch and twist. Row j holds the coefficients of T^j, for j < p^layer, with a column for
/// each symbol. No digit is lost.
pub fn riemann_sums(
    ordinary: &OrdinaryModule<'_>,
    symbols: &Matrix,
    (branch, twist): (u64, i64),
    layer: u32,
) -> Result<Matrix> {
    let (p, ring, conductor) = (ordinary.level.p, ordinary.ring(), twist.abs());
    let radius = p.saturating_pow(layer + gamma_valuation(p));
    let fits = radius.saturating_mul(twist.unsigned_abs()) <= LARGEST_DENOMINATOR;
    ensure(fits, "the paths of a Riemann sum have denominators of at most 40 bits")?;
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(radius)) as u64;

    // Roots of unity with the same weight ω^branch share a sum. Their residues tell them apart.
    let mut classes = BTreeMap::<u64, Vec<u64>>::new();
    for unit in 1..=class_count(p) / 2 {
        classes.entry(pow_mod(unit, branch, p)).or_default().push(pow_mod(unit, radius, radius));
    }
    let weights: Vec<_> =
        classes.keys().map(|&weight| teichmuller(p, weight as i64, ring.precision())).collect();
    let weights = Matrix::from_fn(ring, 1, classes.len(), |_, at| weights[at].clone());
    let character = (0..conductor).map(|b| (b, kronecker(twist, b as u64)));
    let character: Vec<_> = character.filter(|&(_, value)| value != 0).collect();

    let discs = |roots: &[u64], one_unit: u64| {
        let mut terms: Vec<Term> = Vec::new();
        for a in roots.iter().map(|&root| times(root, one_unit) as i64) {
            for &(b, value) in &character {
                let (first, radius) = (terms.len(), radius as i64);
                let path = Gl2::to_infinity(a * conductor + radius * b, radius * conductor);
                ordinary.level.domain.push_terms(path, Gl2::IDENTITY, &mut terms);
                terms[first..].iter_mut().for_each(|term| term.negated ^= value < 0);
            }
        }
        (terms, 0..1)
    };
    let powers = std::iter::successors(Some(1), |&power| Some(times(power, gamma(p))));
    let one_units: Vec<_> = powers.take(p.pow(layer) as usize).collect();
    let (columns, mut by_exponent) = (symbols.transpose(), Vec::new());
    for some in one_units.chunks(SUMS_AT_ONCE.div_ceil(classes.len())) {
        let discs = &discs;
        let sums = classes.values().flat_map(|roots| some.iter().map(move |&u| discs(roots, u)));
        let values = ordinary.moments(1, sums)?.mul(&columns);
        let by_class = values.reshaped(classes.len(), some.len() * symbols.rows());
        by_exponent.push(weights.mul(&by_class).reshaped(some.len(), symbols.rows()));
    }

    let by_symbol = Matrix::stack(&by_exponent).transpose();
    let (ring, modulus) = (by_symbol.ring(), by_symbol.ring().modulus());
    let in_t: Vec<_> =
        (0..symbols.rows()).map(|at| shifted(&by_symbol.row(at).entries(), &modulus)).collect();
    Ok(Matrix::from_fn(ring, one_units.len(), in_t.len(), |power, at| in_t[at].coefficient(power)))
}

/// Σ `coefficients[e]` (1 + T)^e.
fn shifted(coefficients: &[Integer], modulus: &Integer) -> Polynomial {
    let linear = Polynomial::new(&[Integer::ONE, Integer::ONE]);
    let horner = |terms: &[Integer]| Polynomial::new(terms).compose(&linear).modulo(modulus);
    let mut pieces: Vec<_> = coefficients.chunks(HORNER_TERMS).map(horner).collect();
    let binomials: Vec<_> =
        (0..=HORNER_TERMS as u64).map(|j| Integer::binomial(HORNER_TERMS as u64, j)).collect();
    // (1 + T) to the number of terms in a piece.
    let mut step = Polynomial::new(&binomials).modulo(modulus);
    while pieces.len() > 1 {
        let join = |pair: &[Polynomial]| match pair {
            [low, high] => (low + &(high * &step)).modulo(modulus),
            _ => pair[0].clone(),
        };
        pieces = pieces.chunks(2).map(join).collect();
        step = (&step * &step).modulo(modulus);
    }
    pieces.swap_remove(0)
}
