"""Matching, for any product: books, tapes, orders and liquidity. It does no I/O."""
