"""Small recordings, written entry by entry in the documented format."""

import gzip
import json

START = 1_700_000_000_000


def rules(symbol="BTCUSDT", base="BTC", quote="USDT"):
    filters = [
        {"filterType": "PRICE_FILTER", "minPrice": "1", "maxPrice": "5000", "tickSize": "0.5"},
        {"filterType": "LOT_SIZE", "minQty": "0.2", "maxQty": "900", "stepSize": "0.1"},
    ]
    assets = {"baseAsset": base, "quoteAsset": quote, "marginAsset": quote}
    return {"symbol": symbol, "status": "TRADING", **assets, "filters": filters}


def rows(levels):
    return [[str(price), str(quantity)] for price, quantity in dict(levels).items()]


def write(path, product, symbols, entries):
    """``entries`` are ``(time, type, symbol, data)``."""
    header = {"format": "binance-async recording", "version": 1}
    with gzip.open(path, "wt", compresslevel=1) as file:
        print(json.dumps({**header, "product": product, "symbols": symbols}), file=file)
        for entry in entries:
            row = zip(("time", "type", "symbol", "data"), entry, strict=True)
            print(json.dumps(dict(row)), file=file)
    return path


def read(path):
    with gzip.open(path) as file:
        return [json.loads(line) for line in file]


class Script:
    """BTCUSDT, opening 10 at 100 and 20 at 99 against 1 at 101, 2 at 102 and 30 at 103.

    Times are seconds from the start. ``made`` is the exchange's own time, if not the arrival's.
    """

    def __init__(self, path, product="spot"):
        self.path, self.product, self.entries, self.update_id = path, product, [], 1
        self.add(0, "rules", rules())
        self.snapshot(0, {100: 10, 99: 20}, {101: 1, 102: 2, 103: 30})

    def add(self, at, kind, data):
        self.entries.append((ms(at), kind, "BTCUSDT", data))

    def snapshot(self, at, bids, asks):
        book = {"lastUpdateId": self.update_id, "bids": rows(bids), "asks": rows(asks)}
        self.add(at, "snapshot", book)

    def diff(self, at, bids=(), asks=(), made=None):
        self.update_id += 1
        ids = {"U": self.update_id, "u": self.update_id}
        self.add(at, "diff", {"E": ms(made or at), **ids, "b": rows(bids), "a": rows(asks)})

    def trade(self, at, taker, quantity, price, made=None):
        trade = {"p": str(price), "q": str(quantity), "T": ms(made or at), "m": taker == "SELL"}
        self.add(at, "trade", trade)

    def mark(self, at, price, rate, due):
        self.add(at, "mark", {"E": ms(at), "p": str(price), "r": rate, "T": ms(due)})

    def save(self, end=10):
        entries = [*self.entries, (ms(end), "end", "", {})]
        return write(self.path, self.product, ["BTCUSDT"], entries)


def ms(seconds):
    return START + round(seconds * 1000)
