"""Elliptic curves over Q."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, Literal, SupportsIndex

from ._document import Document, Row
from ._errors import InputError, NotStoredError
from ._hida import Eigenform, Family
from ._manifest import manifest
from ._numbers import PAdic
from ._rationals import integer, parse, prime, rational, valuation, write
from ._series import Origin, Series
from ._stored import Column, Stored

#: A curve is stored with its first result. This prime's is cheap, as hardly a curve has mu > 0.
FIRST_PRIME = 11


@dataclass(frozen=True)
class CurveIwasawa:
    """Iwasawa's analytic invariants of a curve at one prime, against the Neron period.

    Every number is proved. One that does not apply to the reduction, or was not found, is None.
    """

    reduction: Literal["ordinary", "split", "nonsplit", "supersingular", "additive"]
    #: The least valuation of a coefficient of the L-series.
    mu: int | None
    #: The first power of T that has it. An exceptional zero counts.
    lambda_: int | None
    #: These four are those of a supersingular prime, in the order of Pollack's tables.
    mu_plus: int | None
    lambda_plus: int | None
    mu_minus: int | None
    lambda_minus: int | None
    #: Whether all the invariants of this reduction were found. None if it is additive.
    proved: bool | None


def curve_name(curve: Any) -> str:
    """The text by which the program knows a caller's curve."""
    if isinstance(curve, str):
        name = curve.strip()
        return f"{name}1" if re.fullmatch(r"[0-9]+\s*\.?\s*[A-Za-z]+", name) else name
    given = curve.ainvs() if hasattr(curve, "ainvs") else curve
    numbers = [rational(each) for each in given] if isinstance(given, Iterable) else [None]
    if None in numbers:
        raise InputError(f"{curve!r} is neither the label of a curve nor its rational coefficients")
    return f"[{','.join(write(each) for each in numbers if each is not None)}]"


class Curve(Stored):
    """An elliptic curve over Q. Its `label` is the name by which it was asked for.

    A `twist` is a fundamental discriminant prime to p, and gives the results of that quadratic twist.
    """

    _BLOCK = "curve"
    _VIEW = ("curves", "curve")

    conductor = Column[int]("The conductor.")
    cremona_label = Column[str | None]("Its label in Cremona's tables, if they reach it.")
    lmfdb_label = Column[str | None]("Its label in the LMFDB, if those tables reach it.")

    @property
    def model(self) -> tuple[int, ...]:
        """The coefficients a1, a2, a3, a4, a6 of its reduced minimal model."""
        return tuple(int(parse(each)) for each in self._row()["curve"][1:-1].split(","))

    def iwasawa(self, p: SupportsIndex, twist: SupportsIndex = 1) -> CurveIwasawa:
        """Its reduction at p, with mu and lambda."""
        p, twist = prime(p, "p"), integer(twist, "the twist")
        return self._obtain(lambda: self._invariants(p, twist), p=p, twists=twist)

    def l_series(self, p: SupportsIndex, twist: SupportsIndex = 1) -> Series[PAdic]:
        """Its p-adic L-series in T, at a prime of ordinary or multiplicative reduction."""
        p, twist = prime(p, "p"), integer(twist, "the twist")
        self._require(p, twist, "L-series", ("ordinary", "split", "nonsplit"))
        origin = Origin(partial(self._read_at, "L", "L-series", p, twist))
        series: Series[PAdic] = self._obtain(origin.value, p=p, twists=twist, series=True)
        return series

    def l_invariant(self, p: SupportsIndex, twist: SupportsIndex = 1) -> PAdic:
        """log q / ord q for the Tate period q, at a prime of split multiplicative reduction."""
        p, twist = prime(p, "p"), integer(twist, "the twist")
        self._require(p, twist, "L-invariant", ("split",))
        read = partial(self._read_at, "L_invariant", "L-invariant", p, twist)
        number: PAdic = self._obtain(read, p=p, twists=twist, series=True)
        return number

    def family(self, p: SupportsIndex) -> Family:
        """The Hida family of its own tame level in which it lies. It is computed alone."""
        return Family(self._connection, self._link(p, "family"), self.precision, alone=True)

    def eigenform(self, p: SupportsIndex) -> Eigenform:
        """Its ordinary p-stabilisation, as an eigenform of that family."""
        return Eigenform(self._connection, self._link(p, "eigenform"), self.precision, alone=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and other.model == self.model

    def __hash__(self) -> int:
        return hash(self.model)

    def _at(self, p: int, twist: int, in_k: bool = False) -> Document:
        return Document(self._show(format="json", p=p, twist=twist, variable="k" if in_k else None))

    def _invariants(self, p: int, twist: int) -> CurveIwasawa:
        for row in self._at(p, twist).table("iwasawa"):
            values = {field.name: row[field.name.rstrip("_")] for field in fields(CurveIwasawa)}
            values["proved"] = None if row["proved"] is None else bool(row["proved"])
            return CurveIwasawa(**values)
        raise self._lacks(f"the invariants of {self.label} at {p}")

    def _require(self, p: int, twist: int, what: str, reductions: tuple[str, ...]) -> None:
        if (reduction := self.iwasawa(p, twist).reduction) not in reductions:
            subject = self.label if twist == 1 else f"{self.label} twisted by {twist}"
            raise InputError(f"{subject} has no {what} at {p}, where its reduction is {reduction}")

    def _read_at(
        self, name: str, what: str, p: int, twist: int, _weight: object = None, in_k: bool = False
    ) -> Any:
        value, what = self._at(p, twist, in_k).value(name), f"the {what} of {self.label} at {p}"
        if value is None:
            raise self._lacks(what)
        self._check_digits(what, value._digits())
        return value

    def _link(self, p: SupportsIndex, column: str) -> str:
        p = prime(p, "p")
        self._require(p, 1, column, ("ordinary", "split", "nonsplit"))
        sql = f"""SELECT c.{column} FROM curve_families AS c JOIN family_overview AS f USING (family)
                  WHERE curve = ? AND c.p = ? AND f.level = ? AND c.{column} IS NOT NULL"""
        level = self.conductor // p ** valuation(self.conductor, p)
        what = f"the {column} of {self.label} at {p}"
        read = partial(self._rows, what, sql, self._row()["curve"], p, level)
        return str(self._obtain(read, p=p, family=True)[0][column])

    def _load(self) -> Curve:
        try:
            self._known_row = self._read_row()
        except NotStoredError:
            if not self._connection.compute:
                self._row()
            # What to compute is not yet known, but a faulty curve is refused now.
            self._connection.check(manifest({self._BLOCK: self._keys()}))
        return self

    def _read_row(self) -> Row:
        rows = self._document().table("curves")
        if len(rows) != 1:
            raise InputError(f"{self.label!r} is not the label of a curve, such as 37a1")
        return rows[0]

    def _keys(self) -> dict[str, Any]:
        return {"curve": self.label, "p": FIRST_PRIME, "series": False}
