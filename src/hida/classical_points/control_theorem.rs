//! Hida's control theorem as a check: in a classical weight, the polynomials of a space are the
//! ordinary factors of exact ones, which come by an unrelated method.

use crate::classical::{self, HeckePolynomials};
use crate::flint::{Integer, Polynomial};
use crate::hida::{HeckePolynomial, Part, Space};
use crate::padic::{class_count, weight_point};

impl Space {
    /// Whether the ordinary part of `classical` is all of this space in that weight. In weight 2
    /// that needs p in the level, for the forms that are new at p.
    pub(crate) fn specialises_to(&self, classical: &classical::Space) -> bool {
        let (p, level, weight) = (self.p(), classical.level(), u64::from(classical.weight()));
        (level == self.level() * p || (level == self.level() && weight > 2))
            && weight.abs_diff(self.weight_class()).is_multiple_of(class_count(p))
            && classical.orbit().character().order() == self.orbit().character().order()
            && !classical.orbit().character().conductor().is_multiple_of(p)
            && classical.has_tame_character(p, self.orbit().character())
    }
}

impl HeckePolynomial {
    /// Whether this polynomial of a whole space divides that of the same operator on a classical
    /// space to which it specialises, and for U_p takes all of the unit roots.
    pub(crate) fn agrees_with(
        &self,
        space: &Space,
        classical: &classical::Space,
        exact: &HeckePolynomials,
    ) -> bool {
        let (p, weight) = (space.p(), classical.weight());
        let is_tame = classical.level() == space.level();
        // At level Np, new at N is neither new nor all that is cuspidal.
        let is_between = self.part == Part::New && !is_tame;
        let exact = exact.on(if is_between { Part::Cuspidal } else { self.part });
        let mut digits = self.coefficients.iter().map(|c| c.precision()).min().unwrap_or(1);
        if is_tame && self.ell == p {
            // The unit root of x² − a_p x + χ(p) p^(k − 1) is a_p to this many digits.
            digits = digits.min(weight - 1);
        }
        let point = weight_point(p, &(weight - 2).into(), digits);
        let modulus = Integer::power(p, digits);
        let values: Vec<_> = self.coefficients.iter().map(|c| c.evaluate(&point).value).collect();
        let own = Polynomial::new(&values).modulo(&modulus);
        let non_units =
            |f: &Polynomial| f.coefficients().iter().take_while(|c| c.residue(p) == 0).count();
        let is_whole = self.ell != p
            || is_between
            || (non_units(&own) == 0 && own.degree() == exact.degree() - non_units(exact));
        own.is_monic() && is_whole && exact.remainder_mod(&own, &modulus).coefficients().is_empty()
    }
}
