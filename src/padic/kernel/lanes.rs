//! The few operations on 64-bit lanes from which the kernels are built.

/// Quotients stay below this, so that a double's estimate is off by less than 1/8.
pub(super) const QUOTIENT_LIMIT: u64 = 1 << 49;

/// IFMA keeps the low 52 bits of a product.
pub(super) const FUSED_LIMIT: u64 = 1 << 52;

/// A divisor of at most 2^29, with its reciprocal.
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    pub(super) value: u32,
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub(super) reciprocal: f64,
}

impl Divisor {
    #[inline(always)]
    pub(super) fn new(value: u32) -> Self {
        Self { value, reciprocal: 1.0 / f64::from(value) }
    }

    /// Whether the quotient of any word by it is within the limit, or is found by a shift.
    #[inline(always)]
    pub(super) fn divides_any_word(self) -> bool {
        u64::from(self.value) > u64::MAX / QUOTIENT_LIMIT || self.value.is_power_of_two()
    }
}

/// A vector of at most eight unsigned 64-bit lanes.
///
/// # Safety
/// Every method needs the processor to have the type's instructions. Loads and stores also need
/// `count` words at the pointer, with 1 ≤ `count` ≤ `WIDTH`.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    /// How many vectors of columns a tile of four rows can keep in registers.
    const TILE_VECTORS: usize;

    unsafe fn zero() -> Self;
    /// A factor for `mul_add`: only the low half of each lane is meant.
    unsafe fn factor(limb: u32) -> Self;
    unsafe fn load(from: *const u32, count: usize) -> Self;
    unsafe fn load_wide(from: *const u64, count: usize) -> Self;
    unsafe fn store(self, to: *mut u32, count: usize);
    unsafe fn add(self, other: Self) -> Self;
    /// Adds the products of the low halves of `a` and `b`.
    unsafe fn mul_add(self, a: Self, b: Self) -> Self;
    /// [`Lanes::factor`] for `fused_mul_add`.
    #[inline(always)]
    unsafe fn fused_factor(limb: u32) -> Self {
        unsafe { Self::factor(limb) }
    }
    /// Adds products below [`FUSED_LIMIT`]. On AVX-512 this is one instruction, and needs IFMA.
    #[inline(always)]
    unsafe fn fused_mul_add(self, a: Self, b: Self) -> Self {
        unsafe { self.mul_add(a, b) }
    }
    /// Quotient and remainder. The quotient must be below [`QUOTIENT_LIMIT`].
    unsafe fn div_rem(self, divisor: Divisor) -> (Self, Self);
    /// The same for a divisor 2^`bits`, with no limit.
    unsafe fn split_bits(self, bits: u32) -> (Self, Self);
}

impl Lanes for u64 {
    const WIDTH: usize = 1;
    const TILE_VECTORS: usize = 2;

    #[inline(always)]
    unsafe fn zero() -> Self {
        0
    }

    #[inline(always)]
    unsafe fn factor(limb: u32) -> Self {
        limb.into()
    }

    #[inline(always)]
    unsafe fn load(from: *const u32, _count: usize) -> Self {
        unsafe { (*from).into() }
    }

    #[inline(always)]
    unsafe fn load_wide(from: *const u64, _count: usize) -> Self {
        unsafe { *from }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32, _count: usize) {
        unsafe { *to = self as u32 }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    unsafe fn mul_add(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    #[inline(always)]
    unsafe fn div_rem(self, divisor: Divisor) -> (Self, Self) {
        (self / u64::from(divisor.value), self % u64::from(divisor.value))
    }

    #[inline(always)]
    unsafe fn split_bits(self, bits: u32) -> (Self, Self) {
        (self >> bits, self & ((1 << bits) - 1))
    }
}
