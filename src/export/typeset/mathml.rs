//! MathML from the notation of our notes, values and symbols.
//!
//! That is plain text such as `(2 + O(5^3))*W` or `Z_5[[W]]`, in which the braces and backslashes
//! of a symbol's LaTeX may stand too. The result is safe in HTML, whatever the input.

/// A number with more digits might not fit the line of a phone.
const LONGEST_NUMBER: usize = 22;
/// A formula or a bracket of at most this many characters does, and is not broken.
const SHORT: usize = 26;
/// Groups that lie deeper are set flat, so that no input exhausts the stack.
const DEEPEST: usize = 32;

const GREEK: [(&str, char); 10] = [
    ("alpha", 'α'),
    ("gamma", 'γ'),
    ("theta", 'θ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("pi", 'π'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Omega", 'Ω'),
];

pub fn greek(name: &str) -> Option<char> {
    GREEK.iter().find(|(known, _)| *known == name).map(|&(_, letter)| letter)
}

/// Browsers break no line inside a `math` element. So each term of a sum gets one of its own, which
/// it shares with its error term, and a long number stands outside them all.
pub fn mathml(formula: &str) -> String {
    let (mut reader, mut html) = (Reader { rest: formula, depth: 0 }, String::new());
    let mut terms = String::new();
    // The length of what follows the short part that is being read.
    let mut after_short = if formula.len() <= SHORT { 0 } else { formula.len() };
    while !reader.rest.is_empty() {
        if let Some(length) = short_bracket(reader.rest) {
            after_short = after_short.min(reader.rest.len() - length);
        }
        let term = reader.rest.strip_prefix("+ ").or_else(|| reader.rest.strip_prefix("- "));
        let is_error = |term: &str| term.strip_prefix("O(").is_some_and(starts_with_digit);
        if term.is_some_and(|term| !is_error(term)) && reader.rest.len() <= after_short {
            terms += &close_term(&std::mem::take(&mut html));
        }
        if reader.rest.bytes().take_while(u8::is_ascii_digit).count() > LONGEST_NUMBER {
            let digits = reader.take(char::is_ascii_digit);
            html += &format!("</math><span class=\"digits\">{digits}</span><math>");
        } else {
            reader.factor(&mut html);
        }
    }
    terms + &close_term(&html)
}

/// The parts of a term with a long number stay together, where a line can hold them.
fn close_term(elements: &str) -> String {
    let html = format!("<math>{elements}</math>").replace("<math></math>", "");
    if elements.contains("<span") { format!("<span class=\"long\">{html}</span>") } else { html }
}

/// The length of the bracket with which `text` starts, if it is short.
fn short_bracket(text: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    Some(text.strip_prefix('(')?.bytes().take(SHORT).position(closes)? + 2)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn upright(name: impl std::fmt::Display) -> String {
    format!("<mi mathvariant=\"normal\">{name}</mi>")
}

fn italic(letter: char) -> String {
    match letter {
        'l' => upright('ℓ'),
        'Λ' | 'Δ' | 'Σ' | 'Ω' => upright(letter),
        _ => format!("<mi>{letter}</mi>"),
    }
}

fn bracket(mark: char) -> String {
    format!("<mo stretchy=\"false\">{mark}</mo>")
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, test: impl Fn(&char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !test(&c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// All up to `close`, which is skipped.
    fn group(&mut self, close: &str) -> String {
        let mut row = String::from("<mrow>");
        self.depth += 1;
        while self.depth <= DEEPEST && !self.rest.is_empty() && !self.skip(close) {
            self.factor(&mut row);
        }
        self.depth -= 1;
        row + "</mrow>"
    }

    /// Adds a space, or an atom with its indices, to `row`.
    fn factor(&mut self, row: &mut String) {
        if self.skip("*") {
            return row.push_str(if starts_with_digit(self.rest) { "<mo>⋅</mo>" } else { "" });
        }
        if self.skip(" ") || self.skip("\\ ") {
            let is_word = self.rest.starts_with(|c: char| c.is_alphanumeric() || c == '\\');
            if is_word && !row.ends_with("</mo>") {
                *row += "<mspace width=\"0.2em\"></mspace>";
            }
            return;
        }
        let base = self.atom();
        let below = self.skip("_").then(|| self.index());
        // As in `mu+ = 0`. A sign between two terms has a space before it too.
        let has_sign =
            base.starts_with("<mi>") && matches!(self.rest.split(' ').next(), Some("+" | "-"));
        let above = (has_sign || self.skip("^")).then(|| self.index());
        *row += &match (below, above) {
            (None, None) => base,
            (Some(below), None) => format!("<msub>{base}{below}</msub>"),
            (None, Some(above)) => format!("<msup>{base}{above}</msup>"),
            (Some(below), Some(above)) => format!("<msubsup>{base}{below}{above}</msubsup>"),
        };
    }

    fn index(&mut self) -> String {
        if self.skip("(") {
            self.group(")")
        } else if self.rest.strip_prefix('-').is_some_and(starts_with_digit) {
            format!("<mrow>{}{}</mrow>", self.atom(), self.atom())
        } else {
            self.atom()
        }
    }

    /// One element.
    fn atom(&mut self) -> String {
        if starts_with_digit(self.rest) {
            return format!("<mn>{}</mn>", self.take(char::is_ascii_digit));
        } else if self.skip("...") {
            return upright('⋯');
        } else if self.skip("\\mathcal{L}") {
            return "<mi class=\"script\">L</mi>".into();
        } else if self.skip("\\mathrm{") || self.skip("{") {
            return self.group("}");
        }
        self.skip("\\");
        match self.take(char::is_ascii_alphabetic) {
            "" => self.sign(),
            name => self.name(name),
        }
    }

    fn name(&mut self, name: &str) -> String {
        let has_index = self.rest.starts_with('_');
        match name {
            "O" if self.skip("(") => {
                let (open, inside, close) = (bracket('('), self.group(")"), bracket(')'));
                format!("<mrow class=\"error\"><mi>O</mi>{open}{inside}{close}</mrow>")
            }
            "sqrt" if self.skip("(") => format!("<msqrt>{}</msqrt>", self.group(")")),
            "Q" => upright('ℚ'),
            "Z" => upright('ℤ'),
            "F" if has_index => upright('𝔽'),
            "dk" | "Np" => format!("<mrow>{}</mrow>", name.chars().map(italic).collect::<String>()),
            _ if name.len() == 1 => name.chars().map(italic).collect(),
            _ => greek(name).map_or_else(|| upright(name), italic),
        }
    }

    /// A sign between two terms has a space after it.
    fn sign(&mut self) -> String {
        let mut chars = self.rest.chars();
        let Some(sign) = chars.next() else { return "<mrow></mrow>".into() };
        self.rest = chars.as_str();
        let is_infix = self.rest.is_empty() || self.rest.starts_with(' ');
        let text = match sign {
            '(' | ')' | '[' | ']' | '⟨' | '⟩' => return bracket(sign),
            ',' | ';' => return format!("<mo>{sign}</mo>"),
            '|' if is_infix => '∣'.to_string(),
            '-' => '−'.to_string(),
            '\'' => '′'.to_string(),
            '<' | '>' | '&' | '"' => format!("&#{};", u32::from(sign)),
            _ if sign.is_alphabetic() => return italic(sign),
            _ => sign.to_string(),
        };
        match is_infix {
            true => format!("<mo form=\"infix\">{text}</mo>"),
            false => format!("<mo lspace=\"0\" rspace=\"0\">{text}</mo>"),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged, seeded};

    /// The names of the tags in order, and the text between them.
    fn parts(html: &str) -> (Vec<&str>, String) {
        let pairs = html.split('<').skip(1).map(|rest| rest.split_once('>').unwrap());
        pairs.map(|(tag, text)| (tag.split(' ').next().unwrap(), text)).unzip()
    }

    #[test]
    fn both_notations_give_indices_and_letters() {
        assert!(mathml("mu+ = 0").contains("<msup><mi>μ</mi>"));
        assert_eq!(mathml("a_11"), "<math><msub><mi>a</mi><mn>11</mn></msub></math>");
        assert_eq!(
            mathml("omega^9 chi_D"),
            mathml("\\omega^{9} \\chi_{D}").replace("<mrow>", "").replace("</mrow>", "")
        );
        for (formula, text) in [
            ("Z_5[[W]]", "ℤ5[[W]]"),
            ("6^(weight - 2) - 1", "6weight−2−1"),
            ("Q(sqrt(-3))", "ℚ(−3)"),
            ("(1/5 + O(5^-1))*T^2", "(1/5+O(5−1))T2"),
            ("\\det(x - U_{5} | \\mathrm{new})", "det(x−U5∣new)"),
        ] {
            assert_eq!(parts(&mathml(formula)).1, text);
        }
    }

    #[test]
    fn a_line_may_break_between_terms_but_not_before_a_precision() {
        let pieces = |formula| {
            Vec::from_iter(mathml(formula).split_inclusive("</math>").map(|each| parts(each).1))
        };
        assert_eq!(
            pieces("2 + O(5^2) + (3 - a + O(5))*W + O(W^2)"),
            ["2+O(52)", "+(3−a+O(5))W", "+O(W2)"]
        );
        assert_eq!(pieces("T = 6^s - 1"), ["T=6s−1"]);
    }

    #[test]
    fn groups_may_nest_without_end() {
        for opening in ["{", "x^(", "sqrt(", "O("] {
            assert!(mathml(&(opening.repeat(20_000) + "7")).contains("<mn>7</mn>"));
        }
    }

    const FORMULAS: &[&str] = &[
        "(2 + O(5^-3))*W^2 - sqrt(-3)*theta + ... + O(W^4)",
        "\\mathcal{L}_{p}(\\omega^{9} \\chi_{-4} | \\mathrm{new}) = mu+ in Z_5[[W]]",
    ];

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn any_text_gives_balanced_elements_and_keeps_its_digits(
            text in prop_oneof![r#"([-+*/^_(){}<>&"\\ .aOé]|sqrt|<b>|[0-9]{1,30}){0,20}"#, damaged(FORMULAS)]
        ) {
            let html = mathml(&text);
            let (tags, shown) = parts(&html);
            let mut open = Vec::new();
            for tag in tags {
                prop_assert!(tag.trim_start_matches('/').starts_with(['m', 's']));
                match tag.strip_prefix('/') {
                    Some(name) => prop_assert_eq!(open.pop(), Some(name)),
                    None => open.push(tag),
                }
            }
            prop_assert!(open.is_empty());
            let shown = ["&#60;", "&#62;", "&#38;", "&#34;"].iter().fold(shown, |all, entity| all.replace(entity, ""));
            let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
            prop_assert_eq!(digits(&shown), digits(&text));
        }
    }
}
