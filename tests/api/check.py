#!/usr/bin/env python3
"""Fail if a public item of the released library has changed or gone."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from items import Crate, Json

HERE = Path(__file__).resolve().parent
AS_JSON = ["-Z", "unstable-options", "--output-format", "json"]


def library() -> Json:
    """What rustdoc says of the library. It shares its dependencies with `cargo doc --release`."""
    command = ["cargo", "rustdoc", "--release", "--locked", "--lib", "--", *AS_JSON]
    subprocess.run(command, env=os.environ | {"RUSTDOC": str(HERE / "rustdoc")}, check=True)
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"])
    target = Path(json.loads(metadata)["target_directory"])
    return json.loads((target / "doc/hidadb.json").read_bytes())


def name(line: str) -> str:
    return line.split(": ")[0]


def breaks(released: set[str], document: Json) -> list[str]:
    """Each released line that no longer holds, with the new lines of its item."""
    lines = Crate(document, set(map(name, released))).lines()
    added = sorted(lines - released)
    return [
        "\n".join([f"- {line}", *(f"+ {new}" for new in added if name(new) == name(line))])
        for line in sorted(released - lines)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", action="store_true", help="add today's items to the list")
    is_release, listed = parser.parse_args().release, HERE / "released.txt"
    released, document = set(listed.read_text(encoding="utf-8").splitlines()), library()
    if broken := breaks(released, document):
        sys.exit("\n".join(["These public items of the release have changed or gone:", *broken]))
    if is_release:
        lines = Crate(document, set(map(name, released))).lines()
        listed.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")
    print(f"All {len(released)} facts about the released library still hold.")


if __name__ == "__main__":
    main()
