"""Venues that an earlier version stored still load, and reach every product."""

import base64
import pickle

import pytest

from binance_async import Client, Venue
from binance_async.core.products import NAMESPACES

# Pickled by version 0.1.0.
US = (
    "gASVuQAAAAAAAACMGGJpbmFuY2VfYXN5bmMuY29yZS52ZW51ZZSMBVZlbnVllJOUKYGUXZQojAJ1c5RoAIwFSG9zdHOU"
    "k5QpgZRdlCiMFmh0dHBzOi8vYXBpLmJpbmFuY2UudXOUjCF3c3M6Ly93cy1hcGkuYmluYW5jZS51cy93cy1hcGkvdjOU"
    "jBx3c3M6Ly9zdHJlYW0uYmluYW5jZS51czo5NDQzlGViTowDb3dulIwMWC1NQlgtQVBJS0VZlGViLg=="
)
GATEWAY = (
    "gASVygAAAAAAAACMGGJpbmFuY2VfYXN5bmMuY29yZS52ZW51ZZSMBVZlbnVllJOUKYGUXZQojBJodHRwOi8vMTI3LjAu"
    "MC4xOjmUaACMBUhvc3RzlJOUKYGUXZQoaAWMG3dzOi8vMTI3LjAuMC4xOjEwL3dzLWFwaS92M5SMEXdzOi8vMTI3LjAu"
    "MC4xOjEwlGViaAcpgZRdlChoBYwcd3M6Ly8xMjcuMC4wLjE6MTAvd3MtZmFwaS92MZRoC2VijAdiaW5hbmNllIwFWC1L"
    "ZXmUZWIu"
)


@pytest.mark.parametrize(
    ("stored", "venue"),
    [(US, Venue.US), (GATEWAY, Venue.at("http://127.0.0.1:9", "ws://127.0.0.1:10", "X-Key"))],
    ids=["constant", "origin"],
)
def test_a_stored_venue_equals_one_made_today(stored, venue):
    assert pickle.loads(base64.b64decode(stored)) == venue
    assert pickle.loads(pickle.dumps(venue)) == venue


@pytest.mark.parametrize("name", NAMESPACES)
def test_a_stored_origin_serves_every_product(name):
    venue = pickle.loads(base64.b64decode(GATEWAY))
    assert getattr(Client(venue=venue), name)
    assert venue._hosts(name).rest == "http://127.0.0.1:9"
