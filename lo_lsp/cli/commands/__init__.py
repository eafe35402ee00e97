"""One module a command, each with `run(options)`, which gives the exit status."""
