"""Fuzz the PNML reader: `python -m tests.fuzz.fuzz_pnml CORPUS tests/formats/data`."""

import sys

import atheris

with atheris.instrument_imports(include=["lo_lsp.formats"]):
    from lo_lsp.formats.pnml import read_pnml
    from tests.formats.checks import check_any_net

if __name__ == "__main__":
    atheris.Setup(sys.argv, lambda data: check_any_net(lambda: read_pnml(data)))
    atheris.Fuzz()
