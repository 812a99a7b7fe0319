"""An account's events, and a copy of its state that is kept current."""
