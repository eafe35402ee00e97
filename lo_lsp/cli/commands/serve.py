from __future__ import annotations

from argparse import Namespace
from typing import NoReturn

from lo_lsp.server.main import serve


def run(_: Namespace) -> NoReturn:
    serve()
