"""Fuzz the mist reader: `python -m tests.fuzz.fuzz_mist CORPUS tests/formats/data`."""

import sys

import atheris

with atheris.instrument_imports(include=["lo_lsp.formats"]):
    from lo_lsp.formats.mist import read_mist
    from lo_lsp.formats.mist.sections import mist_text
    from tests.formats.checks import check_any_net


def run(data):
    check_any_net(lambda: read_mist(mist_text(data)))


if __name__ == "__main__":
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()
