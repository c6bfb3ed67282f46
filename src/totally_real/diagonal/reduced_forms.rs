//! The divisors of the elements of one trace in a ring class, as indefinite forms (section 3 of
//! Lauder and Vonk).
//!
//! The pairs (𝔞, ν) with Tr ν = n and 𝔞 in the class of Q are the forms with a > 0 > c on the
//! sublattices of index n, taken modulo the automorphs of Q; the norm of 𝔞 is a. The same forms
//! give the class of −Q, with the norm −c.

use num_integer::Integer as _;

use super::Term;
use crate::arith::divisors;
use crate::totally_real::form::Form;

/// Every form of the class with a > 0 > c, once, and whether the way to the next replaces the
/// first basis vector by the sum of the two, rather than the second.
fn river(form: Form) -> impl Iterator<Item = (Form, bool)> {
    let Form { a, b, c } = form.reduced();
    let start = Form { a, b: b - 2 * a, c: a - b + c };
    let next = move |&Form { a, b, c }: &Form| {
        let sum = a + b + c;
        let next = if sum > 0 {
            Form { a: sum, b: b + 2 * c, c }
        } else {
            Form { a, b: b + 2 * a, c: sum }
        };
        (next != start).then_some(next)
    };
    std::iter::successors(Some(start), next).map(|form| (form, form.a + form.b + form.c > 0))
}

/// The lattice with the basis (n / height, 0), (shear, height).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sublattice {
    shear: i128,
    height: i128,
}

impl Sublattice {
    fn basis(self, n: i128) -> [[i128; 2]; 2] {
        [[n / self.height, 0], [self.shear, self.height]]
    }

    /// The image under a matrix of determinant 1 that is known modulo n.
    fn moved(self, [u, v]: [[i128; 2]; 2], n: i128) -> Self {
        let images = self.basis(n).map(|[x, y]| [x * u[0] + y * v[0], x * u[1] + y * v[1]]);
        let [shear, height] = images.into_iter().fold([0, n], |[x, y], [z, w]| {
            let bezout = y.extended_gcd(&w);
            [bezout.x * x + bezout.y * z, bezout.gcd]
        });
        Self { shear: shear.rem_euclid(n / height), height }
    }
}

/// The terms of 1_C + `sign` · 1_(C𝔡) in the trace `n`.
pub fn terms(form: Form, sign: i64, n: u64) -> Vec<Term> {
    let (conductor, index) = (form.conductor(), i128::from(n));
    let (form, _) = river(form).next().expect("a river is not empty");
    let automorph = river(form).fold([[1, 0], [0, 1]], |[u, v], (_, replaces_first)| {
        let sum = [(u[0] + v[0]) % index, (u[1] + v[1]) % index];
        if replaces_first { [sum, v] } else { [u, sum] }
    });
    let (mut seen, mut terms) = (std::collections::HashSet::new(), Vec::new());
    for height in divisors(n).into_iter().map(i128::from) {
        for mut lattice in (0..index / height).map(|shear| Sublattice { shear, height }) {
            if !seen.contains(&lattice) {
                let [u, v] = lattice.basis(index);
                for (Form { a, c, .. }, _) in river(form.on(u, v)) {
                    let both = [(a as u64, 1), (-c as u64, sign)].into_iter();
                    let coprime = both.filter(|(norm, _)| norm.gcd(&conductor) == 1);
                    terms.extend(coprime.map(|(norm, count)| Term { norm, exponent: 0, count }));
                }
            }
            while seen.insert(lattice) {
                lattice = lattice.moved(automorph, index);
            }
        }
    }
    terms
}
