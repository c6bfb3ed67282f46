//! The lanes of AVX2 and AVX-512.
//!
//! Division takes the nearest integer to a quotient of doubles. The remainder is then smaller than
//! the divisor in absolute value, so its low 32 bits determine it, and one correction makes it
//! non-negative.

use std::arch::x86_64::*;

use super::lanes::{Divisor, Lanes};
use super::{InstructionSet, Task};

/// Adding 2^52 to a smaller double rounds it to an integer in the low bits.
const TWO_52: f64 = (1u64 << 52) as f64;
const TWO_84: f64 = TWO_52 * (1u64 << 32) as f64;

#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn run_avx2(task: impl Task) {
    unsafe { task.run::<__m256i>() }
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
pub(super) unsafe fn run_avx512(task: impl Task) {
    unsafe { task.run::<__m512i>() }
}

pub(super) fn has_ifma(instructions: InstructionSet) -> bool {
    instructions == InstructionSet::Avx512
        && instructions.exists()
        && is_x86_feature_detected!("avx512ifma")
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512ifma")]
pub(super) unsafe fn run_ifma(task: impl Task) {
    unsafe { task.run::<__m512i>() }
}

#[inline(always)]
unsafe fn first_words(count: usize) -> __m128i {
    unsafe { _mm_cmpgt_epi32(_mm_set1_epi32(count as i32), _mm_setr_epi32(0, 1, 2, 3)) }
}

impl Lanes for __m256i {
    const WIDTH: usize = 4;
    const TILE_VECTORS: usize = 2;

    #[inline(always)]
    unsafe fn zero() -> Self {
        unsafe { _mm256_setzero_si256() }
    }

    #[inline(always)]
    unsafe fn factor(limb: u32) -> Self {
        unsafe { _mm256_set1_epi32(limb as i32) }
    }

    #[inline(always)]
    unsafe fn load(from: *const u32, count: usize) -> Self {
        unsafe {
            _mm256_cvtepu32_epi64(match count {
                4 => _mm_loadu_si128(from.cast()),
                _ => _mm_maskload_epi32(from.cast(), first_words(count)),
            })
        }
    }

    #[inline(always)]
    unsafe fn load_wide(from: *const u64, count: usize) -> Self {
        unsafe { _mm256_maskload_epi64(from.cast(), _mm256_cvtepi32_epi64(first_words(count))) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32, count: usize) {
        unsafe {
            let low_halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0);
            let words = _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(self, low_halves));
            match count {
                4 => _mm_storeu_si128(to.cast(), words),
                _ => _mm_maskstore_epi32(to.cast(), first_words(count), words),
            }
        }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        unsafe { _mm256_add_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn mul_add(self, a: Self, b: Self) -> Self {
        unsafe { _mm256_add_epi64(self, _mm256_mul_epu32(a, b)) }
    }

    #[inline(always)]
    unsafe fn div_rem(self, divisor: Divisor) -> (Self, Self) {
        unsafe {
            // AVX2 cannot convert 64-bit integers: plant each half in a double's mantissa.
            let (two_52, two_84) = (_mm256_set1_pd(TWO_52), _mm256_set1_pd(TWO_84));
            let high = _mm256_or_pd(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(self)), two_84);
            let low = _mm256_blend_epi32::<0xaa>(self, _mm256_castpd_si256(two_52));
            let high = _mm256_sub_pd(high, _mm256_set1_pd(TWO_84 + TWO_52));
            let value = _mm256_add_pd(high, _mm256_castsi256_pd(low));

            let rounded = _mm256_fmadd_pd(value, _mm256_set1_pd(divisor.reciprocal), two_52);
            let quotient = _mm256_castpd_si256(_mm256_xor_pd(rounded, two_52));
            let divisor = _mm256_set1_epi64x(divisor.value.into());
            let remainder = _mm256_sub_epi32(self, _mm256_mul_epu32(quotient, divisor));
            let negative = _mm256_shuffle_epi32::<0xa0>(_mm256_srai_epi32::<31>(remainder));
            let remainder = _mm256_add_epi32(remainder, _mm256_and_si256(negative, divisor));
            (
                _mm256_add_epi64(quotient, negative),
                _mm256_blend_epi32::<0xaa>(remainder, Self::zero()),
            )
        }
    }

    #[inline(always)]
    unsafe fn split_bits(self, bits: u32) -> (Self, Self) {
        unsafe {
            let mask = _mm256_set1_epi64x((1 << bits) - 1);
            (_mm256_srlv_epi64(self, _mm256_set1_epi64x(bits.into())), _mm256_and_si256(self, mask))
        }
    }
}

#[inline(always)]
fn first_lanes(count: usize) -> __mmask8 {
    (0xff_u32.wrapping_shr(8_u32.wrapping_sub(count as u32))) as u8
}

impl Lanes for __m512i {
    const WIDTH: usize = 8;
    const TILE_VECTORS: usize = 4;

    #[inline(always)]
    unsafe fn zero() -> Self {
        unsafe { _mm512_setzero_si512() }
    }

    #[inline(always)]
    unsafe fn factor(limb: u32) -> Self {
        unsafe { _mm512_set1_epi32(limb as i32) }
    }

    #[inline(always)]
    unsafe fn load(from: *const u32, count: usize) -> Self {
        unsafe { _mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(first_lanes(count), from.cast())) }
    }

    #[inline(always)]
    unsafe fn load_wide(from: *const u64, count: usize) -> Self {
        unsafe { _mm512_maskz_loadu_epi64(first_lanes(count), from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32, count: usize) {
        unsafe {
            _mm256_mask_storeu_epi32(to.cast(), first_lanes(count), _mm512_cvtepi64_epi32(self))
        }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        unsafe { _mm512_add_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn mul_add(self, a: Self, b: Self) -> Self {
        unsafe { _mm512_add_epi64(self, _mm512_mul_epu32(a, b)) }
    }

    #[inline(always)]
    unsafe fn fused_factor(limb: u32) -> Self {
        unsafe { _mm512_set1_epi64(limb.into()) }
    }

    #[inline(always)]
    unsafe fn fused_mul_add(self, a: Self, b: Self) -> Self {
        unsafe { _mm512_madd52lo_epu64(self, a, b) }
    }

    #[inline(always)]
    unsafe fn div_rem(self, divisor: Divisor) -> (Self, Self) {
        unsafe {
            let (value, two_52) = (_mm512_cvtepu64_pd(self), _mm512_set1_pd(TWO_52));
            let rounded = _mm512_fmadd_pd(value, _mm512_set1_pd(divisor.reciprocal), two_52);
            let quotient = _mm512_castpd_si512(_mm512_xor_pd(rounded, two_52));
            let divisor = _mm512_set1_epi64(divisor.value.into());
            let remainder =
                _mm512_maskz_sub_epi32(0x5555, self, _mm512_mul_epu32(quotient, divisor));
            let negative = _mm512_cmpge_epu64_mask(remainder, divisor);
            (
                _mm512_mask_sub_epi64(quotient, negative, quotient, _mm512_set1_epi64(1)),
                _mm512_min_epu32(remainder, _mm512_add_epi32(remainder, divisor)),
            )
        }
    }

    #[inline(always)]
    unsafe fn split_bits(self, bits: u32) -> (Self, Self) {
        unsafe {
            let mask = _mm512_set1_epi64((1 << bits) - 1);
            (_mm512_srlv_epi64(self, _mm512_set1_epi64(bits.into())), _mm512_and_si512(self, mask))
        }
    }
}
