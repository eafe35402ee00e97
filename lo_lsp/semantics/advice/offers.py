"""What the advice has to offer. It names clauses by index, and is safe to pickle."""

from lo_lsp.semantics.report import Advice, Repair, Strengthening, Weakening

__all__ = ["Advice", "Repair", "Strengthening", "Weakening"]
