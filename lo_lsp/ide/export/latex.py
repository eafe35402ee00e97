"""A derivation as a proof figure for the LaTeX package ebproof."""

from __future__ import annotations

import re

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.sequents import Sequent, sequents

_HEADER = r"""% Needs \usepackage{ebproof, graphicx}.
\providecommand{\with}{\mathbin{\&}}
\providecommand{\parr}{\mathbin{\rotatebox[origin=c]{180}{\&}}}
\begin{prooftree}"""
_SYMBOLS = {
    "⅋": r"\parr",
    "&": r"\with",
    "∀": r"\forall",
    "⊤": r"\top",
    "⊥": r"\bot",
    "𝟏": r"\mathbf{1}",
}
_ESCAPES = {character: rf"\symbol{{{ord(character)}}}" for character in "\\{}$&#^_%~`"}
# A quoted name is one piece, so that the symbols inside it stay text.
_PIECE = re.compile(r"'(?:[^'\\]|\\.)*'|\^\d+|[⅋&∀⊤⊥]|(?<!\w)𝟏(?!\w)|[^'^⅋&∀⊤⊥ ]+| ")


def latex_proof(analysis: Analysis, derivation: Derivation) -> str | None:
    """ebproof takes premises before their conclusion, so the tree is written in post-order."""
    proof = sequents(analysis, derivation)
    if proof is None:
        return None
    premises: list[list[int]] = [[] for _ in proof]
    for index, sequent in enumerate(proof):
        if sequent.parent is not None:
            premises[sequent.parent].append(index)
    lines, pending = [], [0]
    while pending:
        index = pending.pop()
        lines.append(_inference(analysis, derivation, proof[index], len(premises[index])))
        pending += premises[index]
    return "\n".join([_HEADER, *reversed(lines), r"\end{prooftree}"])


def _inference(analysis: Analysis, derivation: Derivation, sequent: Sequent, premises: int) -> str:
    conclusion = r"P \vdash " + r",\ ".join(map(_formula, sequent.formulas))
    if sequent.step is not None:
        name = analysis.clause_name(derivation.steps[sequent.step].firing.clause)
        label = rf"$bc$ {_text(name)}"
    elif sequent.rule in _SYMBOLS:
        label = f"${_SYMBOLS[sequent.rule]}_r$"
    else:
        return rf"  \hypo{{{conclusion}}}"
    return rf"  \infer{{{premises}}}[{{{label}}}]{{{conclusion}}}"


def _formula(text: str) -> str:
    return "".join(map(_piece, _PIECE.findall(text)))


def _piece(piece: str) -> str:
    if piece in _SYMBOLS:
        return _SYMBOLS[piece] + " "
    if piece.startswith("^"):
        return f"^{{{piece[1:]}}}"
    return r"\," if piece == " " else _text(piece)


def _text(text: str) -> str:
    """In typewriter type every ASCII character has its own glyph, whatever the font encoding."""
    return rf"\texttt{{{''.join(_ESCAPES.get(character, character) for character in text)}}}"
