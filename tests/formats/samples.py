"""Sample files, and a true claim with each kind of evidence for the program that it is about."""

from pathlib import Path

from lo_lsp.semantics.evidence import (
    ANY,
    NAME,
    Bound,
    Claim,
    Closure,
    Exhaustion,
    Proof,
    StateEquation,
    Step,
)
from lo_lsp.syntax.document import Document

DATA = Path(__file__).parent / "data"
MUTEX = (DATA / "mutex.spec").read_text("utf-8")
ORDER = (DATA / "order.pnml").read_text("utf-8")

PROGRAM = Document.parse("""
    start o- forall X. free(X) | key(f(X), 'clé').
    free(X) o- used(X).
    used(X) | used(X) o- top.
    used(X) | key(Y, Z) o- top.
    ghost o- top.
    pair o- bot & coin^2.
    coin o- one.
    goal start.
    goal forall X. free(X) & pair.
""").spec.program

_KEY = (("key", ("f", -1), "clé"), 1)
_ONE_USER = Bound(((("start",), 1), (("free", NAME), 1), (("used", NAME), 1)), 1)
_STATES = (((("start",), 1),), ((("free", -1), 1), _KEY), ((("used", -1), 1), _KEY))
_ODD = StateEquation(0, (6,), ((("coin",), 1), (("free", ANY), -2)), modulus=2)

CLAIMS = {
    "proof": Claim(0, None, Proof((Step(0, (-1,)), Step(1, (-1,)), Step(3, (-1, *_KEY[0][1:]))))),
    "closure": Claim(
        0,
        2,
        (Closure(0, (2, 4), (((("coin",), 1), (("used", 0), 2)),), (_ONE_USER,), (("ghost", 0),)),),
    ),
    "exhaustion": Claim(0, 2, (Exhaustion(0, (2,), _STATES, (("coin", 0),)),)),
    "state-equation": Claim(0, 6, (_ODD,)),
}
