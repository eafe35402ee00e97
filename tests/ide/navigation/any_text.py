"""What must hold of every feature on any text at all. The fuzzer checks the same."""

import contextlib
import random

from lo_lsp.ide.lints import lint, unsilenced
from lo_lsp.ide.navigation.completion import completions
from lo_lsp.ide.navigation.folding import folds
from lo_lsp.ide.navigation.outline import matching_symbols
from lo_lsp.ide.navigation.references import definition, highlights
from lo_lsp.ide.navigation.rename import RenameRefused, rename
from lo_lsp.ide.navigation.semantic_tokens import semantic_tokens
from lo_lsp.ide.navigation.signature import signature_help
from lo_lsp.ide.navigation.symbol import symbol_at
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.formatter import format_text
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.printer import UNICODE
from lo_lsp.syntax.source import Span
from tests.syntax.texts import FRAGMENTS, applied, comments_of, everything_about, program_of


def exercise(data):
    choices = random.Random(data)
    document = Document.parse(data.decode("utf-8", "replace"))
    for _ in range(2):
        check_diagnostics(document)
        check_formatter(document)
        start = choices.randint(0, len(document.text))
        check_navigation(document, start, choices.choice(FRAGMENTS))
        end = min(start + choices.choice([0, 1, 5]), len(document.text))
        document = document.edited(Span(start, end), choices.choice(["", *FRAGMENTS]))
        assert everything_about(document) == everything_about(Document.parse(document.text))


def check_diagnostics(document):
    for each in unsilenced(document, [*document.errors, *lint(document)]):
        assert 0 <= each.span.start <= each.span.end <= len(document.text)
        assert each.message.isprintable()
        for fix in each.fixes:
            fixed = applied(document.text, fix.edits)
            assert document.errors or program_of(fixed)


def check_formatter(document):
    for spelling in (None, UNICODE) if document.spec else ():
        formatted = format_text(document.text, spelling)
        assert program_of(formatted) == document.spec.program
        assert comments_of(formatted) == comments_of(document.text)
        assert format_text(formatted, spelling) == formatted


def check_navigation(document, offset, new_name):
    text = document.text
    for each in completions(document, offset):
        assert each.span.start <= offset <= each.span.end
        assert not LINE_END.search(text, *each.span)
    end = 0
    for token in semantic_tokens(document):
        assert end <= token.span.start < token.span.end and not LINE_END.search(text, *token.span)
        end = token.span.end
    assert all(each.name.strip() for each in matching_symbols(document, ""))
    assert all(LINE_END.search(text, *each.span) for each in folds(document))
    assert set(definition(document, offset)) <= {each.span for each in highlights(document, offset)}
    signature_help(document, offset)
    symbol_at(document, offset)
    with contextlib.suppress(RenameRefused):
        after = applied(text, rename(document, offset, new_name))
        assert document.errors or program_of(after)
