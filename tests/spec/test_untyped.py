"""The table of operations without a method has every documented path, with the catalog's facts."""

from binance_async import Venue
from binance_async.core.endpoint import READ
from binance_async.core.operations import registry, untyped
from binance_async.session import raw
from tests.spec.test_records import caps, scope
from tests.support.shared import load

WITHOUT_METHODS = (
    *("staking", "vip_loan", "gift_card", "dual_investment", "copy_trading", "mining", "nft"),
    *("stocks", "prediction", "alpha"),
)
WITH_SOME = ("subaccount", "convert", "earn", "algo", "loans", "fiat", "pay", "c2c", "rebate")
SPECS = {
    f"{spec['method']} {spec['path']}": spec
    for catalog in (*WITHOUT_METHODS, *WITH_SOME)
    for spec in load(f"spec/{catalog}_rest.json")["operations"]
}


def test_the_table_has_exactly_the_paths_that_have_no_method():
    assert set(untyped.table()) == {route for route in SPECS if not registry.by_route(route)}


def test_a_raw_request_knows_every_documented_path():
    for route, spec in SPECS.items():
        product, endpoint, *_ = raw.rest_request(*route.split(), None, None, Venue.PRODUCTION)
        assert product == ("alpha" if "/bapi/" in route else "sapi"), route
        assert endpoint.security.value == spec["security"], route
        assert (endpoint.weight, endpoint.scope) == (spec["weight"], scope(spec["weight_scope"]))
        assert (endpoint.effect is READ) != spec["mutates"], route
        assert list(endpoint.caps) == caps(spec), route


def test_the_table_has_each_list_that_is_not_json():
    for route, row in untyped.table().items():
        styles = {param["name"]: param.get("wire", "json") for param in SPECS[route]["params"]}
        assert row.lists == {name: s for name, s in styles.items() if s != "json"}, route
