"""What futures products share: positions, margin, algo orders, handlers and streams."""
