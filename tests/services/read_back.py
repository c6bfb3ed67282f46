#!/usr/bin/env python3
"""Check that PostgreSQL holds exactly the terms that the views of a database show."""

import sqlite3
import sys
from collections.abc import Iterator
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


def site_rows(site: PostgresDatabase) -> dict[str, list[Term]]:
    """The rows of each view, rebuilt from the site tables."""
    families = list(site.hf_families.search({}))
    polynomials = list(site.hf_hecke_polynomials.search({}))
    l_series = list(site.hf_l_series.search({}))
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
    }


def main() -> None:
    source, site, total = sqlite3.connect(sys.argv[1]), PostgresDatabase(), 0
    for view, rows in site_rows(site).items():
        expected = source.execute(f"SELECT * FROM {view}").fetchall()
        assert expected and len(rows) == len(expected) and set(rows) == set(expected), view
        total += len(rows)
    # The curve 11a has a_2 = -2.
    assert site.hf_families.lookup("11.1.2.a.b")["q_expansions"][0][1][0] == 11**22 - 2
    print(f"{total} rows read back unchanged")


if __name__ == "__main__":
    main()
