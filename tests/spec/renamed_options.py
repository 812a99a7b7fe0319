"""The keys of options that are read under the names that other products have for them."""

_MODELS = {
    "Account": "asset=assets greek=greeks",
    "AccountAsset": "available=available_balance unrealizedPNL=unrealized_profit",
    "BlockOrder": "createTime=time",
    "Commission": "makerFee=maker_commission_rate takerFee=taker_commission_rate",
    "ExchangeInfo": "optionSymbols=symbols optionContracts=underlyings optionAssets=assets",
    "Exercise": "createDate=time",
    "Income": "id=tran_id type=income_type amount=income createDate=time",
    "MyTrade": "quantity=qty realizedProfit=realized_pnl",
    "OpenInterest": "sumOpenInterest=open_interest sumOpenInterestUsd=open_interest_usd "
    "timestamp=time",
    "Order": "quantity=orig_qty mmp=is_mmp createTime=time createDate=time",
    "Position": "quantity=position_amt unrealizedPNL=unrealized_profit",
    "SymbolInfo": "side=option_side",
    "Ticker": "open=open_price high=high_price low=low_price amount=quote_volume "
    "firstTradeId=first_id tradeCount=count",
}
RENAMED = {
    f"options.{title}": dict(pair.split("=") for pair in pairs.split())
    for title, pairs in _MODELS.items()
}
