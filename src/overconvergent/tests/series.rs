//! Fredholm series, their slopes and their families.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::{NEVER, ORACLE, disc};
use crate::arith::{CharacterOrbit, gamma0_index};
use crate::flint::Integer;
use crate::overconvergent::{Disc, checkpoint, fredholm_family, fredholm_series};
use crate::padic::Slope;
use crate::pari::gp;
use crate::work::{Error, Observer};

fn all_discs(primes: &[u64], last_level: u64) -> Vec<Disc> {
    let mut discs = Vec::new();
    for orbit in (1..=last_level).flat_map(CharacterOrbit::all) {
        for &p in primes {
            let classes = 0..(p as i64 - 1).max(2);
            discs.extend(classes.filter_map(|weight| Disc::new(p, weight, orbit.clone()).ok()));
        }
    }
    discs
}

fn sample(count: usize, seed: u64) -> Vec<Disc> {
    all_discs(&[2, 3, 5, 7], 13).sample(&mut StdRng::seed_from_u64(seed), count).cloned().collect()
}

fn weight_from(disc: &Disc, least: i64) -> i64 {
    (least..).find(|&weight| disc.contains(weight)).unwrap()
}

fn each(slopes: &[(Slope, usize)]) -> Vec<String> {
    slopes.iter().flat_map(|&(slope, count)| vec![slope.to_string(); count]).collect()
}

fn compare_with_pari(discs: &[Disc], precision: u32) {
    let weight =
        |(disc, at): (&Disc, i64)| weight_from(disc, 2 * i64::from(precision) + 2 + at % 6);
    let weights: Vec<_> = discs.iter().zip(0..).map(weight).collect();
    let calls = discs.iter().zip(&weights).map(|(disc, weight)| {
        let (p, level, conrey) = (disc.p(), disc.level(), disc.orbit().character().conrey_index());
        format!(
            "hecke = reversed({p}, {level}, {conrey}, {weight}); \
             print(fredholm(hecke, {p}, {precision})); print(slopes(hecke, {p}, {weight}))\n"
        )
    });
    let lines = gp(&format!("{ORACLE}\n{}", calls.collect::<String>()));
    assert_eq!(lines.len(), 2 * discs.len());
    for ((disc, &weight), expected) in discs.iter().zip(&weights).zip(lines.chunks(2)) {
        let name = format!("{} in weight {weight}", disc.label());
        let series = fredholm_series(disc, weight, precision, NEVER).expect(&name);
        assert_eq!(format!("{:?}", series.coefficients), expected[0], "{name}");
        let proved = series.polygon(disc).proved;
        let classical: Vec<_> =
            expected[1].trim_matches(['[', ']']).split_terminator(", ").collect();
        let proved = each(&proved);
        assert_eq!(proved, classical[..proved.len()], "{name}");
        // The multiplicities are full, and slope 0 is always proved.
        let last = proved.last().map_or("0", String::as_str);
        assert!(!classical[proved.len()..].contains(&last), "{name}");
    }
}

#[test]
fn series_and_slopes_are_those_of_classical_forms_of_high_weight() {
    let ramified =
        [disc(2, 5, 1, "c"), disc(3, 7, 0, "c"), disc(5, 11, 2, "c"), disc(2, 7, 1, "d")];
    compare_with_pari(&[sample(30, 1), ramified.into()].concat(), 5);
    compare_with_pari(&all_discs(&[2, 3, 13, 37], 1), 20);
}

#[test]
#[ignore = "some minutes of PARI"]
fn so_are_those_of_every_small_disc() {
    for (mut discs, precision) in
        [(all_discs(&[2, 3, 5, 7, 11], 21), 4), (all_discs(&[2, 3, 5], 10), 14)]
    {
        // PARI's time grows steeply with the dimension over Q.
        discs.retain(|disc| disc.orbit().size() * gamma0_index(disc.level()) <= 48);
        discs.par_chunks(6).for_each(|some| compare_with_pari(some, precision));
        println!("{} discs agree to {precision} digits", discs.len());
    }
}

#[test]
fn the_family_passes_through_weights_that_are_one_negative_and_huge() {
    for disc in sample(12, 2) {
        let family = fredholm_family(&disc, 4, &|| false).unwrap();
        for least in [i64::MIN, -7, 0, 1, i64::MAX - 10] {
            let weight = weight_from(&disc, least);
            let series = fredholm_series(&disc, weight, 4, NEVER);
            assert_eq!(series, Ok(family.at_weight(weight)), "{}", disc.label());
        }
    }
}

#[test]
fn more_digits_keep_the_series_and_its_proved_slopes() {
    for disc in sample(12, 3) {
        let weight = weight_from(&disc, -1);
        let fine = fredholm_series(&disc, weight, 12, NEVER).unwrap();
        for precision in [1, 2, 7] {
            let coarse = fredholm_series(&disc, weight, precision, NEVER).unwrap();
            assert_eq!(coarse, fine.truncated(&disc, precision), "{}", disc.label());
            assert!(fine.polygon(&disc).proved.starts_with(&coarse.polygon(&disc).proved));
        }
    }
}

#[test]
fn the_two_adic_slopes_in_weight_zero_are_buzzard_and_calegaris() {
    let disc = disc(2, 1, 0, "a");
    let slopes = each(&fredholm_series(&disc, 0, 300, NEVER).unwrap().polygon(&disc).proved);
    // 1 + 2 v((3n)! / n!), where v(n!) = n − (the ones of n in binary).
    let factorial = |n: u32| n - n.count_ones();
    let cuspidal = (1..).map(|n| 1 + 2 * (factorial(3 * n) - factorial(n)));
    let expected = [0].into_iter().chain(cuspidal).map(|slope| slope.to_string());
    assert!(slopes.len() >= 8, "{slopes:?}");
    assert_eq!(slopes, expected.take(slopes.len()).collect::<Vec<_>>());
}

#[test]
fn the_two_adic_halo_is_buzzard_and_kilfords() {
    let disc = disc(2, 1, 0, "a");
    let family = fredholm_family(&disc, 30, &|| false).unwrap();
    // For 0 < v(W) < 3 the slopes are 0, v, 2v, …, each once.
    for (polygon, tenths) in family.halo(&disc, &[1, 7, 15, 29], 10).iter().zip([1, 7, 15, 29]) {
        assert!(polygon.proved.len() >= 2, "{polygon:?}");
        for (side, n) in polygon.proved.iter().chain(&polygon.tentative[..1]).zip(0..) {
            assert_eq!(*side, (Slope::new(n * tenths, 10), 1));
        }
    }
}

#[test]
fn a_family_resumes_from_the_weights_that_were_finished() {
    struct Notebook(Mutex<BTreeMap<String, Vec<u8>>>, usize, AtomicUsize);
    impl Observer for Notebook {
        fn should_stop(&self) -> bool {
            self.0.lock().unwrap().len() >= self.1
        }
        fn wants_checkpoints(&self) -> bool {
            true
        }
        fn save_checkpoint(&self, key: &str, bytes: Vec<u8>) {
            self.2.fetch_add(1, Ordering::Relaxed);
            self.0.lock().unwrap().insert(key.into(), bytes);
        }
        fn load_checkpoint(&self, key: &str) -> Option<Vec<u8>> {
            self.0.lock().unwrap().get(key).cloned()
        }
    }
    let (disc, mut notebook) = (disc(5, 3, 2, "a"), Notebook(Mutex::default(), 3, 0.into()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(pool.install(|| fredholm_family(&disc, 8, &notebook)), Err(Error::Stopped));
    notebook.1 = usize::MAX;
    let expected = fredholm_family(&disc, 8, &|| false);
    assert_eq!(fredholm_family(&disc, 8, &notebook), expected);
    assert_eq!(*notebook.2.get_mut(), 8);

    // Damaged bytes are computed again. A wrong series under a good seal fails to interpolate.
    notebook.0.get_mut().unwrap().get_mut("18").unwrap()[6] ^= 1;
    assert_eq!(fredholm_family(&disc, 8, &notebook), expected);
    assert_eq!(*notebook.2.get_mut(), 9);
    let mut series = checkpoint::load(&notebook, &disc, 18).unwrap();
    series.coefficients[2] += &Integer::power(5, 3);
    checkpoint::save(&notebook, &disc, &series);
    assert!(matches!(fredholm_family(&disc, 8, &notebook), Err(Error::Check(_))));
}
