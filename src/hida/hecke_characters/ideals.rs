//! The integers Z[ω] of an imaginary quadratic field, where ω is √D / 2 or (1 + √D) / 2.

use num_integer::Integer as _;

use crate::arith::{divisors, kronecker};
use crate::flint::{euler_phi, factor, moebius};

/// The pair (x, y) stands for x + yω.
pub type Element = (i64, i64);

/// The successive powers of e(1/w), for the number w of roots of unity.
pub fn roots_of_unity(discriminant: i64) -> &'static [Element] {
    match discriminant {
        -3 => &[(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)],
        -4 => &[(1, 0), (0, 1), (-1, 0), (0, -1)],
        _ => &[(1, 0), (-1, 0)],
    }
}

/// The trace and the norm of ω.
pub fn trace_and_norm(discriminant: i64) -> (i64, i64) {
    (discriminant & 1, ((discriminant & 1) - discriminant) / 4)
}

/// Ideals with weights. Summed with those, the characters of each modulus leave the characters
/// whose conductor has this norm. A weight is a coefficient of 1 / (ζ(s) L(s, χ_D)).
pub fn moduli(discriminant: i64, norm: u64) -> Vec<(Ideal, i64)> {
    let weight = |n: u64| -> i64 {
        let term = |d: u64| moebius(n / d) * moebius(d) * i64::from(kronecker(discriminant, d));
        divisors(n).into_iter().map(term).sum()
    };
    let weighted = divisors(norm).into_iter().map(|own| (own, weight(norm / own)));
    let of_norm = |(own, weight): (u64, i64)| {
        Ideal::of_norm(discriminant, own).into_iter().map(move |ideal| (ideal, weight))
    };
    weighted.filter(|&(_, weight)| weight != 0).flat_map(of_norm).collect()
}

/// A generator of the product of some distinct prime ideals of degree one, if it is principal.
pub fn generator(primes: &[Ideal]) -> Option<Element> {
    let discriminant = primes[0].discriminant;
    let (trace, norm) =
        (discriminant & 1, primes.iter().map(|each| each.norm as i64).product::<i64>());
    let with_y = |y: i64| {
        let square = 4 * norm + discriminant * y * y;
        let root = Some(square.isqrt()).filter(|root| root * root == square)?;
        let elements = [root, -root].map(|root| ((root - trace * y) / 2, y));
        elements.into_iter().find(|&element| primes.iter().all(|prime| prime.holds(element)))
    };
    (0..=(4 * norm / -discriminant).isqrt()).find_map(with_y)
}

/// The number of reduced forms of a negative fundamental discriminant.
pub fn class_number(discriminant: i64) -> usize {
    let is_reduced = |a: i64, b: i64| {
        let (c, rest) = (b * b - discriminant).div_rem(&(4 * a));
        rest == 0 && (a < c || (a == c && b >= 0))
    };
    let with_first = |a: i64| (1 - a..=a).filter(|&b| is_reduced(a, b)).count();
    (1..=(-discriminant / 3).isqrt()).map(with_first).sum()
}

/// The ideal `content` · (`norm`, ω − `root`) of the ring of integers.
#[derive(Clone, Copy)]
pub struct Ideal {
    pub discriminant: i64,
    content: u64,
    pub norm: u64,
    root: i64,
}

impl Ideal {
    pub fn of_norm(discriminant: i64, whole: u64) -> Vec<Self> {
        let mut ideals = Vec::new();
        for content in (1..=whole.isqrt()).filter(|c| whole.is_multiple_of(c * c)) {
            let (norm, (trace, constant)) =
                (whole / (content * content), trace_and_norm(discriminant));
            let value = |x: &i64| (x * x - trace * x + constant) % norm as i64;
            let roots = (0..norm as i64).filter(|x| value(x) == 0);
            ideals.extend(roots.map(|root| Self { discriminant, content, norm, root }));
        }
        ideals
    }

    /// Whether an element lies in it.
    pub fn holds(&self, (x, y): Element) -> bool {
        let content = self.content as i64;
        y % content == 0 && (x + y * self.root) % (content * self.norm as i64) == 0
    }

    /// The number of units of the quotient by it.
    pub fn totient(&self) -> u64 {
        // Each prime of the content brings all the primes above it, and any other brings one.
        let second = |count: u64, (prime, _): (u64, u32)| {
            count / prime * (prime as i64 - i64::from(kronecker(self.discriminant, prime))) as u64
        };
        euler_phi(self.content * self.norm)
            * factor(self.content).into_iter().fold(self.content, second)
    }

    pub fn conjugate(self) -> Self {
        Self { root: ((self.discriminant & 1) - self.root).rem_euclid(self.norm as i64), ..self }
    }

    /// The one representative of an element's residue class that [`Ideal::units`] may list.
    pub fn reduce(&self, (x, y): Element) -> Element {
        let (content, low) = (self.content as i64, y.rem_euclid(self.content as i64));
        ((x + (y - low) * self.root).rem_euclid(content * self.norm as i64), low)
    }

    /// The reduced product of two elements.
    pub fn times(&self, first: Element, second: Element) -> Element {
        let ((a, b), (c, d)) = (self.reduce(first), self.reduce(second));
        let (trace, norm) = trace_and_norm(self.discriminant);
        self.reduce((a * c - norm * b * d, a * d + b * c + trace * b * d))
    }

    /// The units of the quotient by it.
    pub fn units(self) -> impl Iterator<Item = Element> {
        let (content, norm) = (self.content as i64, self.norm as i64);
        let (trace, constant) = trace_and_norm(self.discriminant);
        let is_unit = move |&(x, y): &Element| {
            (x + y * self.root).gcd(&norm) == 1
                && (x * x + trace * x * y + constant * y * y).gcd(&content) == 1
        };
        (0..content * norm).flat_map(move |x| (0..content).map(move |y| (x, y))).filter(is_unit)
    }
}
