//! A document as JSON. Numbers of any size are strings.

use serde_json::{Map, Value, json};

use crate::export::document::{Document, Entry, Expression};

pub fn write(document: &Document) -> String {
    let (mut notes, mut tables, mut values) = (Vec::new(), Map::new(), Map::new());
    for entry in &document.entries {
        match entry {
            Entry::Heading(_) => {}
            Entry::Note(text) => notes.push(text),
            Entry::Table(name, grid) | Entry::Facts(name, grid) => {
                _ = tables.insert((*name).into(), grid.into())
            }
            Entry::Value { name, value, .. } => _ = values.insert(name.clone(), expression(value)),
        }
    }
    let (label, p) = (&document.label, document.p);
    let all = json!({ "label": label, "p": p, "notes": notes, "tables": tables, "values": values });
    format!("{all}\n")
}

fn expression(value: &Expression) -> Value {
    let list = |all: &[Expression]| all.iter().map(expression).collect::<Value>();
    match value {
        Expression::Exact(number) => json!({ "value": number.to_string() }),
        Expression::Padic(number, precision) => {
            json!({ "value": number.to_string(), "prec": precision })
        }
        Expression::InField(element) => {
            let coordinates: Value = element.coordinates.iter().map(ToString::to_string).collect();
            json!({ "coordinates": coordinates, "prec": element.precision })
        }
        Expression::Series(variable, all) => {
            json!({ "variable": variable, "coefficients": list(all), "order": all.len() })
        }
        Expression::Polynomial(variable, all) => {
            json!({ "variable": variable, "coefficients": list(all) })
        }
        Expression::Algebraic { generator, coordinates, .. } => {
            let coordinates: Vec<_> = coordinates.iter().map(ToString::to_string).collect();
            json!({ "generator": generator, "coordinates": coordinates })
        }
    }
}
