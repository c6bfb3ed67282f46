//! The ordinary boundary symbols, which carry the Eisenstein series.
//!
//! Such a symbol is φ(end) − φ(start) for an equivariant function φ on the cusps. At a cusp b/d
//! with p ∤ d, the stabiliser fixes the Dirac measure at −b/d, provided that χ is trivial on it;
//! at the other cusps it fixes no distribution. So each regular cusp of the first kind gives one
//! symbol over O, and these are independent modulo p.

use super::{Action, Domain, Gl2, Moments, Nebentypus};
use crate::flint::Integer;
use crate::padic::Matrix;

/// φ(g · 0) = ζ^power · δ_0|g⁻¹ for the function φ of the class of the cusp g · 0.
struct End {
    generator: usize,
    is_start: bool,
    class: usize,
    power: usize,
    g: Gl2,
}

/// The ends of the generators that lie at regular cusps with denominator prime to p.
pub(crate) struct BoundaryCusps {
    generators: usize,
    classes: usize,
    ends: Vec<End>,
}

impl BoundaryCusps {
    pub(crate) fn new(domain: &Domain, nebentypus: &Nebentypus, p: u64) -> Self {
        let (cosets, order) = (domain.cosets(), nebentypus.order());
        // The coset of g = γ · representative, and the power of ζ that is χ of γ⁻¹.
        let locate = |g: Gl2| {
            let coset = cosets.index(g);
            (coset, nebentypus.exponent((g * domain.representative(coset).adjugate()).d))
        };
        let (mut found, mut seen, mut classes) =
            (vec![None; cosets.len()], vec![false; cosets.len()], 0);
        for first in 0..cosets.len() {
            if seen[first] || domain.representative(first).d % p as i64 == 0 {
                continue;
            }
            // Walk once around the cusp, by the generator of the stabiliser of 0.
            let (mut around, mut coset, mut power) = (Vec::new(), first, 0);
            while !std::mem::replace(&mut seen[coset], true) {
                around.push((coset, power));
                let (next, step) = locate(domain.representative(coset) * Gl2::new(1, 0, 1, 1));
                (coset, power) = (next, (power + order - step) % order);
            }
            if power == 0 {
                around.into_iter().for_each(|(coset, power)| found[coset] = Some((classes, power)));
                classes += 1;
            }
        }
        let mut ends = Vec::new();
        for (generator, &path) in domain.generators().iter().enumerate() {
            for (g, is_start) in [(path, true), (path * Gl2::REVERSE, false)] {
                let (coset, step) = locate(g);
                if let Some((class, power)) = found[coset] {
                    ends.push(End { generator, is_start, class, power: power + step, g });
                }
            }
        }
        Self { generators: domain.generators().len(), classes, ends }
    }

    /// A basis over Z_p.
    pub(crate) fn symbols(&self, action: &Action<'_>) -> Moments {
        let (ring, degree, count) = (action.ring(), action.degree(), self.ends.len());
        let row = |entry: fn(&End) -> i64| {
            Matrix::from_words(ring, 1, count, self.ends.iter().map(entry))
        };
        let denominators = row(|end| end.g.d);
        let points = row(|end| -end.g.b).hadamard(&denominators.entrywise_inverse());
        let signs = row(|end| if end.is_start { -1 } else { 1 });
        let mut moments = action.powers(self.ends.iter().map(|end| end.g.d)).hadamard(&signs);
        let powers: Vec<Vec<Integer>> =
            self.ends.iter().map(|end| action.zeta_power(end.power).entries()).collect();

        let (size, precision) = (self.generators * degree, action.moments() as usize);
        let mut symbols = Matrix::zero(ring, precision * size, self.classes * degree);
        for j in 0..precision {
            for ((end, power), moment) in self.ends.iter().zip(&powers).zip(moments.entries()) {
                for (at, factor) in power.iter().enumerate() {
                    let row = j * size + end.generator * degree + at % degree;
                    let col = end.class * degree + at / degree;
                    symbols.set(row, col, &(symbols.get(row, col) + factor * &moment));
                }
            }
            moments = moments.hadamard(&points);
        }
        Moments(symbols, action.most_moments())
    }
}
