//! Triple products as records.

use super::record::Role::{Exact, Free, Key, Proved, Residues};
use super::record::{Row, Storage, Table, row};
use super::{Grade, Header, Item, Record, Result, TargetId};
use crate::export::Cell;
use crate::export::overconvergent::{OK, status};
use crate::flint::Fraction;
use crate::overconvergent::triple::{
    Curve, Point, Question, Relation, Triple, TripleProduct, Values,
};
use crate::padic::Number;
use crate::work;

pub const KIND: &str = "triple_product";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: &[&VALUES, &POINTS],
    schema: &[
        &[include_str!("../../schema/001/triple_product.sql")],
        &[include_str!("../../schema/002/triple_product_depths.sql")],
    ],
    site_tables: &[],
    definition: None,
};

static VALUES: Table = Table {
    name: "triple_values",
    columns: &[
        ("p", Key),
        ("f", Key),
        ("g", Key),
        ("h", Key),
        ("embedding", Key),
        ("f_embedding", Exact),
        ("g_embedding", Exact),
        ("h_embedding", Exact),
        ("status", Exact),
        ("prec", Free),
        ("value", Residues("prec")),
        ("abel_jacobi", Residues("prec")),
    ],
};

static POINTS: Table = Table {
    name: "triple_points",
    columns: &[
        ("p", Key),
        ("f", Key),
        ("g", Key),
        ("h", Key),
        ("embedding", Key),
        ("curve", Key),
        ("question", Key),
        ("status", Free),
        ("prec", Free),
        ("x", Proved),
        ("y", Proved),
        ("multiple", Proved),
    ],
};

/// What was found for one curve and question under one choice of embeddings.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Answer {
    /// The place of the choice, from 0.
    pub embedding: usize,
    pub relation: std::result::Result<Relation, String>,
}

pub fn id(triple: &Triple) -> TargetId {
    TargetId::new(KIND, triple.label())
}

/// `None` for another kind of label.
pub fn parse_label(label: &str) -> Option<work::Result<Triple>> {
    let [p, f, g, h] = label.split('-').collect::<Vec<_>>()[..] else { return None };
    Some(Triple::new(p.parse().ok()?, [f, g, h]))
}

pub fn grade(precision: u32) -> Grade {
    Grade { version: 1, precision, extent: 0 }
}

pub fn values_item() -> Item {
    Item { stage: "values".into(), parameters: Vec::new() }
}

/// Its parameters are the curve, and then nothing, the multiplier, or the point's four integers.
/// `None` if one of those does not fit a word.
pub fn point_item(curve: &Curve, question: &Question) -> Option<Item> {
    let mut parameters = curve.coefficients().to_vec();
    match question {
        Question::Recover { multiplier } => parameters.extend(multiplier.map(i64::from)),
        Question::Compare(Point { x, y }) => {
            for part in [x.numerator(), x.denominator(), y.numerator(), y.denominator()] {
                parameters.push(part.to_i64()?);
            }
        }
    }
    Some(Item { stage: "point".into(), parameters })
}

/// The inverse of [`point_item`].
pub fn question_of(item: &Item) -> Option<(Curve, Question)> {
    let (curve, rest) = item.parameters.split_first_chunk()?;
    let fraction = |top: i64, bottom: i64| Fraction::new(&top.into(), &bottom.into());
    let question = match *rest {
        _ if item.stage != "point" => return None,
        [] => Question::Recover { multiplier: None },
        [multiplier] => Question::Recover { multiplier: Some(multiplier.try_into().ok()?) },
        [a, b, c, d] => Question::Compare(Point { x: fraction(a, b)?, y: fraction(c, d)? }),
        _ => return None,
    };
    Some((Curve::new(*curve).ok()?, question))
}

fn record(triple: &Triple, item: Item, precision: u32, rows: Vec<Row>) -> Record {
    Record::new(Header { target: id(triple), item, grade: grade(precision), p: triple.p() }, rows)
}

fn text(value: Option<&impl ToString>) -> Cell {
    value.map(ToString::to_string).into()
}

pub fn encode_values(triple: &Triple, precision: u32, products: &[TripleProduct]) -> Record {
    let (p, [f, g, h]) = (triple.p(), triple.labels());
    let row = |(TripleProduct { embeddings, values }, number): (&TripleProduct, usize)| {
        let ([of_f, of_g, of_h], found) = (embeddings.clone(), values.as_ref().ok());
        let value = text(found.map(|values| &values.l_value));
        let abel_jacobi = text(found.and_then(|values| values.abel_jacobi.as_ref()));
        row![
            VALUES,
            p,
            f,
            g,
            h,
            number,
            of_f,
            of_g,
            of_h,
            status(values),
            precision,
            value,
            abel_jacobi
        ]
    };
    record(triple, values_item(), precision, products.iter().zip(1..).map(row).collect())
}

/// For an item from [`point_item`].
pub fn encode_answers(triple: &Triple, item: &Item, precision: u32, answers: &[Answer]) -> Record {
    let (p, [f, g, h]) = (triple.p(), triple.labels());
    let (curve, question) = question_of(item).expect("the item is a point's");
    let (curve, question) = (&*curve.to_string(), &*question.to_string());
    let row = |Answer { embedding, relation }: &Answer| {
        let found = relation.as_ref().ok();
        let (x, y) = (text(found.map(|r| &r.point.x)), text(found.map(|r| &r.point.y)));
        let multiple = text(found.map(|r| &r.multiple));
        row![
            POINTS,
            p,
            f,
            g,
            h,
            embedding + 1,
            curve,
            question,
            status(relation),
            precision,
            x,
            y,
            multiple
        ]
    };
    record(triple, item.clone(), precision, answers.iter().map(row).collect())
}

/// The rows, all of this table, by their choice of embeddings, from 0.
fn numbered<'a>(record: &'a Record, table: &Table) -> Result<Vec<(usize, &'a Row)>> {
    if let Some(stray) = record.rows.iter().find(|row| row.table != table) {
        return Err(stray.damaged("result"));
    }
    let number = |row| Ok((Row::get::<std::num::NonZero<usize>>(row, "embedding")?.get() - 1, row));
    let mut rows = record.rows.iter().map(number).collect::<Result<Vec<_>>>()?;
    rows.sort_by_key(|&(number, _)| number);
    Ok(rows)
}

pub fn decode_values(record: &Record) -> Result<Vec<TripleProduct>> {
    let (p, precision) = (record.header.p, record.header.grade.precision);
    let number = |value: Fraction| Number::from_fraction(p, &value, precision.into());
    let product = |(_, row): (usize, &Row)| {
        let [f, g, h] = ["f_embedding", "g_embedding", "h_embedding"].map(|column| row.get(column));
        let values = match row.text("status")? {
            OK => Ok(Values {
                l_value: number(row.get("value")?),
                abel_jacobi: row.optional("abel_jacobi")?.map(number),
            }),
            why => Err(why.into()),
        };
        Ok(TripleProduct { embeddings: [f?, g?, h?], values })
    };
    numbered(record, &VALUES)?.into_iter().map(product).collect()
}

pub fn decode_answers(record: &Record) -> Result<Vec<Answer>> {
    let answer = |(embedding, row): (usize, &Row)| {
        let relation = match row.text("status")? {
            OK => Ok(Relation {
                point: Point { x: row.get("x")?, y: row.get("y")? },
                multiple: row.get("multiple")?,
            }),
            why => Err(why.into()),
        };
        Ok(Answer { embedding, relation })
    };
    numbered(record, &POINTS)?.into_iter().map(answer).collect()
}
