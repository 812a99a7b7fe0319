"""Markets that follow a recording or a live feed: backtests and paper trading."""
