"""What USD-M, COIN-M and portfolio margin share. ``{prefix}`` in a route is each one's own."""
