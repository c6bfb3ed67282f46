//! From eigenforms to their records.

use super::stage::EigenformStage;
use super::tables::{EIGENFORMS, L_INVARIANTS, L_SERIES};
use crate::arith::letters;
use crate::flint::Integer;
use crate::hida::{Eigenform, EigenformRequest, Space};
use crate::padic::Number;
use crate::store::hida::KIND;
use crate::store::record::{Row, row};
use crate::store::series::Json;
use crate::store::{Header, Record, TargetId};

/// One record for each stage that `request` asked for, in order, from those of `forms` that have its
/// weight.
pub fn encode(request: &EigenformRequest, forms: &[Eigenform]) -> Vec<Record> {
    let space = &request.space;
    let record = |stage: EigenformStage| {
        let row = |form: &Eigenform| match stage {
            EigenformStage::Forms(_) => Some(form_row(space, form)),
            EigenformStage::LInvariants(_) => l_invariant_row(space, form),
            EigenformStage::LSeries(_, branch, twist) => l_series_row(space, form, branch, twist),
        };
        let header = Header {
            target: TargetId::new(KIND, space.label()),
            item: stage.item(),
            grade: stage.grade(request.precision, request.q_terms as u32),
            p: space.p(),
        };
        let own = forms.iter().filter(|form| form.weight == request.weight);
        Record::new(header, own.filter_map(row).collect())
    };
    let records = EigenformStage::all_of(request).into_iter().map(record);
    if request.families.is_empty() {
        return records.collect();
    }
    let parts = |whole: Record| request.families.iter().map(move |&at| whole.part(&letters(at)));
    records.flat_map(parts).collect()
}

fn form_row(space: &Space, form: &Eigenform) -> Row {
    let polynomial = form.field.polynomial.coefficients().to_vec();
    let holds_all =
        |&digits: &u32| polynomial.iter().all(|c| *c < Integer::power(space.p(), digits));
    row![
        EIGENFORMS,
        form.label(space),
        space.family_label(form.family),
        form.weight,
        form.field.degree(),
        form.field.ramification_index,
        form.level,
        form.has_cm,
        polynomial.to_json(),
        (1..).find(holds_all),
        form.precision,
        form.coefficients.to_json(),
    ]
}

fn l_invariant_row(space: &Space, form: &Eigenform) -> Option<Row> {
    let coordinates = form.l_invariant.as_ref()?;
    let precision = coordinates.iter().map(Number::precision).min()?;
    let pole = coordinates.iter().map(|each| -each.valuation()).fold(0, i64::max);
    let numerator = |each: &Number| each.shifted(pole).lift().numerator().clone();
    let numerators: Vec<_> = coordinates.iter().map(numerator).collect();
    let value: serde_json::Value = coordinates.iter().map(Number::to_string).collect();
    let (label, digits) = (form.label(space), precision + pole);
    Some(row![
        L_INVARIANTS,
        label,
        precision,
        pole,
        numerators.to_json(),
        digits,
        value.to_string()
    ])
}

fn l_series_row(space: &Space, form: &Eigenform, branch: u64, twist: i64) -> Option<Row> {
    let series = form.l_series.iter().find(|each| (each.branch, each.twist) == (branch, twist))?;
    let invariants = series.invariants.as_ref();
    Some(row![
        L_SERIES,
        form.label(space),
        branch,
        twist,
        invariants.map(|found| found.mu.to_string()),
        invariants.map(|found| found.lambda),
        invariants.is_some_and(|found| found.proved),
        series.coordinates.iter().map(|each| each.precision()).min(),
        series.coordinates.to_json(),
    ])
}
