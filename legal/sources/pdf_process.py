"""Reads a PDF in a process of its own, under caps on memory and CPU time.

The parser unpacks and lays out a whole page before anything can be counted, and a page of a few
kilobytes can take gigabytes.
"""

import logging
import pickle
import resource
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from tabular import limits
from tabular.messages import Refused, message

from .source import Manner, Source

_OUT_OF_MEMORY = 3  # an exit status


def read_pdf_capped(data: bytes, manner: Manner) -> Source:
    done = subprocess.run(
        [sys.executable, "-m", __name__],
        cwd=Path(__file__).parents[2],
        input=pickle.dumps((data, manner)),
        stdout=subprocess.PIPE,
    )
    if done.returncode == _OUT_OF_MEMORY or done.returncode < 0:  # the CPU cap sends a signal
        raise Refused(
            message("The PDF takes too much to read. Give the Word file that it was made from.")
        )
    done.check_returncode()
    answer: Source | Refused = pickle.loads(done.stdout)
    if isinstance(answer, Refused):
        raise answer
    return answer


def _main() -> int:
    from .pdf import read_pdf  # only this process loads pdfplumber

    logging.disable()  # the parser's warnings quote the file
    for kind, most in (
        (resource.RLIMIT_AS, limits.PDF_MEMORY_BYTES),
        (resource.RLIMIT_CPU, limits.PDF_CPU_SECONDS),
    ):
        with suppress(ValueError):  # the system has no such cap, or a lower one already
            resource.setrlimit(kind, (most, most))
    answer: Source | Refused
    try:
        answer = read_pdf(*pickle.load(sys.stdin.buffer))
    except Refused as refusal:
        answer = refusal
    except MemoryError:
        return _OUT_OF_MEMORY
    pickle.dump(answer, sys.stdout.buffer)
    return 0


if __name__ == "__main__":
    sys.exit(_main())
