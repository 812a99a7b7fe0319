"""What keeps a write from being doubled or lost."""
