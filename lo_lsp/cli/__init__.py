"""The command line: the answers of `ide`, printed."""
