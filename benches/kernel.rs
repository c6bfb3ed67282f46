//! Our matrix product beside FLINT's, on the shapes and moduli of the ordinary basis.

use std::ffi::{CString, c_int};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use flint3_sys as flint;
use hidadb::flint::Integer;
use hidadb::padic::{Matrix, Ring};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

/// Prime powers of 25, 50, 64, 128 and 400 bits, to within a bit or two.
const MODULI: [(u64, u32); 5] = [(5, 11), (31, 10), (83, 10), (11, 37), (11, 115)];

const SHAPES: [(&str, [usize; 3]); 3] = [
    ("a block of U_p", [4, 400, 40]),
    ("a change of basis", [200, 80, 80]),
    ("a block, rank 2", [4, 400, 2]),
];

unsafe extern "C" {
    /// It links, but the bindings leave it out.
    fn gr_ctx_init_mpn_mod(
        context: *mut flint::gr_ctx_struct,
        modulus: *const flint::fmpz,
    ) -> c_int;
}

/// The time of one call, from the best of several batches.
fn seconds(mut call: impl FnMut()) -> f64 {
    let mut batch = |count: u32| {
        let start = Instant::now();
        (0..count).for_each(|_| call());
        start.elapsed().as_secs_f64() / f64::from(count)
    };
    let count = (0.01 / batch(2)).ceil() as u32;
    (0..5).map(|_| batch(count)).fold(f64::INFINITY, f64::min)
}

/// The faster of FLINT's `fmpz_mod` and its `nmod` or `mpn_mod`. The few matrices are not freed.
fn flint_seconds(left: &Matrix, right: &Matrix) -> f64 {
    // SAFETY: every FLINT value is initialised before its use, and every index is in range.
    unsafe {
        let big = |value: &Integer| {
            let (mut big, text) = (0, CString::new(value.to_string()).expect("digits"));
            flint::fmpz_set_str(&mut big, text.as_ptr(), 10);
            big
        };
        let modulus = big(&left.ring().modulus());
        let mut contexts: [flint::gr_ctx_struct; 2] = Default::default();
        flint::gr_ctx_init_fmpz_mod(&mut contexts[0], &modulus);
        if flint::fmpz_abs_fits_ui(&modulus) != 0 {
            flint::gr_ctx_init_nmod(&mut contexts[1], flint::fmpz_get_ui(&modulus));
        } else {
            assert_eq!(gr_ctx_init_mpn_mod(&mut contexts[1], &modulus), 0);
        }
        let time = |context: &mut flint::gr_ctx_struct| {
            let [a, b, mut product] = [left, right, &left.mul(right)].map(|ours| {
                let mut theirs = flint::gr_mat_struct::default();
                flint::gr_mat_init(&mut theirs, ours.rows() as i64, ours.cols() as i64, context);
                for (at, entry) in ours.entries().iter().enumerate() {
                    let (row, col) = ((at / ours.cols()) as i64, (at % ours.cols()) as i64);
                    let place = flint::gr_mat_entry_ptr(&mut theirs, row, col, context);
                    assert_eq!(flint::gr_set_fmpz(place, &big(entry), context), 0);
                }
                theirs
            });
            let mut ours = flint::gr_mat_struct::default();
            assert_eq!(flint::gr_mat_init_set(&mut ours, &product, context), 0);
            let time = seconds(|| assert_eq!(flint::gr_mat_mul(&mut product, &a, &b, context), 0));
            assert_eq!(flint::gr_mat_equal(&product, &ours, context), flint::truth_t_T_TRUE);
            time
        };
        contexts.iter_mut().map(time).fold(f64::INFINITY, f64::min)
    }
}

/// The most 32-bit products that the core makes in a second, with nothing else to do. `None`
/// where it lacks the instructions.
#[cfg(target_arch = "x86_64")]
fn peak_rate(kernel: &str) -> Option<f64> {
    use std::arch::asm;
    const ROUNDS: usize = 100_000;
    macro_rules! rate {
        ($lanes:expr, $instruction:literal) => {{
            // SAFETY: the caller has the instructions, and only clobbered registers are written.
            let round = || unsafe { asm!(".rept 32", $instruction, ".endr", clobber_abi("C")) };
            (32 * $lanes * ROUNDS) as f64 / seconds(|| (0..ROUNDS).for_each(|_| round()))
        }};
    }
    match kernel {
        "avx2" if is_x86_feature_detected!("avx2") => Some(rate!(4, "vpmuludq ymm0, ymm1, ymm2")),
        "avx512" if is_x86_feature_detected!("avx512dq") => {
            Some(rate!(8, "vpmuludq zmm0, zmm1, zmm2"))
        }
        _ => None,
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn peak_rate(_: &str) -> Option<f64> {
    None
}

fn table(kernel: &str) {
    let (rng, peak) = (&mut StdRng::seed_from_u64(1), peak_rate(kernel));
    println!("Speed over FLINT's, and share of the peak rate {peak:?}, on {kernel}\n");
    println!(
        "| Bits | {} |\n|---|---|---|---|",
        SHAPES.map(|(name, shape)| format!("{name}, {shape:?}")).join(" | ")
    );
    for ring in MODULI.map(|(p, digits)| Ring::new(p, digits)) {
        let limbs = ring.precision().div_ceil((1_u64 << 29).ilog(ring.p())) as usize;
        let cells = SHAPES.map(|(_, [rows, inner, cols])| {
            let mut entry = |_, _| Integer::from(rng.random::<u64>()).pow(8);
            let left = Matrix::from_fn(ring, rows, inner, &mut entry);
            let right = Matrix::from_fn(ring, inner, cols, &mut entry);
            let ours = seconds(|| drop(black_box(left.mul(&right))));
            let rate = (rows * inner * cols * limbs * (limbs + 1) / 2) as f64 / ours;
            let share = peak.map(|peak| format!(", {:.0}%", 100.0 * rate / peak));
            format!("{:.1}×{}", flint_seconds(&left, &right) / ours, share.unwrap_or_default())
        });
        let bits = f64::from(ring.precision()) * (ring.p() as f64).log2();
        println!("| {bits:.1} | {} |", cells.join(" | "));
    }
}

/// Products modulo a small prime, in the shapes of an elimination.
fn small_primes() {
    let rng = &mut StdRng::seed_from_u64(2);
    println!("\n| p | Shape | Billions of products a second | Over FLINT |\n|---|---|---|---|");
    for (p, [rows, inner, cols]) in
        [2, 5].into_iter().flat_map(|p| [(p, [128, 256, 4000]), (p, [1000; 3])])
    {
        let mut draw = |rows, cols| {
            Matrix::from_fn(Ring::new(p, 1), rows, cols, |_, _| rng.random::<u32>().into())
        };
        let (left, right) = (draw(rows, inner), draw(inner, cols));
        let ours = seconds(|| drop(black_box(left.mul(&right))));
        let (rate, ratio) =
            ((rows * inner * cols) as f64 / ours / 1e9, flint_seconds(&left, &right) / ours);
        println!("| {p} | {rows} × {inner} × {cols} | {rate:.0} | {ratio:.1}× |");
    }
}

/// A process chooses its kernel once, so each gets a process.
fn main() {
    if let Ok(kernel) = std::env::var("HIDADB_KERNEL") {
        table(&kernel);
        return small_primes();
    }
    let kernels = ["avx512", "avx2"].into_iter().filter(|kernel| peak_rate(kernel).is_some());
    for kernel in kernels.chain(["portable"]).take(2) {
        let mut child = Command::new(std::env::current_exe().expect("the benchmark has a path"));
        assert!(child.env("HIDADB_KERNEL", kernel).status().is_ok_and(|status| status.success()));
    }
}
