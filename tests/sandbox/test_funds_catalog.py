"""Sub-accounts, convert, Earn, TWAP and loans against Binance's catalogs: weights and fields."""

import asyncio

from tests.sandbox.raw import missing_fields
from tests.sandbox.test_usdm_margin_wallet_catalog import call, used_weight
from tests.support import shared

SUB, FLEXIBLE = "/sapi/v1/sub-account", "/sapi/v1/simple-earn/flexible"
# A value for each parameter that a modelled operation needs.
USUAL = {"asset": "USDT", "amount": "1", "productId": "USDT001", "type": 1}
USUAL |= {"fromAccountType": "SPOT", "toAccountType": "MARGIN", "subAccountString": "new"}
USUAL |= {"fromAsset": "USDT", "toAsset": "BTC", "fromAmount": "5"}
USUAL |= {"symbol": "BTCUSDT", "side": "BUY", "quantity": "1", "duration": 300, "urgency": "LOW"}
# In the samples, but sent only for bonus tiers, airdrops and payments from two wallets.
CONDITIONAL = {
    *("tierAnnualPercentageRate", "airDropPercentageRate", "airDropAsset"),
    *("yesterdayAirdropPercentageRate", "amtFromSpot", "amtFromFunding"),
}


async def fill_histories(raw):
    """Give every list a row, and return the ids that were made."""

    async def post(path, **params):
        answer = await call(raw, f"POST {path}", USUAL | params)
        assert answer.status == 200, (path, answer.body)
        return answer.body

    emails = [(await post(f"{SUB}/virtualSubAccount", subAccountString=s))["email"] for s in "ab"]
    await post(f"{SUB}/universalTransfer", toEmail=emails[0], toAccountType="SPOT", amount="50")
    await post(f"{FLEXIBLE}/subscribe", amount="50")
    await post(f"{FLEXIBLE}/redeem")
    raw.sandbox.funds.pay_rewards()
    quote = await post("/sapi/v1/convert/getQuote")
    order = await post("/sapi/v1/convert/acceptQuote", quoteId=quote["quoteId"])
    for market in ("spot", "futures"):
        for letter in "abc":
            await post(f"/sapi/v1/algo/{market}/newOrderVp", clientAlgoId=letter * 32)
        await call(raw, f"DELETE /sapi/v1/algo/{market}/order", {"clientAlgoId": "a" * 32})
    return {"email": emails[0], "toEmail": emails[1], "orderId": order["orderId"]}


async def ask(raw, operation, ids):
    route = f"{operation['method']} {operation['path']}"
    values = USUAL | ids | {"startTime": raw.sandbox.now() - 10**8, "endTime": raw.sandbox.now()}
    if route.endswith("acceptQuote"):
        values |= (await call(raw, "POST /sapi/v1/convert/getQuote", USUAL)).body
    also = ("fromAmount", "orderId", "amount")
    names = [p["name"] for p in operation["params"] if p["required"] or p["name"] in also]
    params = {name: values.get(name, "1") for name in names}
    if operation["method"] == "DELETE":
        params["clientAlgoId"] = "b" * 32
    if "/transfer/subTo" in route:
        raw = raw.acting_for(raw.sandbox.funds.subaccount(ids["email"]))
    return route, await call(raw, route, params)


async def test_each_operation_has_its_weight_and_fields_or_is_refused_by_name(start):
    raw, served, faults = await start(), 0, {}
    ids = await fill_histories(raw)
    for catalog in ("subaccount", "convert", "earn", "algo", "loans"):
        samples = shared.load(f"spec/examples/{catalog}_rest.json")
        for operation in shared.load(f"spec/{catalog}_rest.json")["operations"]:
            await asyncio.sleep(60)
            route, answer = await ask(raw, operation, ids)
            if answer.status == 404:
                assert (answer.code, route in answer.body["msg"]) == (-1020, True)
                continue
            served += 1
            assert answer.status == 200, (route, answer.body)
            assert used_weight(operation, answer) == operation["weight"], route
            faults[route] = missing_fields(samples[route][0], answer.body) - CONDITIONAL

    assert {route: fields for route, fields in faults.items() if fields} == {}
    assert served == 32
