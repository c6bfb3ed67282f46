//! Overconvergent forms beside Sage, and triple products beside the paper's times. Name sections to
//! choose them: `cargo bench --bench overconvergent -- series`.
//!
//! `series` needs `HIDADB_SAGE_PYTHON`, a Python that has Sage or `passagemath-schemes`, and takes
//! about a minute. `paper` takes about two.

mod support;

use std::process::Command;
use std::time::Instant;

use hidadb::arith::CharacterOrbit;
use hidadb::overconvergent::{Disc, fredholm_series};
use support::{fastest, run, wanted};

/// The prime, the tame level, the weight and the precision.
const SERIES: [(u64, u64, i64, u32); 4] =
    [(5, 1, 12, 100), (59, 1, 3438, 6), (5, 11, 2, 10), (7, 5, 4, 20)];

/// The example, the prime, the outer and the middle form, and the precision.
const EXAMPLES: [(&str, u64, &str, &str, u32); 10] = [
    ("3.1", 5, "57.2.a.c", "57.2.a.a", 30),
    ("3.1", 5, "57.2.a.b", "57.2.a.a", 30),
    ("3.2", 7, "53.4.a.a", "53.2.a.a", 30),
    ("3.2", 5, "57.4.a.a", "57.2.a.a", 31),
    ("3.3", 11, "43.3.b.a", "43.2.a.a", 30),
    ("3.3", 11, "43.5.b.a", "43.2.a.a", 30),
    ("3.4", 7, "11.2.a.a", "77.2.a.a", 31),
    ("3.5", 7, "469.2.a.a", "469.2.a.b", 30),
    ("3.5", 7, "469.2.a.b", "469.2.a.a", 30),
    ("3.6", 89, "89.2.a.b", "89.2.a.a", 20),
];
/// What the paper reports for its largest example, in Magma.
const PAPER_SECONDS: f64 = 19_000.0;

/// The time of `hecke_series` in a fresh process, without the imports, and its coefficients.
fn sage(python: &str, (p, level, weight, precision): (u64, u64, i64, u32)) -> (f64, String) {
    let script = format!(
        "import time\n\
         try:\n from sage.all import ZZ\n\
         except ImportError:\n from sage.all__sagemath_schemes import ZZ\n\
         from sage.modular.overconvergent.hecke_series import hecke_series\n\
         start = time.perf_counter()\n\
         series = hecke_series(ZZ({p}), ZZ({level}), ZZ({weight}), ZZ({precision}))\n\
         print(time.perf_counter() - start, series.list())"
    );
    let output = Command::new(python).args(["-c", &script]).env("OMP_NUM_THREADS", "1").output();
    let output = output.expect("cannot start HIDADB_SAGE_PYTHON");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8_lossy(&output.stdout);
    let (seconds, series) = text.trim().split_once(' ').expect("Sage prints a time and a list");
    (seconds.parse().expect("a time"), series.into())
}

fn series() {
    let python = std::env::var("HIDADB_SAGE_PYTHON").ok();
    println!("| p, N, k, M | `hidadb run` | `fredholm_series` | `hecke_series` | Ratio |");
    println!("|{}", "---|".repeat(5));
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    for case @ (p, level, weight, precision) in SERIES {
        let manifest = format!(
            "[[overconvergent]]\np = {p}\nlevel = {level}\nweight = {weight}\nprecision = {precision}\n"
        );
        let whole = fastest(|| run(&manifest, 1), |usage| usage.seconds).seconds;
        // One call alone, since a second would find the tables of its transforms ready.
        let start = Instant::now();
        let disc = Disc::new(p, weight, CharacterOrbit::trivial(level)).expect("a valid disc");
        let found = one_thread.install(|| fredholm_series(&disc, weight, precision, &|| false));
        let (ours, found) = (start.elapsed().as_secs_f64(), found.expect("it is computed"));
        print!(
            "| {p}, {level}, {weight}, {precision} | {:.0} ms | {:.1} ms |",
            1e3 * whole,
            1e3 * ours
        );
        let Some(python) = &python else {
            println!(" set HIDADB_SAGE_PYTHON | |");
            continue;
        };
        let (theirs, expected) = fastest(|| sage(python, case), |trial| trial.0);
        assert_eq!(format!("{:?}", found.coefficients), expected, "Sage has another series");
        println!(" {theirs:.2} s | 1/{:.0} |", theirs / ours);
    }
}

fn paper() {
    println!(
        "| Example | p | f = h | g | Digits | Time | Of 19,000 s | Memory |\n|{}",
        "---|".repeat(8)
    );
    for (example, p, f, g, precision) in EXAMPLES {
        let manifest = format!(
            "[[triple_product]]\np = {p}\nforms = {:?}\nprecision = {precision}\n",
            [f, g, f]
        );
        let usage = run(&manifest, 1);
        println!(
            "| {example} | {p} | {f} | {g} | {precision} | {:.1} s | 1/{:.0} | {:.0} MB |",
            usage.seconds,
            PAPER_SECONDS / usage.seconds,
            usage.peak_megabytes,
        );
    }
}

fn main() {
    for (name, section) in [("series", series as fn()), ("paper", paper)] {
        if wanted(name, true) {
            section();
        }
    }
}
