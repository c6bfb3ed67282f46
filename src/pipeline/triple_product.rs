//! A triple of newforms as a target.

use super::recompute::Recomputation;
use super::{Context, Depth, Failure, Target, Wants};
use crate::overconvergent::triple::{Curve, Question, Triple, TripleProduct};
use crate::store::triple_product::{
    Answer, decode_answers, decode_values, encode_answers, encode_values, id, parse_label,
    question_of, values_item,
};
use crate::store::{self, DERIVED, Record, TargetId, departures};
use crate::work::{Error, Estimate, Stop};

fn highest_precision(wants: &Wants) -> u32 {
    wants.values().map(|grade| grade.precision).fold(1, u32::max)
}

fn truncated(products: &[TripleProduct], precision: u32) -> Vec<TripleProduct> {
    products.iter().map(|product| product.truncated(precision)).collect()
}

impl Target for Triple {
    fn id(&self) -> TargetId {
        id(self)
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        // What is past a limit fails at once.
        self.estimate(highest_precision(wants)).unwrap_or_default()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let stop = || context.should_stop();
        for (curve, _) in wants.keys().filter_map(question_of) {
            self.check_curve(&curve, &stop)?;
        }
        let products = self.values(highest_precision(wants), &stop)?;
        if let Some(grade) = wants.get(&values_item()) {
            context.save(&[encode_values(
                self,
                grade.precision,
                &truncated(&products, grade.precision),
            )])?;
        }
        for (item, grade) in wants {
            let Some((curve, question)) = question_of(item) else { continue };
            let found =
                answers(self, &truncated(&products, grade.precision), &curve, &question, &stop)?;
            context.save(&[encode_answers(self, item, grade.precision, &found)])?;
        }
        Ok(())
    }
}

/// One for each Abel–Jacobi value.
fn answers(
    triple: &Triple,
    products: &[TripleProduct],
    curve: &Curve,
    question: &Question,
    stop: Stop,
) -> Result<Vec<Answer>, Error> {
    let answer = |(embedding, product): (usize, &TripleProduct)| {
        let value = product.values.as_ref().ok()?.abel_jacobi.as_ref()?;
        Some(
            triple
                .relate(value, curve, question, stop)
                .map(|relation| Answer { embedding, relation }),
        )
    };
    products.iter().enumerate().filter_map(answer).collect()
}

fn stored_triple(records: &[Record]) -> store::Result<Triple> {
    let label = &records[0].header.target.label;
    match parse_label(label) {
        Some(Ok(triple)) => Ok(triple),
        _ => Err(store::Error::Damaged(format!("{label} names no triple product"))),
    }
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    Ok(Recomputation::new(stored_triple(records)?, records))
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let Some(record) = records.iter().find(|record| record.header.item == values_item()) else {
        return Ok(records.iter().map(|r| format!("{} has no value", r.header.item)).collect());
    };
    let (triple, precision) = (stored_triple(records)?, record.header.grade.precision);
    if let Some(other) = records.iter().find(|other| other.header.p != triple.p()) {
        return Ok(vec![format!("{} has a wrong prime", other.header.item)]);
    }
    let products = decode_values(record)?;
    let mut derived = vec![encode_values(&triple, precision, &products)];
    for record @ Record { header, .. } in records {
        if question_of(&header.item).is_some() {
            let answers = decode_answers(record)?;
            derived.push(encode_answers(&triple, &header.item, header.grade.precision, &answers));
        }
    }
    let mut faults = departures(records, &derived, DERIVED);
    if !faults.is_empty() {
        return Ok(faults);
    }
    // A third of the digits cost little, and come from a Katz basis of another depth.
    let digits = precision.div_ceil(3);
    match (depth == Depth::Fresh).then(|| triple.values(digits, &|| false)) {
        Some(Ok(fresh)) if fresh != truncated(&products, digits) => {
            faults.push(format!("the first {digits} digits come out differently"));
        }
        Some(Err(why)) => faults.push(format!("the values cannot be computed again: {why}")),
        _ => {}
    }
    for record in records {
        let Some((curve, question)) = question_of(&record.header.item) else { continue };
        let known = truncated(&products, record.header.grade.precision);
        if answers(&triple, &known, &curve, &question, &|| false) != Ok(decode_answers(record)?) {
            faults.push(format!("the Abel-Jacobi value does not give the point on {curve}"));
        }
    }
    Ok(faults)
}
