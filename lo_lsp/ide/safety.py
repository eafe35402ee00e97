"""The sentences about a safe verdict."""

from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.termination import fixpoint_note, termination_sentence

__all__ = ["fixpoint_note", "reasons", "termination_sentence"]
