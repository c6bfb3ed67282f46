//! Hida families beside PARI. Name sections to choose them: `cargo bench --bench hida -- growth`.
//!
//! `peer` and `threads` run by default and take about a minute; the others take up to some
//! minutes each.

mod support;

use std::process::Command;

use hidadb::arith::CharacterOrbit;
use hidadb::hida::{Request, Space, estimate, hecke_primes};
use hidadb::padic::class_count;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use support::{Usage, fastest, hidadb, pari_curve, run, run_into, run_with, wanted};

/// The prime, the tame level, the weight class and the precision.
type Target = (u64, u64, u64, u32);

const ATLAS: &str = include_str!("../manifests/atlas.toml");
/// The spaces that `atlas` draws, and the turns that the two programs take on them.
const SAMPLE: usize = 200;
const TURNS: usize = 5;
/// How many targets `cliffs` draws, and the seconds that `plan` may expect of each.
const CLIFF_SAMPLE: usize = 80;
const CLIFF_SECONDS: std::ops::Range<f64> = 0.05..1.5;

fn block((p, level, weight, precision): Target) -> String {
    format!(
        "[[hida]]\np = {p}\nlevel = {level}\nweight_class = {weight}\nprecision = {precision}\n"
    )
}

/// With the default stages alone.
fn atlas_up_to(most: u64) -> String {
    atlas_targets(most).into_iter().map(block).collect()
}

fn best_run(manifest: &str, threads: usize) -> Usage {
    fastest(|| run(manifest, threads), |usage| usage.seconds)
}

/// What `plan` expects of a target with the default stages.
fn expected((p, level, weight, precision): Target) -> Usage {
    let space =
        Space::new(p, weight as i64, CharacterOrbit::trivial(level)).expect("a valid space");
    let mut request = Request::new(space, precision);
    request.hecke_primes = hecke_primes(p, 13);
    (request.q_terms, request.l_invariants, request.l_series) = (Some(30), true, vec![(0, 1)]);
    let cost = estimate(&request);
    Usage { seconds: cost.seconds, peak_megabytes: cost.bytes as f64 / 1048576.0 }
}

/// Our work beside PARI's on one curve, each with its prime and digits.
fn beside_pari<'a>(rows: impl IntoIterator<Item = (String, String, (&'a str, u64, u32))>) {
    println!(
        "| Our work, at (p, N, M) | hidadb | Memory | PARI's curve | PARI | Ratio |\n|{}",
        "---|".repeat(6)
    );
    for (name, manifest, (curve, p, digits)) in rows {
        let (ours, theirs) = (best_run(&manifest, 1), pari_curve(curve, p, digits));
        let (Usage { seconds, peak_megabytes }, ratio) = (ours, ours.seconds / theirs);
        println!(
            "| {name} | {seconds:.3} s | {peak_megabytes:.0} MB | {curve} | {theirs:.3} s | {ratio:.2} |"
        );
    }
}

fn spaces<const N: usize>(cases: [(&str, u64, u64, u32); N]) {
    beside_pari(cases.map(|(curve, p, level, digits)| {
        let name = format!("The space ({p}, {level}, {digits})");
        (name, block((p, level, 2, digits)), (curve, p, digits))
    }));
}

fn peer() {
    spaces([
        ("37a1", 5, 37, 10),
        ("11a1", 31, 11, 10),
        ("389a1", 5, 389, 10),
        ("11a1", 11, 1, 100),
    ]);
}

fn large() {
    spaces([("1171a1", 5, 1171, 10)]);
    beside_pari([("The space (2, 495, 10)".into(), block((2, 495, 2, 10)), ("389a1", 5, 10))]);
}

fn alone(level: u64, letter: &str) -> String {
    format!("{}families = \"{letter}\"\n", block((5, level, 2, 10)))
}

fn families() {
    beside_pari([("389a1", 389, "a"), ("5077a1", 5077, "e")].map(|(curve, level, letter)| {
        (format!("The family 5.{level}.2.a.{letter} alone"), alone(level, letter), (curve, 5, 10))
    }));
}

/// The first family at each level, on two threads.
fn family_growth() {
    println!("| Family | Time | Memory | Exponents since the row above |\n|{}", "---|".repeat(4));
    let mut last: Option<(f64, Usage)> = None;
    for level in [503, 1171, 2503, 5077, 20011] {
        let (size, usage) = (level as f64, run(&alone(level, "a"), 2));
        let exponents = last.replace((size, usage)).map(|(before, old)| {
            let [time, memory] =
                [usage.seconds / old.seconds, usage.peak_megabytes / old.peak_megabytes]
                    .map(|ratio| ratio.log(size / before));
            format!("{time:.1}, {memory:.1}")
        });
        let Usage { seconds, peak_megabytes } = usage;
        println!(
            "| 5.{level}.2.a.a | {seconds:.2} s | {peak_megabytes:.0} MB | {} |",
            exponents.unwrap_or_default()
        );
    }
}

fn threads() {
    println!("| Work | One thread | Two | Speed-up |\n|---|---|---|---|");
    for (name, manifest) in
        [("(5, 389, 10)", block((5, 389, 2, 10))), ("the atlas to Np = 50", atlas_up_to(50))]
    {
        let [one, two] = [1, 2].map(|threads| best_run(&manifest, threads).seconds);
        println!("| {name} | {one:.2} s | {two:.2} s | {:.2} |", one / two);
    }
}

fn growth() {
    let series: [(&str, Vec<(u64, Target)>); 3] = [
        ("N", [101, 211, 499, 1009].map(|level| (level, (5, level, 2, 10))).to_vec()),
        ("p", [101, 211, 499, 1009].map(|p| (p, (p, 1, 2, 10))).to_vec()),
        ("M", [10, 20, 50, 100].map(|digits| (digits.into(), (5, 37, 2, digits))).to_vec()),
    ];
    println!(
        "| Size | Time | Memory | Exponents since the row above | Planned |\n|---|---|---|---|---|"
    );
    for (name, targets) in series {
        let mut last: Option<(u64, Usage)> = None;
        for (size, target) in targets {
            let (usage, planned) = (best_run(&block(target), 1), expected(target));
            let exponents =
                last.replace((size, usage)).map_or(String::new(), |(smaller, before)| {
                    let exponent = |ratio: f64| ratio.log(size as f64 / smaller as f64);
                    let memory = exponent(usage.peak_megabytes / before.peak_megabytes);
                    format!("{:.1}, {memory:.1}", exponent(usage.seconds / before.seconds))
                });
            println!(
                "| {name} = {size} | {:.2} s | {:.0} MB | {exponents} | {:.2} s, {:.0} MB |",
                usage.seconds, usage.peak_megabytes, planned.seconds, planned.peak_megabytes
            );
        }
    }
}

fn atlas_targets(most: u64) -> Vec<Target> {
    let levels =
        |p: u64| (1..=most / p).filter(move |level| level % p != 0).map(move |level| (p, level));
    let weights = |(p, level)| (2..2 + class_count(p)).step_by(2).map(move |k| (p, level, k, 10));
    let primes = (2..100).filter(|&p| Space::new(p, 2, CharacterOrbit::trivial(1)).is_ok());
    primes.flat_map(levels).flat_map(weights).collect()
}

/// A run on two threads, and the gigabytes of its database.
fn table(manifest: &str) -> (Usage, f64) {
    let folder = tempfile::tempdir().expect("cannot make a folder");
    let database = folder.path().join("atlas.sqlite");
    let usage = run_into(manifest, 2, &database);
    (usage, database.metadata().expect("the database exists").len() as f64 / 1e9)
}

fn planned_seconds(targets: &[Target]) -> f64 {
    targets.iter().map(|&target| expected(target).seconds).sum::<f64>() / 2.0
}

fn slice() {
    let (targets, theirs) = (atlas_targets(200), pari_curve("389a1", 5, 10));
    let (Usage { seconds, peak_megabytes }, size) = table(&atlas_up_to(200));
    println!(
        "Np ≤ 200: {} spaces in {seconds:.1} s (planned {:.1} s), {peak_megabytes:.0} MB of memory, \
         {size:.3} GB on disk; {:.0} times PARI's {theirs:.2} s for 389a at 5",
        targets.len(),
        planned_seconds(&targets),
        seconds / theirs
    );
}

/// A sample of the atlas. The program that `HIDADB_PEER` names, if any, gets the same spaces with its
/// default stages.
fn atlas() {
    let all = atlas_targets(1000);
    let sample: Vec<_> = all.sample(&mut StdRng::seed_from_u64(1), SAMPLE).copied().collect();
    let extras = &ATLAS[ATLAS.find("\nbranches").expect("the atlas names its branches")..];
    let (mut ours, mut theirs) = (0.0, 0.0);
    for some in sample.chunks(SAMPLE / TURNS) {
        let manifest = |extras| some.iter().map(|&each| block(each) + extras).collect::<String>();
        ours += run(&manifest(extras), 2).seconds;
        if let Some(peer) = std::env::var_os("HIDADB_PEER") {
            let folder = tempfile::tempdir().expect("cannot make a folder");
            let database = folder.path().join("peer.sqlite");
            theirs += run_with(Command::new(peer), &manifest(""), 2, &database).seconds;
        }
    }
    let minutes = |seconds: f64| seconds * all.len() as f64 / SAMPLE as f64 / 60.0;
    println!("{SAMPLE} of {} spaces in {ours:.1} s; all: {:.0} minutes", all.len(), minutes(ours));
    if theirs > 0.0 {
        let ratio = ours / theirs;
        println!("The peer: {theirs:.1} s; all: {:.0} minutes; ratio {ratio:.2}", minutes(theirs));
    }
}

/// The label of a manifest's one target, and the seconds that `plan` expects of it.
fn planned(manifest: &str) -> (String, f64) {
    let folder = tempfile::tempdir().expect("cannot make a folder");
    std::fs::write(folder.path().join("pipeline.toml"), manifest).expect("cannot write");
    let output = hidadb().current_dir(&folder).args(["plan", "--json"]).output();
    let plan: serde_json::Value =
        serde_json::from_slice(&output.expect("cannot start").stdout).expect("plan writes JSON");
    let label = plan["targets"][0]["label"].as_str().expect("a target has a label");
    (label.to_owned(), plan["seconds"].as_f64().expect("a plan has seconds"))
}

/// A space in which congruences are likely: its p is small, its level has no prime above 17, and
/// half of the draws have a character.
fn congruent_space(random: &mut StdRng) -> Option<Space> {
    let p = *[2, 2, 2, 3, 3, 3, 5, 7].choose(random)?;
    let has_character = random.random_bool(0.5);
    let level: u64 = random.random_range(5..if has_character { 120 } else { 1000 });
    let orbit = match has_character {
        true => CharacterOrbit::all(level).choose(random)?.clone(),
        false => CharacterOrbit::trivial(level),
    };
    let is_smooth = (18..=level).all(|n| !level.is_multiple_of(n) || (2..18).any(|d| n % d == 0));
    let weight = random.random_range(2..2 + class_count(p));
    Space::new(p, weight as i64, orbit).ok().filter(|_| is_smooth)
}

fn cliffs() {
    let manifest = |space: &Space, precision: u32| {
        let (level, letters) = (space.level(), space.orbit().letters());
        block((space.p(), level, space.weight_class(), precision))
            + &format!("character = \"{level}.{letters}\"\n")
    };
    let random = &mut StdRng::seed_from_u64(1);
    let draw = || Some((congruent_space(random)?, *[1, 2, 3, 4, 6, 10].choose(random)?));
    let is_brief = |(space, precision): &(Space, u32)| {
        CLIFF_SECONDS.contains(&planned(&manifest(space, *precision)).1)
    };
    let sample = std::iter::repeat_with(draw).flatten().filter(is_brief).take(CLIFF_SAMPLE);
    // Ten weights decide a status in the first, and the second has many Eisenstein families.
    let hard = [(2, 51, "i", 1), (3, 1225, "a", 4)].map(|(p, level, letters, precision)| {
        let orbit = CharacterOrbit::from_letters(level, letters).expect("an orbit");
        (Space::new(p, 2, orbit).expect("a valid space"), precision)
    });
    println!(
        "| Space | M | Planned | Time | Ratio | Within 3 × planned + 1 s |\n|---|---|---|---|---|---|"
    );
    let (mut ratios, mut beyond) = (Vec::new(), 0);
    for (space, precision) in hard.into_iter().chain(sample) {
        let manifest = manifest(&space, precision);
        let ((label, expected), seconds) = (planned(&manifest), run(&manifest, 1).seconds);
        let (ratio, is_within) = (seconds / expected, seconds <= 3.0 * expected + 1.0);
        let verdict = if is_within { "yes" } else { "NO" };
        println!(
            "| {label} | {precision} | {expected:.2} s | {seconds:.2} s | {ratio:.1} | {verdict} |"
        );
        ratios.push(ratio);
        beyond += usize::from(!is_within);
    }
    ratios.sort_by(f64::total_cmp);
    let [least, median, most] = [0, ratios.len() / 2, ratios.len() - 1].map(|at| ratios[at]);
    println!(
        "\n{beyond} of {} targets are beyond the limit. The ratios run from {least:.1} to {most:.1}, \
         with the median {median:.1}.",
        ratios.len()
    );
}

fn main() {
    type Section = (&'static str, bool, fn());
    let sections: [Section; 9] = [
        ("peer", true, peer),
        ("threads", true, threads),
        ("families", false, families),
        ("family_growth", false, family_growth),
        ("large", false, large),
        ("cliffs", false, cliffs),
        ("growth", false, growth),
        ("slice", false, slice),
        ("atlas", false, atlas),
    ];
    for (name, _, section) in
        sections.into_iter().filter(|(name, default, _)| wanted(name, *default))
    {
        println!("\n## {name}\n");
        section();
    }
}
