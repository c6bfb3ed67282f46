//! What all weights and characters of one prime and tame level share.

use std::sync::{Arc, Mutex, PoisonError};

use crate::symbols::{Domain, Gl2, Term, hecke_matrices};

/// How many levels are remembered, and the most terms that one of those may have.
const REMEMBERED_LEVELS: usize = 16;
const REMEMBERED_TERMS: usize = 100_000;

/// The domain of Γ_0(Np), and the terms of the operators that the ordinary basis needs.
pub(super) struct Level {
    pub(super) p: u64,
    pub(super) tame: u64,
    pub(super) domain: Domain,
    /// For each generator.
    pub(super) up: Vec<Vec<Term>>,
    pub(super) mirror: Vec<Vec<Term>>,
    /// For each loop of the domain.
    pub(super) relations: Vec<Vec<Term>>,
}

impl Level {
    /// The level, from a recent space if one had it.
    pub(super) fn shared(p: u64, tame: u64) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Level>>> = Mutex::new(Vec::new());
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent().iter().find(|level| (level.p, level.tame) == (p, tame)).cloned();
        known.unwrap_or_else(|| {
            let level = Arc::new(Self::new(p, tame));
            if level.up.iter().map(Vec::len).sum::<usize>() <= REMEMBERED_TERMS {
                let mut recent = recent();
                recent.insert(0, level.clone());
                recent.truncate(REMEMBERED_LEVELS);
            }
            level
        })
    }

    fn new(p: u64, tame: u64) -> Self {
        let domain = Domain::new(tame * p);
        let on_generators = |matrices: &[Gl2]| {
            domain.generators().iter().map(|&path| domain.terms(path, matrices)).collect()
        };
        let (up, mirror) = (on_generators(&hecke_matrices(p, p)), on_generators(&[Gl2::MIRROR]));
        let around = |paths: &Vec<Gl2>| {
            paths.iter().flat_map(|&path| domain.terms(path, &[Gl2::IDENTITY])).collect()
        };
        let relations = domain.loops().iter().map(around).collect();
        Self { p, tame, domain, up, mirror, relations }
    }
}
