//! Why a line is not TOML, in the words of whoever typed it.

use toml::de::DeTable;

use super::spelling::{may_group_thousands, parse_range, split_list};

/// The cause and the cure, where the line shows a common mistake. `complaint` is the parser's.
pub fn explain(line: &str, complaint: &str) -> Option<String> {
    let code = line.split('#').next()?.trim();
    if is_toml(code) {
        let is_in_a_list = code.contains('=') && complaint.contains("array");
        return is_in_a_list.then(|| "the list above it lacks its closing `]`".into());
    }
    if code.starts_with("```") {
        return Some("it is the fence of a Markdown block, and should be removed".into());
    }
    if let Some(mark) = ["//", "\\\\", "--", "%", ";"].iter().find(|mark| code.contains(**mark))
        && let Some((before, after)) = code.split_once(mark)
        && is_toml(before)
        && after.contains(char::is_alphabetic)
        && !after.contains('=')
    {
        return Some(format!("a comment starts with `#`, not with `{mark}`"));
    }
    let (cause, mended) = mend(code)?;
    Some(match is_toml(&mended) && mended.len() <= 100 {
        true => format!("{cause}; write `{mended}`"),
        false => cause,
    })
}

fn is_toml(code: &str) -> bool {
    DeTable::parse(code).is_ok()
}

/// The first mistake, and the line without it.
fn mend(code: &str) -> Option<(String, String)> {
    let found = |cause: &str, mended: String| Some((cause.to_owned(), mended));
    if let Some(rest) = code.strip_suffix([';', ',']).filter(|rest| is_toml(rest)) {
        return found(&format!("a line cannot end with `{}`", &code[rest.len()..]), rest.into());
    }
    let is_key = |c: char| c.is_alphanumeric() || "_-".contains(c);
    if let Some((key, value)) = code.split_once('=')
        && key.split_whitespace().count() > 1
        && key.chars().all(|c| is_key(c) || c == ' ')
    {
        let key = key.split_whitespace().collect::<Vec<_>>().join("_");
        return found("a key has no spaces", format!("{key} ={value}"));
    }
    let (key, rest) = code.split_at(code.find(|c| !is_key(c))?);
    let value = rest.trim_start_matches([' ', '\t', ':', '=']);
    let sign = rest[..rest.len() - value.len()].trim();
    if key.is_empty() || sign.is_empty() && !is_toml(&format!("{key} = {value}")) {
        return None;
    }
    let with = |value: &str| format!("{key} = {value}");
    let value = value.trim_end_matches([';', ',']);
    let word = value.to_lowercase();
    if sign != "=" {
        found("a key and its value are joined by one `=`", with(value))
    } else if value.is_empty() {
        found(&format!("`{key}` has no value"), code.into())
    } else if word == "true" || word == "false" {
        found("true and false are written in lower case", with(&word))
    } else if value.starts_with(['{', '[']) && !value.ends_with(['}', ']']) {
        // It goes on below, so this line alone shows nothing.
        None
    } else if value.starts_with('{') {
        let cause = "a label or a polynomial needs quotes, as in { norm = \"7.d\" }";
        found(cause, code.into()).filter(|_| !value.contains(['"', '\'']))
    } else if value.split([',', ';']).skip(1).any(|entry| entry.contains('=')) {
        found("each key needs a line of its own", code.into())
    } else if value.matches('"').count() % 2 == 1 {
        found("a closing quote is missing", with(&format!("{value}\"")))
    } else {
        let (cause, mended) = mend_value(value)?;
        found(cause, mended.map_or(code.into(), |mended| with(&mended)))
    }
}

/// It offers no value that would be refused for its form.
fn mend_value(value: &str) -> Option<(&'static str, Option<String>)> {
    const QUOTES: &str = "anything but a plain number, true or false needs quotes";
    let is_numeric = value.chars().all(|c| c.is_ascii_digit() || " .,;-[]()".contains(c));
    let entries = split_list(value);
    let words: Vec<_> = entries.iter().flat_map(|entry| entry.split_whitespace()).collect();
    let written = |entry: &&str| match entry.parse::<i64>() {
        Ok(number) => number.to_string(),
        Err(_) => format!("\"{entry}\""),
    };
    let listed =
        |all: &[&str]| format!("[{}]", all.iter().map(written).collect::<Vec<_>>().join(", "));
    if words.len() > 1 && words.iter().all(|word| word.parse::<u64>().is_ok()) {
        if may_group_thousands(&value.replace(", ", ";").replace(' ', ",")) {
            let cause = "a number takes no commas or spaces, and a list needs square brackets";
            return Some((cause, None));
        }
        Some(("a list needs square brackets and commas", Some(listed(&words))))
    } else if is_numeric
        && entries.iter().any(|entry| parse_range(entry).is_none() && entry.parse::<f64>().is_err())
    {
        None
    } else if entries.len() > 1 {
        let cause =
            "a list needs square brackets and commas, and quotes around all but plain numbers";
        Some((cause, Some(listed(&entries))))
    } else if value.contains(['"', '\'']) || value.ends_with('.') {
        None
    } else {
        Some((QUOTES, Some(format!("\"{value}\""))))
    }
}
