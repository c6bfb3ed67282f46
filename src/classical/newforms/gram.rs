//! The polynomial of θ from the trace form, where most forms are old.
//!
//! That polynomial takes about as many primes as there are newforms, and the symbols of each prime
//! hold all the old forms too. But on a basis b_i of short products of Hecke operators, the traces
//! of b_i b_j and of θ b_i b_j are small, so a few primes give them exactly. θ is the quotient of
//! those two matrices, at every other prime and without any symbols.

use super::algebra::{Algebra, Expansions, Generator};
use crate::arith::primes_up_to;
use crate::classical::Part;
use crate::classical::hecke::tower::Tower;
use crate::classical::multimodular::charpoly::charpoly;
use crate::classical::multimodular::field::{Field, Place, words};
use crate::classical::multimodular::recombination::{check_result_size, polynomial_bits};
use crate::flint::{Polynomial, ResiduePolynomial};
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, poll};

/// The places to try for a basis.
const BASIS_ATTEMPTS: usize = 4;

/// A basis that starts with 1. Each later element is an earlier one, by its position, times a T_l.
struct Products {
    steps: Vec<(usize, usize)>,
    /// A bound on the eigenvalues of all of them.
    bits: f64,
}

impl Algebra {
    fn times_hecke(
        &self,
        element: &ResiduePolynomial,
        n: usize,
        field: Field,
    ) -> ResiduePolynomial {
        (element * &field.polynomial(&words(&self.hecke, n))).div_rem(&self.modulus).1
    }

    /// The traces of b_i b_j, above those of θ b_i b_j.
    fn gram_matrices(&self, basis: &Products, field: Field) -> Matrix {
        let (mut values, size) = (vec![field.polynomial(&[1])], self.modulus.degree());
        for &(earlier, ell) in &basis.steps {
            values.push(self.times_hecke(&values[earlier], ell, field));
        }
        let rows = field.matrix(size, size, |i, j| values[i].coefficient(j));
        let (traces, columns) =
            (rows.mul(&self.trace_form(&self.modulus, size + 1, field)), rows.transpose());
        Matrix::stack(&[0, 1].map(|shift| traces.part(0..size, shift..shift + size).mul(&columns)))
    }
}

impl Tower<'_> {
    /// What [`Tower::on_new`] gives for θ, unless this way would not save half of the symbols.
    pub fn on_new_by_gram(&self, generator: &Generator) -> Result<Option<Polynomial>> {
        let (size, root_bits) =
            (self.space.dimension(Part::New), generator.operator.bits(self.space));
        let (direct_bits, fixed_bits) =
            (polynomial_bits(size, root_bits), (size as f64).log2() + root_bits);
        let allowed_bits = (direct_bits / 2.0 - fixed_bits) / 2.0;
        if 2 * size > self.space.dimension(Part::Cuspidal) || allowed_bits < root_bits / 2.0 {
            return Ok(None);
        }
        let expansions = Expansions::new(self, generator, generator.usual_terms())?;
        let Some(basis) = self.products(&expansions, allowed_bits)? else { return Ok(None) };
        let (count, bits) = (2 * size * size, fixed_bits + 2.0 * basis.bits);
        let (degree, ring) = (self.space.degree(), &self.primes.ring);
        if check_result_size(count * degree, bits + ring.coordinate_bits()).is_err() {
            return Ok(None);
        }
        let traces = self.primes.elements(count, bits, |place| {
            let gram = |algebra: Algebra| algebra.gram_matrices(&basis, place.field).flattened();
            Ok(expansions.at(place)?.map(|algebra| words(&gram(algebra), 0)))
        })?;
        let relative = self.primes.elements(size + 1, direct_bits, |place: &Place| {
            let (field, entries) = (place.field, place.polynomial(&traces, degree));
            let [plain, times_theta] = [0, size].map(|first: usize| {
                field.matrix(size, size, |i, j| entries.coefficient((first + i) * size + j))
            });
            let theta = plain.solve(&times_theta);
            Ok(theta.map(|theta| charpoly(&theta, field).coefficients().to_vec()))
        })?;
        self.primes.norm(&relative, root_bits).map(Some)
    }

    /// Products of at most `allowed_bits` that are a basis at one place, and so over Q(χ).
    fn products(&self, expansions: &Expansions, allowed_bits: f64) -> Result<Option<Products>> {
        let places = self.primes.fields().filter_map(|field| self.primes.places(field).next());
        for place in places.take(BASIS_ATTEMPTS) {
            if let Some(algebra) = expansions.at(&place)? {
                return self.products_in(&algebra, place.field, allowed_bits);
            }
        }
        Ok(None)
    }

    /// Each round multiplies what the last one found by every T_l, and keeps what is independent.
    fn products_in(
        &self,
        algebra: &Algebra,
        field: Field,
        allowed_bits: f64,
    ) -> Result<Option<Products>> {
        let (size, last) = (algebra.modulus.degree(), algebra.hecke.rows() as u64 - 1);
        let (mut values, mut bits) = (vec![field.polynomial(&[1])], vec![0.0_f64]);
        let (mut steps, mut latest) = (Vec::new(), 0..1_usize);
        while values.len() < size {
            poll(self.primes.stop)?;
            let mut candidates = Vec::new();
            for ell in primes_up_to(last) {
                for earlier in latest.clone() {
                    let bound: f64 = bits[earlier] + 1.0 + self.space.half_weight_bits(ell);
                    if bound <= allowed_bits {
                        let value = algebra.times_hecke(&values[earlier], ell as usize, field);
                        candidates.push((value, (earlier, ell as usize), bound));
                    }
                }
            }
            let all: Vec<_> = values.iter().chain(candidates.iter().map(|each| &each.0)).collect();
            let columns = field.matrix(size, all.len(), |i, j| all[j].coefficient(i));
            let (independent, known) = (Echelon::eliminate(&columns).0, values.len());
            if independent.rank() == known {
                return Ok(None);
            }
            for &pivot in &independent.pivots()[known..] {
                let (value, step, bound) = candidates[pivot - known].clone();
                values.push(value);
                steps.push(step);
                bits.push(bound);
            }
            latest = known..values.len();
        }
        Ok(Some(Products { steps, bits: bits.into_iter().fold(0.0, f64::max) }))
    }
}
