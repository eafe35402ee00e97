from __future__ import annotations

import sys
from argparse import Namespace

from lo_lsp.cli.inputs import complain, load, refused
from lo_lsp.cli.status import Status
from lo_lsp.formats.convert import lo_text
from lo_lsp.formats.errors import FormatError


def run(options: Namespace) -> Status:
    source = load(options.net, is_net=True)
    if source.spec is None:
        return complain(source)
    complain(source)  # Of its warnings, if it has any.
    try:
        sys.stdout.write(lo_text(source.spec))
    except FormatError as refusal:
        return complain(refused(options.net, refusal))
    return Status.PASSED
