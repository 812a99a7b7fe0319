from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

__all__ = ["VirtualTimeLoop"]
