//! Files of elliptic curves: Cremona's tables, the LMFDB's downloads, and lists that people make.

use std::path::Path;

use super::spelling::{normalise, plain};
use super::text::read_text;
use crate::curves::{Label, Name};

const MAX_BYTES: u64 = 64 << 20;
/// More would pass the limits of a manifest, after taking much memory.
const MAX_CURVES: usize = 250_000;

/// The headings of the columns that can name a curve. A model says the most, and a class the least.
const HEADINGS: &[&str] = &[
    "ainvs",
    "a_invariants",
    "weierstrass_coefficients",
    "coefficients",
    "curve",
    "lmfdb_label",
    "lmfdb_curve_label",
    "label",
    "clabel",
    "cremona_label",
    "equation",
    "weierstrass_equation",
    "lmfdb_iso",
    "ciso",
    "class",
    "isogeny_class",
];
const COEFFICIENTS: [&str; 5] = ["a1", "a2", "a3", "a4", "a6"];

/// A curve that a file names.
pub struct Entry {
    pub line: usize,
    pub name: Name,
    /// The other labels on its line, which must be its own.
    pub labels: Vec<Label>,
}

/// The curves, or what is wrong.
pub fn read(path: &Path) -> Result<Vec<Entry>, String> {
    let place = path.display();
    let text =
        read_text(path, MAX_BYTES).map_err(|error| format!("cannot read {place}: {error}"))?;
    match parse(&text) {
        Ok(names) if names.is_empty() => Err(format!("{place} names no curve")),
        result => result.map_err(|(line, why)| format!("{place}, line {line}: {why}")),
    }
}

fn parse(text: &str) -> Result<Vec<Entry>, (usize, String)> {
    let text = plain(text);
    let is_content = |line: &str| {
        let line = line.trim_start_matches([' ', '\t', '"']);
        let is_remark = ["#", "\\\\", "//", "sep="].iter().any(|mark| line.starts_with(mark));
        !is_remark && line.contains(|c: char| c.is_alphanumeric())
    };
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| is_content(line)).peekable();
    let table = lines.peek().and_then(|(_, first)| Table::with_headings(first));
    let heading = table.as_ref().and_then(|_| lines.next());
    // Joined downloads repeat their headings.
    let rows = lines.filter(|(_, line)| heading.is_none_or(|(_, first)| first != *line));
    let mut entries = Vec::new();
    for (number, line) in rows {
        let (texts, labels) =
            table.as_ref().map_or_else(|| without_headings(line), |own| own.curve(line));
        if entries.len() + texts.len() > MAX_CURVES {
            return Err((number, format!("a file may name at most {MAX_CURVES} curves")));
        }
        for text in texts {
            let unknown = || {
                let line = line.trim().escape_debug().to_string();
                let advice = "a title or a remark needs a # before it";
                (
                    number,
                    format!(
                        "\"{line:.60}\" names no curve, as 37a1 or [0,0,1,-1,0] does; {advice}"
                    ),
                )
            };
            let name =
                Name::parse(&text).ok_or_else(unknown)?.map_err(|why| (number, why.to_string()))?;
            entries.push(Entry { line: number, name, labels: labels.clone() });
        }
    }
    Ok(entries)
}

/// The texts that name the curves of a line, and the labels beside them.
type Line = (Vec<String>, Vec<Label>);

/// A file with a line of headings.
struct Table {
    delimiter: u8,
    width: usize,
    /// The one that names the curve, or those of its five coefficients.
    columns: Vec<usize>,
    /// Those of the known headings.
    named: Vec<usize>,
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(line.trim_start_matches(' ').as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    // The LMFDB writes `=HYPERLINK("address", "text")`, and our exports guard text with an apostrophe.
    let shown = |cell: &str| match cell
        .trim()
        .rsplit('"')
        .nth(1)
        .filter(|_| cell.trim().starts_with('='))
    {
        Some(text) => text.to_owned(),
        None => cell.trim().trim_matches(['"', '\'']).to_owned(),
    };
    record.iter().map(shown).collect()
}

impl Table {
    fn with_headings(line: &str) -> Option<Self> {
        let with = |delimiter: u8| {
            let headings: Vec<_> =
                cells(line, delimiter).iter().map(|cell| normalise(cell)).collect();
            let column = |name: &&str| headings.iter().position(|heading| heading == name);
            // With a5, they are the coefficients of a modular form.
            let five = COEFFICIENTS
                .iter()
                .map(column)
                .collect::<Option<Vec<_>>>()
                .filter(|_| column(&"a5").is_none());
            let named: Vec<_> = HEADINGS.iter().filter_map(column).collect();
            let columns = five.or_else(|| Some(vec![*named.first()?]))?;
            Some(Self { delimiter, width: headings.len(), columns, named })
        };
        [b'\t', b';', b'|', b' ', b',']
            .into_iter()
            .filter_map(with)
            .max_by_key(|table| (table.delimiter != b' ', table.width))
    }

    fn curve(&self, line: &str) -> Line {
        let pieces = cells(line, self.delimiter);
        // A list that was typed without quotes falls into several cells.
        let mut surplus = pieces.len().saturating_sub(self.width);
        let (mut cells, mut open) = (Vec::<String>::new(), 0);
        for piece in pieces {
            let opens = piece.matches('[').count() as isize - piece.matches(']').count() as isize;
            match cells.last_mut().filter(|_| open > 0 && surplus > 0) {
                Some(last) => {
                    last.extend([",", &piece]);
                    (open, surplus) = (open + opens, surplus - 1);
                }
                None => {
                    cells.push(piece);
                    open = opens;
                }
            }
        }
        let cell = |&column: &usize| cells.get(column).map_or("", String::as_str);
        let labels = self.named.iter().map(cell).filter_map(Label::parse).collect();
        let joined = self.columns.iter().map(cell).collect::<Vec<_>>().join(",");
        // A row may leave the best column empty.
        let mut texts = [joined.as_str()].into_iter().chain(self.named.iter().map(cell));
        (
            vec![texts.find(|text| !text.trim_matches(',').is_empty()).unwrap_or_default().into()],
            labels,
        )
    }
}

/// The words of a line, of which a list of numbers is one.
fn words(line: &str) -> Vec<String> {
    let plain_words = |text: &str| -> Vec<String> {
        let words = text.split(|c: char| c.is_whitespace() || "[],;\"'\\".contains(c));
        words.filter(|word| !word.is_empty()).map(String::from).collect()
    };
    let of_piece = |piece: &str| match piece.rfind('[').map(|at| piece.split_at(at)) {
        Some((before, list)) if !list.contains(char::is_alphabetic) => {
            [plain_words(before), vec![list.into()]].concat()
        }
        _ => plain_words(piece),
    };
    line.split_inclusive(']').flat_map(of_piece).collect()
}

/// A line of Cremona's, `11 a 1 [0,-1,1,-10,-20] 0 5`, has the model after its label. Any other line
/// is a list of curves, or starts with its one curve.
fn without_headings(line: &str) -> Line {
    let line = line.split('#').next().unwrap_or(line).trim();
    let mut words = words(line);
    let spaced = (2..=words.len().min(3)).rev().find(|&count| {
        !words[0].contains(char::is_alphabetic) && Label::parse(&words[..count].join(" ")).is_some()
    });
    if let Some(count) = spaced {
        let label = words.drain(..count).collect::<String>();
        words.insert(usize::from(words.first().is_some_and(|next| next.starts_with('['))), label);
    }
    let Some(first) =
        words.first().filter(|first| first.starts_with('[') || Label::parse(first).is_some())
    else {
        return (vec![line.trim_matches(['"', '\'', ',', ';']).into()], Vec::new());
    };
    // A class beside a curve is a column, and so is a short list beside a label.
    let is_class = |word: &str| Label::parse(word).is_some_and(|label| label.number.is_none());
    // An image of Galois, such as 13B, has a capital or a small number.
    let is_other_class = |word: &str| {
        let conductors =
            Label::parse(word).zip(Label::parse(first)).map(|(a, b)| [a.conductor, b.conductor]);
        conductors.is_some_and(|[own, first]| own != first && own >= 11)
            && !word.contains(char::is_uppercase)
    };
    let is_curve = |word: &String| match word.starts_with('[') {
        true => word.matches(',').count() == 4 || first.starts_with('[') && word.contains(','),
        false => {
            Label::parse(word).is_some()
                && (is_class(first) || !is_class(word) || is_other_class(word))
        }
    };
    // After two models, a word that is no curve is a mistake, and must not hide the second.
    let is_model = |word: &&String| word.starts_with('[') && word.matches(',').count() == 4;
    let starts_with_models = words.iter().take_while(is_model).count() >= 2;
    if spaced.is_none() && (starts_with_models || words.iter().all(is_curve)) {
        return (words, Vec::new());
    }
    let labels =
        words[1..].iter().filter_map(|word| Label::parse(word)).filter(|own| own.number.is_some());
    (vec![first.clone()], labels.collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged_bytes, seeded};
    use crate::manifest::text::decode;

    const FILES: &[&str] = &[
        "11 a 1 [0,-1,1,-10,-20] 0 5\n37 a 1 [0,0,1,-1,0] 1 1\n",
        "label,ainvs,rank\n11a1,\"[0,-1,1,-10,-20]\",0\n37a1,[0,0,1,-1,0],1\n",
        "sep=;\na1;a2;a3;a4;a6;Cremona label\n0;-1;1;-10;-20;11a1\n0;0;1;-1;0;37a1\n",
        "\"Label\"\t\"Rank\"\n\"=HYPERLINK(\"\"x\"\", \"\"11.a2\"\")\"\t0\n'37.a1\t1\n",
        "# Mine\n11a1, 37a # two\n",
        "[[0,-1,1,-10,-20],[0,0,1,-1,0]]\n",
        "y² + y = x³ − x\n[-1, 1/4] rank one\n",
    ];

    fn names(text: &str) -> Result<Vec<String>, (usize, String)> {
        Ok(parse(text)?.iter().map(|entry| entry.name.to_string()).collect())
    }

    #[test]
    fn no_curve_of_a_line_is_lost_or_changed_in_silence() {
        for text in FILES.iter().chain(&["[0,0,1,-1,0],[0,1,1,-2,0],\\"]) {
            assert_eq!(names(text).unwrap().len(), 2, "{text}");
        }
        for text in ["11a1 11.a", "11a1 13B 2x"] {
            assert_eq!(names(text).unwrap(), ["11a1"]);
        }
        for text in ["11a1\n[0,0,1,-1,0], [0,1,1,-2,0], [0,1,1,-2,O]", "11a1\n[0,-1,1,-10,-2"] {
            assert_eq!(names(text).unwrap_err().0, 2, "{text}");
        }
    }

    #[test]
    fn a_very_long_line_is_refused() {
        let refusal = |text: String| names(&text).unwrap_err().1;
        assert!(
            refusal(format!("ainvs,rank\n[{}", "1,".repeat(200_000))).contains("2000 characters")
        );
        assert!(refusal("11a ".repeat(MAX_CURVES + 1)).contains("at most 250000 curves"));
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_damaged_file_gives_curves_or_one_of_its_lines(bytes in damaged_bytes(FILES)) {
            let text = decode(&bytes);
            let lines = 1..=text.lines().count();
            match parse(&text) {
                Ok(entries) => {
                    prop_assert!(entries.iter().all(|entry| lines.contains(&entry.line)));
                    let write = |entry: &Entry| match &entry.name {
                        Name::Model(model) => format!("{model}\n"),
                        label => format!("{label}\n"),
                    };
                    let again = parse(&entries.iter().map(write).collect::<String>()).unwrap();
                    prop_assert!(again.iter().map(write).eq(entries.iter().map(write)));
                }
                Err((line, why)) => {
                    prop_assert!(lines.contains(&line) && !why.contains(char::is_control), "{why:?}");
                }
            }
        }
    }
}
