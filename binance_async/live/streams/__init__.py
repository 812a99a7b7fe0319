"""Market streams."""
