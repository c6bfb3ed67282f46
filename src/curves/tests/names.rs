use proptest::prelude::*;

use super::{NEVER, curves};
use crate::classical::Newform;
use crate::curves::{Curve, Name, first_curves};
use crate::damage::{damaged, seeded};

#[test]
fn every_spelling_of_a_curve_gives_its_minimal_model() {
    let spellings = [
        "37a1",
        "37A1",
        "37.a1",
        " 37 . A 1",
        "37 a 1",
        "37a",
        "[0,0,1,-1,0]",
        "(0, 0, 1, -1, 0)",
        "0,0,1,-1,0",
        "[0 0 1 -1 0]",
        "[0; 0; +1; - 1; 0]",
        "[-1, 1/4]",
        "[-16,16]",
        "[0,0,1/8,-1/16,0]",
        "y^2 + y = x^3 - x",
        "y^2 + y = x^3 + -1*x",
        "Y**2+Y=X**3-X",
        "y^2 = x^3 - x + 1/4",
        "4y^2 = 4x^3 - 4*x + 1",
        "y^{2} + y - x^{3} + x = 0",
        // Scaled by the prime 1000003, which is above the limit on the conductor.
        "[0,0,1000009000027000027,-1000012000054000108000081,0]",
    ];
    let found = curves(&spellings);
    assert_eq!(found.len(), spellings.len());
    for (curve, text) in found.iter().zip(spellings) {
        assert_eq!(
            (curve.model().to_string(), curve.title()),
            ("[0,0,1,-1,0]".into(), "37a1".into()),
            "{text}"
        );
    }
}

#[test]
fn what_is_no_curve_is_refused_with_its_cause() {
    for (text, cause) in [
        ("[0,0,0,0,0]", "is singular"),
        ("y^2 = x^3 + x^2", "is singular"),
        ("[0,0,1,-1]", "and not 4"),
        ("[0,0,1,-1,0.5]", "\"0.5\" is neither"),
        ("[0,0,1,1 0,0]", "\"1 0\" is neither"),
        ("[0,-1,1,-10,-2", "do not match"),
        ("y^2 = x^4 + 1", "not a Weierstrass equation"),
        ("y^2 = 2x^3 + 1", "not a Weierstrass equation"),
        ("y^2 = x^3 + x + x", "not a Weierstrass equation"),
        ("37c1", "the last class of that conductor is 37b"),
        ("11.a4", "the numbers 1 to 3"),
        ("12a1", "no curve has the conductor 12"),
        ("500009a1", "beyond Cremona's tables"),
        ("11a", "a class of 3"),
        ("[0,0,1,-79,342]", "over the limit of 1000000"),
        (&format!("[1,{}]", "7".repeat(400)), "over the limit of 1000000"),
    ] {
        let message = Curve::named(text, NEVER).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

/// The LMFDB sorts the classes of a conductor as it does the rational newforms, which come first.
#[test]
fn the_letter_of_a_class_in_the_lmfdb_is_that_of_its_newform() {
    for curve in first_curves(&[57, 99, 162, 469], NEVER).unwrap() {
        let class = curve.labels.unwrap()[1].of_class().to_string();
        let newform = Newform::from_label(&class.replace('.', ".2.a."), NEVER).unwrap();
        let own: Vec<_> = curve.coefficients(20)[1..].iter().map(|&a_n| a_n.into()).collect();
        assert_eq!(newform.traces()[..20], own, "{class}");
    }
    let labels: Vec<_> =
        curves(&["11a"]).iter().map(|curve| curve.lmfdb_label().unwrap()).collect();
    assert_eq!(labels, ["11.a2", "11.a1", "11.a3"]);
}

const NAMES: &[&str] = &[
    "37a1",
    "389 . BA 12",
    "[0,-1,1,-10,-20]",
    "(-1; 1/4)",
    "1, 0, 1, 4, -6",
    "y^2 + x*y + y = x^3 - x^2 - 79x + 289",
    "$4Y^{2} == 4*X**3 - 1/2$",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_reads_back_the_same_or_gets_a_short_line(
        text in prop_oneof![
            r"[-+*/^=\[\](),;. 0-9abxyé]{0,24}|\[(-?[0-9]{1,3}(/[0-9])?,){1,5}\]",
            damaged(NAMES),
        ],
    ) {
        match Name::parse(&text) {
            Some(Ok(name)) => {
                let written = if let Name::Model(model) = &name { model.to_string() } else { name.to_string() };
                prop_assert_eq!(Name::parse(&written), Some(Ok(name)));
            }
            Some(Err(why)) => {
                let why = why.to_string();
                prop_assert!(why.chars().count() < 300 && !why.contains(char::is_control), "{why:?}");
            }
            None => {}
        }
    }

    #[test]
    fn an_equation_is_the_curve_of_its_coefficients_and_a_part_of_their_list_is_none(
        a in prop::array::uniform5(-300..300i64),
        cut: prop::sample::Index,
    ) {
        let ([a1, a2, a3, a4, a6], list) = (a, format!("{a:?}"));
        let model = |text: &str| Name::parse(text).unwrap().ok();
        let equation = format!("y^2 + {a1}*x*y + {a3}*y = x^3 + {a2}*x^2 + {a4}*x + {a6}");
        prop_assert_eq!(model(&equation), model(&list));
        let moved = format!("{a3}y{:+}x^2-x^3+y^2 = {a6} {:+} yx {a4:+}x", -a2, -a1);
        prop_assert_eq!(model(&moved), model(&list));
        prop_assert_eq!(model(&list[..1 + cut.index(list.len() - 1)]), None);
    }
}
