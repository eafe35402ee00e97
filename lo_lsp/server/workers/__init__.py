"""The processes that run the engine, away from the event loop. Nothing here knows LSP."""
