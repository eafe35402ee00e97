"""Text to statements with spans, and back. Never raises on bad text."""
