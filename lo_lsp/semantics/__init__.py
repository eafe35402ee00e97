"""The logic and its engine. Knows no text positions, parser, LSP, files or processes."""
