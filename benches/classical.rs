//! The polynomial of T_2, on one thread, beside PARI and Sage.
//!
//! `HIDADB_SAGE_PYTHON` names a Python that has Sage; `docs/performance.md` says how to make one.
//! The sections `large` and `maeda` run only when they are named.

mod support;

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use hidadb::arith::CharacterOrbit;
use hidadb::classical::Space;
use support::{Usage, fastest, run, wanted};

fn ours(level: u64, weight: &str, rest: &str) -> Usage {
    let manifest = format!("[[classical]]\nlevel = {level}\nweight = \"{weight}\"\n{rest}\n");
    fastest(|| run(&manifest, 1), |usage| usage.seconds)
}

/// All three parts, without the program's start and its database, as the peers are timed.
fn library_seconds(level: u64, weight: u32) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("no thread");
    let trial = || {
        let start = Instant::now();
        let space = Space::new(CharacterOrbit::trivial(level), weight).expect("a valid space");
        black_box(space.hecke_polynomials(2, &|| false).expect("the computation failed"));
        start.elapsed().as_secs_f64()
    };
    pool.install(|| fastest(trial, |&seconds| seconds))
}

/// Above level one the peers take all symbols of one sign: their cuspidal subspaces are slower.
fn pari_seconds(level: u64, weight: u32) -> Option<f64> {
    Some(support::pari_seconds(&match level {
        1 => format!("charpoly(mfheckemat(mfinit([1, {weight}], 1), 2))"),
        _ => format!("charpoly(mshecke(msinit({level}, {weight}, 1), 2))"),
    }))
}

fn sage_seconds(level: u64, weight: u32) -> Option<f64> {
    let work = match level {
        1 => format!("CuspForms(1, {weight}).hecke_matrix(2)"),
        _ => format!("ModularSymbols({level}, {weight}, sign=1).hecke_matrix(2)"),
    };
    let script = format!(
        "from sage.all__sagemath_schemes import *\nfrom time import perf_counter\n\
         start = perf_counter()\n{work}.charpoly()\nprint(perf_counter() - start)"
    );
    let mut python = Command::new(std::env::var_os("HIDADB_SAGE_PYTHON")?);
    let output =
        python.args(["-c", &script]).env("OMP_NUM_THREADS", "1").output().expect("no Python");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8_lossy(&output.stdout).trim().parse().expect("Sage prints seconds"))
}

fn beside(peer: &str, peer_seconds: fn(u64, u32) -> Option<f64>, level_one_weight: u32) {
    println!("\n| Level | Weight | Library | Whole run | Memory | {peer} | Ratio to the library |");
    println!("|---|---|---|---|---|---|---|");
    for (level, weight) in [(1, level_one_weight), (389, 4), (5077, 2)] {
        let Usage { seconds, peak_megabytes } =
            ours(level, &weight.to_string(), "primes = [2]\nnewforms = false");
        let library = library_seconds(level, weight);
        let theirs = peer_seconds(level, weight).map_or("not installed | ".to_owned(), |theirs| {
            format!("{theirs:.2} s | {:.0}", theirs / library)
        });
        let own = format!("{library:.3} s | {seconds:.3} s | {peak_megabytes:.0} MB");
        println!("| {level} | {weight} | {own} | {theirs} |");
    }
}

fn alone(what: &str, level: u64, weight: &str, rest: &str) {
    let Usage { seconds, peak_megabytes } = ours(level, weight, rest);
    println!("| {what} | {seconds:.2} s | {peak_megabytes:.0} MB |");
}

fn main() {
    if wanted("pari", true) {
        beside("PARI", pari_seconds, 500);
    }
    if wanted("sage", true) {
        beside("Sage", sage_seconds, 1000);
    }
    if wanted("large", false) {
        println!();
        alone("T_59 in level 1, weight 886", 1, "886", "primes = [59]\nnewforms = false");
        alone("The newforms of 5077.2.a", 5077, "2", "primes = []");
        alone("T_2, T_3 and the newforms of 97.2, all characters", 97, "2", "character = \"all\"");
        alone(
            "10,000 traces for each newform of 389.2.a",
            389,
            "2",
            "primes = []\nq_terms = 10000",
        );
    }
    if wanted("maeda", false) {
        alone("Maeda's conjecture to weight 3000", 1, "2..3000", "primes = []\nnewforms = false");
    }
}
