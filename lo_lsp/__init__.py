"""A language server that model-checks concurrent protocols written in LO∀."""
