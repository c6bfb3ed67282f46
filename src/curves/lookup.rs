//! From names to curves, through PARI's gp and Cremona's tables.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::curve::{Curve, LARGEST_CONDUCTOR};
use super::label::{Label, Labels, Tables};
use super::name::Name;
use crate::arith::Weierstrass;
use crate::flint::{Fraction, Integer};
use crate::gp::{self, Answer, Argument, Script};
use crate::work::{Error, Result, Stop, failed, invalid};

const SCRIPT: Script = Script { text: include_str!("lookup.gp"), purpose: "an elliptic curve" };

/// Where the package `pari-elldata` ends.
const LAST_TABULATED: u64 = 499_999;

pub(super) fn argument(model: &Weierstrass) -> Argument {
    Argument::list(model.coefficients().iter().cloned())
}

fn model(answer: &mut Answer) -> Result<Weierstrass> {
    Weierstrass::new(answer.vector(5)?.try_into().expect("five were read"))
}

/// What one call of gp says.
struct Found {
    /// For each model that was given; `None` beyond the limit.
    minimal: Vec<Option<(u64, Weierstrass)>>,
    /// By conductor, in Cremona's order.
    tabulated: BTreeMap<u64, Vec<(Labels, Weierstrass)>>,
    has_tables: bool,
}

impl Found {
    fn ask(models: &[&Weierstrass], conductors: Vec<u64>, stop: Stop) -> Result<Self> {
        let arguments = Argument::List(vec![
            LARGEST_CONDUCTOR.into(),
            Argument::list(models.iter().map(|model| argument(model))),
            Argument::list(conductors.into_iter().filter(|&n| n <= LAST_TABULATED)),
        ]);
        let mut answer = gp::call(&SCRIPT, "find", &arguments, stop)?;
        let minimal = answer.several(models.len(), |answer| match answer.word()? {
            0 => Ok(None),
            conductor => Ok(Some((conductor, model(answer)?))),
        })?;
        let mut tabulated = BTreeMap::<_, Vec<_>>::new();
        for _ in 0..answer.word::<usize>()? {
            let conductor = answer.word()?;
            let mut label = |tables| -> Result<_> {
                Ok(Label { tables, conductor, class: answer.word()?, number: Some(answer.word()?) })
            };
            let labels = [label(Tables::Cremona)?, label(Tables::Lmfdb)?];
            tabulated.entry(conductor).or_default().push((labels, model(&mut answer)?));
        }
        Ok(Self { minimal, tabulated, has_tables: answer.word::<u8>()? == 1 })
    }

    fn of_conductor(&self, conductor: u64) -> &[(Labels, Weierstrass)] {
        self.tabulated.get(&conductor).map_or(&[], Vec::as_slice)
    }

    /// Refuses what needs the tables at a conductor that they lack.
    fn reach(&self, conductor: u64, what: impl std::fmt::Display) -> Result<()> {
        if !self.has_tables {
            return Err(Error::Pari(format!(
                "{what} needs Cremona's tables for PARI; install them (`make` does, as does \
                 `apt-get install pari-elldata gzip`), or give coefficients such as [0,0,1,-1,0]"
            )));
        }
        if conductor > LAST_TABULATED {
            return invalid(format!(
                "{what} is beyond Cremona's tables, which end at conductor {LAST_TABULATED}; a \
                 curve of conductor up to {LARGEST_CONDUCTOR} can be given by its coefficients"
            ));
        }
        Ok(())
    }

    fn labelled(&self, label: Label) -> Result<Vec<Curve>> {
        self.reach(label.conductor, format!("the label {label}"))?;
        let all = self.of_conductor(label.conductor);
        let mut own: Vec<_> = all.iter().filter(|(labels, _)| label.covers(labels)).collect();
        own.sort_by_key(|(labels, _)| labels[label.tables as usize].number);
        if !own.is_empty() {
            return Ok(own.into_iter().map(tabulated_curve).collect());
        }
        let labels = || all.iter().map(|(labels, _)| labels[label.tables as usize]);
        let in_class = labels().filter(|other| other.class == label.class);
        let cause = match (in_class.max_by_key(|x| x.number), labels().max_by_key(|x| x.class)) {
            (Some(last), _) => {
                format!("its class has the numbers 1 to {}", last.number.unwrap_or(1))
            }
            (_, Some(last)) => format!("the last class of that conductor is {}", last.of_class()),
            _ => format!("no curve has the conductor {}", label.conductor),
        };
        invalid(format!("there is no curve {label}: {cause}"))
    }
}

fn tabulated_curve((labels, model): &(Labels, Weierstrass)) -> Curve {
    Curve { model: model.clone(), conductor: labels[0].conductor, labels: Some(*labels) }
}

/// For each name, its curve or all the curves of its isogeny class. One call of gp serves them all.
pub fn find(names: &[Name], stop: Stop) -> Result<Vec<Result<Vec<Curve>>>> {
    // `show --compute` looks up one name, and then runs a manifest with the models of its curves.
    static OF_LAST_NAME: Mutex<Vec<Curve>> = Mutex::new(Vec::new());
    let last = || OF_LAST_NAME.lock().unwrap_or_else(PoisonError::into_inner);
    let recall = |name: &Name| {
        let Name::Model(model) = name else { return None };
        last().iter().find(|curve| curve.model == *model).map(|curve| Ok(vec![curve.clone()]))
    };
    if let Some(known) = names.iter().map(recall).collect() {
        return Ok(known);
    }
    let found = find_by_gp(names, stop)?;
    if let [Ok(curves)] = &found[..] {
        last().clone_from(curves);
    }
    Ok(found)
}

fn find_by_gp(names: &[Name], stop: Stop) -> Result<Vec<Result<Vec<Curve>>>> {
    let (mut models, mut conductors) = (Vec::new(), Vec::new());
    for name in names {
        match name {
            Name::Label(label) => conductors.push(label.conductor),
            Name::Model(model) => models.push(model),
        }
    }
    let found = Found::ask(&models, conductors, stop)?;
    let mut minimal = found.minimal.iter();
    let curves = |name: &Name| match name {
        Name::Label(label) => found.labelled(*label),
        Name::Model(_) => {
            let Some((conductor, model)) = minimal.next().cloned().flatten() else {
                return invalid(format!(
                    "the conductor of {name} is over the limit of {LARGEST_CONDUCTOR}"
                ));
            };
            let row = found.of_conductor(conductor).iter().find(|row| row.1 == model);
            Ok(vec![Curve { model, conductor, labels: row.map(|row| row.0) }])
        }
    };
    Ok(names.iter().map(curves).collect())
}

/// Cremona's first curve in each isogeny class of these conductors.
pub fn first_curves(conductors: &[u64], stop: Stop) -> Result<Vec<Curve>> {
    let last = conductors.iter().copied().max().unwrap_or(0);
    let within = if last > LAST_TABULATED { Vec::new() } else { conductors.to_vec() };
    let found = Found::ask(&[], within, stop)?;
    found.reach(last, format!("the conductor {last}"))?;
    let rows = found.tabulated.values().flatten();
    Ok(rows.filter(|(labels, _)| labels[0].number == Some(1)).map(tabulated_curve).collect())
}

impl Curve {
    /// From a label of Cremona's or of the LMFDB's, a list of coefficients or a Weierstrass
    /// equation. It needs PARI's gp, and for a label the package `pari-elldata`.
    pub fn named(text: &str, stop: Stop) -> Result<Self> {
        let unknown = || invalid(format!("{text:?} names no curve, as 37a1 or [0,0,1,-1,0] does"));
        let name = Name::parse(text).unwrap_or_else(unknown)?;
        match <[Self; 1]>::try_from(find(&[name], stop)?.remove(0)?) {
            Ok([curve]) => Ok(curve),
            Err(class) => invalid(format!("{text} is a class of {} isogenous curves", class.len())),
        }
    }
}

/// A quadratic twist, written so that its a_n are exactly χ(n) times those of `base`.
pub(super) struct Twist {
    pub base: Curve,
    /// The discriminant of χ. The twist is additive at all its primes.
    pub discriminant: i64,
    /// The u > 0 for which the twist's Néron lattice is u/√`discriminant` times that of `base`.
    pub stretch: Fraction,
}

/// For fundamental discriminants. The twist by 1 alone needs no gp.
pub(super) fn twists(curve: &Curve, discriminants: &[i64], stop: Stop) -> Result<Vec<Twist>> {
    let base = Curve { labels: None, ..curve.clone() };
    if discriminants == [1] {
        return Ok(vec![Twist { base, discriminant: 1, stretch: Integer::ONE.into() }]);
    }
    let arguments = [argument(&curve.model), Argument::list(discriminants.iter().copied())];
    gp::call(&SCRIPT, "twists", &Argument::list(arguments), stop)?.several(
        discriminants.len(),
        |answer| {
            let (discriminant, conductor) = (answer.word()?, answer.word()?);
            let base = Curve { model: model(answer)?, conductor, labels: None };
            let stretch = Fraction::new(&answer.integer()?, &answer.integer()?);
            Ok(Twist { base, discriminant, stretch: stretch.ok_or_else(|| failed("u is finite"))? })
        },
    )
}
