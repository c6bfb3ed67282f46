//! Why a line is not TOML, in the words of whoever typed it.

use toml::de::DeTable;

/// The cause and the cure, where the line shows a common mistake.
pub fn explain(line: &str) -> Option<String> {
    let code = line.split('#').next()?.trim();
    if is_toml(code) {
        return None;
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
    let (key, rest) = code.split_at(code.find(|c| !is_key(c))?);
    let value = rest.trim_start_matches([' ', '\t', ':', '=']);
    let sign = rest[..rest.len() - value.len()].trim();
    if key.is_empty() || sign.is_empty() && !is_toml(&format!("{key} = {value}")) {
        return None;
    }
    let with = |value: &str| format!("{key} = {value}");
    let (word, list) = (value.to_lowercase(), value.trim_end_matches([';', ',']).replace(';', ","));
    if sign != "=" {
        found("a key and its value are joined by one `=`", with(value))
    } else if value.is_empty() {
        found(&format!("`{key}` has no value"), code.into())
    } else if word == "true" || word == "false" {
        found("true and false are written in lower case", with(&word))
    } else if value.split([',', ';']).skip(1).any(|entry| entry.contains('='))
        && !value.starts_with(['{', '['])
    {
        found("each key needs a line of its own", code.into())
    } else if value.matches('"').count() % 2 == 1 {
        found("a closing quote is missing", with(&format!("{value}\"")))
    } else if super::spelling::may_group_thousands(value) {
        found("a number takes no commas, and a list needs square brackets", code.into())
    } else if list.contains(',') && is_toml(&with(&format!("[{list}]"))) {
        found("a list needs square brackets", with(&format!("[{list}]")))
    } else if value.starts_with(['{', '[']) && !value.ends_with(['}', ']']) {
        // It goes on below, so this line alone shows nothing.
        None
    } else if value.starts_with('{') || value.contains(['"', '\'']) {
        let cause = "a range, a label or a word needs quotes, as in \"5..13\"";
        (!value.contains(['"', '\''])).then(|| (cause.to_owned(), code.into()))
    } else {
        let cause = "anything but a plain number, true or false needs quotes";
        found(cause, with(&format!("\"{}\"", value.trim_end_matches([';', ',']))))
    }
}
