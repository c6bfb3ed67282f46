//! The results that the eigenforms of a space are stored in, and the requests that give them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::hida::{EigenformRequest, Space};
use crate::store::hida::Stage;
use crate::store::{Grade, Item};

/// A stage with its parameters, of which the first is the weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EigenformStage {
    /// Their labels, fields and q-expansions.
    Forms(u64),
    LInvariants(u64),
    /// Of one branch and twist.
    LSeries(u64, u64, i64),
}

impl EigenformStage {
    /// The stage's name and the version of its algorithm. A change of θ must raise all three.
    fn name_and_version(self) -> (&'static str, u32) {
        match self {
            Self::Forms(_) => ("eigenforms", 1),
            Self::LInvariants(_) => ("eigenform_l_invariants", 1),
            Self::LSeries(..) => ("eigenform_l_series", 1),
        }
    }

    /// What the eigenforms of a weight get where their families get `stage`.
    pub fn beside(stage: Stage, weight: u64) -> Option<Self> {
        match stage {
            Stage::Families => Some(Self::Forms(weight)),
            Stage::LInvariants => Some(Self::LInvariants(weight)),
            Stage::LSeries(branch, twist) => Some(Self::LSeries(weight, branch, twist)),
            _ => None,
        }
    }

    pub fn weight(self) -> u64 {
        let (Self::Forms(weight) | Self::LInvariants(weight) | Self::LSeries(weight, ..)) = self;
        weight
    }

    pub fn item(self) -> Item {
        let mut parameters = vec![self.weight() as i64];
        if let Self::LSeries(_, branch, twist) = self {
            parameters.extend([branch as i64, twist]);
        }
        Item { stage: self.name_and_version().0.into(), parameters }
    }

    pub fn of(item: &Item) -> Option<Self> {
        let (&weight, rest) = item.parameters.split_first()?;
        let weight = weight.try_into().ok().filter(|&weight| weight >= 2)?;
        let candidates = match *rest {
            [] => vec![Self::Forms(weight), Self::LInvariants(weight)],
            [branch, twist] => vec![Self::LSeries(weight, branch.try_into().ok()?, twist)],
            _ => Vec::new(),
        };
        candidates.into_iter().find(|stage| stage.name_and_version().0 == item.stage_name())
    }

    /// The grade that this program gives the stage. `q_terms` matters to the forms alone.
    pub fn grade(self, precision: u32, q_terms: u32) -> Grade {
        let extent = if matches!(self, Self::Forms(_)) { q_terms } else { 0 };
        Grade { version: self.name_and_version().1, precision, extent }
    }

    /// All that a request gives, the forms first.
    pub fn all_of(request: &EigenformRequest) -> Vec<Self> {
        let weight = request.weight;
        let mut stages = vec![Self::Forms(weight)];
        stages.extend(request.l_invariants.then_some(Self::LInvariants(weight)));
        let series = request.l_series.iter();
        stages.extend(series.map(|&(branch, twist)| Self::LSeries(weight, branch, twist)));
        stages
    }
}

/// One request for each weight and precision among the items, for the families at these positions.
pub fn requests<'a>(
    space: &Space,
    families: &[usize],
    items: impl IntoIterator<Item = (&'a Item, &'a Grade)>,
) -> Vec<EigenformRequest> {
    let mut requests = BTreeMap::new();
    for (item, grade) in items {
        let Some(stage) = EigenformStage::of(item) else { continue };
        let request =
            (requests.entry((stage.weight(), Reverse(grade.precision)))).or_insert_with(|| {
                EigenformRequest {
                    families: families.to_vec(),
                    ..EigenformRequest::new(space.clone(), stage.weight(), grade.precision)
                }
            });
        match stage {
            EigenformStage::Forms(_) => request.q_terms = grade.extent.into(),
            EigenformStage::LInvariants(_) => request.l_invariants = true,
            EigenformStage::LSeries(_, branch, twist) => request.l_series.push((branch, twist)),
        }
    }
    requests.into_values().collect()
}
