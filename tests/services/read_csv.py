#!/usr/bin/env python3
"""Check that the frames of a script, and a folder of spreadsheets, hold exactly the views' rows."""

import runpy
import sqlite3
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pandas

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def sheet_rows(path: Path, width: int) -> Iterator[tuple[str, ...]]:
    """The rows of an OpenDocument spreadsheet, every cell of which must be text or empty."""
    content = ElementTree.fromstring(ZipFile(path).read("content.xml"))
    for row in content.iter(f"{TABLE}table-row"):
        cells: list[str] = []
        for cell in row:
            assert cell.get(f"{OFFICE}value-type") in ["string", None], (path, cell.attrib)
            cells += ["".join(cell.itertext())] * int(
                cell.get(f"{TABLE}number-columns-repeated", 1)
            )
        yield tuple(cells[:width])


def main() -> None:
    source, total = sqlite3.connect(sys.argv[1]), 0
    frames = runpy.run_path(sys.argv[2])["frames"]
    views = [name for (name,) in source.execute("SELECT name FROM sqlite_schema WHERE type='view'")]
    assert sorted(frames) == sorted(views)
    for view in views:
        cursor = source.execute(f"SELECT * FROM {view}")
        header = tuple(column[0] for column in cursor.description)
        # CSV writes empty text as it writes NULL.
        rows = [tuple(None if cell == "" else cell for cell in row) for row in cursor]
        found = frames[view].astype(object).itertuples(index=False)
        cells = (tuple(None if pandas.isna(cell) else cell for cell in row) for row in found)
        assert tuple(frames[view]) == header and Counter(cells) == Counter(rows), f"pandas: {view}"

        texts = [tuple("" if cell is None else str(cell) for cell in row) for row in rows]
        sheet = sheet_rows(Path(sys.argv[3], f"{view}.ods"), len(header))
        assert Counter(sheet) == Counter([header, *texts]), f"spreadsheet: {view}"
        total += len(rows)
    print(f"{total} rows of {len(views)} views are unchanged in pandas and in LibreOffice")


if __name__ == "__main__":
    main()
