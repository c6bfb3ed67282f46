//! The curves in a space of Hida families, as a target that no manifest needs to name.
//!
//! A manifest may also wish for a curve's family, whose letter only the link can tell. So this target
//! computes the family the first time. Once the link is stored, the wish is a task of the space.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::hida_stages::{LARGEST_LEVEL, Stages};
use super::recompute::Recomputation;
use super::target::{absorbed, add_want, missing};
use super::{Context, Depth, Failure, Target, Task, Wants};
use crate::arith::{CharacterOrbit, divisors, letters};
use crate::curves::Curve;
use crate::curves::families::{old_links, own_families, own_links};
use crate::hida::{self, Request, Space};
use crate::store::curve_links::{self, FAMILY, GRADE, LINK, curve_of, hida_space, item};
use crate::store::{self, DERIVED, Grade, Item, Record, Store, TargetId, curves, departures};
use crate::work::{Error, Estimate, invalid};

struct CurveLinks(Space);

/// What is wanted of a curve's family: the default stages, and the eigenforms of weight 2.
fn default_wants(p: u64, precision: u32) -> Wants {
    let stages = Stages { precision, eigenforms: vec![2], ..Stages::default() };
    stages.wants(&stages.at(p, &[0], &[1]))
}

/// The same, as parts of its space.
fn family_wants(p: u64, position: usize, precision: u32) -> Wants {
    let wants = default_wants(p, precision).into_iter();
    wants.map(|(item, grade)| (item.for_part(&letters(position)), grade)).collect()
}

/// The precision to which a family is wished for, if `item` is such a wish.
fn wish((item, grade): (&Item, &Grade)) -> Option<(Curve, u32)> {
    Some((curve_of(item).filter(|_| item.stage == FAMILY)?, grade.precision))
}

fn task(space: Space, wants: Wants) -> Task {
    Task { target: Arc::new(CurveLinks(space)), wants: Arc::new(wants), keeps_checkpoints: false }
}

/// Asks for the family of a curve at a prime where a_p is a unit.
pub fn family_task(curve: &Curve, p: u64, precision: u32) -> Result<Task, Error> {
    let level = curve.tame_level(p);
    if level * p > LARGEST_LEVEL {
        let title = curve.title();
        return invalid(format!(
            "the family of {title} has N * p = {level} * {p}, over the limit of {LARGEST_LEVEL}"
        ));
    }
    let space = Space::new(p, 2, CharacterOrbit::trivial(level))?;
    let wants = [(item(LINK, curve), GRADE), (item(FAMILY, curve), Grade { precision, ..GRADE })];
    Ok(task(space, wants.into()))
}

impl Target for CurveLinks {
    fn id(&self) -> TargetId {
        curve_links::id(&self.0)
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        let (Self(space), wishes) = (self, wants.iter().filter_map(wish));
        let mut modulo_p = Request::new(space.clone(), 1);
        if wants.keys().filter_map(curve_of).all(|curve| curve.is_new_in(space)) {
            modulo_p.families = vec![0];
        }
        let families =
            wishes.map(|(_, precision)| space.cost(&family_wants(space.p(), 0, precision)));
        families.chain([hida::estimate(&modulo_p)]).sum()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let (Self(space), stop) = (self, &|| context.should_stop());
        let curves: Vec<_> =
            wants.keys().filter(|item| item.stage == LINK).filter_map(curve_of).collect();
        let (new, old): (Vec<_>, Vec<_>) = curves.iter().partition(|curve| curve.is_new_in(space));
        // With the families' observer, their computation finds the first Hecke polynomial done.
        let observer = context.observer(store::hida::Stage::OrdinaryBasis.version());
        let new: Vec<_> = new.iter().copied().zip(own_families(space, &new, &observer)?).collect();

        let mut parts = Wants::new();
        for (curve, family) in &new {
            if let Some(wish) = wants.get(&item(FAMILY, curve)) {
                for (item, grade) in family_wants(space.p(), family.position, wish.precision) {
                    add_want(&mut parts, item, grade);
                }
            }
        }
        let mut known = Vec::new();
        if !parts.is_empty() {
            let lacking = missing(&parts, &context.stored(|store| store.grades(&space.id()))?);
            space.compute(&lacking, context)?;
            let records = context.stored(|store| store.records(&space.id()))?;
            // Damaged forms are for `verify` to report, and the links can do without them.
            let intact = records.iter().filter(|record| record.is_intact());
            known = store::hida::eigenforms::decode(intact).unwrap_or_default();
            known.retain(|form| form.weight == 2);
        }

        // These have few digits, and must neither read nor replace the checkpoints of the families.
        let own = own_links(space, &new, known, stop)?.into_iter().map(|link| vec![link]);
        let links = own.chain(old_links(space, &old, stop)?);
        let linked = new.iter().map(|pair| pair.0).chain(old.iter().copied()).zip(links);
        context.save(
            &linked
                .map(|(curve, links)| curve_links::record(space, curve, &links))
                .collect::<Vec<_>>(),
        )
    }
}

/// `tasks`, with those that link the curves and the families among them and in `store`.
pub fn with_curve_links(mut tasks: Vec<Task>, store: Option<&Store>) -> store::Result<Vec<Task>> {
    let (mut named, mut labels) = (Vec::new(), BTreeMap::new());
    for task in &tasks {
        let id = task.target.id();
        if id.kind == store::hida::KIND {
            labels.insert(id.label, !task.wants_only_parts());
        } else if let Some(space) = hida_space(&id) {
            labels.entry(space.label()).or_insert(false);
        } else if id.kind == curves::KIND {
            let Some(curves::Stage::Model(conductor)) =
                task.wants.keys().find_map(curves::Stage::of)
            else {
                continue;
            };
            named.extend(curves::unlabelled(&id.label, conductor));
        }
    }
    for (label, is_whole) in
        store.map(Store::spaces_through_weight_two).transpose()?.into_iter().flatten()
    {
        *labels.entry(label).or_insert(false) |= is_whole;
    }
    let of_curves = labels.into_iter().filter(|(label, _)| label.ends_with(".2.a"));
    let spaces = of_curves.filter_map(|(label, is_whole)| {
        Some((store::hida::parse_label(&label)?.ok()?.0, is_whole))
    });
    let spaces: Vec<_> = spaces.collect();
    let highest = spaces.iter().map(|(space, _)| space.level() * space.p()).max().unwrap_or(0);
    named.extend(store.map(|store| store.curves_up_to(highest)).transpose()?.into_iter().flatten());

    let mut by_conductor = BTreeMap::<_, Vec<_>>::new();
    named.iter().for_each(|curve| by_conductor.entry(curve.conductor()).or_default().push(curve));
    for (space, is_whole) in spaces {
        // Old curves need all families of a space modulo p, which is what single families are spared.
        let levels = if is_whole { divisors(space.level()) } else { vec![space.level()] };
        let conductors = levels.into_iter().flat_map(|level| [level, level * space.p()]);
        let curves = conductors.filter_map(|conductor| by_conductor.get(&conductor)).flatten();
        let wants: Wants = curves
            .filter(|curve| curve.lies_in(&space))
            .map(|curve| (item(LINK, curve), GRADE))
            .collect();
        tasks.extend((!wants.is_empty()).then(|| task(space, wants)));
    }
    let mut tasks = absorbed(tasks);
    raise_whole_spaces(&mut tasks);
    Ok(tasks)
}

/// A whole result replaces a family's only if it is as good. A space that is computed beside a curve's
/// family must therefore have the higher of the two precisions, whichever of them ends first.
fn raise_whole_spaces(tasks: &mut [Task]) {
    let mut wished = BTreeMap::new();
    for task in &*tasks {
        let Some(space) = hida_space(&task.target.id()) else { continue };
        let precision = task.wants.iter().filter_map(wish).map(|(_, precision)| precision).max();
        wished.extend(precision.map(|own| (space.id(), default_wants(space.p(), own))));
    }
    for task in tasks.iter_mut().filter(|_| !wished.is_empty()) {
        let Some(mut wants) = wished.get(&task.target.id()).cloned() else { continue };
        wants.retain(|item, _| task.wants.contains_key(item));
        task.absorb(&Task { wants: Arc::new(wants), ..task.clone() });
    }
}

/// Turns each wish for a family whose link is stored into a task of its space.
pub fn with_known_families(mut tasks: Vec<Task>, store: &Store) -> store::Result<Vec<Task>> {
    let mut families = Vec::new();
    for task in &mut tasks {
        let (id, wishes) = (task.target.id(), task.wants.iter().filter_map(wish));
        let wishes: Vec<_> = if id.kind == curve_links::KIND { wishes.collect() } else { continue };
        let Some(space) = hida_space(&id).filter(|_| !wishes.is_empty()) else { continue };
        let records = store.records(&id)?;
        for (curve, precision) in wishes {
            let Some(record) =
                records.iter().find(|record| record.header.item == item(LINK, &curve))
            else {
                continue;
            };
            Arc::make_mut(&mut task.wants).remove(&item(FAMILY, &curve));
            for link in curve_links::decode(record)? {
                let wants = Arc::new(family_wants(space.p(), link.family, precision));
                families.push(Task {
                    target: Arc::new(space.clone()),
                    wants,
                    keeps_checkpoints: false,
                });
            }
        }
    }
    Ok(if families.is_empty() { tasks } else { absorbed(tasks.into_iter().chain(families)) })
}

fn stored_space(records: &[Record]) -> store::Result<Space> {
    let target = &records[0].header.target;
    hida_space(target)
        .ok_or_else(|| store::Error::Damaged(format!("{} names no space", target.label)))
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    Ok(Recomputation::new(CurveLinks(stored_space(records)?), records))
}

/// A curve lies in some family, and gives an eigenform exactly where it is new. Nothing but a new
/// computation says which.
pub fn check(records: &[Record], _: Depth) -> store::Result<Vec<String>> {
    let (space, mut derived) = (stored_space(records)?, Vec::new());
    for record in records {
        let (links, curve) = (curve_links::decode(record)?, curve_of(&record.header.item));
        let shape: BTreeSet<_> = links.iter().map(|link| link.eigenform.is_some()).collect();
        let fits =
            |curve: &Curve| curve.lies_in(&space) && shape == [curve.is_new_in(&space)].into();
        derived.extend(curve.filter(fits).map(|curve| curve_links::record(&space, &curve, &links)));
    }
    Ok(departures(records, &derived, DERIVED))
}
