"""Keys: where they are read from, and how they sign."""
