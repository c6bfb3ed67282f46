//! From the results of a space to its records.

use super::beyond_series::{iwasawa_row, l_vector_row};
use super::tables::*;
use super::{KIND, Stage, hecke_algebras};
use crate::arith::letters;
use crate::hida::{Family, HeckePolynomial, OrdinaryBasis, Ranks, Request, Results};
use crate::padic::Series;
use crate::store::record::{Row, row};
use crate::store::series::Json;
use crate::store::{Header, Record, TARGET_PART, TargetId};

/// One record for each stage that `request` asked for, in order, the families first.
pub fn encode(request: &Request, results: &Results) -> Vec<Record> {
    let mut stages = vec![Stage::Families];
    stages.extend(request.ordinary_basis.then_some(Stage::OrdinaryBasis));
    stages.extend(request.hecke_primes.iter().map(|&ell| Stage::CharacteristicSeries(ell)));
    stages.extend(request.q_terms.map(|_| Stage::QExpansions));
    stages.extend(request.l_invariants.then_some(Stage::LInvariants));
    stages.extend(request.hecke_algebras.then_some(Stage::HeckeAlgebras));
    stages.extend(request.l_series.iter().map(|&(branch, twist)| Stage::LSeries(branch, twist)));
    stages.extend(request.family_iwasawa.iter().map(|&(b, twist)| Stage::FamilyIwasawa(b, twist)));
    stages.extend(request.l_vectors.iter().map(|&(branch, twist)| Stage::LVector(branch, twist)));

    let label = request.space.label();
    let is_asked = |family: &&Family| {
        request.families.is_empty() || request.families.contains(&family.position)
    };
    let record = |stage: Stage| {
        let mut encoder =
            Encoder { request, stage, precision: request.precision, rows: Vec::new() };
        encoder.space(&label, results);
        for family in results.families.iter().filter(is_asked) {
            encoder.family(&request.space.family_label(family.position), family);
        }
        let header = Header {
            target: TargetId::new(KIND, &label),
            item: stage.item(),
            grade: stage.grade(request.precision, request.q_terms.unwrap_or(0) as u32),
            p: request.space.p(),
        };
        Record::new(header, encoder.rows)
    };
    let records = stages.into_iter().map(record);
    if request.families.is_empty() {
        return records.collect();
    }
    let parts = |whole: Record| {
        let of_space =
            (whole.header.item == Stage::Families.item()).then(|| TARGET_PART.to_owned());
        let names = of_space.into_iter().chain(request.families.iter().map(|&at| letters(at)));
        names.map(move |name| whole.part(&name))
    };
    records.flat_map(parts).collect()
}

/// Collects the rows of one stage.
struct Encoder<'a> {
    request: &'a Request,
    stage: Stage,
    precision: u32,
    rows: Vec<Row>,
}

impl Encoder<'_> {
    fn space(&mut self, label: &str, results: &Results) {
        let (space, Ranks { cuspidal, eisenstein, new }) = (&self.request.space, results.ranks);
        let character = space.orbit().character();
        match self.stage {
            Stage::Families => self.rows.push(row![
                SPACES,
                label,
                space.p(),
                space.level(),
                space.weight_class(),
                space.orbit().letters(),
                character.order(),
                character.conrey_index(),
                self.precision,
                cuspidal,
                eisenstein,
                new,
            ]),
            Stage::OrdinaryBasis => {
                self.basis(label, results.ordinary_basis.as_ref().expect("a basis was asked for"));
            }
            Stage::CharacteristicSeries(ell) => self.polynomials(label, ell, &results.polynomials),
            _ => {}
        }
    }

    fn basis(&mut self, label: &str, basis: &OrdinaryBasis) {
        for (number, path) in (1u64..).zip(&basis.generators) {
            self.rows.push(row![GENERATORS, label, number, &*path.from_cusp, &*path.to_cusp]);
        }
        for (number, moments) in (1u64..).zip(&basis.moments) {
            for (j, moment) in moments.iter().flat_map(|value| (0..).zip(value)) {
                self.check_precision(moment.precision() + j);
            }
            self.rows.push(row![SYMBOLS, label, number, self.precision, moments.to_json()]);
        }
    }

    fn polynomials(&mut self, owner: &str, ell: u64, polynomials: &[HeckePolynomial]) {
        for HeckePolynomial { part, coefficients, .. } in
            polynomials.iter().filter(|f| f.ell == ell)
        {
            coefficients.iter().for_each(|series| self.check_precision(series.precision()));
            let json = coefficients.to_json();
            self.rows.push(row![POLYNOMIALS, owner, part.name(), ell, self.precision, json]);
        }
    }

    fn family(&mut self, label: &str, family: &Family) {
        match self.stage {
            Stage::Families => {
                let (space, degree) = (self.request.space.label(), family.residue_degree);
                let Ranks { cuspidal, eisenstein, new } = family.ranks;
                self.rows.push(row![FAMILIES, label, space, degree, cuspidal, eisenstein, new]);
            }
            Stage::OrdinaryBasis => {}
            Stage::CharacteristicSeries(ell) => {
                self.polynomials(label, ell, &family.polynomials);
                self.discriminants(label, ell, family);
            }
            Stage::QExpansions => {
                for (&pivot, form) in family.pivots.iter().zip(&family.q_expansions) {
                    form.iter().for_each(|series| self.check_precision(series.precision()));
                    self.rows.push(row![
                        Q_EXPANSIONS,
                        label,
                        pivot,
                        self.precision,
                        form.to_json()
                    ]);
                }
            }
            Stage::LInvariants => self.l_invariant(label, family),
            Stage::HeckeAlgebras => self.rows.extend(hecke_algebras::rows(label, family)),
            Stage::LSeries(branch, twist) => self.l_series(label, branch, twist, family),
            Stage::FamilyIwasawa(b, twist) => {
                self.rows.extend(iwasawa_row(label, family, (b, twist)))
            }
            Stage::LVector(b, twist) => self.rows.extend(l_vector_row(label, family, (b, twist))),
        }
    }

    fn discriminants(&mut self, label: &str, ell: u64, family: &Family) {
        for discriminant in family.discriminants.iter().filter(|d| d.ell == ell) {
            let (series, root) = (&discriminant.series, discriminant.root.as_ref());
            self.rows.push(row![
                DISCRIMINANTS,
                label,
                discriminant.part.name(),
                ell,
                series.precision(),
                discriminant.lambda,
                root.map(|root| root.value.to_string()),
                root.map(|root| root.precision),
                series.to_json(),
            ]);
        }
    }

    fn l_invariant(&mut self, label: &str, family: &Family) {
        let Some(invariant) = &family.l_invariant else { return };
        self.rows.push(row![L_INVARIANTS, label, invariant.mu, invariant.lambda]);
        for (&pivot, coordinate) in family.pivots.iter().zip(&invariant.coordinates) {
            self.check_precision(coordinate.len() as u32 + 1);
            let json = Series::new(self.request.space.p(), self.precision, coordinate).to_json();
            self.rows.push(row![L_INVARIANT_COORDINATES, label, pivot, self.precision, json]);
        }
    }

    fn l_series(&mut self, label: &str, branch: u64, twist: i64, family: &Family) {
        for series in family.l_series.iter().filter(|l| (l.branch, l.twist) == (branch, twist)) {
            self.rows.push(row![
                L_SERIES,
                label,
                branch,
                twist,
                i64::from(series.sign),
                series.status.name(),
                series.summand_proved,
                series.lambda,
                series.central_order,
            ]);
            for (&pivot, coordinate) in family.pivots.iter().zip(&series.coordinates) {
                let (precision, json) = (coordinate.precision(), coordinate.to_json());
                self.rows.push(row![
                    L_SERIES_COORDINATES,
                    label,
                    branch,
                    twist,
                    pivot,
                    precision,
                    json
                ]);
            }
        }
    }

    /// The views derive each term's precision from the row's, so a mismatch would overstate it.
    fn check_precision(&self, precision: u32) {
        assert_eq!(precision, self.precision, "{:?} came back at another precision", self.stage);
    }
}
