//! The ordinary basis of one weight as bytes: its precision and limbs, sealed by a digest.

use sha2::{Digest, Sha256};

use super::Space;
use super::level::Signs;
use crate::padic::{Echelon, Matrix};
use crate::symbols::Moments;

/// To be raised when the generators, the limbs or the normalisation of the basis change.
const LAYOUT: u32 = 1;
const DIGEST_BYTES: usize = 32;

pub(super) struct Checkpoint {
    pub(super) key: String,
    /// Enters the digest, so that bytes of another space, weight or layout do not pass.
    owner: String,
}

impl Checkpoint {
    pub(super) fn new(space: &Space, component: usize, signs: Signs, exponent: u64) -> Self {
        let key = format!("weight {}, factor {component}, {signs:?}", exponent + 2).to_lowercase();
        Self { owner: format!("{LAYOUT} {} {key}", space.label()), key }
    }

    fn digest(&self, body: &[u8]) -> Vec<u8> {
        Sha256::new().chain_update(&self.owner).chain_update(body).finalize().to_vec()
    }

    pub(super) fn encode(&self, basis: &Moments) -> Vec<u8> {
        let words =
            std::iter::once(basis.precision()).chain(basis.matrix().limbs().iter().copied());
        let mut bytes: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
        bytes.extend(self.digest(&bytes));
        bytes
    }

    /// The basis, if the bytes are whole and it reduces to `residual`.
    pub(super) fn decode(&self, bytes: &[u8], residual: &Echelon) -> Option<Moments> {
        let (body, digest) = bytes.split_at_checked(bytes.len().checked_sub(DIGEST_BYTES)?)?;
        if self.digest(body) != digest {
            return None;
        }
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
