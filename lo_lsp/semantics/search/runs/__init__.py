"""Runs while the searches work on them: making, completing and shortening them."""
