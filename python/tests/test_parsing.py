"""Seeded random text, in each place where the package reads or writes a notation."""

import os
import random
from fractions import Fraction
from typing import Any

import pytest

import hidadb
from hidadb import _frames, _manifest, _rationals

#: As in the tests of the program, this variable asks for another number of cases.
CASES = int(os.environ.get("PROPTEST_CASES", "2000"))
PIECES = [*"[]{}\"'\\=#,.-/ \t\n\r\0\x7f\x85é٣𝔽01a", "inf", "1e9", "--db", "9" * 30]


def text(rng: random.Random) -> str:
    return "".join(rng.choices(PIECES, k=rng.randint(0, 5)))


def test_any_text_stays_one_string_of_a_manifest() -> None:
    toml, rng = pytest.importorskip("tomllib"), random.Random(1)
    for _ in range(CASES):
        blocks = {text(rng): [{text(rng): [text(rng), {text(rng): text(rng)}]}]}
        assert toml.loads(_manifest.manifest(blocks)) == blocks


def test_a_cell_becomes_a_number_only_if_it_is_written_as_that_number() -> None:
    rng = random.Random(1)
    for _ in range(CASES):
        number = Fraction(rng.randint(-(10**40), 10**40), rng.randint(1, 30))
        cell = text(rng)
        rows = [[_rationals.write(number), cell]]
        [same], [read] = _frames.exact_columns(["a", "b"], rows, [])
        assert same == number
        if isinstance(read, int | Fraction):
            assert cell.isascii() and read == Fraction(cell)
        else:
            assert str(read) == cell


def test_any_label_gives_its_kind_of_object_or_a_refusal(new: hidadb.Database) -> None:
    new.eigenform("11.1.2.a.b.2.a", 2)
    new.curve("11a1").iwasawa(3)
    new.newform("11.2.a.a")
    db, rng = hidadb.open(new.path), random.Random(1)
    methods: dict[str, Any] = {
        "11.1.2.a": db.space,
        "11.1.2.a.b": db.family,
        "11.1.2.a.b.2.a": db.eigenform,
        "11a1": db.curve,
        "11 a": db.curve,
        "11.2.a": db.classical_space,
        "11.2.a.a": db.newform,
        "oc.5.1.4.a": db.overconvergent,
        "zeta": db.totally_real,
    }
    assert db.curve("11 a").cremona_label == "11a1"
    for label in ("11.1.2.a", "11.2.a.a"):
        with pytest.raises(hidadb.InputError):
            db.curve(label)
    for _ in range(CASES // 40):
        label, method = rng.choice([*methods.items()])
        at = rng.randint(0, len(label))
        damaged = label[:at] + rng.choice(PIECES) + label[at + rng.randint(0, 1) :]
        try:
            found = method(rng.choice([damaged, damaged, *rng.sample([*methods], 1)]))
        except (hidadb.InputError, hidadb.NotStoredError):
            continue
        assert method(found.label).label == found.label and repr(found)
