"""Recordings of markets: the feed that fills one, and the format on disk."""
