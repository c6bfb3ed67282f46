//! A classical space as a target, and as a witness for Hida families.

use std::cell::OnceCell;

use super::recompute::Recomputation;
use super::{Context, Depth, Failure, Target, Wants};
use crate::classical::{MAX_FIELD_DEGREE, Newform, Part, Space, Traces};
use crate::hida;
use crate::padic::class_count;
use crate::store::classical::{self as records, KIND, Stage, decode};
use crate::store::{self, DERIVED, Record, Store, TargetId, departures};
use crate::work::{Error, Estimate, Stop};

const NEVER: Stop = &|| false;
/// `verify` computes a classical space that is not stored if it is this quick.
const WITNESS_SECONDS: f64 = 0.5;

/// The quick ones first, so that a stop or a refusal leaves the most behind.
fn stages(wants: &Wants) -> Vec<(Stage, u32)> {
    let stages = wants.iter().filter_map(|(item, grade)| Some((Stage::of(item)?, grade.extent)));
    let mut stages: Vec<_> = stages.collect();
    stages.sort_by_key(|&(stage, _)| (stage.is_of_newforms(), stage == Stage::Fields));
    stages
}

impl Target for Space {
    fn id(&self) -> TargetId {
        TargetId::new(KIND, self.to_string())
    }

    fn refusal(&self, wants: &Wants) -> Option<Error> {
        stages(wants).into_iter().find_map(|(stage, _)| match stage {
            Stage::Polynomials(ell) => self.check_polynomials(ell).err(),
            Stage::Maeda => self.check_size().err(),
            Stage::Newforms if self.dimension(Part::New) > 0 => self.check_size().err(),
            Stage::Fields if may_have_fields(self) => self.check_size().err(),
            Stage::Newforms | Stage::Fields | Stage::Dimensions => None,
        })
    }

    /// What will be refused costs nothing.
    fn cost(&self, wants: &Wants) -> Estimate {
        let of_stage = |(stage, terms)| match stage {
            Stage::Polynomials(ell) if self.check_polynomials(ell).is_ok() => {
                (self.polynomial_seconds(ell), self.bytes(Some(ell)))
            }
            Stage::Maeda if self.check_size().is_ok() => (self.maeda_seconds(), self.bytes(None)),
            Stage::Newforms if self.check_size().is_ok() && self.dimension(Part::New) > 0 => {
                (self.newform_seconds(terms), self.bytes(None))
            }
            Stage::Fields if self.check_size().is_ok() && may_have_fields(self) => {
                let Estimate { seconds, bytes } = self.field_cost(terms);
                let is_shared = wants.contains_key(&Stage::Newforms.item());
                (seconds + if is_shared { 0.0 } else { self.newform_seconds(terms) }, bytes)
            }
            _ => (2e-4, 0),
        };
        stages(wants)
            .into_iter()
            .map(of_stage)
            .map(|(seconds, bytes)| Estimate { seconds, bytes })
            .sum()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let (stop, mut outcome) = (&|| context.should_stop(), Ok(()));
        let newforms = OnceCell::new();
        for (done, (stage, terms)) in stages(wants).into_iter().enumerate() {
            context.progress(done, wants.len());
            match record(self, stage, terms, &newforms, stop) {
                Ok(record) => context.save(&[record])?,
                Err(Error::Stopped) => return Err(Failure::Stopped),
                // One stage that is too large need not cost the others.
                Err(error) => outcome = outcome.and(Err(error.into())),
            }
        }
        outcome
    }
}

/// The field of a newform holds that of its character.
fn may_have_fields(space: &Space) -> bool {
    space.dimension(Part::New) > 0 && space.degree() <= MAX_FIELD_DEGREE
}

/// The first stage that needs the newforms leaves them in `found` for the next.
fn record(
    space: &Space,
    stage: Stage,
    terms: u32,
    found: &OnceCell<Result<Vec<Newform>, Error>>,
    stop: Stop,
) -> Result<Record, Error> {
    let newforms = || {
        let forms = found.get_or_init(|| space.newforms(terms as usize, stop));
        forms.as_deref().map_err(Error::clone)
    };
    Ok(match stage {
        Stage::Dimensions => records::dimensions(space),
        Stage::Maeda => records::maeda(space, space.proves_maeda(stop)?),
        Stage::Polynomials(ell) => {
            records::polynomials(space, ell, &space.hecke_polynomials(ell, stop)?)
        }
        Stage::Newforms => {
            records::newforms(space, &newforms()?.iter().map(Traces::of).collect::<Vec<_>>(), terms)
        }
        Stage::Fields if !may_have_fields(space) => records::fields(space, &[], terms),
        Stage::Fields => match space.exact_newforms(newforms()?, terms as usize, stop) {
            Err(Error::Invalid(why)) => {
                return Err(Error::Invalid(format!(
                    "for the exact q-expansions, {why}; lower `q_terms`, or set \
                     `newform_fields = false`"
                )));
            }
            exact => records::fields(space, &exact?, terms),
        },
    })
}

fn stored_space(label: &str) -> store::Result<Space> {
    Space::from_label(label).map_err(|error| store::Error::Damaged(error.to_string()))
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    Ok(Recomputation::new(stored_space(&records[0].header.target.label)?, records))
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let (space, results) = (stored_space(&records[0].header.target.label)?, decode(records)?);
    let mut faults = results.faults(&space);
    // Dimensions and slopes follow from the label and the polynomials.
    let mut derived = vec![records::dimensions(&space), records::maeda(&space, results.maeda)];
    derived.extend(
        results.polynomials.iter().map(|(ell, all)| records::polynomials(&space, *ell, all)),
    );
    let stored = |stage: Stage| records.iter().find(|record| record.header.item == stage.item());
    if let (Some(record), Some(forms)) = (stored(Stage::Newforms), &results.newforms) {
        let terms = forms.first().map_or(record.header.grade.extent, |f| f.traces.len() as u32);
        derived.push(records::newforms(&space, forms, terms));
    }
    if let (Some(record), Some(forms)) = (stored(Stage::Fields), &results.fields) {
        let first = forms.first().map(|(_, exact)| exact.coefficients.len() as u32);
        derived.push(records::fields(&space, forms, first.unwrap_or(record.header.grade.extent)));
        if results.newforms.is_none() {
            faults.push("it has coefficient fields, but its newforms are missing".to_owned());
        }
    }
    faults.extend(departures(records, &derived, DERIVED));
    if stored(Stage::Dimensions).is_none() {
        faults.push("its dimensions are missing".to_owned());
    }
    for (ell, polynomials) in results.polynomials.iter().filter(|_| depth == Depth::Fresh) {
        match space.confirms(*ell, polynomials, NEVER) {
            Ok(true) => {}
            Ok(false) => {
                faults.push(format!("the polynomials of T_{ell} are wrong modulo a fresh prime"));
            }
            Err(error) => faults.push(error.to_string()),
        }
    }
    Ok(faults)
}

/// The records of the stored classical spaces to which a target of Hida families specialises.
pub fn witnesses(store: &Store, target: &TargetId) -> store::Result<Vec<Vec<Record>>> {
    let Some(space) = hida_space(target) else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    for level in [space.level(), space.level() * space.p()] {
        for label in store.classical_spaces_of_level(level)? {
            if space.specialises_to(&stored_space(&label)?) {
                found.push(store.records(&TargetId::new(KIND, label))?);
            }
        }
    }
    Ok(found)
}

fn hida_space(target: &TargetId) -> Option<hida::Space> {
    let label = (target.kind == store::hida::KIND).then_some(&target.label)?;
    Some(store::hida::parse_label(label)?.ok()?.0)
}

/// Checks the Hecke polynomials of a target of Hida families against its [`witnesses`]. A fresh
/// check also computes the first weight above 2, where that is quick.
pub fn check_families(
    records: &[Record],
    witnesses: &[Vec<Record>],
    depth: Depth,
) -> store::Result<Vec<String>> {
    let space = records.first().and_then(|record| hida_space(&record.header.target));
    let has_work = depth == Depth::Fresh || !witnesses.is_empty();
    let Some(space) = space.filter(|_| has_work) else { return Ok(Vec::new()) };
    let (own, mut exact) = (store::hida::decode(records)?.polynomials, Vec::new());
    for witness in witnesses {
        let Some(first) = witness.first() else { continue };
        exact.push((stored_space(&first.header.target.label)?, decode(witness)?.polynomials));
    }
    let (class, mut faults) = (space.weight_class(), Vec::new());
    let weight = if class > 2 { class } else { class + class_count(space.p()) };
    if let (Depth::Fresh, Ok(classical)) = (depth, Space::new(space.orbit().clone(), weight as u32))
    {
        let primes = own.iter().filter(|each| each.part == Part::Full).map(|each| each.ell);
        let mut seconds = 0.0;
        let quick = primes.take_while(|&ell| {
            seconds += classical.polynomial_seconds(ell);
            seconds < WITNESS_SECONDS
        });
        match quick.map(|ell| Ok((ell, classical.hecke_polynomials(ell, NEVER)?))).collect() {
            Ok::<_, Error>(polynomials) => exact.push((classical, polynomials)),
            Err(error) => faults.push(format!("{classical}: {error}")),
        }
    }
    for (classical, polynomials) in &exact {
        for (ell, exact) in polynomials {
            let same_prime = own.iter().filter(|each| each.ell == *ell);
            faults.extend(
                same_prime.filter(|each| !each.agrees_with(&space, classical, exact)).map(|each| {
                    let part = each.part.name();
                    format!("the {part} polynomial of T_{ell} is no factor of that of {classical}")
                }),
            );
        }
    }
    Ok(faults)
}
