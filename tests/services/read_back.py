#!/usr/bin/env python3
"""Check that PostgreSQL holds exactly the terms that the views of a database show."""

import sqlite3
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from psycodict.database import PostgresDatabase

Term = tuple[Any, ...]


def terms(array: Any, prec: int, variables: int, index: Term = ()) -> Iterator[Term]:
    """The indices, text and precision of each entry. The last `variables` indices cost digits."""
    if isinstance(array, list):
        for position, entry in enumerate(array):
            yield from terms(entry, prec, variables, (*index, position))
    elif array is not None:
        yield (*index, str(array), prec - sum(index[-variables:]))


def hida_rows(site: PostgresDatabase) -> dict[str, list[Term]]:
    """The rows of each view of Hida families, rebuilt from the site tables."""
    families = list(site.hf_families.search({}))
    polynomials = list(site.hf_hecke_polynomials.search({}))
    l_series = list(site.hf_l_series.search({}))
    algebras = list(site.hf_hecke_algebras.search({}))
    shape = ["embedding_dimension", "gorenstein_defect", "reducible", "cm_rank"]
    ranks = ["residue_degree", "rank", "cuspidal_rank", "eisenstein_rank", "new_rank"]
    facts = ["family", "branch", "twist", "sign", "status", "lambda", "central_order"]
    return {
        "families": [tuple(f[name] for name in ["label", "space", *ranks]) for f in families],
        "q_expansion_terms": [
            (f["label"], f["pivots"][j], n + 1, *rest)
            for f in families
            for j, n, *rest in terms(f["q_expansions"], f["q_prec"], 1)
        ],
        "l_invariant_terms": [
            (f["label"], f["pivots"][j], *rest)
            for f in families
            for j, *rest in terms(f["l_invariant"], f["l_invariant_prec"], 1)
        ],
        "hecke_polynomial_terms": [
            (h["owner"], h["part"], h["ell"], *term)
            for h in polynomials
            for term in terms(h["coefficients"], h["prec"], 1)
        ],
        "discriminant_terms": [
            (h["owner"], h["part"], h["ell"], *term)
            for h in polynomials
            for term in terms(h["discriminant"], h["prec"], 1)
        ],
        "l_series": [tuple(s[name] for name in [*facts, "summand_proved"]) for s in l_series],
        "l_series_terms": [
            (s["family"], s["branch"], s["twist"], s["pivots"][j], *rest)
            for s in l_series
            for j, *rest in terms(s["coefficients"], s["prec"], 2)
        ],
        "family_iwasawa": [
            tuple(s[name] for name in ["family", "branch", "twist", "lambda", "proved"])
            for s in site.hf_family_iwasawa.search({})
        ],
        "l_vector_terms": [
            (v["family"], v["branch"], v["twist"], v["paths"][j], *rest)
            for v in site.hf_l_vectors.search({})
            for j, *rest in terms(v["coefficients"], v["prec"], 2)
        ],
        "hecke_algebras": [
            (
                *(a[name] for name in ["label", *shape, "residual", "discriminant_lambda"]),
                *(str(a[name]).replace(" ", "") for name in ["cm_discriminants", "pivots"]),
            )
            for a in algebras
        ],
        "hecke_algebra_discriminant_terms": [
            (a["label"], *term) for a in algebras for term in terms(a["discriminant"], a["prec"], 1)
        ],
    }


def eigenform_rows(site: PostgresDatabase) -> dict[str, list[Term]]:
    """The rows of some queries on the views of eigenforms."""
    forms = list(site.hf_eigenforms.search({}))
    l_series = list(site.hf_eigenform_l_series.search({}))
    facts = ["label", "family", "weight", "degree", "ramification_index", "residue_degree", "level"]
    keys = ["eigenform", "branch", "twist"]
    return {
        "* FROM eigenforms": [(*(f[name] for name in facts), f["cm"]) for f in forms],
        "eigenform, power, coeff FROM eigenform_field_terms": [
            (f["label"], power, str(c)) for f in forms for power, c in enumerate(f["field_poly"])
        ],
        "* FROM eigenform_terms": [
            (f["label"], n, power, str(c), f["q_prec"])
            for f in forms
            for n, coordinates in enumerate(f["q_expansion"], 1)
            for power, c in enumerate(coordinates)
        ],
        "* FROM eigenform_l_invariant_terms": [
            (
                f["label"],
                power,
                str(Fraction(int(c), f["p"] ** f["l_invariant_pole"])),
                f["l_invariant_prec"],
            )
            for f in forms
            for power, c in enumerate(f["l_invariant"])
        ],
        "* FROM eigenform_l_series": [
            tuple(s[name] for name in [*keys, "mu", "lambda", "proved"]) for s in l_series
        ],
        "eigenform, branch, twist, power, t_power, coeff, prec FROM eigenform_l_series_terms": [
            (*(s[name] for name in keys), *term)
            for s in l_series
            for term in terms(s["coefficients"], s["prec"], 1)
        ],
    }


def other_rows(site: PostgresDatabase) -> dict[str, list[Term]]:
    """For the other kinds of target, the rows of a query on the views."""
    polynomials = list(site.cf_hecke_polynomials.search({}))
    long_polynomials = {h["label"]: h["coefficients"] for h in site.cf_long_polynomials.search({})}
    long_traces = {f["label"]: f["traces"] for f in site.cf_long_traces.search({})}
    fields = list(site.cf_newform_fields.search({}))
    series, functions = list(site.oc_series.search({})), list(site.trl_series.search({}))
    return {
        "space, part, ell, x_power, coeff FROM classical_polynomial_terms": [
            (h["space"], h["part"], h["ell"], power, str(c))
            for h in polynomials
            for power, c in enumerate(h["coefficients"] or long_polynomials[h["label"]])
        ],
        "space, part, ell, slope, multiplicity FROM classical_slopes": [
            (h["space"], h["part"], h["ell"], *side)
            for h in polynomials
            for side in zip(h["slopes"], h["multiplicities"])
        ],
        "newform, n, trace FROM newform_traces": [
            (f["label"], n, str(trace))
            for f in site.cf_newforms.search({})
            for n, trace in enumerate(f["traces"] or long_traces[f["label"]], 1)
        ],
        "newform, power, coeff FROM newform_field_terms": [
            (f["label"], *term) for f in fields for term in enumerate(f["field_poly"])
        ],
        "newform, n, power, coeff FROM newform_terms": [
            (f["label"], n, *term)
            for f in fields
            for n, coordinates in enumerate(f["coefficients"], 1)
            for term in enumerate(coordinates)
        ],
        "p, weight, t_power, coeff, prec FROM fredholm_terms": [
            (s["p"], s["weight"], power, str(c), s["prec"])
            for s in series
            for power, c in enumerate(s["coefficients"])
        ],
        "p, t_power, w_power, coeff, prec FROM fredholm_family_terms": [
            (f["p"], *term)
            for f in site.oc_families.search({})
            for term in terms(f["coefficients"], f["prec"], 1)
        ],
        "f, value, prec FROM triple_products": [
            (t["f"], t["value"], t["prec"]) for t in site.oc_triple_products.search({})
        ],
        "x, y, multiple FROM triple_product_points": [
            (t["x"], t["y"], t["multiple"]) for t in site.oc_triple_points.search({})
        ],
        "name, weight, value FROM totally_real_values": [
            (v["name"], v["weight"], v["coordinates"][0]) for v in site.trl_values.search({})
        ],
        "name, t_power, coeff, prec FROM totally_real_terms": [
            (s["name"], *term)
            for s in functions
            for term in terms(s["coefficients"][0], s["prec"], 1)
        ],
        "name, value, prec FROM totally_real_derivatives": [
            (s["name"], str(s["derivative"][0]), s["derivative_prec"]) for s in functions
        ],
    }


def main() -> None:
    sys.set_int_max_str_digits(0)
    source, site, total = sqlite3.connect(sys.argv[1]), PostgresDatabase(), 0
    queries = {f"* FROM {view}": rows for view, rows in hida_rows(site).items()} | other_rows(site)
    for query, rows in (queries | eigenform_rows(site)).items():
        expected = source.execute(f"SELECT {query}").fetchall()
        assert expected and len(rows) == len(expected) and set(rows) == set(expected), query
        total += len(rows)
    # The curve 11a has a_2 = -2.
    assert site.hf_families.lookup("11.1.2.a.b")["q_expansions"][0][1][0] == 11**22 - 2
    print(f"{total} rows read back unchanged")


if __name__ == "__main__":
    main()
