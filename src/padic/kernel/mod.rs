//! Vector kernels on residues modulo p^P: the matrix product and entrywise arithmetic.
//!
//! Each kernel is written once, over [`lanes::Lanes`], and compiled for each instruction set.
//! The safe entry points check every shape, so the pointer loops stay inside their blocks.

mod block;
#[cfg(target_arch = "x86_64")]
mod bytes;
mod entrywise;
mod lanes;
mod narrow;
mod product;
mod reduction;
mod rows;
mod staircase;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

pub(crate) use block::{Block, BlockMut};
pub(crate) use entrywise::{add_into, append_sums, divide_words, products};
pub(crate) use product::Product;
pub(crate) use rows::{Places, Row, Rows};
pub(crate) use staircase::Staircase;

/// The vector instructions that a kernel runs on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    Portable,
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Those that this processor has, the fastest last.
    pub fn available() -> Vec<Self> {
        [Self::Portable, Self::Avx2, Self::Avx512].into_iter().filter(|set| set.exists()).collect()
    }

    /// The fastest one, or the one that `HIDADB_KERNEL` names if the processor has it.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let (available, wanted) = (Self::available(), std::env::var("HIDADB_KERNEL"));
            let is_named = |set: &&Self| {
                wanted.as_ref().is_ok_and(|name| name.eq_ignore_ascii_case(&format!("{set:?}")))
            };
            *available.iter().find(is_named).or(available.last()).unwrap_or(&Self::Portable)
        })
    }

    fn exists(self) -> bool {
        match self {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512vl")
            }
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        }
    }

    /// # Safety
    /// The task's blocks must have the shapes that it assumes.
    unsafe fn run(self, task: impl Task) {
        assert!(self.exists(), "this processor lacks {self:?}");
        // SAFETY: the instructions exist, and the caller vouches for the shapes.
        unsafe {
            match self {
                #[cfg(target_arch = "x86_64")]
                Self::Avx2 => x86::run_avx2(task),
                #[cfg(target_arch = "x86_64")]
                Self::Avx512 => x86::run_avx512(task),
                _ => task.run::<u64>(),
            }
        }
    }
}

/// A loop to compile for each instruction set. Everything that `run` calls must be
/// `#[inline(always)]`, or it is compiled without the vector instructions.
trait Task {
    /// # Safety
    /// The processor must have the instructions of `V`, and the shapes must have been checked.
    unsafe fn run<V: lanes::Lanes>(self);
}
