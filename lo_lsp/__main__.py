"""`python -m lo_lsp`, which imports nothing from the working folder."""

import os  # Built into Python, as `sys` is, so no file can stand in for it.
import sys

if not sys.flags.safe_path:
    folder = sys.path.pop(0)
    # In a checkout, the workers must find this very package.
    if __file__ == os.sep.join([folder, "lo_lsp", "__main__.py"]):  # noqa: PTH118
        sys.path.append(folder)

from lo_lsp.cli.main import main

main()
