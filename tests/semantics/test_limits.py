"""A term that grows without end stops each search at a limit, under a cap on memory and time."""

import subprocess
import sys

import pytest

from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.table import SEARCHES
from tests.specs import ROOT

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.table import SEARCHES
from tests.specs import checked, program_of

for name in SEARCHES.keys() - {sys.argv[1]}:
    del SEARCHES[name]
for text in sys.stdin:
    (outcome,) = checked(program_of(text), 150_000).outcomes
    print(outcome.gave_up.cause if outcome.gave_up else outcome.verdict)
"""
NAMES = [f"X{n}" for n in range(60)]
DOUBLED = [f"f({name}, {name})" for name in NAMES[:-1]]
UNSAFE = [
    "".join(f"c{n}(X) o- c{n + 1}(f(X, X)). " for n in range(60)) + "c60(X) o- top{}. goal c0(a).",
    f"s o- e(g({', '.join(NAMES[1:])}), g({', '.join(DOUBLED)})). e(X, X) o- top{{}}. goal s.",
]
SAFE = [
    "p(X) o- p(f(X, X)). p(f(X, g(Y))) o- top{}. goal p(a).",
    "p(f(X, X)) o- p(X). q(X) o- q(f(X, X)). p(b) | q(b) o- top{}. goal p(a) | q(a).",
    "p(X) | p(Y) o- p(f(X, Y)) | p(f(Y, X)). p(X)^3 o- top{}. goal p(a) | p(b).",
]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces both caps")
@pytest.mark.parametrize(
    "search",
    [n for n, row in SEARCHES.items() if Feature.FUNCTIONS | Feature.VARIABLES in row.takes],
)
def test_a_growing_term_meets_a_limit_first(search):
    when = "" if SEARCHES[search].applies(Feature.VARIABLES | Feature.FUNCTIONS) else " when no z"
    texts = "\n".join(text.format(when) for text in UNSAFE + SAFE)
    command = [sys.executable, "-c", CAPPED, search]
    done = subprocess.run(command, input=texts, capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, "")
    outcomes = done.stdout.split()
    assert outcomes[: len(UNSAFE)] == ["limit"] * len(UNSAFE)
    assert set(outcomes[len(UNSAFE) :]) <= {"limit", "unprovable"}
