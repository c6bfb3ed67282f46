//! Bases of q-expansions, exact or saturated at p.
//!
//! The newforms of a level are spanned by the forms Σ Tr(T_m T_n) q^n, whose coefficients are
//! hardly larger than a newform's.

use super::eisenstein::eisenstein_basis;
use super::expansion::{Expansion, dilated};
use crate::arith::{divisors, sturm_bound};
use crate::classical::hecke::tower::{NewSpace, Tower};
use crate::classical::multimodular::field::{Field, words};
use crate::classical::newforms::algebra::{Algebra, Expansions, Generator};
use crate::classical::saturation::saturate;
use crate::classical::space::check_terms;
use crate::classical::{Part, Space};
use crate::flint::Integer;
use crate::padic::{Echelon, Ring};
use crate::work::{Error, Result, Stop, ensure, failed};

/// Places to try for a set of independent forms.
const PIVOT_ATTEMPTS: usize = 20;

impl Space {
    /// A basis over Q of a part, as integer rows. The forms do not depend on `terms`.
    ///
    /// With φ the degree of Q(χ), entry nφ + j of a row is the coefficient of ζ^j in a_n, for n
    /// below `terms`. Here χ is `orbit().character()`. The rows come in runs f, ζf, …, ζ^(φ − 1) f,
    /// so every φ-th row gives a basis over Q(χ).
    pub fn q_expansions(&self, part: Part, terms: usize, stop: Stop) -> Result<Vec<Vec<Integer>>> {
        check_terms(terms)?;
        if self.dimension(part) == 0 {
            return Ok(Vec::new());
        }
        let (tower, degree) = (Tower::new(self, stop)?, self.degree());
        let mut forms = match part {
            Part::Full => eisenstein_basis(self, &tower.primes.ring, terms, stop)?,
            _ => Vec::new(),
        };
        for new_space in
            tower.new_spaces.iter().filter(|f| part != Part::New || f.level == self.level())
        {
            for mut form in tower.new_basis(new_space, terms.max(2))? {
                form.truncate(terms * degree);
                let copies = divisors(self.level() / new_space.level).into_iter();
                forms.extend(copies.map(|t| dilated(&form, t as usize, degree)));
            }
        }
        ensure(forms.len() == self.dimension(part), "the basis has the size of the formula")?;
        let mut rows: Vec<Expansion> = Vec::new();
        for form in forms {
            rows.push(form);
            for _ in 1..degree {
                let coefficients = rows[rows.len() - 1].chunks(degree);
                rows.push(coefficients.flat_map(|a| tower.primes.ring.times_zeta(a)).collect());
            }
        }
        Ok(rows)
    }

    /// The forms of a part with coefficients in `Z_p ⊗ Z[ζ]`, as a module over Z_p, in the layout
    /// of [`Space::q_expansions`]. `terms` must exceed the Sturm bound.
    ///
    /// ```
    /// use hidadb::{arith::CharacterOrbit, classical::{Part, Space}, padic::Ring};
    /// let space = Space::new(CharacterOrbit::trivial(11), 2)?;
    /// let forms = space.q_expansion_basis(Part::Full, Ring::new(5, 3), 5, &|| false)?;
    /// assert_eq!(forms.basis().entries()[..5], [1, 0, 12, 12, 12].map(Into::into));
    /// # Ok::<(), hidadb::Error>(())
    /// ```
    pub fn q_expansion_basis(
        &self,
        part: Part,
        ring: Ring,
        terms: usize,
        stop: Stop,
    ) -> Result<Echelon> {
        let sturm = self.sturm_bound();
        if terms <= sturm {
            return Err(Error::Invalid(format!(
                "a basis of {self} needs more terms than its Sturm bound, which is {sturm}"
            )));
        }
        let rows = self.q_expansions(part, terms, stop)?;
        // The first terms show at little cost how many digits the saturation loses.
        let (_, guard) = saturate(&rows, [rows.len(), (sturm + 1) * self.degree()], ring, 0, stop)?;
        Ok(saturate(&rows, [rows.len(), terms * self.degree()], ring, guard, stop)?.0)
    }
}

impl Tower<'_> {
    /// A basis over Q(χ) of the newforms of a new space.
    fn new_basis(&self, new_space: &NewSpace, terms: usize) -> Result<Vec<Expansion>> {
        let first_attempt = Generator::first_attempt(self.space, new_space.level);
        let generator = Generator::find(self, new_space, first_attempt)?;
        let pivots = self.pivots(new_space, &generator)?;
        let (size, last) = (new_space.new_dimension, pivots[pivots.len() - 1]);
        let expansions = Expansions::new(self, &generator, terms.max(last + 1))?;
        let bits = (size as f64).log2()
            + self.space.coefficient_bits(last)
            + self.space.coefficient_bits(terms - 1);
        let traces = |algebra: Algebra, field: Field| {
            let left = algebra.hecke.select_rows(pivots.iter().copied());
            let right = algebra.hecke.select_rows(0..terms).transpose();
            let form = algebra.trace_form(&algebra.modulus, size, field);
            words(&left.mul(&form).mul(&right).flattened(), 0)
        };
        let all = self.primes.elements(size * terms, bits, |place| {
            Ok(expansions.at(place)?.map(|algebra| traces(algebra, place.field)))
        })?;
        Ok(all.chunks(terms * self.space.degree()).map(<[_]>::to_vec).collect())
    }

    /// Indices m whose T_m are a basis of the algebra: independent at a place, and so over Q(χ).
    fn pivots(&self, new_space: &NewSpace, generator: &Generator) -> Result<Vec<usize>> {
        let sturm = sturm_bound(new_space.level, self.space.weight().into());
        let expansions = Expansions::new(self, generator, sturm + 2)?;
        let places = self.primes.fields().filter_map(|field| self.primes.places(field).next());
        for place in places.take(PIVOT_ATTEMPTS) {
            if let Some(algebra) = expansions.at(&place)? {
                let (span, _) = Echelon::eliminate(&algebra.hecke.transpose());
                if span.rank() == new_space.new_dimension {
                    return Ok(span.pivots().to_vec());
                }
            }
        }
        Err(failed("the operators up to the Sturm bound span the Hecke algebra"))
    }
}
