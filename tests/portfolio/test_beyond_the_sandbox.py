"""What the sandbox does not model, on servers that answer as Binance's pages say."""

from decimal import Decimal

import pytest
from aiohttp import web

from binance_async import Client, ConfigError, OrderNotPlaced
from tests.support.servers import serve

CONDITIONAL = "/papi/v1/cm/conditional"
STOP = {"symbol": "BTCUSD_PERP", "side": "SELL", "strategy_type": "STOP_MARKET", "stop_price": 1}


async def lost(request):
    return web.Response(status=502, text="Bad Gateway")


async def not_found(request):
    return web.json_response({"code": -2013, "msg": "Order does not exist."}, status=400)


async def found(request):
    client_id = request.query["newClientStrategyId"]
    return web.json_response({"strategyId": 7, "newClientStrategyId": client_id})


def routes(open_order, history):
    replies = {"order": lost, "openOrder": open_order, "orderHistory": history}
    return {f"{CONDITIONAL}/{name}": reply for name, reply in replies.items()}


@pytest.mark.parametrize("lookups", [(found, not_found), (not_found, found)], ids=["open", "past"])
async def test_a_lost_conditional_order_is_found_open_or_ended(lookups):
    async with serve(routes(*lookups)) as served, Client("k", "s", venue=served.url) as client:
        order = await client.portfolio.cm.place_conditional_order(**STOP)
    assert (order.strategy_id, order.recovered) == (7, True)
    assert len(served.to(f"{CONDITIONAL}/order")) == 1


async def test_a_conditional_order_in_neither_list_was_not_placed():
    async with serve(routes(not_found, not_found)) as served:
        async with Client("k", "s", venue=served.url) as client:
            with pytest.raises(OrderNotPlaced):
                await client.portfolio.cm.place_conditional_order(**STOP)
    assert len(served.to(f"{CONDITIONAL}/order")) == 1


async def test_pro_events_come_by_usdms_listen_key():
    async def events(request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"e": "PM_PRO_ACCOUNT_UPDATE", "E": 1, "u": "2.5"})
        await socket.receive()
        return socket

    replies = {"/fapi/v1/listenKey": {"listenKey": "key"}, "/pm-classic/ws/key": events}
    async with serve(replies) as served, Client("k", "s", venue=served.url) as client:
        async with client.portfolio.pro.user_events() as stream:
            assert (await anext(stream)).uni_mmr == Decimal("2.5")


async def test_an_amount_to_collect_needs_its_wallet():
    async with serve() as served, Client("k", "s", venue=served.url) as client:
        with pytest.raises(ConfigError, match="future_type"):
            await client.portfolio.collect_asset(asset="USDT", amount=1)
    assert served.seen == []
