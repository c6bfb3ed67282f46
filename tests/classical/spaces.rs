//! Dimensions, polynomials and newform traces.

use hidadb::classical::{Part, Space};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use crate::{NEVER, pari, space, spaces_up_to};

const TRACES: usize = 100;

fn assert_agrees_with_pari(space: &Space) {
    let (label, primes) = (space.to_string(), [2, 3, 5, 7]);
    let ours = primes.map(|ell| space.hecke_polynomials(ell, NEVER).expect(&label));
    let expected = pari::rows("polynomials", space, &format!("{primes:?}"));
    assert_eq!(expected.len(), 3 * primes.len());
    for (part, expected) in Part::ALL.into_iter().zip(expected.chunks(primes.len())) {
        assert_eq!(space.rational_dimension(part), expected[0].len() - 1, "{space} {part:?}");
        for ((ell, ours), expected) in primes.iter().zip(&ours).zip(expected) {
            assert_eq!(ours.on(part).coefficients(), expected, "{space} {part:?} T_{ell}");
        }
    }
    let forms = space.newforms(TRACES, NEVER).expect(&label);
    let traces: Vec<_> = forms.iter().map(|form| form.traces().to_vec()).collect();
    assert_eq!(traces, pari::rows("newforms", space, &TRACES.to_string()), "{space}");
}

#[test]
fn a_slice_of_the_sweep_agrees_with_pari() {
    let all = spaces_up_to(400);
    let quick: Vec<_> = all.iter().filter(|space| space.degree() <= 12).collect();
    quick
        .sample(&mut StdRng::seed_from_u64(6), 40)
        .for_each(|space| assert_agrees_with_pari(space));
}

#[test]
#[ignore = "some minutes of PARI"]
fn the_sweep_agrees_with_pari() {
    let all = spaces_up_to(400);
    all.iter().for_each(assert_agrees_with_pari);
    println!("{} spaces agree", all.len());
}

#[test]
fn spaces_where_other_systems_have_erred_agree_with_pari() {
    for (level, weight, index) in [(63, 2, 1), (130, 2, 47), (20, 3, 13), (81, 2, 1), (144, 2, 1)] {
        assert_agrees_with_pari(&space(level, weight, index));
    }
}
