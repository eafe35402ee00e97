"""Coverage-guided fuzzing of parsing, editing, formatting, linting and navigation.

pip install atheris
python -m tests.fuzz.fuzz_lo CORPUS tests/data/conformance -max_total_time=600 -max_len=400

The seeds have every construct of the language, and the edits tried have its words and its slips.
"""

import sys

import atheris

with atheris.instrument_imports(include=["lo_lsp"]):
    from tests.ide.navigation.any_text import exercise

if __name__ == "__main__":
    atheris.Setup(sys.argv, exercise)
    atheris.Fuzz()
