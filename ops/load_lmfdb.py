#!/usr/bin/env python3
"""Load the output of `hidadb export --format lmfdb` into PostgreSQL: all tables, or none.

The connection is psycodict's: the file that PSYCODICT_CONFIG names, or config.ini.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

try:
    import psycopg
    from psycodict.database import PostgresDatabase
    from psycodict.utils import DelayCommit
except ImportError as missing:
    requirements = Path(__file__).resolve().with_name("requirements.txt")
    sys.exit(f"error: {missing}; run: pip install -r {requirements}")


def load(folder: Path) -> None:
    tables: list[dict[str, Any]] = json.loads((folder / "tables.json").read_text(encoding="utf-8"))
    database = PostgresDatabase(create=True)
    # One transaction. A swap locks its table until the commit, so every table is filled first.
    with DelayCommit(database):
        for table in tables:
            name = table["name"]
            if name not in database.tablenames:
                table["search_columns"] = [tuple(column) for column in table["search_columns"]]
                database.create_table(**table)
            database[name].reload(str(folder / f"{name}.txt"), final_swap=False)
        for table in tables:
            database[table["name"]].reload_final_swap()
            database[table["name"]].cleanup_from_reload()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of the export")
    try:
        # The nightly run may move a link in the path between two tables.
        load(parser.parse_args().folder.resolve())
    except (OSError, ValueError, psycopg.Error) as error:
        sys.exit(f"error: {error}\nThe load failed as a whole, and the site keeps its tables.")
