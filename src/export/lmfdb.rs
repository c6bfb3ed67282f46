//! Site tables in the COPY text that psycodict loads.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Cell, Sink, View};

/// The most digits before the point that PostgreSQL's type `numeric` holds.
const MAX_DIGITS: usize = 131_072;

/// Whether a site table holds, as text, the arrays that another must leave NULL for their digits.
pub fn is_long(table: &View) -> bool {
    table.name.contains("_long_")
}

/// The names, types and descriptions of a site table, whose comments read `type: description`.
fn columns(table: &View) -> impl Iterator<Item = (&str, &str, &str)> {
    table.columns.iter().map(|(name, comment)| {
        let (kind, description) = comment.split_once(": ").expect("a site column has a type");
        (name.as_str(), kind, description)
    })
}

/// For each table, the arguments of psycodict's `create_table`.
pub fn catalogue(tables: &[View]) -> Value {
    let entry = |table: &View| {
        json!({
            "name": table.name,
            "search_columns": columns(table).map(|(name, kind, _)| [name, kind]).collect::<Vec<_>>(),
            "label_col": "label",
            "table_description": table.summary,
            "col_description": columns(table).map(|(name, _, text)| (name, text)).collect::<Value>(),
            "sort": table.key,
        })
    };
    tables.iter().map(entry).collect()
}

pub struct CopySink<W> {
    out: W,
    types: Vec<String>,
}

impl<W: Write> CopySink<W> {
    pub fn new(table: &View, out: W) -> Self {
        Self { out, types: columns(table).map(|(_, kind, _)| kind.into()).collect() }
    }
}

impl<W: Write> Sink for CopySink<W> {
    fn begin(&mut self, columns: &[String]) -> io::Result<()> {
        writeln!(self.out, "{}\n{}\n", columns.join("|"), self.types.join("|"))
    }

    fn row(&mut self, cells: Vec<Cell>) -> io::Result<()> {
        let fields = cells.iter().zip(&self.types).map(|(cell, kind)| field(cell, kind));
        writeln!(self.out, "{}", fields.collect::<io::Result<Vec<_>>>()?.join("|"))
    }

    fn end(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn field(cell: &Cell, kind: &str) -> io::Result<String> {
    let text = match cell {
        Cell::Null => return Ok("\\N".into()),
        Cell::Integer(flag) if kind == "boolean" => if *flag == 0 { "f" } else { "t" }.into(),
        Cell::Text(text) if kind.ends_with("[]") => array(&serde_json::from_str(text)?),
        other => other.to_string(),
    };
    let is_too_long = |digits: &str| digits.len() > MAX_DIGITS;
    if kind.starts_with("numeric") && text.split(|c: char| !c.is_ascii_digit()).any(is_too_long) {
        let message =
            format!("a number has over {MAX_DIGITS} digits, which PostgreSQL cannot load");
        return Err(io::Error::other(message));
    }
    Ok(text.replace('\\', "\\\\").replace('|', "\\|").replace('\n', "\\n").replace('\r', "\\r"))
}

/// PostgreSQL's arrays are rectangular, so short rows are padded with NULL.
fn array(value: &Value) -> String {
    let (mut shape, mut level) = (Vec::new(), vec![value]);
    while let Some(length) = level.iter().filter_map(|each| Some(each.as_array()?.len())).max() {
        shape.push(length);
        level = level.into_iter().filter_map(Value::as_array).flatten().collect();
    }
    let mut text = String::new();
    write_padded(value, if shape.contains(&0) { &[0] } else { &shape }, &mut text);
    text
}

fn write_padded(value: &Value, shape: &[usize], out: &mut String) {
    let Some((&length, inner)) = shape.split_first() else {
        // A JSON string of digits is also a quoted element of an array.
        return *out += &if value.is_null() { "NULL".into() } else { value.to_string() };
    };
    out.push('{');
    for position in 0..length {
        *out += if position == 0 { "" } else { "," };
        write_padded(&value[position], inner, out);
    }
    out.push('}');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_in_postgresqls_text_format() {
        let written = |text: &str, kind| field(&text.into(), kind).unwrap();
        assert_eq!(written("[[1,\"20\"],[3]]", "numeric[]"), "{{1,\"20\"},{3,NULL}}");
        assert_eq!(written("[[],[]]", "numeric[]"), "{}");
        assert_eq!(written("a|b\\N\n", "text"), "a\\|b\\\\N\\n");
    }
}
