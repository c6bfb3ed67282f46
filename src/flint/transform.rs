//! Products of long series by number-theoretic transforms modulo primes of 30 bits.
//!
//! FLINT has such a product too, but the bundled build leaves it out and goes through GMP, which
//! is several times slower. The transforms are those of `tfhe-ntt`. The exact product is
//! recombined straight into its residue, by the explicit Chinese remainder theorem.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use tfhe_ntt::prime32::Plan;

use super::{Integer, is_prime};

/// Outside these FLINT is faster, or the tables would be large.
const LENGTHS: std::ops::RangeInclusive<usize> = 100..=1 << 19;
const MODULUS_BITS: std::ops::RangeInclusive<u64> = 17..=768;

/// `count` plans of one size, for distinct primes between 2^29 and 2^30, if there are so many.
fn plans(size: usize, count: usize) -> Option<Vec<Arc<Plan>>> {
    static KNOWN: Mutex<BTreeMap<usize, Vec<Arc<Plan>>>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let (plans, step) = (known.entry(size).or_default(), 2 * size as u32);
    while plans.len() < count {
        let above = plans.last().map_or((1 << 30) + 1, |plan| plan.modulus());
        let mut candidates = ((1 << 29) + 1..above).step_by(step as usize).rev();
        plans.push(Arc::new(Plan::try_new(size, candidates.find(|&q| is_prime(q.into()))?)?));
    }
    Some(plans[..count].to_vec())
}

/// Montgomery's division by 2^64, modulo one of the primes.
#[derive(Clone, Copy)]
struct Montgomery {
    prime: u64,
    /// Modulo 2^64.
    inverse: u64,
}

impl Montgomery {
    fn new(prime: u64) -> Self {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Self { prime, inverse: (0..6).fold(1, newton) }
    }

    /// (a + b) / 2^64.
    fn divide(self, a: u64, b: u64) -> u64 {
        let (low, carry) = a.overflowing_add(b);
        let high = (u128::from(low.wrapping_mul(self.inverse)) * u128::from(self.prime)) >> 64;
        let residue = u64::from(carry).wrapping_sub(high as u64);
        residue.min(residue.wrapping_add(self.prime))
    }

    /// The transform of a series, divided by 2^64 for each word of a coefficient.
    #[inline(always)]
    fn transform(self, plan: &Plan, series: &[u64], words: usize, out: &mut [u32]) {
        for (residue, coefficient) in out.iter_mut().zip(series.chunks_exact(words)) {
            *residue = coefficient.iter().fold(0, |low, &word| self.divide(low, word)) as u32;
        }
        out[series.len() / words..].fill(0);
        plan.fwd(out);
    }
}

fn words_of(number: &Integer, count: usize) -> Vec<u64> {
    let mut words = vec![0; count];
    let reduced = number.modulo(&Integer::power(2, 64 * count as u32));
    // SAFETY: the residue is not negative, and fits the words.
    unsafe { flint3_sys::fmpz_get_ui_array(words.as_mut_ptr(), count as i64, reduced.raw()) };
    words
}

/// The truncated product of two series of one length, whose coefficients are residues of `words`
/// words each. `None` where this method does not apply.
pub(super) fn multiply(
    left: &[u64],
    right: &[u64],
    words: usize,
    modulus: &Integer,
) -> Option<Vec<u64>> {
    // With the number of words a constant, the inner loops are unrolled.
    match words {
        1 => multiply_words(left, right, 1, modulus),
        2 => multiply_words(left, right, 2, modulus),
        _ => multiply_words(left, right, words, modulus),
    }
}

#[inline(always)]
fn multiply_words(
    left: &[u64],
    right: &[u64],
    words: usize,
    modulus: &Integer,
) -> Option<Vec<u64>> {
    let len = left.len() / words;
    if !LENGTHS.contains(&len) || !MODULUS_BITS.contains(&modulus.bits()) {
        return None;
    }
    // The product Q of the primes is at least four times any coefficient of the exact product.
    let (size, bits) =
        ((2 * len).next_power_of_two(), 2 * modulus.bits() + u64::from(len.ilog2()) + 3);
    let mut plans = plans(size, bits.div_ceil(29) as usize)?;
    let mut all = Integer::ONE;
    plans.retain(|plan| {
        let is_needed = all.bits() <= bits;
        all *= &Integer::from(if is_needed { plan.modulus() } else { 1 });
        is_needed
    });

    // A coefficient is Σ y_i Q / q_i − rQ, where r is the integer part of Σ y_i / q_i.
    let (mut ys, mut cofactors) = (Vec::with_capacity(plans.len() * len), Vec::new());
    let (mut first, mut second) = (vec![0; size], vec![0; size]);
    for plan in &plans {
        let (field, prime) =
            (Montgomery::new(plan.modulus().into()), Integer::from(plan.modulus()));
        field.transform(plan, left, words, &mut first);
        field.transform(plan, right, words, &mut second);
        plan.mul_assign_normalize(&mut first, &second);
        plan.inv(&mut first);
        let cofactor = all.div_rem(&prime).0;
        let undo = Integer::power(2, 64 * (2 * words as u32 + 1));
        let factor = (cofactor.inverse_mod(&prime)? * undo).residue(field.prime);
        ys.extend(first[..len].iter().map(|&x| field.divide(u64::from(x) * factor, 0) as u32));
        cofactors.push(cofactor.modulo(modulus));
    }
    cofactors.push((-all).modulo(modulus));
    let reciprocals: Vec<_> = plans.iter().map(|plan| 1.0 / f64::from(plan.modulus())).collect();
    Some(recombine(&ys, &reciprocals, &cofactors, words, modulus))
}

/// Σ y_i c_i + r c_last modulo m, for each coefficient. `ys` holds one run for each prime.
#[inline(always)]
fn recombine(
    ys: &[u32],
    reciprocals: &[f64],
    cofactors: &[Integer],
    words: usize,
    modulus: &Integer,
) -> Vec<u64> {
    let (count, len) = (reciprocals.len(), ys.len() / reciprocals.len());
    let shares: Vec<_> = cofactors.iter().map(|c| c.to_f64() / modulus.to_f64()).collect();
    // The fractional part of the first sum is below 1/4. The second is below 2^37, so its rounding
    // errors are far below 1/8, and the quotient by m that it gives is right or too small by 1.
    let (mut wraps, mut quotients) = (vec![0.25; len], vec![-0.125; len]);
    for (i, run) in ys.chunks_exact(len).enumerate() {
        for ((wrap, quotient), &y) in wraps.iter_mut().zip(&mut quotients).zip(run) {
            *wrap += f64::from(y) * reciprocals[i];
            *quotient += f64::from(y) * shares[i];
        }
    }
    // Sums are taken modulo 2^64 to the power of one word more, where −m is a last cofactor.
    let columns: Vec<_> =
        cofactors.iter().chain([&-modulus]).map(|c| words_of(c, words + 1)).collect();
    let rows: Vec<_> = (0..=words).flat_map(|word| columns.iter().map(move |c| c[word])).collect();
    let bound = words_of(modulus, words + 1);
    let (mut factors, mut sum) = (vec![0; count + 2], vec![0; words + 1]);
    let mut product = Vec::with_capacity(len * words);
    for n in 0..len {
        factors[..count].iter_mut().enumerate().for_each(|(i, to)| *to = ys[i * len + n].into());
        factors[count] = wraps[n] as u32 as u64;
        factors[count + 1] = (quotients[n] + f64::from(wraps[n] as u32) * shares[count]) as u64;
        let mut carry = 0u128;
        for (word, row) in sum.iter_mut().zip(rows.chunks_exact(count + 2)) {
            let terms = row.iter().zip(&factors).map(|(&c, &y)| u128::from(c) * u128::from(y));
            carry = terms.fold(carry, u128::wrapping_add);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        if sum.iter().rev().ge(bound.iter().rev()) {
            let mut borrow = false;
            for (word, &less) in sum.iter_mut().zip(&bound) {
                (*word, borrow) = word.borrowing_sub(less, borrow);
            }
        }
        product.extend(sum[..words].iter().copied());
    }
    product
}
