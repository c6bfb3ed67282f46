"""Running the program.

All mathematics and all access to the database happen in its process. So no fault of a computation
can end the caller's session, and any computation can be stopped.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from ._errors import ComputationError, Error, InputError, NotStoredError

PROGRAM = Path(__file__).parent / "bin" / "hidadb"

#: The seconds for which work may go on in silence, a little less than the program's own.
PATIENCE = 1.5
#: The seconds that the program gets to save its work, once it has been told to stop.
GRACE = 10.0
#: The program's statuses for refused input, and for a run that was stopped.
REFUSED, STOPPED = 2, 3

#: A refusal with one of these phrases is about a result that is missing, and not about bad input.
#: `tests/cli/refusals.rs` reads this line, and holds the program's messages to it.
NOT_STORED = ("add --compute", "failed in the run that last tried it", "there is no database")
FAILURE = re.compile(r"(?:\[\d+/\d+\] )?(.* failed: .*)")

Report = Callable[[str], object]


def to_standard_error(line: str) -> None:
    # A notebook replaces sys.stderr, so it must be looked up each time.
    print(line, file=sys.stderr, flush=True)


def call(
    arguments: Sequence[str],
    report: Report | None,
    source: bytes = b"",
    patience: float = PATIENCE,
) -> bytes:
    """Gives the standard output, with `source` as the standard input.

    Once the work has lasted for `patience`, or is expected to, `report` gets the program's log.
    """
    # With files for the other two streams, nothing blocks while the log is read.
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(source)
        given.seek(0)
        try:
            process = subprocess.Popen(
                [PROGRAM, *arguments],
                stdin=given,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                # A notebook asks programs for colours, which have no place in an exception.
                env={**os.environ, "NO_COLOR": "1"},
            )
        except ValueError as error:
            raise InputError(f"this text cannot be passed on: {error}") from None
        except OSError as error:
            raise Error(f"cannot run {PROGRAM}: {error.strerror}") from None
        with process:
            try:
                log = _follow(process, report, patience)
                status = process.wait()
            except BaseException:
                _stop(process)
                raise
        if status != 0:
            raise _error(status, log)
        for line in log:
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), stacklevel=2)
        output.seek(0)
        return output.read()


def _follow(process: subprocess.Popen[str], report: Report | None, patience: float) -> list[str]:
    assert process.stderr is not None
    log: list[str] = []
    speaks_from, has_ended = time.monotonic() + patience, False
    for line in process.stderr:
        log.append(line.rstrip("\n"))
        has_ended = has_ended or line.startswith("error: ")
        if "will take about" in line or line.startswith("Waiting"):
            speaks_from = 0
        # Notes are about options of the command line, and the rest is raised.
        is_progress = not has_ended and not line.startswith(("note: ", "warning: "))
        if report and is_progress and time.monotonic() >= speaks_from:
            report(log[-1])
    return log


def _stop(process: subprocess.Popen[str]) -> None:
    """Ends the program, after it has saved its work unless Ctrl-C is pressed again."""
    try:
        process.terminate()
        process.communicate(timeout=GRACE)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()


def _error(status: int, log: list[str]) -> Error:
    failures = [found[1] for found in map(FAILURE.fullmatch, log) if found]
    _, is_error, message = "\n".join(["", *log]).partition("\nerror: ")
    message = re.split("\n\n(?:Usage:|For more information)", message)[0]
    if status == REFUSED and is_error:
        is_missing = any(phrase in message for phrase in NOT_STORED)
        return (NotStoredError if is_missing else InputError)(message)
    if failures or status == STOPPED:
        return ComputationError("\n".join(failures) or message or "\n".join(log[-2:]) or "stopped")
    return Error(message or "\n".join(log[-5:]) or f"the program ended with the status {status}")
