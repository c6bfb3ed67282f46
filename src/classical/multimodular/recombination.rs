//! Integers from their residues, proved by a bound.
//!
//! The caller states a bound on what it asks for. Primes are taken until their product exceeds
//! twice that bound, by [`SPARE_BITS`] more. The result must then obey the bound, which a wrong
//! residue or a wrong bound would almost surely break.

use rayon::prelude::*;

use super::cyclotomic::Cyclotomic;
use super::field::{Field, Place, words};
use crate::flint::{ChineseRemainder, Integer, Polynomial};
use crate::work::{Error, Result, Stop, ensure, failed, poll};

const SPARE_BITS: f64 = 10.0;
/// A prime is unlucky with a small probability. This many, beyond one for each good prime, mean a
/// fault.
const UNLUCKY_ALLOWANCE: usize = 40;
/// The most bits in one result, which are held twice while it is recombined. In decimal they stay
/// below the 10^9 bytes that SQLite allows a row.
const MAX_RESULT_BITS: f64 = 3.2e9;

/// A bound on the coefficients of a monic polynomial whose roots have at most `root_bits` bits.
pub fn polynomial_bits(degree: usize, root_bits: f64) -> f64 {
    degree as f64 * (root_bits + (1.0 + (-root_bits).exp2()).log2())
}

/// Refuses `count` integers of `bits` bits if they would not fit in memory.
pub fn check_result_size(count: usize, bits: f64) -> Result<()> {
    let total = count as f64 * bits.max(64.0);
    if total <= MAX_RESULT_BITS {
        return Ok(());
    }
    let [size, limit] = [total, MAX_RESULT_BITS].map(|bits| bits / 8e9);
    Err(Error::Invalid(format!("the result may take {size:.1} GB, and the limit is {limit:.1} GB")))
}

/// The primes and places for one nebentypus.
pub struct Multimodular<'a> {
    /// Every place has the roots of unity of this even order.
    pub root_order: u64,
    /// The ring of the values of the nebentypus.
    pub ring: Cyclotomic,
    pub stop: Stop<'a>,
}

impl Multimodular<'_> {
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        Field::with_roots(self.root_order)
    }

    pub fn places(&self, field: Field) -> impl Iterator<Item = Place> + use<> {
        field.places(self.root_order, self.ring.order())
    }

    /// `count` integers of at most `bits` bits. `residues` gives `None` at an unlucky prime.
    pub fn integers(
        &self,
        count: usize,
        bits: f64,
        residues: impl Fn(Field) -> Result<Option<Vec<u64>>> + Sync,
    ) -> Result<Vec<Integer>> {
        check_result_size(count, bits)?;
        let size = |field: &Field| (field.q as f64).log2();
        let (mut fields, mut missing) = (self.fields(), bits + 2.0 + SPARE_BITS);
        let (mut primes, mut table, mut tried) = (Vec::new(), Vec::new(), 0);
        while missing > 0.0 {
            ensure(tried <= 2 * primes.len() + UNLUCKY_ALLOWANCE, "most primes are lucky")?;
            let mut batch = Vec::new();
            while missing > 0.0 {
                let field = fields.next().ok_or_else(|| {
                    Error::Invalid(
                        "too few primes below 2^29 split in the character's field".to_owned(),
                    )
                })?;
                missing -= size(&field);
                batch.push(field);
            }
            let at_prime = |&field: &Field| -> Result<Option<Vec<u32>>> {
                poll(self.stop)?;
                Ok(residues(field)?.map(|row| row.into_iter().map(|word| word as u32).collect()))
            };
            tried += batch.len();
            let rows: Vec<_> = batch.par_iter().map(at_prime).collect::<Result<_>>()?;
            for (field, row) in batch.iter().zip(rows) {
                missing += if row.is_none() { size(field) } else { 0.0 };
                primes.extend(row.is_some().then_some(field.q));
                table.extend(row);
            }
        }
        ensure(table.iter().all(|row| row.len() == count), "the size is the same at each prime")?;
        let (mut column, mut tree) = (vec![0; primes.len()], ChineseRemainder::new(primes));
        let recombine = |at: usize| {
            if (at * column.len()) % 4096 < column.len() {
                poll(self.stop)?;
            }
            column.iter_mut().zip(&table).for_each(|(word, row)| *word = row[at].into());
            let integer = tree.combine(&column);
            ensure(integer.bits() as f64 <= bits + 1.5, "a recombined integer obeys its bound")?;
            Ok(integer)
        };
        (0..count).map(recombine).collect()
    }

    /// The coordinates of `count` elements of Z[ζ] whose conjugates have at most `bits` bits.
    pub fn elements(
        &self,
        count: usize,
        bits: f64,
        values: impl Fn(&Place) -> Result<Option<Vec<u64>>> + Sync,
    ) -> Result<Vec<Integer>> {
        let degree = self.ring.degree();
        self.integers(count * degree, bits + self.ring.coordinate_bits(), |field| {
            let (mut rows, mut powers) = (Vec::new(), Vec::new());
            for place in self.places(field) {
                poll(self.stop)?;
                let Some(row) = values(&place)? else { return Ok(None) };
                ensure(row.len() == count, "the size is the same at each place")?;
                rows.push(row);
                powers.push(field.powers(place.zeta, degree));
            }
            if degree == 1 {
                return Ok(rows.pop());
            }
            let vandermonde = field.matrix(degree, degree, |place, j| powers[place][j]);
            let coordinates = vandermonde.solve(&field.matrix(degree, count, |i, j| rows[i][j]));
            let coordinates = coordinates.ok_or_else(|| failed("the places are distinct"))?;
            Ok(Some(words(&coordinates.transpose().flattened(), 0)))
        })
    }

    /// The product of the conjugates of a monic polynomial over Z[ζ], which is given as
    /// [`Self::elements`] gives it, and whose roots have at most `root_bits` bits.
    pub fn norm(&self, coordinates: &[Integer], root_bits: f64) -> Result<Polynomial> {
        let degree = self.ring.degree();
        if degree == 1 {
            return Ok(Polynomial::new(coordinates));
        }
        let length = coordinates.len() / degree;
        let total = (length - 1) * degree;
        let norm = self.integers(total + 1, polynomial_bits(total, root_bits), |field| {
            let powers: Vec<_> =
                self.places(field).map(|place| field.powers(place.zeta, degree)).collect();
            let reduced =
                field.matrix(degree, length, |j, i| coordinates[i * degree + j].residue(field.q));
            let values = field.matrix(degree, degree, |place, j| powers[place][j]).mul(&reduced);
            let conjugates: Vec<_> =
                (0..degree).map(|place| field.polynomial(&words(&values, place))).collect();
            Ok(Some(field.product(&conjugates).coefficients().to_vec()))
        })?;
        Ok(Polynomial::new(&norm))
    }
}
