//! Linear forms composed with many T_n, at the price of the prime powers among the n.
//!
//! T_n is a sum over about n matrices, but T_(qm) = T_q T_m for coprime q and m. So only prime
//! powers are evaluated on paths, and only those up to √n are needed as whole matrices.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use super::module::{Operation, OrdinaryModule, Probe, Subquotient};
use crate::flint::factor;
use crate::padic::{Echelon, Matrix};
use crate::work::Result;

/// The least prime power that divides `n` exactly, unless that is all of `n`.
fn least_part(n: u64) -> Option<u64> {
    factor(n).into_iter().map(|(prime, power)| prime.pow(power)).min().filter(|&part| part < n)
}

impl OrdinaryModule<'_> {
    /// The forms on a quotient that give its coordinates `which` after each T_n: row
    /// `index * which.len() + coordinate`.
    pub fn hecke_forms(
        &self,
        indices: &[u64],
        quotient: &Subquotient,
        which: &[usize],
    ) -> Result<Matrix> {
        self.by_multiplicativity(indices, quotient, |operations| {
            self.quotient_forms(operations, quotient, which)
        })
    }

    /// The forms Φ ↦ probe(Φ|T_n) on a summand.
    pub fn probe_forms(&self, indices: &[u64], module: &Echelon, probe: Probe) -> Result<Matrix> {
        self.by_multiplicativity(indices, &Subquotient::whole(module), |operations| {
            Ok(self.forms(operations, &[probe])?.mul(&module.basis().transpose()))
        })
    }

    fn by_multiplicativity(
        &self,
        indices: &[u64],
        quotient: &Subquotient,
        on_paths: impl FnOnce(&[Operation]) -> Result<Matrix>,
    ) -> Result<Matrix> {
        let chain =
            |&n: &u64| std::iter::successors(Some(n), |&n| least_part(n).map(|part| n / part));
        let needed: BTreeSet<_> = indices.iter().flat_map(chain).collect();
        let (direct, products): (Vec<_>, Vec<_>) =
            needed.into_iter().partition(|&n| least_part(n).is_none());
        let found = on_paths(&direct.iter().map(|&n| Operation::Hecke(n)).collect::<Vec<_>>())?;
        let each = found.rows() / direct.len();
        let rows = |at: usize| found.select_rows(at * each..(at + 1) * each);
        let mut forms: BTreeMap<_, _> =
            direct.iter().enumerate().map(|(at, &n)| (n, rows(at))).collect();

        let mut transposes = BTreeMap::new();
        for (n, part) in products.into_iter().filter_map(|n| Some((n, least_part(n)?))) {
            let transpose = match transposes.entry(part) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    slot.insert(self.quotient_matrix(Operation::Hecke(part), quotient)?.transpose())
                }
            };
            forms.insert(n, forms[&(n / part)].mul(transpose));
        }
        Ok(Matrix::stack(indices.iter().map(|n| &forms[n])))
    }
}
