"""Moving around a spec and writing it. Each feature works on a broken or half-typed file."""
