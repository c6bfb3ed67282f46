//! Which forms have complex multiplication.
//!
//! An ordinary form of weight ≥ 2 has it by at most one imaginary quadratic field K. Then p splits
//! in K, the discriminant of K divides N, and a_l = 0 for every prime l that is inert in K. A form
//! without complex multiplication by K has a_l ≠ 0 for some such l.
//!
//! Digits can show that a number is not zero, but never that it is. So they only bound from above
//! how many forms of a family, or of any other part, have complex multiplication. Class field
//! theory counts those of the whole space, or of a block, and bounds that add up to this count are exact. No Sturm
//! bound is needed, and the first few inert primes nearly always do.

use super::Space;
use super::chi_part::ChiPart;
use super::failure::{Attempt, Failure};
use super::hecke_characters::{count, in_block};
use crate::arith::{divisors, is_fundamental_discriminant, kronecker};
use crate::flint::is_prime;
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, ensure};

/// An imaginary quadratic field by which some new forms of a space have complex multiplication.
///
/// ```
/// use hidadb::{arith::CharacterOrbit, hida::{CmField, Space}};
/// // The curve 32a has complex multiplication by Q(i), in which 5 splits and 7 does not.
/// let fields = CmField::all(&Space::new(5, 2, CharacterOrbit::trivial(32))?);
/// assert_eq!((fields.len(), fields[0].discriminant, fields[0].count), (1, -4, 1));
/// assert!(CmField::all(&Space::new(7, 2, CharacterOrbit::trivial(32))?).is_empty());
/// # Ok::<(), hidadb::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct CmField {
    /// The discriminant of the field, which is negative.
    pub discriminant: i64,
    /// The number of such forms for each character of the orbit. It is the same in every weight
    /// ≥ 2, also outside the class.
    pub count: usize,
}

impl CmField {
    /// The fields that occur in `space`, by increasing absolute value of the discriminant.
    pub fn all(space: &Space) -> Vec<Self> {
        let discriminants = divisors(space.level()).into_iter().map(|size| -(size as i64));
        discriminants
            .filter(|&d| is_fundamental_discriminant(d) && kronecker(d, space.p()) == 1)
            .map(|discriminant| Self { discriminant, count: count::newforms(space, discriminant) })
            .filter(|field| field.count > 0)
            .collect()
    }

    /// Shares out a rank `total` of forms with complex multiplication by this field among some
    /// parts, such as the families of a χ-part or the eigenforms of a family.
    ///
    /// `upper_bounds` is called with one inert prime l after another. For each part it bounds the
    /// rank of the forms on which all those T_l vanish, as far as `digits` digits show.
    pub(super) fn share_out(
        self,
        space: &Space,
        total: usize,
        digits: u32,
        mut upper_bounds: impl FnMut(u64) -> Result<Vec<usize>>,
    ) -> Attempt<Vec<usize>> {
        let is_inert = |&ell: &u64| {
            is_prime(ell)
                && kronecker(self.discriminant, ell) == -1
                && !space.level().is_multiple_of(ell)
        };
        // Either primes or digits may be wanting, so the two grow together.
        for ell in (2..).filter(is_inert).take(6 + digits as usize / 4) {
            let bounds = upper_bounds(ell)?;
            let sum: usize = bounds.iter().sum();
            ensure(sum >= total, "each Hecke character gives a form")?;
            if sum == total {
                return Ok(bounds);
            }
        }
        Err(Failure::NeedsDigits(1))
    }

    /// The rank of the new forms with complex multiplication by this field in all the families of a
    /// χ-part together, which may be those of a block.
    pub(super) fn rank_in(self, chi_part: &ChiPart<'_>) -> Result<usize> {
        let nebentypus = chi_part.ambient.nebentypus;
        let whole = self.count * nebentypus.degree();
        let Some(conditions) = &chi_part.conditions else { return Ok(whole) };
        let [all, own] = in_block::ranks(chi_part.space, self.discriminant, nebentypus, conditions);
        ensure(all == whole && own <= all, "the p-adic and complex Hecke characters are as many")?;
        Ok(own)
    }

    /// That rank in each family, from any one weight. `on_new_part(family, l)` is the matrix of T_l
    /// on a new part, whose rank is in `new_ranks`.
    pub(super) fn ranks_in_families(
        self,
        chi_part: &ChiPart<'_>,
        digits: u32,
        new_ranks: &[usize],
        on_new_part: impl Fn(usize, u64) -> Result<Matrix>,
    ) -> Attempt<Vec<usize>> {
        let (mut bounds, mut matrices) = (new_ranks.to_vec(), vec![Vec::new(); new_ranks.len()]);
        self.share_out(chi_part.space, self.rank_in(chi_part)?, digits, |ell| {
            for (family, bound) in bounds.iter_mut().enumerate().filter(|(_, bound)| **bound > 0) {
                matrices[family].push(on_new_part(family, ell)?);
                let image = Echelon::saturation(&Matrix::stack(&matrices[family]));
                *bound = new_ranks[family] - image.rank();
            }
            Ok(bounds.clone())
        })
    }
}
