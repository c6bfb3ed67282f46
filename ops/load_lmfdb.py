#!/usr/bin/env python3
"""Load the output of `hidadb export --format lmfdb` into PostgreSQL.

The connection is psycodict's: the file that PSYCODICT_CONFIG names, or config.ini.
"""

import argparse
import json
from pathlib import Path

from psycodict.database import PostgresDatabase


def load(folder: Path) -> None:
    database = PostgresDatabase(create=True)
    for table in json.loads((folder / "tables.json").read_text(encoding="utf-8")):
        name = table["name"]
        if name not in database.tablenames:
            table["search_columns"] = [tuple(column) for column in table["search_columns"]]
            database.create_table(**table)
        # This fills a new table and swaps it in, so that a site never sees half of the rows.
        database[name].reload(str(folder / f"{name}.txt"))
        database[name].cleanup_from_reload()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of the export")
    load(parser.parse_args().folder)
