"""Runs to show: those that the engine finds, and random ones."""

import re
from functools import cache

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.semantics.play.simulation import Simulation
from lo_lsp.syntax.document import Document
from tests.specs import DATA, checked

PROTOCOLS = DATA / "protocols"


def protocol(name):
    """Without its checks that it is alive, which can take longer than its flaw."""
    text = (PROTOCOLS / f"{name}.lo").read_text(encoding="utf-8")
    return re.sub(r"(?m)^(prove|reachable) .*", "", text)


@cache
def found(text):
    """The first run that breaks a property, or else the first."""
    spec = Document.parse(text).spec
    analysis = Analysis(spec, checked(spec.program, 3_000_000))
    subject = min((s for s in analysis.subjects if s.proof), key=lambda s: not s.failed)
    return analysis, analysis.derivation(subject)


def random_run(text, seed, steps=40):
    """It may stop anywhere."""
    analysis = Analysis(Document.parse(text).spec)
    run = Simulation(analysis.spec.program, [0], 1, steps, seed).longest.run()
    return analysis, Derivation(analysis.spec, 0, run, analysis.spelling)
