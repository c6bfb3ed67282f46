//! Comparing results to their common precision.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::record::{Role, Row};
use super::results::{Entry, overlapping};
use super::{Header, Record, Result, Store};
use crate::export::Cell;
use crate::flint::Fraction;

/// How one result of a first database stands in a second.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Finding {
    Same,
    /// They agree, and the second is at least as good in every respect.
    Improved,
    /// They agree, and the second has less precision, fewer terms or an older version.
    Weakened,
    Added,
    Lost,
    /// Where they first disagree.
    Different(String),
}

#[derive(Debug, Clone)]
pub struct Comparison {
    pub header: Header,
    pub finding: Finding,
}

impl Store {
    /// Reports on every result that either database holds. Digests are not trusted.
    pub fn compare(&self, second: &Store, mut report: impl FnMut(Comparison)) -> Result<()> {
        let targets: BTreeSet<_> = self.targets()?.into_iter().chain(second.targets()?).collect();
        for target in &targets {
            let (ours, theirs) = (self.entries(target)?, second.entries(target)?);
            for entry in &ours {
                let (item, mut is_kept) = (&entry.header.item, false);
                for other in overlapping(&theirs, item) {
                    let finding = compare(&self.load(entry)?, &second.load(other)?);
                    let is_less = item.part().is_none() && other.header.item.part().is_some();
                    let header = if is_less { &other.header } else { &entry.header }.clone();
                    report(Comparison { header, finding });
                    is_kept |= !is_less;
                }
                if !is_kept {
                    report(Comparison { header: entry.header.clone(), finding: Finding::Lost });
                }
            }
            for Entry { header, .. } in &theirs {
                let holds = |own: &Entry| {
                    own.header.item == header.item || own.header.item.part().is_none()
                };
                if !overlapping(&ours, &header.item).any(holds) {
                    report(Comparison { header: header.clone(), finding: Finding::Added });
                }
            }
        }
        Ok(())
    }
}

/// Of two records that overlap, where they do.
pub(super) fn compare(first: &Record, second: &Record) -> Finding {
    match (first.header.item.part(), second.header.item.part()) {
        (None, Some(part)) => return compare(&first.part(part), second),
        (Some(part), None) => return compare(first, &second.part(part)),
        _ => {}
    }
    let (a, b) = (first.header.grade, second.header.grade);
    if a == b && first.rows == second.rows {
        return Finding::Same;
    }
    match disagreement(first, second) {
        Some(place) => Finding::Different(place),
        None if a == b => Finding::Same,
        None if b.covers(a) => Finding::Improved,
        None => Finding::Weakened,
    }
}

fn disagreement(first: &Record, second: &Record) -> Option<String> {
    let (a, b) = (first.header.grade, second.header.grade);
    let rules = Rules {
        p: first.header.p,
        first_may_lack: a.precision < b.precision || a.extent < b.extent,
        second_may_lack: b.precision < a.precision || b.extent < a.extent,
    };
    let mut theirs: BTreeMap<_, _> = second.rows.iter().map(|row| (row.name(), row)).collect();
    for row in &first.rows {
        let name = row.name();
        match theirs.remove(&name) {
            Some(other) => {
                let mut columns = row.table.columns.iter();
                if let Some((column, _)) =
                    columns.find(|(c, role)| !rules.agree(row, other, c, *role))
                {
                    return Some(format!("{column} of {name}"));
                }
            }
            None if rules.second_may_lack => {}
            None => return Some(format!("only the first has {name}")),
        }
    }
    let extra = theirs.into_keys().next().filter(|_| !rules.first_may_lack);
    extra.map(|name| format!("only the second has {name}"))
}

struct Rules {
    p: u64,
    /// Whether the record's grade explains a missing row or term.
    first_may_lack: bool,
    second_may_lack: bool,
}

impl Rules {
    fn agree(&self, first: &Row, second: &Row, column: &str, role: Role) -> bool {
        let (a, b) = (first.cell(column), second.cell(column));
        let grades_differ = self.first_may_lack || self.second_may_lack;
        let unproved = grades_differ && (*a == Cell::Null || *b == Cell::Null);
        match role {
            _ if a == b => true,
            Role::Free | Role::Method => grades_differ,
            Role::Key => false,
            Role::Proved => unproved,
            Role::Exact => self.values_agree(&json(a), &json(b), &|x, y, _| x == y),
            Role::Series => self.values_agree(&json(a), &json(b), &|x, y, digits| {
                congruent(x, y, self.p, digits) == Some(true)
            }),
            Role::Residues(precision) => {
                let known = |row: &Row| row.get::<i64>(precision).unwrap_or(0);
                let digits = known(first).min(known(second));
                let test = |x: &Value, y: &Value, _| congruent(x, y, self.p, digits) == Some(true);
                unproved || self.values_agree(&json(a), &json(b), &test)
            }
        }
    }

    /// `test` takes two numbers, and how many entries their common array has from them on.
    fn values_agree(
        &self,
        a: &Value,
        b: &Value,
        test: &dyn Fn(&Value, &Value, i64) -> bool,
    ) -> bool {
        let (Value::Array(a), Value::Array(b)) = (a, b) else { return test(a, b, 1) };
        let explained = (a.len() >= b.len() || self.first_may_lack)
            && (b.len() >= a.len() || self.second_may_lack);
        let remaining = (1..=a.len().min(b.len()) as i64).rev();
        explained
            && a.iter().zip(b).zip(remaining).all(|((x, y), remaining)| match x {
                Value::Array(_) => self.values_agree(x, y, test),
                _ => test(x, y, remaining),
            })
    }
}

fn json(cell: &Cell) -> Value {
    let text = cell.to_string();
    let array = text.starts_with('[').then(|| serde_json::from_str(&text).ok());
    array.flatten().unwrap_or(Value::String(text))
}

/// Whether two fractions agree modulo p^digits; `None` if one is no fraction.
fn congruent(a: &Value, b: &Value, p: u64, digits: i64) -> Option<bool> {
    let fraction = |value: &Value| {
        value.as_str().map_or_else(|| value.to_string(), String::from).parse::<Fraction>().ok()
    };
    let (x, y) = (fraction(a)?, fraction(b).filter(|_| p >= 2)?);
    let (a, b, c, d) = (x.numerator(), x.denominator(), y.numerator(), y.denominator());
    let below = i64::from((b * d).valuation(p)?);
    Some((a * d - c * b).valuation(p).is_none_or(|above| i64::from(above) - below >= digits))
}

#[cfg(test)]
mod tests {
    use super::super::record::{Table, row};
    use super::super::{Grade, Item, TargetId};
    use super::*;

    static TABLE: Table = Table {
        name: "sample",
        columns: &[
            ("n", Role::Key),
            ("prec", Role::Free),
            ("series", Role::Series),
            ("value", Role::Residues("prec")),
            ("lambda", Role::Proved),
        ],
    };

    fn record(precision: u32, series: &str, value: &str, lambda: Option<u32>) -> Record {
        let header = Header {
            target: TargetId::new("sample", "x"),
            item: Item { stage: "only".into(), parameters: vec![] },
            grade: Grade { version: 1, precision, extent: 0 },
            p: 5,
        };
        Record::new(header, vec![row![TABLE, 1u32, precision, series, value, lambda]])
    }

    #[test]
    fn only_the_common_digits_count() {
        let coarse = record(2, "[[7,3]]", "1/5", None);
        let fine = record(3, "[[32,8,4]]", "126/5", Some(2));
        assert_eq!(compare(&coarse, &fine), Finding::Improved);
        assert_eq!(compare(&fine, &coarse), Finding::Weakened);
        for other in [
            record(3, "[[12,8,4]]", "126/5", Some(2)),
            record(3, "[[32,9,4]]", "126/5", Some(2)),
            record(3, "[[32,8,4]]", "26/5", Some(2)),
            record(2, "[[7,3],[0,0]]", "1/5", None),
            record(2, "[[7,3]]", "1/5", Some(1)),
        ] {
            assert!(matches!(compare(&coarse, &other), Finding::Different(_)), "{other:?}");
        }
    }
}
