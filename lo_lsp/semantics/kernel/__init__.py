"""The kernel: it checks evidence, in whole numbers, and shares no code with the search.

A verdict can be wrong only if this package is. It imports the data in `logic` and `evidence`,
and nothing else.
"""

from lo_lsp.semantics.kernel.claims import Kernel, verify
from lo_lsp.semantics.kernel.formulas import Rejected

__all__ = ["Kernel", "Rejected", "verify"]
