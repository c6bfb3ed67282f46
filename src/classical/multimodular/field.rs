//! The prime fields of the multimodular method, with the roots of unity that characters need.

use num_integer::Integer as _;

use crate::arith::scramble;
use crate::flint::{
    Integer, Polynomial, PrimeField, ResiduePolynomial, factor, inverse_mod, is_prime, pow_mod,
};
use crate::padic::{Matrix, Ring};

/// The primes lie above every level, weight and Hecke index, so those are units.
const PRIMES: std::ops::Range<u64> = 1 << 24..1 << 29;

/// F_q. Its elements are least non-negative residues.
#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub q: u64,
    pub ring: Ring,
    prime_field: PrimeField,
    /// ⌊2^64 / q⌋, for Barrett's reduction.
    reciprocal: u64,
}

impl Field {
    /// The fields that hold the roots of unity of an even `order`, the largest first.
    pub fn with_roots(order: u64) -> impl DoubleEndedIterator<Item = Self> {
        let multiples = (PRIMES.start / order + 1..PRIMES.end / order).rev();
        multiples.map(move |m| m * order + 1).filter(|&q| is_prime(q)).map(|q| Self {
            q,
            ring: Ring::new(q, 1),
            prime_field: PrimeField::new(q),
            reciprocal: u64::MAX / q,
        })
    }

    #[inline]
    pub fn reduce(self, n: u64) -> u64 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = n - quotient * self.q;
        rest.min(rest.wrapping_sub(self.q))
    }

    #[inline]
    pub fn signed(self, n: i64) -> u64 {
        let size = self.reduce(n.unsigned_abs());
        if n < 0 { self.neg(size) } else { size }
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.q - a }
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(a * b)
    }

    /// `sum` + `a` · `b`.
    #[inline]
    pub fn mul_add(self, sum: u64, a: u64, b: u64) -> u64 {
        self.reduce(sum + a * b)
    }

    /// The sum of the products, as far as both go.
    pub fn dot(self, left: &[u64], right: &[u64]) -> u64 {
        // 63 products of 58 bits and one residue fit in a word.
        left.chunks(63).zip(right.chunks(63)).fold(0, |sum, (left, right)| {
            let products = left.iter().zip(right).map(|(a, b)| a.wrapping_mul(*b));
            self.reduce(products.fold(sum, u64::wrapping_add))
        })
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        pow_mod(base, exponent, self.q)
    }

    pub fn inverse(self, unit: u64) -> u64 {
        inverse_mod(unit, self.q).expect("what is not zero is a unit")
    }

    /// 1, `base`, …, to `count` terms.
    pub fn powers(self, base: u64, count: usize) -> Vec<u64> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, base))).take(count).collect()
    }

    /// The inverses of the numbers up to `last`, with 1 in the place of 0.
    pub fn inverses(self, last: usize) -> Vec<u64> {
        let mut inverses = vec![1; last + 1];
        for i in 2..=last as u64 {
            inverses[i as usize] = self.mul(self.q - self.q / i, inverses[(self.q % i) as usize]);
        }
        inverses
    }

    /// The binomial coefficients of `n`.
    pub fn binomials(self, n: usize) -> Vec<u64> {
        let (inverses, mut row) = (self.inverses(n), vec![1]);
        for i in 1..=n {
            row.push(self.mul(self.mul(row[i - 1], (n + 1 - i) as u64), inverses[i]));
        }
        row
    }

    pub fn polynomial(self, coefficients: &[u64]) -> ResiduePolynomial {
        ResiduePolynomial::new(self.prime_field, coefficients)
    }

    pub fn reduce_polynomial(self, polynomial: &Polynomial) -> ResiduePolynomial {
        ResiduePolynomial::reduce(self.prime_field, polynomial)
    }

    pub fn product(self, factors: &[ResiduePolynomial]) -> ResiduePolynomial {
        match factors {
            [] => self.polynomial(&[1]),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                &self.product(left) * &self.product(right)
            }
        }
    }

    pub fn matrix(self, rows: usize, cols: usize, entry: impl Fn(usize, usize) -> u64) -> Matrix {
        let mut matrix = Matrix::zero(self.ring, rows, cols);
        for row in 0..rows {
            let words = matrix.limb_row_mut(0, row).iter_mut();
            words.enumerate().for_each(|(col, word)| *word = entry(row, col) as u32);
        }
        matrix
    }

    /// A row that is fixed by `seed`, and otherwise has no reason to be special.
    pub fn generic_row(self, length: usize, seed: u64) -> Matrix {
        self.matrix(1, length, |_, col| self.reduce(scramble(seed << 32 | col as u64)))
    }

    /// One place above q for each embedding of the roots of unity of order `degree`, a divisor of
    /// `order`.
    pub fn places(self, order: u64, degree: u64) -> impl Iterator<Item = Place> {
        let primes = factor(order);
        let is_primitive = |&root: &u64| primes.iter().all(|(r, _)| self.pow(root, order / r) != 1);
        let mut roots = (2..).map(|base| self.pow(base, (self.q - 1) / order));
        let root = roots.find(is_primitive).expect("the units are cyclic");
        (1..=degree).filter(move |e| e.gcd(&degree) == 1).map(move |e| {
            let lift = (0..).map(|i| e + i * degree).find(|s| s.gcd(&order) == 1);
            let conjugate = self.pow(root, lift.expect("units lift to units"));
            let roots = self.powers(conjugate, order as usize);
            Place { field: self, zeta: roots[(order / degree % order) as usize], roots }
        })
    }
}

/// A homomorphism to F_q from the ring of the values of all characters in play.
pub struct Place {
    pub field: Field,
    /// The image of the root of unity whose powers are the values of the nebentypus.
    pub zeta: u64,
    roots: Vec<u64>,
}

impl Place {
    /// The image of a polynomial whose coefficients have `degree` coordinates each, on 1, ζ, ….
    pub fn polynomial(&self, coordinates: &[Integer], degree: usize) -> ResiduePolynomial {
        let field = self.field;
        let step = |sum, next: &Integer| field.mul_add(next.residue(field.q), sum, self.zeta);
        let values = coordinates.chunks(degree).map(|element| element.iter().rev().fold(0, step));
        field.polynomial(&values.collect::<Vec<_>>())
    }

    /// The image of a value that is given as in [`crate::arith::Primitive::exponent`].
    #[inline]
    pub fn value(&self, exponent: Option<u32>) -> u64 {
        exponent.map_or(0, |exponent| self.roots[exponent as usize])
    }
}

/// The residues in one row of a matrix over a [`Field`].
pub fn words(matrix: &Matrix, row: usize) -> Vec<u64> {
    matrix.limb_row(0, row).iter().map(|&word| word.into()).collect()
}
