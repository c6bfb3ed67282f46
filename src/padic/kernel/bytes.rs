//! The matrix product for moduli up to 128, whose residues fit a signed byte.
//!
//! Four steps of the inner dimension share a word, and one instruction (or three, on AVX2)
//! multiplies and sums them in every lane.

use std::arch::x86_64::*;

use super::{Block, BlockMut, InstructionSet};

/// Two products of residues then fit the 16 bits at which AVX2 saturates.
const LARGEST_MODULUS: u32 = 128;
/// A sum of this many products fits 31 bits.
const LONGEST_SUM: usize = 1 << 16;
/// Below this in any direction, packing costs more than it saves.
const LEAST_SIDE: usize = 16;
const TILE_ROWS: usize = 4;

pub(super) fn suits(left: &Block<'_>, right: &Block<'_>) -> bool {
    left.rows.min(left.cols).min(right.cols) >= LEAST_SIDE
        && left.cols <= LONGEST_SUM
        && left.ring.limb_bound(0).max(right.ring.limb_bound(0)) <= LARGEST_MODULUS
}

/// For factors that [`suits`] accepts, on vector instructions that the processor has.
pub(super) fn multiply(
    instructions: InstructionSet,
    factors: [Block<'_>; 2],
    out: BlockMut<'_>,
    accumulate: bool,
) {
    assert!(instructions > InstructionSet::Portable && instructions.exists());
    // SAFETY: the instructions exist, and `product` checks every index.
    unsafe {
        match instructions == InstructionSet::Avx512 && is_x86_feature_detected!("avx512vnni") {
            true => on_avx512(factors, out, accumulate),
            false => on_avx2(factors, out, accumulate),
        }
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512vnni")]
fn on_avx512(factors: [Block<'_>; 2], out: BlockMut<'_>, accumulate: bool) {
    let step =
        |sum, word: u32, columns| _mm512_dpbusd_epi32(sum, _mm512_set1_epi32(word as i32), columns);
    product::<__m512i, 4, 64>(factors, out, accumulate, step);
}

#[target_feature(enable = "avx2")]
fn on_avx2(factors: [Block<'_>; 2], out: BlockMut<'_>, accumulate: bool) {
    let step = |sum, word: u32, columns| {
        let pairs = _mm256_maddubs_epi16(_mm256_set1_epi32(word as i32), columns);
        _mm256_add_epi32(sum, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)))
    };
    product::<__m256i, 2, 16>(factors, out, accumulate, step);
}

fn row<'a>(block: &Block<'a>, at: usize) -> &'a [u32] {
    &block.data[at * block.stride..][..block.cols]
}

/// A tile is `VECTORS` of `V` wide, which is `PANEL` words. `step` adds to each lane of a sum the
/// dot product of its bytes with those of one word.
#[inline(always)]
fn product<V: Copy, const VECTORS: usize, const PANEL: usize>(
    [left, right]: [Block<'_>; 2],
    out: BlockMut<'_>,
    accumulate: bool,
    step: impl Fn(V, u32, V) -> V,
) {
    const { assert!(size_of::<[V; VECTORS]>() == size_of::<[u32; PANEL]>()) };
    // SAFETY: the sizes are equal, and any bits are valid in integers and in their vectors.
    let as_vectors =
        |words: &[u32; PANEL]| unsafe { std::mem::transmute_copy::<_, [V; VECTORS]>(words) };
    let as_words =
        |sums: &[V; VECTORS]| unsafe { std::mem::transmute_copy::<_, [u32; PANEL]>(sums) };

    let words = left.cols.div_ceil(4);
    let mut bands = vec![[0u32; TILE_ROWS]; left.rows.div_ceil(TILE_ROWS) * words];
    for at in 0..left.rows {
        for (to, four) in bands[at / TILE_ROWS * words..].iter_mut().zip(row(&left, at).chunks(4)) {
            to[at % TILE_ROWS] = four.iter().rev().fold(0, |word, byte| word << 8 | byte);
        }
    }
    let mut panels = vec![[0u32; PANEL]; right.cols.div_ceil(PANEL) * words];
    for at in 0..right.rows {
        let shift = 8 * (at % 4) as u32;
        for (to, from) in
            panels[at / 4..].iter_mut().step_by(words).zip(row(&right, at).chunks(PANEL))
        {
            to.iter_mut().zip(from).for_each(|(to, byte)| *to |= byte.wrapping_shl(shift));
        }
    }

    let modulus = out.ring.limb_bound(0);
    let reciprocal = ((1 << 32) / u64::from(modulus)) as u32;
    let kept = if accumulate { u32::MAX } else { 0 };
    for (panel, col) in panels.chunks(words).zip((0..).step_by(PANEL)) {
        for (band, first) in bands.chunks(words).zip((0..).step_by(TILE_ROWS)) {
            let mut sums = [as_vectors(&[0; PANEL]); TILE_ROWS];
            for (factors, columns) in band.iter().zip(panel) {
                let columns = as_vectors(columns);
                for (sums, &word) in sums.iter_mut().zip(factors) {
                    for (sum, &columns) in sums.iter_mut().zip(&columns) {
                        *sum = step(*sum, word, columns);
                    }
                }
            }
            let sums =
                [as_words(&sums[0]), as_words(&sums[1]), as_words(&sums[2]), as_words(&sums[3])];
            for (at, sums) in (first..out.rows).zip(&sums) {
                let entries = &mut out.data[at * out.stride..][col..out.cols];
                for (entry, &sum) in entries.iter_mut().zip(sums) {
                    let sum = sum.wrapping_add(*entry & kept);
                    // The quotient is right, or too small by 1.
                    let quotient = (u64::from(sum).wrapping_mul(reciprocal.into()) >> 32) as u32;
                    let rest = sum.wrapping_sub(quotient.wrapping_mul(modulus));
                    *entry = rest.min(rest.wrapping_sub(modulus));
                }
            }
        }
    }
}
