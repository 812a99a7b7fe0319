"""History, read page by page."""
