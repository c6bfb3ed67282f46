//! The ordinary basis of one weight as bytes: its precision and limbs, sealed by a digest.

use super::level::Signs;
use crate::hida::Space;
use crate::padic::{Echelon, Matrix};
use crate::symbols::Moments;
use crate::work::{seal, unseal};

/// To be raised when the generators, the limbs or the normalisation of the basis change.
const LAYOUT: u32 = 1;

pub struct Checkpoint {
    pub key: String,
    /// Enters the digest, so that bytes of another space, weight or layout do not pass.
    owner: String,
}

impl Checkpoint {
    pub fn new(space: &Space, chi_part: usize, signs: Signs, exponent: u64) -> Self {
        let key = format!("weight {}, factor {chi_part}, {signs:?}", exponent + 2).to_lowercase();
        Self { owner: format!("{LAYOUT} {} {key}", space.label()), key }
    }

    pub fn encode(&self, basis: &Moments) -> Vec<u8> {
        let words =
            std::iter::once(basis.precision()).chain(basis.matrix().limbs().iter().copied());
        seal(&self.owner, words.flat_map(u32::to_le_bytes).collect())
    }

    /// The basis, if the bytes are whole and it reduces to `residual`.
    pub fn decode(&self, bytes: &[u8], residual: &Echelon) -> Option<Moments> {
        let body = unseal(&self.owner, bytes)?;
        let mut words = body.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
        let precision = words.next().filter(|&precision| precision > 0)?;
        let (ring, size) =
            (residual.basis().ring().with_precision(precision), residual.basis().cols());
        let matrix =
            Matrix::from_limbs(ring, precision as usize * size, residual.rank(), words.collect());
        let basis = Moments::new(matrix?);
        (basis.total_measures().residue() == *residual.basis()).then_some(basis)
    }
}
