use proptest::prelude::*;

use super::spelling::parse_integer;
use super::*;
use crate::damage::{damaged_bytes, seeded};
use crate::store::hida::{Stage, parse_label};

fn parse(text: &str) -> Result<Manifest> {
    Manifest::parse(text.into())
}

fn labels(text: &str) -> Vec<String> {
    parse(text).unwrap().tasks.iter().map(|task| task.target.id().label).collect()
}

fn meaning(bytes: &[u8]) -> String {
    let tasks = Manifest::parse(text::decode(bytes)).unwrap().tasks;
    tasks.iter().map(|task| format!("{:?} {:?}\n", task.target.id(), task.wants)).collect()
}

#[test]
fn lists_and_ranges_skip_what_does_not_exist_and_say_so() {
    let text = "[[hida]]\np = \"4..7\"\nlevel = [5, 1]\nweight_class = \"all\"\nmax_np = 34";
    assert_eq!(labels(text), ["5.1.2.a", "5.1.4.a", "7.1.2.a", "7.1.4.a", "7.1.6.a"]);
    let skipped = parse(text).unwrap().skipped.join("\n");
    for reason in
        ["line 2: skipped 2: p is not prime (p = 4; p = 6)", "p divides", "parity", "max_np"]
    {
        assert!(skipped.contains(reason), "{skipped}");
    }
}

#[test]
fn the_atlas_has_its_stated_size() {
    let text = "[[hida]]\np = \"2..99\"\nlevel = \"1..500\"\nweight_class = \"all\"\nmax_np = 1000";
    assert_eq!(labels(text).len(), 10_961);
}

#[test]
fn characters_are_named_by_orbit_or_conrey_label_of_any_divisor() {
    let block = |level, character| {
        labels(&format!("[[hida]]\np = 5\nweight = 3\nlevel = {level}\ncharacter = {character}"))
    };
    assert_eq!(block(7, "\"7.3\""), ["5.7.3.d"]);
    assert_eq!(block(7, "[\"7.d\", \"7.5\"]"), ["5.7.3.d"]);
    assert_eq!(block(7, "\"all\""), ["5.7.3.b", "5.7.3.d"]);
    assert_eq!(block(11, "11.10"), ["5.11.3.b"]);
    // The character of conductor 4 is 8.7, which the LMFDB puts in the orbit 8.c.
    assert_eq!(block(8, "\"4.3\""), ["5.8.3.c"]);
}

#[test]
fn a_stage_brings_in_those_it_needs_and_two_mentions_add_up() {
    let manifest = parse(
        "[defaults]\np = 7\nlevel = 1\nhecke_bound = 2\n\
         [[hida]]\nstages = [\"l_invariants\"]\nprecision = 9\n\
         [[hida]]\nstages = \"l_series\"\nprecision = 4\nbranches = 7\ntwists = \"-8..-4\"",
    );
    let [task] = &manifest.unwrap().tasks[..] else { panic!("one target was named") };
    let found = task.wants.iter().map(|(item, grade)| (Stage::of(item).unwrap(), grade.precision));
    let expected = [
        (Stage::CharacteristicSeries(2), 9),
        (Stage::CharacteristicSeries(7), 9),
        (Stage::Families, 9),
        (Stage::FamilyIwasawa(1, -8), 4),
        (Stage::FamilyIwasawa(1, -4), 4),
        (Stage::LInvariants, 9),
        (Stage::LSeries(1, -8), 4),
        (Stage::LSeries(1, -4), 4),
        (Stage::LVector(1, -8), 4),
        (Stage::LVector(1, -4), 4),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn a_manifest_means_the_same_however_it_was_typed_or_saved() {
    let clean =
        "# Poincaré\n[[hida]]\np = 5\nlevel = [1, 2, 3]\nweight_class = 4\nbranches = \"all\"\n";
    let utf16 =
        |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect();
    let mut variants: Vec<Vec<u8>> = vec![
        utf16(u16::to_le_bytes, &format!("\u{feff}{clean}")),
        utf16(u16::to_be_bytes, &format!("\u{feff}{clean}")),
        utf16(u16::to_le_bytes, clean),
        encoding_rs::WINDOWS_1252.encode(clean).0.into(),
    ];
    let retyped = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.to_uppercase(),
        clean.replace("level", "N"),
        clean.replace("5", "\" 5\""),
        clean.replace("[1, 2, 3]", "\"1-3\""),
        clean.replace("[1, 2, 3]", "[\"1 – 2\", 3, 3]"),
        clean.replace("weight_class = 4", "weight-class = 12"),
        clean.replace("[[hida]]", "[hida]"),
        clean.repeat(2),
    ];
    variants.extend(retyped.map(String::into_bytes));
    for variant in variants {
        assert_eq!(meaning(&variant), meaning(clean.as_bytes()), "{}", text::decode(&variant));
    }
}

#[test]
fn lists_signs_and_exponents_mean_the_same_however_they_were_typed() {
    let clean = r#"[[hida]]
        p = [5, 7]
        level = [1, 2, 3, 101, 103]
        max_np = 1000
        character = ["trivial", "3.2"]
        weight_class = "all"
        twists = [1, -4]
        stages = ["l_series", "q_expansions"]
        [[triple_product]]
        p = 5
        forms = ["57.2.a.b", "57.2.a.a", "57.2.a.b"]
        curve = [0, -1, 1, -2, 2]
        point = [2, -2]"#;
    for (old, spellings) in [
        (
            "[5, 7]",
            &["'5, 7'", "'5,7'", "'5; 7;'", "'[5, 7]'", "'{5, 7}'", "['5, 7']", "“5, 7”"][..],
        ),
        ("[1, 2, 3, 101, 103]", &["'1‑3, 101, 103'", "'1,2,3,101,103'", "'1—3,\u{2009}101, 103'"]),
        ("1000", &["1e3", "'10^3'", "'10**3'", "'10³'"]),
        ("[1, -4]", &["[1, −4]", "[1, –4]", "'1, −2²'"]),
        (r#"["trivial", "3.2"]"#, &["'trivial, 3.2'"]),
        (r#"["l_series", "q_expansions"]"#, &["'l_series, q‐expansions'"]),
        (r#"["57.2.a.b", "57.2.a.a", "57.2.a.b"]"#, &["'57.2.a.b, 57.2.a.a, 57.2.a.b'"]),
        ("[0, -1, 1, -2, 2]", &["'[0,−1,1,−2,2]'"]),
        ("[2, -2]", &["'(2, −2)'"]),
    ] {
        assert!(clean.contains(old));
        for new in spellings {
            assert_eq!(
                meaning(clean.replace(old, new).as_bytes()),
                meaning(clean.as_bytes()),
                "{new}"
            );
        }
    }
}

#[test]
fn a_field_takes_any_one_letter_and_the_rationals_take_their_name() {
    let function = |field: &str, character: &str| {
        let keys = format!("name = 'f'\nfield = '{field}'\ncharacter = {character}\np = 5");
        parse(&format!("[[totally_real]]\n{keys}")).map(|m| m.tasks[0].target.meaning().unwrap().1)
    };
    let sqrt = |field, element: &str| function(field, &format!("{{ sqrt = '{element}' }}"));
    let clean = sqrt("x^2 - 89", "2*x + 19").unwrap();
    for (field, element) in
        [("t² − 89", "2·t + 19"), ("α^2 – 89", "2×α + 19"), ("X**2 - 89", "2*x + 19")]
    {
        assert_eq!(sqrt(field, element).unwrap(), clean, "{field}");
    }
    for field in ["Q", "QQ", "ℚ", "y"] {
        assert_eq!(function(field, "'trivial'").unwrap(), function("x", "'trivial'").unwrap());
    }
    for (field, element, cause) in [
        ("t^2 - 89", "2*x + 19", "a polynomial in t, as `field` is"),
        ("t^2 - x", "2", "a polynomial in one letter"),
        ("Q(5)", "2", "for Q(sqrt 5)"),
        ("Q(sqrt(5))", "2", "for Q(sqrt 5)"),
        ("R", "2", "a polynomial in one letter"),
        ("t^2 - 1", "2", "with x for t, x^2 - 1 is reducible"),
    ] {
        let error = sqrt(field, element).unwrap_err();
        assert!(error.message.contains(cause), "{field}: {error}");
    }
}

#[test]
fn the_line_that_a_refusal_offers_is_accepted() {
    let block = |line: &str| format!("[defaults]\np = [5, 7]\n[[hida]]\nlevel = 3\n{line}");
    let clean = meaning(block("").as_bytes());
    let slips = "p = 5, 7|p = 5 7|p = [5 7]|p = [5; 7]|p = (5, 7)|p = 5..7|p = [5..6, 7]|p = 5, 6..7|\
        p = '5', '7'|p = [5, 7];|p: [5, 7]|keep_basis = False;|keep_basis = no|character = 3.a|\
        weight class = 2|max_np = 10^3|precision = 010|precision 10";
    for slip in slips.split('|') {
        let message = parse(&block(slip)).err().expect(slip).message;
        let offered = message.split_once("; write `").expect(&message).1.trim_end_matches('`');
        assert_eq!(meaning(block(offered).as_bytes()), clean, "{message}");
    }
}

#[test]
fn a_refusal_names_the_line_and_the_cause() {
    for (keys, line, cause) in [
        ("p = 6\nlevel = 1", 2, "p is not prime (p = 6)"),
        ("p = 5\nlevel = 15", 3, "p divides the level"),
        ("p = 5\nlevle = 3", 3, "the nearest is `level`"),
        ("p = 5", 1, "needs the key `level`"),
        ("p = 5\nlevel = 1\nN = 2", 4, "also given on line 3"),
        ("p = 5..13\nlevel = 1", 2, "needs quotes"),
        ("p = \"13..5\"\nlevel = 1", 2, "from its lower end"),
        ("p = 5, 7\nlevel = 1", 2, "square brackets and commas; write `p = [5, 7]`"),
        ("p = [5, 7\nlevel = 1", 3, "the list above it lacks its closing `]`"),
        ("p = 7\nlevel = 1 200", 3, "a number takes no commas or spaces"),
        ("p = 5\n```", 3, "fence of a Markdown block"),
        ("p = 5;\nlevel = 1", 2, "cannot end with `;`; write `p = 5`"),
        ("p = \"5..7\",\nlevel = 1", 2, "cannot end with `,`"),
        ("p = 5; level = 1", 2, "a line of its own"),
        ("p: 5\nlevel = 1", 2, "one `=`; write `p = 5`"),
        ("p := 5\nlevel = 1", 2, "one `=`; write `p = 5`"),
        ("p =\nlevel = 1", 2, "`p` has no value"),
        ("p = \"5..7\nlevel = 1", 2, "closing quote is missing"),
        ("p = 5 // prime\nlevel = 1", 2, "a comment starts with `#`"),
        ("% primes\np = 5", 2, "a comment starts with `#`"),
        ("p = 5\nlevel = 1\nkeep_basis = True", 4, "lower case; write `keep_basis = true`"),
        ("p = 7\nlevel = \"1,200\"", 3, "could be one number or several"),
        ("p = 7\nlevel = \"1..1,200\"", 3, "could be one number or several"),
        ("p = 7\nlevel = 1,200", 3, "a number takes no commas"),
        ("p = \"5,, 7\"\nlevel = 1", 2, "an integer, a list or a range"),
        ("p = 5\nlevel = 1\nprecision = \"1²0\"", 4, "one integer"),
        ("p = 5\nlevel = 1\ntwists = \"1, -1\"", 4, "-1 is not a fundamental discriminant"),
        ("p = 5\nlevel = 0", 3, "at least 1"),
        ("p = 5\nlevel = []", 3, "empty list"),
        ("p = 5\nlevel = 1\nweight_class = 3", 4, "wrong parity"),
        ("p = 5\nlevel = 1\ntwists = [1,\n-1]", 5, "-1 is not a fundamental discriminant"),
        ("p = 5\nlevel = 1\ntwists = [5]", 4, "not prime to p"),
        ("p = 5\nlevel = 3\ncharacter = \"7.c\"", 4, "does not divide the level"),
        ("p = 5\nlevel = 7\ncharacter = \"7.z\"", 4, "no character 7.z"),
        ("p = 5\nlevel = 1\nstages = [\"lseries\"]", 4, "\"l_series\""),
        ("p = 5\nlevel = 1\nprecision = 1001", 4, "at most 1000 (its limit)"),
        ("p = 99999999999999999999\nlevel = 1", 2, "at most 100000"),
        ("p = 5\nlevel = 200001", 3, "limit of 1000000"),
        ("p = 2\nlevel = \"1..500000\"", 1, "limit of 20000000"),
        ("p = \"2..100000\"\nlevel = 1\nweight_class = \"all\"", 1, "limit of 200000 targets"),
        ("p = 5\nlevel = 1\nbranches = \"0..999999999999\"", 4, "limit of 5000000"),
        ("p = 5\nlevel = 1\nprimes = 2", 4, "has no key `primes`; its keys are p, level"),
        ("p = 5\nlevel = 1\nweight = \"al\"", 4, "must be \"all\", an integer"),
        ("p = 5\nlevel = 1\n[[hilda]]", 4, "the nearest is `hida`"),
    ] {
        let error = parse(&format!("[[hida]]\n{keys}\n")).err().expect(keys);
        assert!(error.line == Some(line) && error.message.contains(cause), "{keys}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_range_is_read_as_it_was_written(low: i64, high: i64, mark in r" ?(\.\.|\.\.=|-|–|to) ?") {
        prop_assert_eq!(parse_range(&format!("{low}{mark}{high}")), Some((low, high)));
    }

    #[test]
    fn a_power_has_its_value_or_is_past_every_limit(base in 0..40i64, exponent in 0..200u32) {
        let expected = base.checked_pow(exponent).unwrap_or(i64::MAX);
        prop_assert_eq!(parse_integer(&format!("{base}^{exponent}")), Some(expected));
    }

    #[test]
    fn any_line_gives_targets_or_a_message(line in r#"[p =:;,'"\[\]{}#/%0-9.eé²−“-]{0,16}"#) {
        match parse(&format!("[[hida]]\nlevel = 1\np{line}\n")) {
            Ok(manifest) => prop_assert!(!manifest.tasks.is_empty()),
            Err(error) => prop_assert!(error.line.is_some()),
        }
    }

    #[test]
    fn a_label_that_is_accepted_names_the_same_space_again(
        label in r"-?[0-9]{1,2}\.[0-9]{1,2}\.-?[0-9]{1,20}\.[a-c]{0,2}(\.[a-zé]{0,20})?",
    ) {
        if let Some(Ok((space, _))) = parse_label(&label) {
            prop_assert_eq!(parse_label(&space.label()), Some(Ok((space, None))));
        }
    }
}

const MANIFESTS: &[&str] = &[
    "[defaults]\nprecision = 10\n[[hida]]\np = \"5..13\"\nlevel = [7, 14]\nmax_np = 200\n\
     weight_class = \"all\"\ncharacter = \"7.3\"\ntwists = [1, -4]\n",
    "[[hida]]\np = 5\nlevel = 37\nfamilies = [\"a\", \"d\"]\neigenforms = \"2..6\"\n\
     branches = [0, \"central\"]\nstages = [\"hecke_algebras\", \"l_series\"]\n",
    "[[classical]]\nN = 11\nk = 2\nnewform_fields = false\n[[classical]]\nlevel = 7\nweight = 3\ncharacter = \"7.d\"\n",
    "[[totally_real]]\nname = \"root\"\nfield = \"t² − 5\"\ncharacter = { sqrt = \"2*t + 19\" }\np = 7\n",
];

/// Each of these starts gp.
const MANIFESTS_OF_CURVES: &[&str] = &[
    "[[curve]]\ncurve = [\"11a1\", [0, 0, 1, -1, 0]]\np = [3, 5]\ntwists = [1, -4]\nfamily = true\n",
    "[[curve]]\nlabel = \"11.a2, 37a\"\nconductor = \"14..15\"\np = 7\nseries = false\nprec = 3\n",
];

fn gives_targets_or_a_line_of_its_own(bytes: &[u8]) {
    let text = text::decode(bytes);
    match parse(&text) {
        Ok(manifest) => assert!(!manifest.tasks.is_empty()),
        Err(error) => assert!(error.line <= Some(text.lines().count() + 1), "{error}"),
    }
}

#[test]
fn a_damaged_manifest_gives_targets_or_a_line_of_its_own() {
    MANIFESTS.iter().for_each(|text| assert!(!labels(text).is_empty()));
    proptest!(seeded(1000), |(bytes in damaged_bytes(MANIFESTS))| gives_targets_or_a_line_of_its_own(&bytes));
}

#[test]
fn so_does_one_of_curves() {
    MANIFESTS_OF_CURVES.iter().for_each(|text| assert!(!labels(text).is_empty()));
    proptest!(seeded(100), |(bytes in damaged_bytes(MANIFESTS_OF_CURVES))| gives_targets_or_a_line_of_its_own(&bytes));
}
