"""The engine's advice as text edits."""
