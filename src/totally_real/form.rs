//! Indefinite binary quadratic forms, and their cycles.

use num_integer::Integer as _;

use crate::flint::{Integer, Polynomial, PrimeField, factor};

/// ax² + bxy + cy², on a basis (u, v). Its discriminant is positive and no square.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub a: i128,
    pub b: i128,
    pub c: i128,
}

/// The fundamental discriminant D and the conductor f with `discriminant` = f²D.
pub(super) fn fundamental_part(discriminant: u64) -> (u64, u64) {
    let root: u64 = factor(discriminant).iter().map(|&(prime, e)| prime.pow(e / 2)).product();
    let core = discriminant / (root * root);
    if core % 4 == 1 { (core, root) } else { (4 * core, root / 2) }
}

pub(super) fn wide(n: i128) -> Integer {
    Integer::from((n >> 62) as i64) * Integer::from(1u64 << 62)
        + Integer::from((n & ((1 << 62) - 1)) as i64)
}

impl Form {
    pub fn discriminant(self) -> i128 {
        self.b * self.b - 4 * self.a * self.c
    }

    /// For a primitive form whose discriminant fits a word.
    pub fn conductor(self) -> u64 {
        fundamental_part(self.discriminant() as u64).1
    }

    pub fn at(self, [x, y]: [i128; 2]) -> i128 {
        self.a * x * x + self.b * x * y + self.c * y * y
    }

    /// The form on the lattice that two vectors span.
    pub fn on(self, u: [i128; 2], v: [i128; 2]) -> Self {
        let (a, c) = (self.at(u), self.at(v));
        Self { a, b: self.at([u[0] + v[0], u[1] + v[1]]) - a - c, c }
    }

    /// The form on the basis (v, tv − u), for the turn t.
    pub fn turned(self, turn: i128) -> Self {
        let Self { a, b, c } = self;
        Self { a: c, b: 2 * turn * c - b, c: a + turn * (turn * c - b) }
    }

    /// The turn that leads to the next form of a cycle: ⌈(b + √D) / 2c⌉, for c > 0.
    pub fn turn(self) -> i128 {
        (self.b + self.discriminant().isqrt()).div_euclid(2 * self.c) + 1
    }

    /// An equivalent form with a, c > 0 and b > a + c (reduced in Zagier's sense), and the turns
    /// that lead to it.
    pub fn reduced_by(self) -> (Self, Vec<i128>) {
        let (mut form, mut turns) = (self, Vec::new());
        loop {
            let is_last = form.a < 0 && form.c > 0;
            let turn = match (is_last, form.a > 0 && form.c < 0) {
                (true, _) => form.turn(),
                (_, true) => 0,
                // With |b| ≤ |a| next, either c falls by a factor of 4 or ac < 0.
                _ => (form.b + form.c.abs()).div_euclid(2 * form.c.abs()) * form.c.signum(),
            };
            form = form.turned(turn);
            turns.push(turn);
            if is_last {
                return (form, turns);
            }
        }
    }

    pub fn reduced(self) -> Self {
        self.reduced_by().0
    }

    /// One period of the reduced forms of the class, from this reduced form on. Their bases span
    /// cones that tile the positive vectors modulo the automorphs.
    pub fn period(self) -> impl Iterator<Item = Self> {
        let next = move |form: &Self| Some(form.turned(form.turn())).filter(|next| *next != self);
        std::iter::successors(Some(self), next)
    }

    /// The logarithm of the totally positive unit that generates the automorphs.
    pub fn regulator(self) -> f64 {
        let root = (self.discriminant() as f64).sqrt();
        self.reduced()
            .period()
            .map(|form| ((form.b as f64 + root) / (2 * form.c) as f64).ln())
            .sum()
    }

    /// The form on each sublattice of prime index on which it vanishes modulo that prime, which
    /// must not divide all three coefficients.
    pub fn on_zero_lines(self, prime: u64) -> Vec<Self> {
        let index = i128::from(prime);
        let factors =
            PrimeField::new(prime).factor(&Polynomial::new(&[self.c, self.b, self.a].map(wide)));
        let roots = factors.iter().filter(|(f, _)| f.degree() == 1);
        let finite =
            roots.map(|(f, _)| [[index, 0], [-i128::from(f.coefficient(0).residue(prime)), 1]]);
        let infinite = (self.a % index == 0).then_some([[1, 0], [0, index]]);
        finite.chain(infinite).map(|[u, v]| self.on(u, v)).collect()
    }

    /// A form equivalent to this primitive one, whose a is positive and prime to `avoid`.
    pub fn with_first_prime_to(self, avoid: &Integer) -> Self {
        // A reduced form is positive on the first quadrant.
        let form = self.reduced();
        let vectors = (1..).flat_map(|sum: i128| (1..=sum).map(move |x| [x, sum - x]));
        let is_good = |&[x, y]: &[i128; 2]| {
            x.gcd(&y) == 1 && wide(form.at([x, y])).gcd(avoid) == Integer::ONE
        };
        let [x, y] = { vectors }.find(is_good).expect("a primitive form takes such a value");
        let bezout = x.extended_gcd(&y);
        form.on([x, y], [-bezout.y, bezout.x])
    }
}
