//! The coefficient fields and exact q-expansions of newforms.

use hidadb::classical::Newform;
use hidadb::flint::{Fraction, Integer};
use hidadb::padic::Ring;
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use crate::pari;
use crate::sandbox::{DATABASE, Sandbox, in_repository};

/// `agrees` says whether some isomorphism takes a stored form to one of PARI's, in every term.
const ORACLE: &str = "
    absolute(mf, form, field, count) = {
      my(g = if (poldegree(mf.mod) > 1, mf.mod, t - 1), nf = nfinit([g, 100]));
      my([f, zeta, k] = rnfequation(nf, subst(liftall(field), y, x), 1));
      my(root = Mod(x, f) - k * zeta);
      [f, [substvec(liftall(a), [y, t], [root, zeta]) | a <- mfcoefs(form, count)[2..count + 1]]];
    }
    eigenforms(N, k, c, count) = {
      my(mf = mfinit([N, k, Mod(c, N)], 0), forms = mfeigenbasis(mf), fields = mffields(mf));
      [absolute(mf, forms[i], fields[i], count) | i <- [1..#forms]];
    }
    agrees(theirs, polynomial, terms) = {
      foreach(theirs, form,
        my(roots = if (poldegree(form[1]) == #polynomial - 1, nfisisom(Polrev(polynomial), form[1])));
        if (roots, foreach(roots, root,
          if ([subst(Polrev(a), x, Mod(root, form[1])) | a <- terms] == form[2], return(1)))));
      0;
    }
";

fn block(level: u32, weight: u32, index: u32) -> String {
    format!("[[classical]]\nlevel = {level}\nweight = {weight}\ncharacter = \"{level}.{index}\"\n")
}

/// By level, weight and Conrey index, each with a newform.
fn assert_agree_with_pari(spaces: &[(u32, u32, u32)]) {
    let manifest: String = spaces.iter().map(|&(n, k, index)| block(n, k, index)).collect();
    let sandbox = Sandbox::after_run(&manifest);
    let sql = "SELECT printf('theirs = eigenforms(%d, %d, %d, 30);', level, weight, conrey_index)
        || group_concat(printf('\nprint(\"%s \", agrees(theirs, [%s], [%s]));', f.label,
          (SELECT group_concat(coeff ORDER BY power) FROM newform_field_terms WHERE newform = f.label),
          (SELECT group_concat(a ORDER BY n) FROM (
             SELECT n, '[' || group_concat(coeff ORDER BY power) || ']' AS a
             FROM newform_terms WHERE newform = f.label GROUP BY n))), '') AS script
        FROM classical_spaces AS s JOIN newforms AS f ON f.space = s.label
        WHERE f.dim <= 20 GROUP BY s.label";
    let script = sandbox.cell(&format!("SELECT group_concat(script, '\n') FROM ({sql})"));
    let verdicts = pari::gp(&format!("{ORACLE}{script}"));
    assert!(verdicts.iter().all(|line| line.ends_with(" 1")), "{verdicts:?}");
    let count = sandbox.cell("SELECT count(*) FROM newforms WHERE dim <= 20");
    assert_eq!(verdicts.len().to_string(), count);
    sandbox.says(0, "hidadb verify", ": 0 faults");
}

#[test]
fn forms_with_large_numbers_characters_or_inner_twists_are_paris() {
    assert_agree_with_pari(&[
        (1, 72, 1),
        (35, 10, 1),
        (37, 2, 36),
        (13, 2, 4),
        (63, 2, 62),
        (96, 2, 95),
        (256, 3, 255),
        (512, 2, 1),
        (389, 2, 1),
        (20, 3, 13),
    ]);
}

#[test]
fn a_seeded_sample_of_forms_is_paris() {
    let script = "for (N = 1, 60, for (k = 2, sqrtint(400 \\ N), for (c = 1, N, if (gcd(c, N) == 1, \
        my(d = mfdim([N, k, Mod(c, N)], 0) * eulerphi(znorder(Mod(c, N)))); \
        if (d > 1 && d <= 12, print(N, \" \", k, \" \", c))))))";
    let space = |line: &String| {
        let numbers: Vec<u32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        (numbers[0], numbers[1], numbers[2])
    };
    let all = pari::gp(script);
    let sample: Vec<_> = all.sample(&mut StdRng::seed_from_u64(1), 40).map(space).collect();
    assert_eq!(sample.len(), 40);
    assert_agree_with_pari(&sample);
}

#[test]
fn the_generator_of_a_quadratic_or_cyclotomic_field_is_the_usual_one() {
    let spaces =
        [(1, 24, 1), (23, 2, 1), (37, 2, 36), (13, 2, 4), (25, 2, 6), (5, 8, 1), (96, 2, 95)];
    let sandbox = Sandbox::after_run(&spaces.map(|(n, k, index)| block(n, k, index)).concat());
    for form in ["1.24.a.a", "23.2.a.a", "37.2.b.a", "13.2.e.a", "25.2.d.a", "5.8.a.b", "96.2.c.a"]
    {
        let loaded = sandbox.ok(&format!("hidadb show {form} --format gp"));
        let truth = "poldegree(field_poly) > 1 && field_poly == polredabs(field_poly)";
        assert_eq!(pari::gp(&format!("{loaded}print({truth})")), ["1"], "{loaded}");
    }
}

#[test]
fn the_generator_depends_on_the_form_alone() {
    let manifest = [block(1024, 2, 1), block(63, 2, 62), block(11, 8, 1)].concat();
    let sandbox = Sandbox::new(&format!("[defaults]\nq_terms = 100\nprimes = []\n{manifest}"));
    sandbox.write("short.toml", format!("[defaults]\nq_terms = 1\nprimes = []\n{manifest}"));
    sandbox.ok("hidadb run --jobs 2; hidadb run short.toml --jobs 1 --db short.sqlite
                hidadb merge short.sqlite output/hida.sqlite --db merged.sqlite");
    sandbox.says(0, "hidadb diff short.sqlite output/hida.sqlite --no-loss", "0 differ");
    let [long, short, merged] =
        [DATABASE, "short.sqlite", "merged.sqlite"].map(|file| sandbox.rows(file));
    assert!(long["newform_field_terms.csv"].lines().count() > 40);
    assert_eq!(long["newform_field_terms.csv"], short["newform_field_terms.csv"]);
    assert!(long == merged);
}

#[test]
fn a_form_is_shown_in_every_format() {
    let sandbox =
        Sandbox::after_run(&[block(37, 2, 36), block(11, 2, 1), block(1, 252, 1)].concat());
    for (format, text) in [
        ("text", "a_2 = 2*i"),
        ("text", "f = q + 2*i*q^2 - q^3 - 2*q^4 - 2*i*q^5"),
        ("latex", "f = q + 2\\,i\\,q^{2} - q^{3}"),
        ("sage", "K_i = NumberField(PolynomialRing(K, 'x')([1, 0, 1]), 'i')"),
        ("sage", "F = K_i_q([K_i([0, 0]), K_i([1, 0]), K_i([0, 2]),"),
        ("magma", "K_i<i> := NumberField(Polynomial([K | 1, 0, 1]));"),
        ("magma", "a_2 := K_i![K | 0, 2];"),
    ] {
        sandbox.says(0, &format!("hidadb show 37.2.b.a --format {format}"), text);
    }
    let shown: Value =
        serde_json::from_str(&sandbox.ok("hidadb show 37.2.b.a --format json")).unwrap();
    assert_eq!(
        shown["values"]["F"]["coefficients"][2],
        json!({ "generator": "i", "coordinates": ["0", "2"] })
    );
    for (form, truth) in [
        ("37.2.b.a", "polcoef(F, 2)^2 == -4 && apply(trace, Vec(F)) == Vec(trace_form)"),
        ("11.2.a.a", "Vec(F) == ellan(ellinit([0, -1, 1, -10, -20]), 30)"),
    ] {
        let loaded = sandbox.ok(&format!("hidadb show {form} --format gp"));
        assert_eq!(pari::gp(&format!("{loaded}print({truth})")), ["1"], "{loaded}");
    }
    sandbox.says(0, "hidadb show 1.252.a.a", "has degree 21. Only the traces");
    sandbox.says(
        0,
        "hidadb export --format lmfdb --out site; cat site/cf_newform_fields.txt",
        "37.2.b.a|37.2.b|2|{1,0,1}|{{1,0},{0,2},{-1,0},",
    );
}

#[test]
fn a_released_database_gains_the_fields_and_keeps_its_results() {
    let sandbox = Sandbox::new("");
    let released = in_repository("tests/cli/data/format-1.sqlite");
    sandbox.ok(&format!("mkdir output; cp '{}' {DATABASE}", released.display()));
    let digests = || {
        sandbox.cell(
            "SELECT group_concat(id || hex(digest)) FROM results
             WHERE (target, stage) IN (VALUES ('11.2.a', 'newforms'), ('1.12.a', 'newforms'))",
        )
    };
    let before = digests();
    sandbox.write("pipeline.toml", "[[classical]]\nlevel = 11\nweight = 2\nq_terms = 3\n");
    sandbox.says(0, "hidadb plan", "newform_fields");
    sandbox.ok("hidadb run");
    assert_eq!(digests(), before);
    assert_eq!(sandbox.cell("SELECT group_concat(coeff ORDER BY n) FROM newform_terms"), "1,-2,-1");
}

#[test]
fn the_fields_can_be_left_out_and_added_later() {
    let sandbox = Sandbox::after_run(&(block(23, 2, 1) + "newform_fields = false"));
    sandbox.says(0, "hidadb show 23.2.a.a", "--compute");
    assert_eq!(sandbox.cell("SELECT count(*) FROM newform_terms"), "0");
    sandbox.says(0, "hidadb show 23.2.a.a --compute", "f = q + (a - 1)*q^2 + (-2*a + 1)*q^3");
}

/// Each change keeps the trace, since the generator i has the trace zero.
#[test]
fn the_identities_find_a_wrong_coordinate() {
    let sandbox = Sandbox::after_run(&block(37, 2, 36));
    for (n, fault) in [(10, "a_10 breaks"), (8, "a_8 breaks"), (25, "a_25 breaks")] {
        sandbox.ok("cp output/hida.sqlite copy.sqlite");
        let set = format!("json_set(coefficients, '$[{}][1]', 7)", n - 1);
        let change = format!("UPDATE classical_fields SET coefficients = {set}");
        sandbox.connect("copy.sqlite").execute(&change, []).unwrap();
        sandbox.says(1, "hidadb verify --depth identities --db copy.sqlite", fault);
    }
}

/// The field is Q(√−2), in which 3 is a root of x² + 2 modulo 11. At so smooth a level the embeddings
/// come from another operator than the exact coefficients.
#[test]
fn the_library_gives_exact_coefficients_that_reduce_to_the_embedded_ones() {
    let never = &|| false;
    let form = Newform::from_label("144.2.c.a", never).unwrap();
    let exact = form.exact(50, never).unwrap();
    assert_eq!(exact.polynomial.coefficients(), [2, 0, 1].map(Integer::from));
    let mut reduced = [3_i32, -3].map(|root| {
        let at_root = |coordinates: &Vec<Fraction>| {
            let [constant, slope] = [0, 1].map(|power| coordinates[power].numerator());
            (slope * &Integer::from(root) + constant).modulo(&Integer::from(11))
        };
        exact.coefficients.iter().map(at_root).collect::<Vec<_>>()
    });
    let embeddings = form.embeddings(Ring::new(11, 1), 51, never).unwrap();
    let mut embedded: Vec<_> = embeddings.iter().map(|e| e.coefficients[1..].to_vec()).collect();
    reduced.sort();
    embedded.sort();
    assert_eq!(embedded, reduced);

    let large = Newform::from_label("1.252.a.a", never).unwrap();
    assert!(large.exact(1, never).unwrap_err().to_string().contains("has dimension 21"));
}
