//! Elementary number theory on machine words.

use num_integer::Integer as _;

use crate::flint::{factor, is_prime};

pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> + Clone {
    (2..=bound).filter(|&n| is_prime(n))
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

pub fn euler_phi(n: u64) -> u64 {
    factor(n).iter().fold(n, |phi, (prime, _)| phi / prime * (prime - 1))
}

pub fn moebius(n: u64) -> i64 {
    factor(n).iter().map(|&(_, exponent)| if exponent == 1 { -1 } else { 0 }).product()
}

/// The index of Γ_0(level) in SL_2(Z).
pub fn gamma0_index(level: u64) -> u64 {
    factor(level).iter().fold(level, |index, (prime, _)| index / prime * (prime + 1))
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

pub fn pow_mod(base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let modulus = u128::from(modulus);
    let (mut square, mut power) = (u128::from(base) % modulus, 1 % modulus);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = power * square % modulus;
        }
        (square, exponent) = (square * square % modulus, exponent / 2);
    }
    power as u64
}

pub fn inverse_mod(n: u64, modulus: u64) -> Option<u64> {
    let bezout = i128::from(n).extended_gcd(&modulus.into());
    (bezout.gcd == 1).then(|| bezout.x.rem_euclid(modulus.into()) as u64)
}

/// The Kronecker symbol (d / n).
pub fn kronecker(d: i64, n: u64) -> i32 {
    if n == 0 {
        return i32::from(d.unsigned_abs() == 1);
    }
    let at_prime = |prime: u64| -> i32 {
        if prime == 2 {
            return [0, 1, 0, -1, 0, -1, 0, 1][d.rem_euclid(8) as usize];
        }
        let residue = i128::from(d).rem_euclid(prime.into()) as u64;
        match pow_mod(residue, (prime - 1) / 2, prime) {
            0 => 0,
            1 => 1,
            _ => -1,
        }
    };
    factor(n).iter().map(|&(prime, exponent)| at_prime(prime).pow(exponent)).product()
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
