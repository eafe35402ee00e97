"""Playing a spec by hand, as plain data for any editor. It needs no verdict."""
