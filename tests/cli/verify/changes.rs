//! Small changes of one cell. They keep its form, so that more than parsing must find them.

use std::ops::Range;

use rusqlite::types::Value;

/// Where the runs of digits are.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let runs = runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end));
    runs.filter(|run| text.as_bytes()[run.start].is_ascii_digit()).collect()
}

/// The entries of its innermost array from this number on. In a series they count its digits.
fn entries_from(text: &str, number: &Range<usize>) -> u32 {
    text[number.end..].split(']').next().unwrap().matches(',').count() as u32 + 1
}

/// The digit of p^place goes up by one, or from p − 1 to 0.
fn with_next_digit(number: u128, p: u128, place: u32) -> Option<u128> {
    let unit = p.checked_pow(place)?;
    let digit = number / unit % p;
    (number - digit * unit).checked_add(((digit + 1) % p).checked_mul(unit)?)
}

/// The first, a middle and the last number each change: in the lowest and the top p-adic digit, or
/// by one if the cell is exact or is no number or array.
fn of_text(text: &str, p: u128, precision: u32) -> Vec<String> {
    let all = numbers(text);
    let value = |run: &Range<usize>| text[run.clone()].parse::<u128>().ok();
    let is_p_adic = p > 1 && text.bytes().all(|byte| b"0123456789[],\"/".contains(&byte));
    let fits_a_series = |run: &Range<usize>| {
        let digits = entries_from(text, run);
        digits <= precision && value(run) < p.checked_pow(digits)
    };
    let is_series = text.starts_with('[') && all.iter().all(fits_a_series);
    let (mut changed, last) = (Vec::new(), all.len().saturating_sub(1));
    for run in [0, 1, last / 2, last].into_iter().filter_map(|at| all.get(at)) {
        let top = if is_series { entries_from(text, run) } else { precision }.saturating_sub(1);
        let others = match value(run) {
            Some(number) if is_p_adic => [0, top].map(|place| with_next_digit(number, p, place)),
            number => [number.and_then(|number| number.checked_add(1)), None],
        };
        let mut others: Vec<_> = others.iter().flatten().map(u128::to_string).collect();
        if others.is_empty() {
            let (rest, digit) = text[run.clone()].split_at(run.len() - 1);
            others.push(format!("{rest}{}", if digit == "0" { 1 } else { 0 }));
        }
        let (before, after) = (&text[..run.start], &text[run.end..]);
        changed.extend(others.iter().map(|other| format!("{before}{other}{after}")));
    }
    changed
}

/// What to put in the place of `value`, in a result of this prime and precision. `others` are the
/// distinct values of its column. The schema may refuse some.
pub fn changes(value: &Value, others: &[Value], p: u128, precision: u32) -> Vec<Value> {
    let mut others = others.iter().filter(|&other| other != value && *other != Value::Null);
    let mut all: Vec<_> = match value {
        Value::Null => others.next().into_iter().cloned().collect(),
        // A flag or a sign becomes the other one.
        Value::Integer(number @ (-1 | 1)) => [0, -number, 2].map(Value::Integer).into(),
        Value::Integer(number) => vec![Value::Integer(number + 1)],
        Value::Real(number) => vec![Value::Real(number + 1.0)],
        Value::Text(text) => {
            let edits = of_text(text, p, precision).into_iter().map(Value::Text);
            let word = numbers(text).is_empty().then(|| Value::Text(format!("{text}a")));
            // A word, such as a status, also becomes each of a few others.
            let count = if word.is_some() { 3 } else { 1 };
            edits.chain(word).chain(others.take(count).cloned()).collect()
        }
        Value::Blob(bytes) => {
            let flipped = |at: usize| {
                let mut bytes = bytes.clone();
                bytes[at] ^= 1;
                Value::Blob(bytes)
            };
            // In a kept basis, the precision and the lowest digit of two total measures.
            [0, 4, 8].map(flipped).into()
        }
    };
    all.push(Value::Null);
    let mut distinct = Vec::new();
    for change in all {
        if change != *value && !distinct.contains(&change) {
            distinct.push(change);
        }
    }
    distinct
}

#[test]
fn a_series_changes_in_its_first_last_and_top_digits() {
    // 7 + 3W modulo (5, W)², and 1 + 30t modulo 5³.
    assert_eq!(of_text("[7,3]", 5, 2)[..3], ["[8,3]", "[12,3]", "[7,4]"]);
    assert_eq!(of_text("[1,30]", 5, 3)[..4], ["[2,30]", "[26,30]", "[1,31]", "[1,55]"]);
}
