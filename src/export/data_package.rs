//! The types of the columns of CSV files, as a Frictionless tabular data package.

use serde_json::{Value, json};

use super::View;

pub const FILE: &str = "datapackage.json";
const NAME: &str = "hidadb";

pub fn package(resources: Vec<Value>) -> Value {
    json!({ "name": NAME, "profile": "tabular-data-package", "resources": resources })
}

/// Whether [`package`] wrote this, so that it may be replaced.
pub fn is_ours(content: &[u8]) -> bool {
    serde_json::from_slice::<Value>(content).is_ok_and(|package| package["name"] == NAME)
}

/// The file of one view. A number that is stored as text is a string here too, since most readers
/// take an integer to have 64 bits.
pub fn resource(view: &View, is_text: &[bool]) -> Value {
    let field = |((name, description), &is_text): (&(String, String), &bool)| {
        let kind = if is_text { "string" } else { "integer" };
        json!({ "name": name, "type": kind, "description": description })
    };
    json!({
        "name": view.name,
        "path": format!("{}.csv", view.name),
        "profile": "tabular-data-resource",
        "description": view.summary,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": { "delimiter": ",", "doubleQuote": true, "lineTerminator": "\n" },
        "schema": {
            "fields": view.columns.iter().zip(is_text).map(field).collect::<Value>(),
            "missingValues": [""],
        },
    })
}
