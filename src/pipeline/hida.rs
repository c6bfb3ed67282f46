//! A space of Hida families as a target.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::recompute::Recomputation;
use super::{Context, Depth, Failure, Target, Wants};
use crate::arith::index_of_letters;
use crate::hida::{self, Eigenform, EigenformRequest, Request, Results, Space, verify};
use crate::store::hida::eigenforms::EigenformStage;
use crate::store::hida::{KIND, Stage, decode, eigenforms, encode, parse_label, request};
use crate::store::{self, DERIVED, Item, Record, Store, TARGET_PART, TargetId, departures};
use crate::work::{Error, Estimate};

impl Target for Space {
    fn id(&self) -> TargetId {
        TargetId::new(KIND, self.label())
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        let (families, forms) = (requests(self, wants), eigenform_requests(self, wants));
        let of_forms = match families.iter().any(|own| own.l_invariants) {
            true => hida::estimate_beside_families,
            false => hida::estimate_eigenforms,
        };
        families.iter().map(hida::estimate).chain(forms.iter().map(of_forms)).sum()
    }

    fn may_lack(&self, part: &Item, store: &Store) -> store::Result<bool> {
        match (Stage::of(part), position(part)) {
            (Some(Stage::Families), Some(at)) => {
                Ok(store.family_count(&self.label())?.is_none_or(|count| at >= count))
            }
            _ => Ok(false),
        }
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let (whole, mut parts): (Wants, Wants) =
            wants.clone().into_iter().partition(|(item, _)| item.part().is_none());
        compute_together(self, &whole, context)?;
        if parts.is_empty() {
            return Ok(());
        }
        let mut refusal = None;
        if let Some(count) = context.stored(|store| store.family_count(&self.label()))? {
            let absent = parts.keys().filter_map(position).filter(|&at| at >= count).min();
            refusal = absent.map(|at| self.without_family(at, count));
            parts.retain(|item, _| {
                Stage::of(item) != Some(Stage::Families) && position(item) < Some(count)
            });
        }
        compute_together(self, &parts, context)?;
        refusal.map_or(Ok(()), |error| Err(error.into()))
    }
}

/// Of the family that an item belongs to.
fn position(item: &Item) -> Option<usize> {
    item.part().and_then(index_of_letters)
}

fn compute_together(space: &Space, wants: &Wants, context: &Context) -> Result<(), Failure> {
    let (observer, mut refusal) = (context.observer(Stage::OrdinaryBasis.version()), None);
    let save_forms = |request: &EigenformRequest, forms: &[Eigenform]| {
        let mut records = eigenforms::encode(request, forms);
        records.retain(|each| wants.get(&each.header.item) == Some(&each.header.grade));
        context.save(&records)
    };
    let mut of_forms = eigenform_requests(space, wants);
    for mut request in requests(space, wants) {
        let compute = |request: &Request| {
            hida::compute_then(request, &observer, |results, groundwork| {
                context.save(&encode(request, &results))?;
                for other in std::mem::take(&mut of_forms) {
                    let shared = groundwork.as_ref();
                    match shared
                        .and_then(|own| own.eigenforms(&results.families, &other, &observer))
                    {
                        Some(forms) => save_forms(&other, &forms?)?,
                        None => of_forms.push(other),
                    }
                }
                Ok::<_, Failure>(())
            })
        };
        of_existing_families(&mut request, |own| &mut own.families, compute, &mut refusal)?
            .transpose()?;
    }
    for mut request in of_forms {
        let compute = |request: &EigenformRequest| hida::eigenforms(request, &observer);
        let found =
            of_existing_families(&mut request, |own| &mut own.families, compute, &mut refusal)?;
        found.map_or(Ok(()), |forms| save_forms(&request, &forms))?;
    }
    refusal.map_or(Ok(()), |error| Err(error.into()))
}

/// A last letter that names no family must not hold back the others. So it leaves the request, and
/// its error goes to `refusal`. `None` means that no letter was left.
fn of_existing_families<R, T>(
    request: &mut R,
    families: fn(&mut R) -> &mut Vec<usize>,
    mut compute: impl FnMut(&R) -> Result<T, Error>,
    refusal: &mut Option<Error>,
) -> Result<Option<T>, Error> {
    loop {
        match compute(request) {
            Err(error @ Error::Invalid(_)) if families(request).pop().is_some() => {
                *refusal = Some(error)
            }
            result => return result.map(Some),
        }
        if families(request).is_empty() {
            return Ok(None);
        }
    }
}

/// The wants of the whole space, which come with no positions, and then those that each group of
/// single families has in common. Those that `stage_of` does not know are left out.
fn groups<S>(wants: &Wants, stage_of: fn(&Item) -> Option<S>) -> Vec<(Vec<usize>, Wants)> {
    let mut by_family = BTreeMap::<_, Wants>::new();
    for (item, &grade) in wants
        .iter()
        .filter(|(item, _)| item.part() != Some(TARGET_PART) && stage_of(item).is_some())
    {
        by_family.entry(position(item)).or_default().insert(item.whole(), grade);
    }
    let mut groups: Vec<(Vec<usize>, Wants)> = Vec::new();
    for (position, wants) in by_family {
        match groups.iter_mut().find(|group| !group.0.is_empty() && group.1 == wants) {
            Some((positions, _)) => positions.extend(position),
            None => groups.push((position.into_iter().collect(), wants)),
        }
    }
    groups
}

/// One request for each group and precision, the highest first: its bases can serve the others.
fn requests(space: &Space, wants: &Wants) -> Vec<Request> {
    let mut requests = Vec::new();
    for (families, wants) in groups(wants, Stage::of) {
        let precisions: BTreeSet<_> = wants.values().map(|grade| grade.precision).collect();
        requests.extend(precisions.into_iter().rev().map(|precision| {
            let items = wants.iter().filter(|(_, grade)| grade.precision == precision);
            Request { families: families.clone(), ..request(space, precision, items) }
        }));
    }
    requests
}

fn eigenform_requests(space: &Space, wants: &Wants) -> Vec<EigenformRequest> {
    let of_group =
        |(families, wants): (Vec<_>, Wants)| eigenforms::requests(space, &families, &wants);
    groups(wants, EigenformStage::of).into_iter().flat_map(of_group).collect()
}

fn stored_space(target: &TargetId) -> store::Result<Space> {
    match parse_label(&target.label) {
        Some(Ok((space, None))) => Ok(space),
        _ => Err(store::Error::Damaged(format!("{} names no space", target.label))),
    }
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    Ok(Recomputation::new(stored_space(&records[0].header.target)?, records))
}

fn grades(records: &[Record]) -> Wants {
    records.iter().map(|record| (record.header.item.clone(), record.header.grade)).collect()
}

/// The records that `results` and `forms` give, at the grades of those from which they were decoded.
fn encoded_again(
    space: &Space,
    records: &[Record],
    results: &Results,
    forms: &[Eigenform],
) -> Vec<Record> {
    let wants = grades(records);
    let all = requests(space, &wants).into_iter().flat_map(|request| encode(&request, results));
    let of_forms = eigenform_requests(space, &wants).into_iter();
    let all = all.chain(of_forms.flat_map(|request| eigenforms::encode(&request, forms)));
    // Each request gives the families or the forms, at its own precision.
    let is_wanted = |Record { header, .. }: &Record| {
        wants.get(&header.item).is_some_and(|grade| grade.precision == header.grade.precision)
    };
    all.filter(is_wanted).collect()
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let (space, all) = (stored_space(&records[0].header.target)?, decode(records)?);
    let forms = eigenforms::decode(records)?;
    let misfits = departures(records, &encoded_again(&space, records, &all, &forms), DERIVED);
    if !misfits.is_empty() {
        return Ok(misfits);
    }
    let (wants, mut faults) = (grades(records), Vec::new());
    for item in wants.keys() {
        if let Some(EigenformStage::Forms(weight)) = EigenformStage::of(item) {
            let family = position(item);
            faults.extend(verify::eigenforms(&space, &all, (weight, family), &forms));
        }
    }
    for (positions, _) in groups(&wants, Stage::of) {
        let is_whole = |record: &&Record| record.header.item.part().is_none();
        let results = if records.iter().all(|record| is_whole(&record)) {
            Cow::Borrowed(&all)
        } else if positions.is_empty() {
            Cow::Owned(decode(records.iter().filter(is_whole))?)
        } else {
            let own = all.families.iter().filter(|family| positions.contains(&family.position));
            let (families, polynomials) = (own.cloned().collect(), Vec::new());
            Cow::Owned(Results {
                families,
                polynomials,
                is_whole: false,
                ordinary_basis: None,
                ..all
            })
        };
        faults.extend(verify::identities(&space, &results));
        if depth == Depth::Fresh {
            let fresh = verify::in_a_fresh_weight(&space, &results, &|| false);
            faults.extend(fresh.unwrap_or_else(|error| vec![error.to_string()]));
        }
    }
    Ok(faults)
}

/// Checks the kept checkpoints of a target, which only a space has. `read` gives one by its name.
pub fn check_kept_bases(
    target: &TargetId,
    names: &[String],
    read: impl Fn(&str) -> store::Result<Option<Vec<u8>>>,
    depth: Depth,
) -> store::Result<Vec<String>> {
    if target.kind != KIND || names.is_empty() {
        let stray = |name| format!("it keeps a basis {name:?}, which its kind does not have");
        return Ok(names.iter().map(stray).collect());
    }
    let (space, mut faults) = (stored_space(target)?, Vec::new());
    for name in names {
        let (version, key) = name.split_once('/').unwrap_or_default();
        let fault = match version.parse::<u32>() {
            Ok(version) if version == Stage::OrdinaryBasis.version() => {
                let bytes = read(name)?.unwrap_or_default();
                let check = if depth == Depth::Fresh {
                    verify::kept_basis
                } else {
                    verify::seal_of_kept_basis
                };
                check(&space, key, &bytes).err()
            }
            // No run reads that of an older algorithm.
            Ok(version) if (1..Stage::OrdinaryBasis.version()).contains(&version) => None,
            _ => Some("has a version that this hidadb does not know".into()),
        };
        faults.extend(fault.map(|fault| format!("the kept basis {name:?} {fault}")));
    }
    Ok(faults)
}
