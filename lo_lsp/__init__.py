"""A model checker for concurrent protocols written in LO∀. `__all__` is the whole public API."""

TYPE_CHECKING = False  # Not from `typing`: under `python -m`, that could be a file of the user's.

if TYPE_CHECKING:
    from lo_lsp.api import CheckResult, NoFixpoint, ParseError, Spec, check, fixpoint, parse
    from lo_lsp.ide.export.plain import Trace, TraceStep
    from lo_lsp.ide.summary import FixpointResult, GoalResult, Problem

__all__ = [
    "CheckResult",
    "FixpointResult",
    "GoalResult",
    "NoFixpoint",
    "ParseError",
    "Problem",
    "Spec",
    "Trace",
    "TraceStep",
    "check",
    "fixpoint",
    "parse",
]


def __getattr__(name: str) -> object:
    """Loaded on first use, so that each command pays only for the layers that it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from lo_lsp import api

    return getattr(api, name)
