//! Elementary number theory on machine words.

use num_integer::Integer as _;

use crate::flint::{Integer, euler_phi, factor, is_prime, moebius};

pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> + Clone {
    (2..=bound).filter(|&n| is_prime(n))
}

/// All the primes that do not divide a positive `level`, in increasing order.
pub fn good_primes(level: u64) -> impl Iterator<Item = u64> + Clone {
    (2..).filter(move |&ell| is_prime(ell) && !level.is_multiple_of(ell))
}

/// The divisors of a positive `n`, in increasing order.
pub fn divisors(n: u64) -> Vec<u64> {
    let mut all = vec![1];
    for (prime, exponent) in factor(n) {
        all = all.iter().flat_map(|d| (0..=exponent).map(move |e| d * prime.pow(e))).collect();
    }
    all.sort_unstable();
    all
}

/// The trace to Q of ζ^exponent, for a root of unity ζ of that order.
pub fn ramanujan_sum(order: u64, exponent: u64) -> i64 {
    let own = order / exponent.gcd(&order);
    moebius(own) * (euler_phi(order) / euler_phi(own)) as i64
}

/// The exponent of `p` in a positive `n`.
pub fn valuation(mut n: u64, p: u64) -> u32 {
    assert!(n > 0 && p >= 2, "{n} has no finite valuation at {p}");
    let mut exponent = 0;
    while n.is_multiple_of(p) {
        (n, exponent) = (n / p, exponent + 1);
    }
    exponent
}

/// The Kronecker symbol (d / n).
pub fn kronecker(d: i64, n: u64) -> i32 {
    Integer::from(d).kronecker(&n.into())
}

/// Whether `d` is 1 or the discriminant of a quadratic field.
pub fn is_fundamental_discriminant(d: i64) -> bool {
    match d.rem_euclid(16) {
        1 | 5 | 9 | 13 => moebius(d.unsigned_abs()) != 0,
        8 | 12 => moebius(d.unsigned_abs() / 4) != 0,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fundamental_discriminants_match_pari() {
        let found: Vec<_> = (-24..=24).filter(|&d| is_fundamental_discriminant(d)).collect();
        let pari = [-24, -23, -20, -19, -15, -11, -8, -7, -4, -3, 1, 5, 8, 12, 13, 17, 21, 24];
        assert_eq!(found, pari);
    }

    #[test]
    fn divisor_sums_hold() {
        for n in 1..300 {
            assert_eq!(divisors(n).into_iter().map(euler_phi).sum::<u64>(), n);
            assert_eq!(divisors(n).into_iter().map(moebius).sum::<i64>(), i64::from(n == 1));
        }
    }

    #[test]
    fn a_quadratic_character_has_its_period_and_parity() {
        for d in (-60..60).filter(|&d| is_fundamental_discriminant(d) && d != 1) {
            let period = d.unsigned_abs();
            assert!((0..period).all(|n| kronecker(d, n) == kronecker(d, n + period)));
            assert_eq!(i64::from(kronecker(d, period - 1)), d.signum());
        }
    }
}
