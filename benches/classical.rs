//! The polynomial of T_2 on cusp forms, on one thread, beside PARI and Sage.
//!
//! `HIDADB_SAGE_PYTHON` names a Python that has Sage; `docs/classical.md` says how to make one.
//! The sections `large` and `maeda` run only when they are named.

mod support;

use std::process::Command;

use support::{Usage, fastest, run, wanted};

fn ours(level: u64, weight: &str, rest: &str) -> Usage {
    let manifest = format!("[[classical]]\nlevel = {level}\nweight = \"{weight}\"\n{rest}\n");
    fastest(|| run(&manifest, 1), |usage| usage.seconds)
}

fn pari_seconds(level: u64, weight: u32) -> Option<f64> {
    Some(support::pari_seconds(&format!("charpoly(mfheckemat(mfinit([{level}, {weight}], 1), 2))")))
}

/// Without Sage's start. Each space takes Sage's faster route: Miller's basis in level one, and
/// otherwise the symbols of one sign.
fn sage_seconds(level: u64, weight: u32) -> Option<f64> {
    let work = match level {
        1 => format!("CuspForms(1, {weight}).hecke_matrix(2)"),
        _ => {
            format!("ModularSymbols({level}, {weight}, sign=1).cuspidal_subspace().hecke_matrix(2)")
        }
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

fn beside(peer: &str, peer_seconds: fn(u64, u32) -> Option<f64>, level_one_weight: u32, goal: u32) {
    println!("\n| Level | Weight | hidadb | Memory | {peer} | Ratio (goal {goal}) |");
    println!("|---|---|---|---|---|---|");
    for (level, weight) in [(1, level_one_weight), (389, 4), (5077, 2)] {
        let Usage { seconds, peak_megabytes } =
            ours(level, &weight.to_string(), "primes = [2]\nnewforms = false");
        let theirs = peer_seconds(level, weight).map_or("not installed | ".to_owned(), |theirs| {
            format!("{theirs:.2} s | {:.0}", theirs / seconds)
        });
        println!("| {level} | {weight} | {seconds:.3} s | {peak_megabytes:.0} MB | {theirs} |");
    }
}

fn alone(what: &str, level: u64, weight: &str, rest: &str) {
    let Usage { seconds, peak_megabytes } = ours(level, weight, rest);
    println!("| {what} | {seconds:.2} s | {peak_megabytes:.0} MB |");
}

fn main() {
    if wanted("pari", true) {
        beside("PARI", pari_seconds, 500, 20);
    }
    if wanted("sage", true) {
        beside("Sage", sage_seconds, 1000, 2);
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
