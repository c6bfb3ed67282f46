//! Changes that are hard to see, and the check that sees each.

use super::forgery::{Forgery, rows};
use crate::sandbox::Sandbox;

/// Makes a change, seals it, and expects `verify` to name `fault` at this depth.
fn assert_found(sandbox: &Sandbox, change: &str, depth: &str, fault: &str) {
    let forgery = Forgery::of(sandbox);
    assert_ne!(forgery.connection.execute(change, []).unwrap(), 0, "{change}");
    forgery.seal_all();
    let faults = forgery.faults(&[], depth);
    assert!(faults.iter().any(|found| found.contains(fault)), "{change}: {faults:?}");
}

/// Adds `step` to one entry of a JSON column.
fn add(table: &str, column: &str, path: &str, step: u64, modulus: u64, filter: &str) -> String {
    let entry = format!("(({column} ->> '{path}') + {step}) % {modulus}");
    format!("UPDATE {table} SET {column} = json_set({column}, '{path}', {entry}) WHERE {filter}")
}

#[test]
fn every_invariant_is_derived_again_from_the_digits() {
    let sandbox = Sandbox::after_run(
        "[defaults]\nprecision = 4\nhecke_bound = 2\n[[hida]]\np = [3, 5]\nlevel = [11, 37]\n",
    );
    for (table, change, fault) in [
        ("hida_l_series", "lambda = lambda + 1", "lambda of branch"),
        ("hida_l_series", "lambda = NULL", "lambda of branch"),
        ("hida_l_series", "central_order = 1 - central_order", "central_order of branch"),
        ("hida_l_series", "central_order = NULL", "central_order of branch"),
        ("hida_l_series", "sign = -sign", "sign of branch"),
        ("hida_l_series", "status = 'no_multiplicity_one'", "status of branch"),
        ("hida_l_series", "summand_proved = 0", "status of branch"),
        ("hida_l_invariants", "mu = mu + 1", "mu or lambda"),
        ("hida_l_invariants", "lambda = lambda + 1", "mu or lambda"),
        ("hida_l_invariants", "mu = NULL, lambda = NULL", "mu or lambda"),
        ("hida_discriminants", "lambda = lambda + 1", "discriminant of T_"),
        ("hida_discriminants", "root_prec = root_prec + 1", "discriminant of T_"),
        ("hida_discriminants", "root = NULL, root_prec = NULL", "discriminant of T_"),
        ("hida_spaces", "conrey_index = 2", "conrey_index of hida_spaces"),
    ] {
        assert_found(&sandbox, &format!("UPDATE {table} SET {change}"), "identities", fault);
    }
}

#[test]
fn an_l_invariant_of_residue_degree_two_is_held_to_a_p() {
    // The newforms of level 23 have their coefficients in Q(√5), where 7 is inert.
    let sandbox = Sandbox::after_run("[[hida]]\np = 7\nlevel = 23\nprecision = 4\n");
    let filter = "family IN (SELECT label FROM hida_families WHERE residue_degree = 2)";
    for pivot in ["pivot = 1", "pivot > 1"] {
        for (path, step, modulus) in [("$[0]", 343, 2401), ("$[2]", 7, 49)] {
            let (table, filter) = ("hida_l_invariant_coordinates", format!("{filter} AND {pivot}"));
            let change = add(table, "series", path, step, modulus, &filter);
            assert_found(&sandbox, &change, "identities", "logarithmic derivative of a_p");
        }
    }
}

/// W is divisible by 8 in every even weight, so no weight shows W³ modulo 2⁹.
#[test]
fn the_first_digit_of_w_cubed_is_found_at_p_2_and_precision_9() {
    let sandbox = Sandbox::after_run("[[hida]]\np = 2\nlevel = 13\nprecision = 9\nq_terms = 17\n");
    for (table, column, path, fault) in [
        ("hida_q_expansions", "coefficients", "$[16][3]", "differs from a new computation"),
        ("hida_polynomials", "coefficients", "$[0][3]", "polynomial of T_"),
        ("hida_l_series_coordinates", "series", "$[3][0]", "2.13.2.a"),
    ] {
        let last = format!(
            "rowid = (SELECT max(rowid) FROM {table} WHERE json_array_length({column}) > 1)"
        );
        assert_found(&sandbox, &add(table, column, path, 1, 64, &last), "fresh", fault);
    }
}

#[test]
fn a_kept_basis_is_held_to_a_fresh_weight_and_to_u_p() {
    let sandbox = Sandbox::after_run(
        "[[hida]]\np = 5\nlevel = 7\nprecision = 4\nkeep_basis = true\n\
         weight_class = [2, 3]\ncharacter = [\"7.a\", \"7.d\"]\n",
    );
    for (path, step, modulus) in [("$[0][0][0]", 125, 625), ("$[1][1][2]", 1, 5)] {
        let change = add("hida_symbols", "moments", path, step, modulus, "symbol = 2");
        assert_found(&sandbox, &change, "fresh", "the symbols of the basis differ");
    }

    // The first word is the precision, and the second the lowest digits of a total measure.
    let forgery = Forgery::of(&sandbox);
    let sql = "SELECT bytes FROM checkpoints WHERE rowid = 1";
    let mut bytes: Vec<u8> = rows(&forgery.connection, sql, [], |row| row.get(0)).remove(0);
    let word = u32::from_le_bytes(bytes[4..8].try_into().unwrap());
    bytes[4..8].copy_from_slice(&(word - word % 25 + (word + 5) % 25).to_le_bytes());
    let sql = "UPDATE checkpoints SET bytes = ? WHERE rowid = 1";
    forgery.connection.execute(sql, [bytes]).unwrap();
    assert!(forgery.faults(&[], "digests")[0].contains("has changed since"));
    forgery.seal_checkpoint(1);
    assert!(forgery.faults(&[], "fresh")[0].contains("is not the ordinary basis"));
}

/// The factor has no unit root and moves no proved slope.
#[test]
fn a_fredholm_series_times_one_plus_its_last_digit_is_found() {
    let sandbox =
        Sandbox::after_run("[[overconvergent]]\np = 5\nlevel = 7\nweight = 2\nprecision = 6\n");
    let stored = sandbox.cell("SELECT coefficients FROM overconvergent_series");
    let series: Vec<u64> = serde_json::from_str(&stored).unwrap();
    let lower = [0].iter().chain(&series);
    let product = series.iter().zip(lower).map(|(c, lower)| (c + 3125 * lower) % 15625);
    let product = serde_json::to_string(&product.collect::<Vec<_>>()).unwrap();
    let change = format!("UPDATE overconvergent_series SET coefficients = '{product}'");
    assert_found(&sandbox, &change, "identities", "the trace formula fails");
}

#[test]
fn a_row_that_hides_under_a_result_of_another_kind_is_found() {
    let sandbox = Sandbox::after_run("[[classical]]\nlevel = 11\nweight = 2\n");
    let change = "INSERT INTO hida_l_invariants VALUES (1, '5.11.2.a.a', 1, 0)";
    assert_found(&sandbox, change, "digests", "belongs to a result of the kind classical");
}
