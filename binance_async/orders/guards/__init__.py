"""Limits on what a client may send, checked before anything leaves."""
