//! The first operators at the first places, kept so that the orbits, their traces and their fields
//! need the modular symbols of each place only once.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use crate::classical::multimodular::field::Place;
use crate::flint::ResiduePolynomial;
use crate::padic::Matrix;

/// Newforms hold this for as long as they live, so it stays near a megabyte.
const MAX_WORDS: usize = 1 << 18;
const MAX_OPERATORS: usize = 128;

/// The polynomial of θ, and the rows T_0, T_1, … on the powers of θ.
type Operators = (Vec<u64>, Matrix);

/// By prime and image of ζ.
#[derive(Debug, Default)]
pub struct Memo(Mutex<BTreeMap<[u64; 2], Operators>>);

impl Memo {
    pub fn get(&self, place: &Place, terms: usize) -> Option<(ResiduePolynomial, Matrix)> {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (modulus, hecke) = known.get(&[place.field.q, place.zeta])?;
        (hecke.rows() >= terms)
            .then(|| (place.field.polynomial(modulus), hecke.select_rows(0..terms)))
    }

    pub fn keep(&self, place: &Place, modulus: &ResiduePolynomial, hecke: &Matrix) {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let hecke = hecke.select_rows(0..hecke.rows().min(MAX_OPERATORS));
        let rows: usize = known.values().map(|(_, kept)| kept.rows()).sum();
        if (rows + hecke.rows()) * hecke.cols() <= MAX_WORDS {
            known.insert([place.field.q, place.zeta], (modulus.coefficients().to_vec(), hecke));
        }
    }
}
