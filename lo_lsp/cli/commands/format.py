from __future__ import annotations

import sys
from argparse import Namespace

from lo_lsp.cli.inputs import STANDARD_INPUT, Input, complain, expanded, read, refused, write
from lo_lsp.cli.status import Status, worst
from lo_lsp.cli.terminal import Terminal
from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.text import decode
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.formatter import format_document
from lo_lsp.syntax.printer import SPELLINGS


def run(options: Namespace) -> Status:
    return worst([_format(path, options) for path in expanded(options.paths, (".lo",))])


def _format(path: str, options: Namespace) -> Status:
    try:
        decoded = decode(read(path))
    except FormatError as refusal:
        return complain(refused(path, refusal))
    document = Document.parse(decoded.text)
    text = format_document(document, SPELLINGS.get(options.spelling))
    is_filter = path == STANDARD_INPUT and not options.check
    if is_filter:  # Broken text goes back unchanged, so an editor that pipes it loses nothing.
        sys.stdout.buffer.write(decoded.encode(decoded.text if text is None else text))
    if text is None:
        source = Input(path, decoded.text, errors=document.errors)
        status = complain(source)
        return status if source.is_bad else Status.PASSED
    if is_filter or text == decoded.text:
        return Status.PASSED
    if options.check:
        Terminal(sys.stdout).line(f"{path}: would be formatted")
        return Status.FAILED
    if (status := write(path, decoded.encode(text))) is Status.PASSED:
        Terminal(sys.stdout).line(f"{path}: formatted")
    return status
