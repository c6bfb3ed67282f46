//! Finds the formulas, the labels and the technical terms in the plain text of a document's notes.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::{Value, context};

use super::address::{NAMED, kind_of};
use super::templates::Definition;
use crate::export::greek;

const PUNCTUATION: [char; 4] = ['.', ',', ';', ':'];

#[derive(Debug, PartialEq, Eq)]
enum Span {
    Text(String),
    Formula(String),
    Label(String),
    /// An option of the command line, or a table of a manifest.
    Code(String),
}

type Kind = fn(String) -> Span;

fn bare(word: &str) -> &str {
    word.trim_end_matches(PUNCTUATION)
}

fn is_label(word: &str) -> bool {
    let is_model = word.matches(',').count() >= 4 && bare(word).ends_with(']');
    (is_model || !word.starts_with('[')) && kind_of(bare(word)) != NAMED
}

fn is_operator(word: &str) -> bool {
    ["=", "+", "-", "/", "<", ">", "<=", ">="].contains(&word)
}

/// Whether it is mathematics wherever it stands, as `T_2`, `lambda` and `F[n]` are.
fn is_symbol(word: &str) -> bool {
    let word = bare(word).trim_start_matches(['(', '[']);
    let (name, rest) =
        word.split_at(word.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(word.len()));
    let is_letter = name.len() == 1 || greek(name).is_some() || ["log", "exp"].contains(&name);
    let is_english = rest.is_empty() && ["a", "A", "I"].contains(&name);
    word.contains('^')
        || is_letter
            && !is_english
            && (["", "+", "-"].contains(&rest) || rest.starts_with(['_', '(', ')', '[', ']']))
}

/// How many more brackets it opens than it closes.
fn depth(text: &str) -> isize {
    text.matches(['(', '[', '{']).count() as isize - text.matches([')', ']', '}']).count() as isize
}

/// The number of words at the start that make one formula, which may be none.
fn formula_length(words: &[&str]) -> usize {
    let is_joined = |word: &str, next: &str| {
        bare(word) == word && (is_operator(word) || is_operator(next) || is_symbol(next))
    };
    let starts = match *words {
        [first, ..] if is_symbol(first) => true,
        [first, next, ..] if first.starts_with('-') => is_joined(first, next),
        [first, next, ..] => bare(first) == first && is_operator(next),
        _ => false,
    };
    if !starts {
        return 0;
    }
    let mut open = 0;
    let goes_on = |pair: &&[&str]| {
        open += depth(pair[0]);
        let is_english = pair[1].bytes().all(|byte| byte.is_ascii_lowercase());
        !is_label(pair[1]) && (is_joined(pair[0], pair[1]) || open > 0 && !is_english)
    };
    1 + words.windows(2).take_while(goes_on).count()
}

fn spans(text: &str) -> Vec<Span> {
    let words: Vec<_> = text.split(' ').collect();
    let (mut spans, mut plain, mut at) = (Vec::new(), String::new(), 0);
    while let Some(&word) = words.get(at) {
        let rest = &words[at..];
        let (length, kind): (usize, Option<Kind>) = if word == "{" {
            let closed = (1..rest.len()).find(|&end| depth(&rest[..end].concat()) <= 0);
            (closed.unwrap_or(rest.len()), Some(Span::Code))
        } else if word.starts_with("--") {
            (1, Some(Span::Code))
        } else if is_label(word) {
            (1, Some(Span::Label))
        } else {
            match formula_length(rest) {
                0 => (1, None),
                length => (length, Some(Span::Formula)),
            }
        };
        let all = rest[..length].join(" ");
        if let Some(kind) = kind {
            let mut own = bare(&all);
            while depth(own) < 0 && own.ends_with(')') {
                own = &own[..own.len() - 1];
            }
            spans.extend([Span::Text(plain), kind(own.into())]);
            plain = all[own.len()..].into();
        } else {
            plain += &all
                .replace("etale", "étale")
                .replace("Teichmuller", "Teichmüller")
                .replace("Neron", "Néron");
        }
        at += length;
        plain += if at < words.len() { " " } else { "" };
    }
    spans.push(Span::Text(plain));
    spans.retain(|span| *span != Span::Text(String::new()));
    spans
}

/// Gives the spans of a page's notes to its template. Each term is marked where it first occurs.
pub struct Annotator<'a> {
    definitions: &'a BTreeMap<String, Definition>,
    marked: BTreeSet<&'a str>,
}

impl<'a> Annotator<'a> {
    pub fn new(definitions: &'a BTreeMap<String, Definition>) -> Self {
        Self { definitions, marked: BTreeSet::new() }
    }

    /// A heading is the text of links too, so no term is marked in it.
    pub fn heading(&self, text: &str) -> Value {
        spans(text).into_iter().map(value_of).collect()
    }

    pub fn note(&mut self, text: &str) -> Value {
        let mut values = Vec::new();
        for span in spans(text) {
            let Span::Text(text) = span else {
                values.push(value_of(span));
                continue;
            };
            let mut rest = text.as_str();
            while let Some((start, end, term)) = self.first_term(rest) {
                self.marked.insert(term);
                values.extend([
                    context! { text => &rest[..start] },
                    context! { term, text => &rest[start..end] },
                ]);
                rest = &rest[end..];
            }
            values.push(context! { text => rest });
        }
        values.into()
    }

    /// Where the first phrase of a term that is not yet marked starts and ends, and that term.
    fn first_term(&self, text: &str) -> Option<(usize, usize, &'a str)> {
        let lower = text.to_ascii_lowercase();
        let is_inside = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
        let is_whole = |&(start, end): &(usize, usize)| {
            !lower[..start].ends_with(is_inside) && !lower[end..].starts_with(is_inside)
        };
        let mut found = Vec::new();
        for (term, definition) in
            self.definitions.iter().filter(|(term, _)| !self.marked.contains(term.as_str()))
        {
            for phrase in &definition.phrases {
                let mut places =
                    lower.match_indices(phrase).map(|(start, _)| (start, start + phrase.len()));
                found.extend(places.find(is_whole).map(|(start, end)| (start, end, term.as_str())));
            }
        }
        found.into_iter().min_by_key(|&(start, end, _)| (start, usize::MAX - end))
    }
}

fn value_of(span: Span) -> Value {
    match span {
        Span::Text(text) => context! { text },
        Span::Formula(formula) => context! { formula },
        Span::Label(label) => context! { label },
        Span::Code(code) => context! { code },
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged, seeded};

    #[test]
    fn formulas_labels_and_code_are_told_from_english() {
        for marked in [
            "$p = 5$, tame level 37, weights 2 modulo 4 (Conrey label 7.3).",
            "$W = 6^(weight - 2) - 1$, and $T = 6^s - 1$.",
            "It is $Z_5[[W]]$ itself, a p-adic ring (for $p = 2$).",
            "It has $mu = 1$ and $lambda = 0$, so its L-invariant is a unit.",
            "L-invariant, $-2 d log a_p / dk$",
            "$L_p(omega^i chi_D)$ is on the branch $i$, with character $chi omega^9$.",
            "$f =$ @57.2.a.b@, in the family @5.37.2.a.d@.",
            "$AJ = -4/3 log P$ for the point $P = (2, -1)$ on the curve.",
            "Field $x^2 - 2$, of degree 2. Character `{ sqrt = \"2*x + 19\" }`.",
            "The curve @[0,0,1,-1,0]@ has $mu+ = 0$, and $n$ is in [1, 2].",
            "Only the traces are stored; `--compute` adds the rest.",
        ] {
            let mark = |span| match span {
                Span::Text(text) => text,
                Span::Formula(text) => format!("${text}$"),
                Span::Label(text) => format!("@{text}@"),
                Span::Code(text) => format!("`{text}`"),
            };
            let found = spans(&marked.replace(['$', '@', '`'], ""));
            assert_eq!(found.into_iter().map(mark).collect::<String>(), marked);
        }
    }

    const NOTES: &[&str] = &[
        "W = 6^(weight - 2) - 1 (for p = 2), in Z_5[[W]]; --compute adds 5.37.2.a.d.",
        "The curve [0,0,1,-1,0] has mu+ = 0, and P = (2, -1). Character { sqrt = \"2*x + 19\" }.",
    ];

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn the_spans_of_any_note_hold_all_its_text(note in damaged(NOTES)) {
            let text = |(Span::Text(text) | Span::Formula(text) | Span::Label(text) | Span::Code(text))| text;
            prop_assert_eq!(spans(&note).into_iter().map(text).collect::<String>(), note);
        }
    }
}
