# Generated from the async classes by `python -m tests.blocking.stub`. Do not edit.
# ruff: noqa
# fmt: off

from binance_async import Amount, Time
from binance_async.algo.models import AlgoOrder as AlgoOrder2, AlgoOrderPage, AlgoReceipt, SubOrderPage
from binance_async.coinm.models import Account, BookTicker, Depth, ExchangeInfo, LeverageBrackets, LongShortRatio, MarkPrice, OpenInterestStats, PriceTicker, TakerVolume, Ticker, Trade
from binance_async.coinm.streams import IndexPriceEvent, IndexPriceKlineEvent, MarkPriceKlineEvent
from binance_async.convert.api import AssetPrecision, ConvertTrades, LimitReceipt
from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.core.enums import AlgoOrderType, CancelReplaceMode, Interval, MarginType, OrderType, PegPriceType, PositionSide, PriceMatch, ResponseType, SelfTradePrevention, Side, SideEffect, TimeInForce, WorkingType
from binance_async.core.errors import BinanceError, OutcomeUnknown
from binance_async.core.observer import Gap, Hooks, Stats
from binance_async.core.reply_models.account import Balance as Balance2, BnbBurn, ListenKey, SessionStatus, Transaction
from binance_async.core.reply_models.convert import ConvertOrder, ConvertPair, ConvertQuote
from binance_async.core.reply_models.exchange import RateLimit
from binance_async.core.reply_models.market import AggTrade, BookTicker as BookTicker2, Depth as Depth2, Kline, PriceTicker as PriceTicker2, ServerTime, Ticker as Ticker3, Trade as Trade3
from binance_async.core.reply_models.orders import MyTrade as MyTrade2, Order as Order2, OrderList, PreventedMatch
from binance_async.core.resolution import Resolution
from binance_async.core.rules import SymbolRules
from binance_async.core.stream_events import AggTradeEvent, BookTickerEvent, DepthEvent, KlineEvent, MiniTickerEvent, PartialDepthEvent, TickerEvent, TradeEvent as TradeEvent2
from binance_async.core.venue import Venue
from binance_async.earn.flexible import CollateralChange, CollateralChangePage, FlexiblePositionPage, FlexiblePreview, FlexibleProductPage, FlexibleRedemption, FlexibleRedemptionPage, FlexibleReward, FlexibleRewardPage, FlexibleSubscription, FlexibleSubscriptionPage
from binance_async.earn.locked import LockedPositionPage, LockedPreview, LockedProductPage, LockedRedemption, LockedRedemptionPage, LockedReward, LockedRewardPage, LockedSubscription, LockedSubscriptionPage
from binance_async.earn.models import Activity, EarnAccount, Rate, RatePage, RedeemReceipt, SubscribeReceipt
from binance_async.earn.tokens import TokenAccount, TokenQuota, TokenReceipt, TokenRedemption, TokenRedemptionPage, TokenReward, TokenRewardPage, TokenSubscription, TokenSubscriptionPage
from binance_async.futures.account_models import Account as Account6, AccountConfig, AdlQuantile, Balance, Commission, Download, DownloadRequest, FeeBurn, Income, Leverage, LeverageBrackets as LeverageBrackets2, MarginAdjustment, MarginChange, Position, PositionMode, SymbolConfig, TradingStatus
from binance_async.futures.batches import BatchChange, BatchOrder
from binance_async.futures.market_models import Basis, FundingInfo, FundingRate, IndexConstituents, LongShortRatio as LongShortRatio2, MarkPrice as MarkPrice3, OpenInterest, OpenInterestStats as OpenInterestStats2
from binance_async.futures.order_models import AlgoCancel, AlgoOrder, Amendment, Countdown, MyTrade, Order
from binance_async.futures.stream_events import ContinuousKlineEvent, ContractInfoEvent, LiquidationEvent, MarkPriceEvent
from binance_async.futures.user_events import LiveBalance, LivePosition
from binance_async.limits.budgets import Usage
from binance_async.live.books.book import OrderBook
from binance_async.live.subscription import StreamOptions
from binance_async.loans.models import Adjustment, AdjustmentPage, AdjustmentReceipt, BorrowReceipt, Borrowing, BorrowingPage, CollateralAsset, CollateralRate, InterestRate as InterestRate2, InterestRatePage, Liquidation, LiquidationPage, LoanAsset, LoanPage, RepayReceipt, Repayment, RepaymentPage
from binance_async.margin.models import Account as Account2, AssetInfo, CapitalFlow, CollateralRatio, Confirmation, CrossMarginTerms, Delisting, InterestCharge, InterestPage, InterestRate, Inventory, IsolatedAccountLimit, IsolatedAccounts, IsolatedMarginTerms, IsolatedTier, Liability, LiabilityExchangePage, LimitPricePairs, Liquidation as Liquidation2, LiquidationLoan, LiquidationPage as LiquidationPage2, LiquidationRatio, LiquidationRepayment, LiquidationRepaymentPage, ListenToken, Listing, LoanPage as LoanPage2, LoanRecord, MarginLevels, MaxBorrowable, MaxTransferable, NextInterestRate, PairInfo, PriceIndex, RestrictedAssets, SpecialKey, Transfer as Transfer2, TransferPage
from binance_async.options.account import Account as Account3, Commission as Commission2, Exercise, Income as Income2, ListenKey as ListenKey2, Position as Position2
from binance_async.options.blocks import BlockOrder, MyBlockTrade, NewLeg
from binance_async.options.market import ExchangeInfo as ExchangeInfo2, IndexPrice, MarkPrice as MarkPrice2, OpenInterest as OpenInterest2, Settlement, Ticker as Ticker2, Trade as Trade2
from binance_async.options.protection import Countdown as Countdown2, Protection
from binance_async.options.streams import ContractInfoEvent as ContractInfoEvent2, IndexPriceEvent as IndexPriceEvent2, MarkPriceEvent as MarkPriceEvent2, OpenInterestEvent, TradeEvent
from binance_async.options.trading import BatchOrder as BatchOrder2, MyTrade as MyTrade3, Order as Order3
from binance_async.options.user_events import LiveBalance as LiveBalance2, LivePosition as LivePosition2
from binance_async.orders.guards.settings import Guards
from binance_async.orders.halt import HaltReport
from binance_async.portfolio.futures_models import AlgoCancel as AlgoCancel2, ConditionalOrder, FuturesWallet
from binance_async.portfolio.models import Account as Account4, AssetAmount, AssetIndexPrice, AssetLeverage, AutoExchange, AutoExchangePage, AutoRepay, Balance as Balance3, BankruptcyRepayment, BankruptcyRepaymentPage, CollateralRate as CollateralRate2, CollateralTiers, DebtRepayment, DeltaMode, MarginCallLevel, NegativeInterest, SpanAccount
from binance_async.portfolio.product import LiveOptions
from binance_async.spot.models import Account as Account5, AccountFilters, Allocation, AmendResult, Amendment as Amendment2, AveragePrice, CancelReplace, Commission as Commission3, ExchangeInfo as ExchangeInfo3, ExecutionRules, OrderCommission, ReferencePrice, ReferencePriceCalculation, Subscription
from binance_async.spot.stream_events import AveragePriceEvent, ReferencePriceEvent
from binance_async.subaccounts.account_models import ApiKey, ApiKeyPage, Enabled, FuturesAccount, FuturesAccounts, FuturesPosition, FuturesPositions, FuturesSummaries, FuturesSummary, IpRestriction, MarginAccount, MarginSummary, NewSubAccount, SpotBalance, SpotSummary, SubAccount, SubAccountStatus, TradingVolume
from binance_async.subaccounts.managed import ManagedAccountPage, ManagedBalance, ManagedTransfer, ManagedTransferPage
from binance_async.subaccounts.transfer_models import OwnTransfer, PositionMove, PositionMovePage, PositionToMove, Transfer, TransferPage as TransferPage2, TransferReceipt
from binance_async.usdm.account_models import MultiAssetsMode, PortfolioMarginInfo
from binance_async.usdm.market_models import AdlRisk, AssetIndex, CompositeIndex, DeliveryPrice, ExchangeInfo as ExchangeInfo4, InsuranceFund, TakerVolume as TakerVolume2, TradingSchedule
from binance_async.usdm.stream_events import AssetIndexEvent, CompositeIndexEvent, TradingSessionEvent
from binance_async.wallet.account_models import AccountInfo, AccountSnapshots, AccountStatus, ApiRestrictions, AssetBalance, AssetTags, CloudMiningPage, ConvertibleAssets, DelegationPage, Delisting as Delisting2, Dividend, DividendPage, DustAssets, DustConversion, DustLog, DustResult, Listing as Listing2, Snapshot, SystemStatus, TradeFee, TradingStatus as TradingStatus2, Transfer as Transfer3, TransferPage as TransferPage3, WalletBalance
from binance_async.wallet.capital_models import AssetDetail, Coin, Countries, Deposit, DepositAddress, DepositCredit, QuestionnaireRequirements, Regions, TravelRuleDeposit, TravelRuleReceipt, TravelRuleWithdrawal, Vasp, VerifiedAddress, WithdrawAddress, WithdrawQuota, WithdrawReceipt, Withdrawal
from binance_async.wallet.payments import C2cTrade, C2cTradePage, FiatOrder, FiatOrderPage, FiatPayment, FiatPaymentPage, PayTransaction, Rebate, RebatePage
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from datetime import date
from decimal import Decimal
from os import PathLike
from pandas import DataFrame
from pathlib import Path
from polars import DataFrame as DataFrame2
from ssl import SSLContext
from typing import Any, Generic, Literal, Self, TypeVar, Unpack, overload

__all__ = ['BlockingClient']
_BalanceT = TypeVar('_BalanceT')
_OrderT = TypeVar('_OrderT')
_RowT = TypeVar('_RowT')
_T = TypeVar('_T')

class BlockingClient:
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...
    def __init__(self, api_key: str | None = None, api_secret: str | None = None, *, private_key: str | bytes | PathLike[str] | Ed25519PrivateKey | RSAPrivateKey | None = None, passphrase: str | bytes | None = None, venue: Venue | str = ..., timeout: float = 10, recv_window: Amount | None = None, max_wait: float | None = None, max_order_wait: float | None = 10, shared_limits: str | None = None, ip_group: str | None = None, account_group: str | None = None, proxy: str | None = None, ssl: SSLContext | None = None, microseconds: bool = False, journal: str | PathLike[str] | None = None, guards: Guards | None = None) -> None: ...
    @property
    def algo(self) -> _BlockingAlgo: ...
    def close(self) -> None:
        'End every stream, task and socket. A write still in flight gets ``OutcomeUnknown``.'
    @property
    def coinm(self) -> _BlockingCoinm: ...
    @property
    def convert(self) -> _BlockingConvert: ...
    @property
    def earn(self) -> _BlockingEarn: ...
    @classmethod
    def from_env(cls, env_file: str | Path | None = None, **overrides: Any) -> Self:
        'Read ``BINANCE_API_KEY``, ``BINANCE_API_SECRET``, ``BINANCE_PRIVATE_KEY`` (the key or a path), ``BINANCE_PASSPHRASE`` and ``BINANCE_VENUE``.'
    def halt(self, cancel: Literal['mine', 'all', 'none'] = 'mine', flatten: bool = False, *, timeout: float = 90) -> HaltReport:
        'Stop trading on every product: settle what is in doubt, cancel, and check.'
    def halt_on_exit(self, cancel: Literal['mine', 'all', 'none'] = 'mine', flatten: bool = False, *, timeout: float = 90) -> _BlockingHaltOnExit:
        'For ``async with``: ``halt`` however the block ends, and keep the outcome in ``report``.'
    @property
    def hooks(self) -> Hooks: ...
    @property
    def loans(self) -> _BlockingLoans: ...
    @property
    def margin(self) -> _BlockingMargin: ...
    @property
    def options(self) -> _BlockingOptions: ...
    @property
    def portfolio(self) -> _BlockingPortfolio: ...
    def recover(self) -> list[Resolution]:
        'Resolve every write that is unsettled, oldest first: call it before you start trading.'
    def request(self, method: str, path: str, params: Mapping[str, Any] | None = None, body: Mapping[str, Any] | None = None, *, signed: bool | None = None, weight: int | None = None) -> Any:
        'Call any REST path and return its JSON, through the clock, signer and limiter.'
    def resolve(self, error: OutcomeUnknown) -> Resolution:
        'Find out what became of a write, also from an error that another process pickled.'
    def resume(self) -> None:
        'Allow orders again after a halt.'
    @property
    def spot(self) -> _BlockingSpot: ...
    def stats(self) -> Stats:
        'A snapshot of the counters.'
    @property
    def subaccounts(self) -> _BlockingSubaccounts: ...
    def usage(self) -> list[Usage]:
        'Each window of each budget of the products used so far, as this process knows it.'
    @property
    def usdm(self) -> _BlockingUsdm: ...
    @property
    def venue(self) -> Venue: ...
    @property
    def wallet(self) -> _BlockingWallet: ...
    def with_options(self, *, timeout: float = ..., recv_window: Amount | None = ..., max_wait: float | None = ..., max_order_wait: float | None = ...) -> Self:
        'A view with other options on the same connections. Closing either closes both.'
    def ws_request(self, method: str, params: Mapping[str, Any] | None = None, *, signed: bool | None = None, weight: int | None = None, product: str = 'spot') -> Any:
        'Call any WebSocket API method and return its ``result``, as ``request`` does.'

class _BlockingAlgo:
    @property
    def history(self) -> _BlockingAlgoHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    @property
    def spot(self) -> _BlockingSpotAlgo:
        'TWAP and VP orders on spot.'
    @property
    def usdm(self) -> _BlockingUsdmAlgo:
        'TWAP and VP orders on USD-M futures.'

class _BlockingCoinm:
    def account(self) -> Account:
        'Return the margin of each coin, and the position in every symbol. Weight 5.'
    def adjust_position_margin(self, *, symbol: str, amount: Amount, type: int, position_side: PositionSide | str | None = None) -> MarginAdjustment:
        "Add to (``type=1``) or take from (``type=2``) an isolated position's margin. Weight 1."
    def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        "Return the positions' places in the auto-deleveraging queue. Weight 5."
    def agg_trades(self, *, symbol: str, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AggTrade]:
        'Return up to 1,000 aggregate trades of the last two days.'
    def all_algo_orders(self, *, symbol: str, algo_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AlgoOrder]:
        'Return up to 1,000 algo orders in any state, from ``algo_id`` or within seven days.'
    def all_orders(self, *, symbol: str | None = None, pair: str | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        'Return up to 100 orders in any state, from ``order_id`` or within seven days.'
    def balances(self) -> list[Balance]:
        'Return the balance of each coin. Weight 5; REST uses only 1 of it.'
    def basis(self, *, pair: str, contract_type: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[Basis]:
        "Return the past gap between a contract's price and its index. Weight 1."
    @overload
    def book_ticker(self, *, symbol: str) -> BookTicker: ...
    @overload
    def book_ticker(self, *, symbol: None = None, pair: str | None = None) -> list[BookTicker]: ...
    def cancel_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoCancel:
        'Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1.'
    def cancel_all_algo_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's algo orders. Weight 1."
    def cancel_all_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's plain orders."
    def cancel_batch_orders(self, *, symbol: str, order_id_list: Iterable[int] | None = None, client_order_id_list: Iterable[str] | None = None) -> list[Order | BinanceError]:
        'Cancel up to ten orders on a symbol, named by one kind of id.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def close_listen_key(self) -> None:
        'End the listen key, and with it the event stream of every program on this account.'
    def commission(self, *, symbol: str) -> Commission:
        "Return this account's fee rates on a symbol. Weight 20."
    def connect(self) -> None:
        'Warm the socket, the clock and the limits, so that the first order waits for none.'
    def continuous_klines(self, *, pair: str, contract_type: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        "Return candles that run on across a pair's expiries."
    def countdown_cancel_all(self, *, symbol: str, countdown_time: int) -> Countdown:
        "Have a symbol's orders cancelled unless this is called again within ``countdown_time`` ms."
    def create_listen_key(self) -> ListenKey:
        "Return the account's listen key, made if need be, and good for 60 minutes."
    def dead_man(self, *symbols: str, seconds: float = 30) -> AbstractContextManager[None]:
        "For ``async with``: the exchange cancels these symbols' orders, whoever placed them, if it hears nothing from this block for ``seconds``. Positions stay open."
    def depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        'Return a snapshot of the book.'
    def exchange_info(self) -> ExchangeInfo:
        'Return the rate limits, and every contract with its size and filters. Weight 1.'
    def force_orders(self, *, symbol: str | None = None, auto_close_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        "Return up to 100 orders by which the exchange closed this account's positions."
    def funding_info(self) -> list[FundingInfo]:
        'Return the symbols whose funding cap, floor or interval is unusual. Weight 1.'
    def funding_rates(self, *, symbol: str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[FundingRate]:
        'Return up to 1,000 past funding rates of a perpetual, oldest first. Weight 1.'
    def get_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoOrder:
        'Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1.'
    def get_open_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    def historical_trades(self, *, symbol: str, limit: int | None = None, from_id: int | None = None) -> list[Trade]:
        'Return up to 500 trades of the last month, from ``from_id``.'
    @property
    def history(self) -> _BlockingCoinmHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def income(self, *, symbol: str | None = None, income_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Income]:
        'Return up to 1,000 ledger entries, from a span of a year at most.'
    def income_download(self, *, download_id: str) -> Download:
        'Return the state of an income file, and its link. Weight 5.'
    def index_constituents(self, *, symbol: str) -> IndexConstituents:
        "Return the exchanges' prices that make up the index of a pair. Weight 1."
    def index_price_klines(self, *, pair: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the index price, without volumes. Weighs as ``klines`` does.'
    def keep_alive_listen_key(self) -> ListenKey:
        'Give the listen key another 60 minutes.'
    def klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return up to 1,500 candles, oldest first, from a span of 200 days at most.'
    @overload
    def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...
    @overload
    def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...
    def leverage_brackets_v1(self, *, pair: str | None = None) -> list[LeverageBrackets]:
        "Return each pair's table."
    def live_account(self, *, symbols: Iterable[str] | None = None, max_queue: int = 10000, on_gap: Callable[[Gap], object] | None = None, max_age: float | None = ..., since: Time | None = None, resume: bool = False) -> _BlockingLiveFuturesAccount:
        'Return the balances, positions, open orders and fills, kept current in ``async with``.'
    def long_short_ratio(self, *, pair: str, period: str, contract_type: str | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio]:
        'Return the shares of all accounts that were long and short. Weight 1.'
    @overload
    def mark_price(self, *, symbol: str) -> MarkPrice: ...
    @overload
    def mark_price(self, *, symbol: None = None, pair: str | None = None) -> list[MarkPrice]: ...
    def mark_price_klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the mark price, without volumes. Weighs as ``klines`` does.'
    def modify_batch_orders(self, *, batch_orders: Sequence[BatchChange]) -> list[Order | BinanceError]:
        'Modify up to five orders. Results and cost are as for ``place_batch_orders``.'
    def modify_order(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount | None = None, order_id: int | None = None, client_order_id: str | None = None, price_match: PriceMatch | str | None = None, modify_id: int | None = None) -> Order:
        "Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue."
    def my_trades(self, *, symbol: str | None = None, pair: str | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade]:
        'Return up to 1,000 trades, from an id or within a span of seven days at most.'
    def open_algo_orders(self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None) -> list[AlgoOrder]:
        'Return the algo orders that have yet to trigger.'
    def open_interest(self, *, symbol: str) -> OpenInterest:
        'Return the open interest now. Weight 1.'
    def open_interest_history(self, *, pair: str, period: str, contract_type: str | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[OpenInterestStats]:
        'Return past open interest. Weight 1.'
    def open_orders(self, *, symbol: str | None = None, pair: str | None = None) -> list[Order]:
        'Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without.'
    def order_amendments(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Amendment]:
        'Return up to 100 past modifications of one order. Weight 1.'
    def order_book(self, symbol: str, *, depth: int = 1000, speed_ms: int = 100, max_age: float | None = ..., on_gap: Callable[[Gap], object] | None = None, on_update: Callable[[OrderBook], object] | None = None) -> _BlockingOrderBook:
        'A local book, without RPI orders, that keeps itself in sync. Use ``async with``.'
    def order_download(self, *, download_id: str) -> Download:
        'Return the state of an order file, and its link. Weight 5.'
    def ping(self) -> None:
        'Check that the exchange answers. Weight 1.'
    def place_algo_order(self, *, symbol: str, side: Side | str, type: AlgoOrderType | str, algo_type: str = 'CONDITIONAL', position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, price: Amount | None = None, trigger_price: Amount | None = None, working_type: WorkingType | str | None = None, price_match: PriceMatch | str | None = None, close_position: bool | None = None, price_protect: bool | None = None, reduce_only: bool | None = None, activate_price: Amount | None = None, callback_rate: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> AlgoOrder:
        'Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.'
    def place_batch_orders(self, *, batch_orders: Sequence[BatchOrder]) -> list[Order | BinanceError]:
        'Place up to five orders, which may reach the book in any order.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> Order:
        'Place a ``LIMIT`` or ``MARKET`` order for ``quantity`` contracts. It is never sent twice.'
    def position_margin_history(self, *, symbol: str, type: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[MarginChange]:
        "Return the last 30 days' changes to isolated margin: ``type`` 1 added, 2 took away."
    def position_mode(self) -> PositionMode:
        'Return whether the account is in hedge mode. Weight 30.'
    def positions(self, *, margin_asset: str | None = None, pair: str | None = None) -> list[Position]:
        'Return the positions in contracts, flat ones included. Their money is in the coin.'
    def premium_index_klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the premium index, without volumes. Weighs as ``klines`` does.'
    def prepare_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> _BlockingPreparedOrder[Order]:
        'Encode the arguments that many orders share. Nothing is sent until ``submit``.'
    def record(self, path: str | PathLike[str], *symbols: str) -> _BlockingRecorder:
        'Record these markets in a new file. Enter it with ``async with``.'
    def request_income_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's income."
    def request_order_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's orders."
    def request_trade_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's trades."
    @property
    def rest(self) -> Self:
        'The same methods, on REST only.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def server_time(self) -> ServerTime:
        'Return the clock of the futures exchange. Weight 1.'
    def session_logon(self) -> SessionStatus:
        'Log the connection on, which only an Ed25519 key can do.'
    def session_logout(self) -> SessionStatus:
        'Log the connection off. Weight 2.'
    def session_status(self) -> SessionStatus:
        'Return since when the connection is open, and whose key it is logged on with.'
    def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        "Set a symbol's initial leverage. Weight 1."
    def set_margin_type(self, *, symbol: str, margin_type: MarginType | str) -> None:
        'Make a symbol isolated or crossed. Refused with -4046 if it already is. Weight 1.'
    def set_position_mode(self, *, dual_side_position: bool) -> None:
        'Turn hedge mode on or off, for every symbol.'
    @property
    def streams(self) -> _BlockingCoinmStreams:
        'The market streams.'
    def taker_volume(self, *, pair: str, contract_type: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[TakerVolume]:
        'Return the volumes that takers bought and sold. Weight 1.'
    @overload
    def ticker_24hr(self, *, symbol: str) -> Ticker: ...
    @overload
    def ticker_24hr(self, *, symbol: None = None, pair: str | None = None) -> list[Ticker]: ...
    @overload
    def ticker_price(self, *, symbol: str) -> PriceTicker: ...
    @overload
    def ticker_price(self, *, symbol: None = None, pair: str | None = None) -> list[PriceTicker]: ...
    def top_account_ratio(self, *, pair: str, period: str, contract_type: str | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio]:
        'Return the shares of the largest accounts that were long and short. Weight 1.'
    def top_position_ratio(self, *, pair: str, period: str, contract_type: str | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio]:
        "Return the long and short shares of the largest accounts' positions. Weight 1."
    def trade_download(self, *, download_id: str) -> Download:
        'Return the state of a trade file, and its link. Weight 5.'
    def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:
        'Return the latest trades, up to 1,000. Weight 5.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the account's events, for ``async with`` and ``async for``."
    @property
    def ws(self) -> Self:
        'The same methods, on the WebSocket API only.'

class _BlockingConvert:
    def accept_quote(self, *, quote_id: str) -> ConvertOrder:
        'Convert at a quote.'
    def assets(self) -> list[AssetPrecision]:
        'Return the precision of every asset. Weight 100.'
    def cancel_order(self, *, order_id: int) -> LimitReceipt:
        'Cancel a limit order. Weight 200, on the account.'
    def get_order(self, *, order_id: int | str | None = None, quote_id: str | None = None) -> ConvertOrder:
        'Look up a conversion by ``order_id`` or ``quote_id``. Weight 100, on the account.'
    @property
    def history(self) -> _BlockingConvertHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def open_orders(self) -> list[ConvertOrder]:
        'Return the limit orders that are still waiting. Weight 3,000, on the account.'
    def pairs(self, *, from_asset: str | None = None, to_asset: str | None = None) -> list[ConvertPair]:
        'Return the pairs that can be converted, with their limits.'
    def place_order(self, *, base_asset: str, quote_asset: str, limit_price: Amount, side: str, expired_type: str, base_amount: Amount | None = None, quote_amount: Amount | None = None, wallet_type: str | None = None) -> LimitReceipt:
        'Convert once the price reaches ``limit_price``.'
    def quote(self, *, from_asset: str, to_asset: str, from_amount: Amount | None = None, to_amount: Amount | None = None, wallet_type: str | None = None, valid_time: str | None = None) -> ConvertQuote:
        'Ask for a price, by ``from_amount`` or ``to_amount``. Nothing moves yet.'
    def trade_history(self, *, start_time: Time, end_time: Time, limit: int | None = None) -> ConvertTrades:
        'Return up to 1,000 conversions within a span of 30 days. Weight 3,000, on the account.'

class _BlockingEarn:
    def account(self) -> EarnAccount:
        'Return the value of all flexible and locked positions. Weight 150.'
    def activities(self, *, lang: str | None = None) -> list[Activity]:
        'Return the promotions on offer, in the language ``lang``. Weight 150.'
    @property
    def bfusd(self) -> _BlockingBfusd:
        'The BFUSD token.'
    @property
    def flexible(self) -> _BlockingFlexible:
        'Products that can be left at any time.'
    @property
    def history(self) -> _BlockingEarnHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    @property
    def locked(self) -> _BlockingLocked:
        'Products with a term.'
    @property
    def rwusd(self) -> _BlockingRwusd:
        'The RWUSD token.'

class _BlockingHaltOnExit:
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...

class _BlockingLoans:
    def adjust_ltv(self, *, loan_coin: str, collateral_coin: str, adjustment_amount: Amount, direction: str) -> AdjustmentReceipt:
        'Add collateral (``direction`` is ``ADDITIONAL``) or take some out (``REDUCED``).'
    def adjustment_history(self, *, loan_coin: str | None = None, collateral_coin: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, limit: int | None = None) -> AdjustmentPage:
        'Return a page of up to 100 changes of collateral within a span of 180 days.'
    def borrow(self, *, loan_coin: str, collateral_coin: str, loan_amount: Amount | None = None, collateral_amount: Amount | None = None) -> BorrowReceipt:
        'Borrow, naming ``loan_amount``, ``collateral_amount`` or both.'
    def borrow_history(self, *, loan_coin: str | None = None, collateral_coin: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, limit: int | None = None) -> BorrowingPage:
        'Return a page of up to 100 borrowings within a span of 180 days.'
    def collateral_assets(self, *, collateral_coin: str | None = None) -> list[CollateralAsset]:
        'Return the coins that serve as collateral, with their LTV limits.'
    def collateral_rate(self, *, loan_coin: str, collateral_coin: str) -> CollateralRate:
        'Return the price at which collateral would repay a loan.'
    @property
    def history(self) -> _BlockingLoansHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def interest_rate_history(self, *, coin: str, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, limit: int | None = None) -> InterestRatePage:
        "Return a page of up to 100 of a coin's past rates within a span of 90 days."
    def liquidation_history(self, *, loan_coin: str | None = None, collateral_coin: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, limit: int | None = None) -> LiquidationPage:
        'Return a page of up to 100 liquidations. Weight 400; 1 call a second.'
    def loan_assets(self, *, loan_coin: str | None = None) -> list[LoanAsset]:
        'Return the coins that can be borrowed, with their rates and limits.'
    def open_loans(self, *, loan_coin: str | None = None, collateral_coin: str | None = None, current: int | None = None, limit: int | None = None) -> LoanPage:
        'Return a page of up to 100 loans; 10 unless ``limit`` is given.'
    def repay(self, *, loan_coin: str, collateral_coin: str, repay_amount: Amount, collateral_return: bool | None = None, full_repayment: bool | None = None, repayment_type: int | None = None) -> RepayReceipt:
        'Pay back ``repay_amount``, or with ``full_repayment`` the whole debt.'
    def repay_history(self, *, loan_coin: str | None = None, collateral_coin: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, limit: int | None = None) -> RepaymentPage:
        'Return a page of up to 100 repayments within a span of 180 days.'

class _BlockingMargin:
    def account(self) -> Account2:
        "Return the cross account's balances, debts and margin level. Weight 10."
    def all_order_lists(self, *, is_isolated: bool | None = None, symbol: str | None = None, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[OrderList]:
        'Return up to 1,000 lists, from an id or by time. Weight 200.'
    def all_orders(self, *, symbol: str, is_isolated: bool | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order2]:
        'Return up to 500 orders in any state, from ``order_id`` or within 24 hours.'
    def assets(self, *, asset: str | None = None) -> list[AssetInfo]:
        'Return the assets of cross margin. Weight 1.'
    def available_inventory(self, *, type: str) -> Inventory:
        'Return what the exchange has to lend.'
    def bnb_burn(self) -> BnbBurn:
        'Return whether BNB pays fees and interest, as set by ``wallet.set_bnb_burn``.'
    def borrow(self, *, asset: str, amount: Amount, is_isolated: bool = False, symbol: str | None = None) -> Transaction:
        'Borrow, through ``borrow_repay``.'
    def borrow_repay(self, *, asset: str, amount: Amount, type: str, is_isolated: bool = False, symbol: str | None = None) -> Transaction:
        'Borrow or repay. An isolated account needs ``is_isolated`` and its ``symbol``.'
    def borrow_repay_history(self, *, type: str, asset: str | None = None, isolated_symbol: str | None = None, tx_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LoanPage2:
        'Return page ``current`` of loans or repayments, newest first, up to 100 a page.'
    def cancel_all_orders(self, *, symbol: str, is_isolated: bool | None = None) -> list[Order2 | OrderList]:
        'Cancel every open order and order list on a symbol. Weight 1.'
    def cancel_order(self, *, symbol: str, is_isolated: bool | None = None, order_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> Order2:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def cancel_order_list(self, *, symbol: str, is_isolated: bool | None = None, order_list_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> OrderList:
        'Cancel a whole list, named by ``order_list_id`` or ``client_order_id``.'
    def capital_flow(self, *, asset: str | None = None, symbol: str | None = None, type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[CapitalFlow]:
        'Return up to 1,000 ledger entries, within seven days of the last 90.'
    def close_listen_key(self) -> None:
        'End the listen key, and with it every stream that uses it. Weight 1.'
    def close_risk_listen_key(self) -> None:
        'End the key from ``create_risk_listen_key``. Weight 3,000, on the account.'
    def collateral_ratios(self) -> list[CollateralRatio]:
        "Return how much of each asset's value counts as collateral. Weight 100."
    def create_listen_key(self) -> ListenKey:
        'Return a listen key for account events, served on the USD-M stream host. Weight 1.'
    def create_listen_token(self, *, symbol: str | None = None, is_isolated: bool | None = None, validity: int | None = None) -> ListenToken:
        'Return a token for account events on the spot WebSocket API.'
    def create_risk_listen_key(self) -> ListenKey:
        'Return a listen key for the old stream of margin levels and debts.'
    def create_special_key(self, *, api_name: str, symbol: str | None = None, ip: Iterable[str] | None = None, public_key: str | None = None, permission_mode: str | None = None) -> SpecialKey:
        'Create a key for the cross account, or for the isolated account of ``symbol``.'
    def cross_margin_terms(self, *, vip_level: int | None = None, coin: str | None = None) -> list[CrossMarginTerms]:
        'Return interest rates and borrowing limits of cross margin.'
    def delete_special_key(self, *, api_key: str | None = None, api_name: str | None = None, symbol: str | None = None) -> None:
        'Delete the special key named by ``api_key`` or ``api_name``. Weight 1, on the account.'
    def delist_schedule(self) -> list[Delisting]:
        'Return what is about to be delisted from margin. Weight 100.'
    def disable_isolated_account(self, *, symbol: str) -> Confirmation:
        'Disable an isolated account.'
    def enable_isolated_account(self, *, symbol: str) -> Confirmation:
        'Enable an isolated account that was disabled. Weight 300, on the account.'
    def exchange_small_liabilities(self, *, asset_names: Iterable[str]) -> None:
        'Exchange the small debts in up to ten assets.'
    def exit_special_key_mode(self) -> None:
        'Take the account out of special key mode. Weight 10, on the account.'
    def get_order(self, *, symbol: str, is_isolated: bool | None = None, order_id: int | None = None, client_order_id: str | None = None) -> Order2:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    def get_order_list(self, *, is_isolated: bool | None = None, symbol: str | None = None, order_list_id: int | None = None, client_order_id: str | None = None) -> OrderList:
        'Look up a list by ``order_list_id`` or ``client_order_id``. Weight 10.'
    def get_special_key(self, *, api_key: str, symbol: str | None = None) -> SpecialKey:
        'Look up the special key ``api_key``. Weight 1, on the account.'
    @property
    def history(self) -> _BlockingMarginHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def interest_history(self, *, asset: str | None = None, isolated_symbol: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> InterestPage:
        'Return page ``current`` of the interest charged, newest first, within 30 days.'
    def interest_rate_history(self, *, asset: str, vip_level: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[InterestRate]:
        "Return an asset's daily interest rates, within a span of 30 days. Weight 1."
    def isolated_account_limit(self) -> IsolatedAccountLimit:
        'Return how many isolated accounts are enabled, and how many may be. Weight 1.'
    def isolated_accounts(self, *, symbols: Iterable[str] | None = None) -> IsolatedAccounts:
        'Return the isolated accounts of up to five ``symbols``, or all of them. Weight 10.'
    def isolated_margin_terms(self, *, vip_level: int | None = None, symbol: str | None = None) -> list[IsolatedMarginTerms]:
        'Return interest rates and borrowing limits of isolated margin.'
    def isolated_pairs(self, *, symbol: str | None = None) -> list[PairInfo]:
        'Return the symbols of isolated margin. Weight 10.'
    def isolated_tiers(self, *, symbol: str, tier: int | None = None) -> list[IsolatedTier]:
        "Return an isolated symbol's leverage and risk ratios by size. Weight 1."
    def keep_alive_listen_key(self, *, listen_key: str) -> None:
        'Extend the life of a listen key. Weight 1.'
    def keep_alive_risk_listen_key(self, *, listen_key: str) -> None:
        'Extend the life of a key from ``create_risk_listen_key``.'
    def limit_price_pairs(self) -> LimitPricePairs:
        'Return the symbols whose order prices must stay near the index. Weight 1.'
    def liquidate(self, *, type: str, symbol: str | None = None) -> list[Liability]:
        'Have the account liquidated now, which sells its assets to repay its debts.'
    def liquidation_history(self, *, start_time: Time | None = None, end_time: Time | None = None, isolated_symbol: str | None = None, current: int | None = None, size: int | None = None) -> LiquidationPage2:
        'Return page ``current`` of liquidation orders, newest first. Weight 1.'
    def liquidation_loan(self) -> LiquidationLoan:
        'Return the debt that a liquidation left. Weight 100, on the account.'
    def liquidation_loan_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LiquidationRepaymentPage:
        "Return page ``current`` of the last 90 days' repayments of such debt."
    def liquidation_ratios(self) -> list[LiquidationRatio]:
        'Return the risk-based liquidation ratio of each asset. Weight 1.'
    def list_schedule(self) -> list[Listing]:
        'Return what is about to be listed on margin. Weight 100.'
    def live_account(self, *, symbol: str | None = None, is_isolated: bool | None = None, symbols: Iterable[str] | None = None, max_queue: int = 10000, on_gap: Callable[[Gap], object] | None = None, max_age: float | None = ..., since: Time | None = None, resume: bool = False) -> _BlockingLiveAccount[Order2, Balance2]:
        'Return the cross account, or the isolated account of ``symbol``, kept current.'
    def margin_levels(self) -> MarginLevels:
        'Return the levels of a margin call and of liquidation. Weight 10.'
    def max_borrowable(self, *, asset: str, isolated_symbol: str | None = None) -> MaxBorrowable:
        'Return how much of an asset can be borrowed now. Weight 750, on the account.'
    def max_transferable(self, *, asset: str, isolated_symbol: str | None = None) -> MaxTransferable:
        'Return how much of an asset can be moved out now. Weight 50.'
    def my_prevented_matches(self, *, symbol: str, prevented_match_id: int | None = None, order_id: int | None = None, from_prevented_match_id: int | None = None, is_isolated: bool | None = None) -> list[PreventedMatch]:
        'Return what self-trade prevention stopped, by ``prevented_match_id`` or ``order_id``.'
    def my_trades(self, *, symbol: str, is_isolated: bool | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade2]:
        'Return up to 1,000 trades, from an id or within a span of 24 hours at most. Weight 10.'
    def next_interest_rates(self, *, assets: Iterable[str], is_isolated: bool = False) -> list[NextInterestRate]:
        "Return the coming hour's interest rates of up to 20 assets. Weight 100."
    def open_order_lists(self, *, is_isolated: bool | None = None, symbol: str | None = None) -> list[OrderList]:
        'Return the open lists. Weight 10.'
    def open_orders(self, *, symbol: str | None = None, is_isolated: bool | None = None) -> list[Order2]:
        'Return the orders that are still open.'
    def open_oto_order_lists(self, *, symbol: str | None = None) -> list[OrderList]:
        'Return the open OTO and OTOCO lists. Weight 10, on the account.'
    def order_rate_limits(self, *, is_isolated: bool | None = None, symbol: str | None = None) -> list[RateLimit]:
        'Return the count of orders in each window. Weight 20.'
    def pairs(self, *, symbol: str | None = None) -> list[PairInfo]:
        'Return the symbols of cross margin. Weight 1.'
    def place_oco(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount, stop_price: Amount, is_isolated: bool | None = None, client_order_id: str | None = None, limit_client_order_id: str | None = None, limit_iceberg_qty: Amount | None = None, stop_client_order_id: str | None = None, stop_limit_price: Amount | None = None, stop_iceberg_qty: Amount | None = None, stop_limit_time_in_force: TimeInForce | str | None = None, new_order_resp_type: ResponseType | str | None = None, side_effect_type: SideEffect | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, auto_repay_at_cancel: bool | None = None) -> OrderList:
        'Place a limit order at ``price`` and a stop, of which one cancels the other.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, is_isolated: bool | None = None, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, stop_price: Amount | None = None, client_order_id: str | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, side_effect_type: SideEffect | str | None = None, time_in_force: TimeInForce | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, trailing_delta: int | None = None, auto_repay_at_cancel: bool | None = None) -> Order2:
        'Place an order. It is never sent twice.'
    def place_oto(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_type: OrderType | str, pending_side: Side | str, pending_quantity: Amount, working_iceberg_qty: Amount | None = None, is_isolated: bool | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, side_effect_type: SideEffect | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, auto_repay_at_cancel: bool | None = None, working_client_order_id: str | None = None, working_time_in_force: TimeInForce | str | None = None, pending_client_order_id: str | None = None, pending_price: Amount | None = None, pending_stop_price: Amount | None = None, pending_trailing_delta: int | None = None, pending_iceberg_qty: Amount | None = None, pending_time_in_force: TimeInForce | str | None = None) -> OrderList:
        'Place a working order whose complete fill releases a pending one.'
    def place_otoco(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_side: Side | str, pending_quantity: Amount, pending_above_type: OrderType | str, is_isolated: bool | None = None, side_effect_type: SideEffect | str | None = None, auto_repay_at_cancel: bool | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, working_client_order_id: str | None = None, working_iceberg_qty: Amount | None = None, working_time_in_force: TimeInForce | str | None = None, pending_above_client_order_id: str | None = None, pending_above_price: Amount | None = None, pending_above_stop_price: Amount | None = None, pending_above_trailing_delta: int | None = None, pending_above_iceberg_qty: Amount | None = None, pending_above_time_in_force: TimeInForce | str | None = None, pending_below_type: OrderType | str | None = None, pending_below_client_order_id: str | None = None, pending_below_price: Amount | None = None, pending_below_stop_price: Amount | None = None, pending_below_trailing_delta: int | None = None, pending_below_iceberg_qty: Amount | None = None, pending_below_time_in_force: TimeInForce | str | None = None) -> OrderList:
        'Place a working order whose complete fill releases a one-cancels-the-other pair.'
    def price_index(self, *, symbol: str) -> PriceIndex:
        'Return the price by which margin levels are worked out. Weight 10.'
    def repay(self, *, asset: str, amount: Amount, is_isolated: bool = False, symbol: str | None = None) -> Transaction:
        'Repay, through ``borrow_repay``.'
    def repay_liquidation_loan(self, *, asset: str, amount: Amount) -> LiquidationRepayment:
        'Repay debt that a liquidation left. Weight 100, on the account.'
    def restricted_assets(self) -> RestrictedAssets:
        'Return the assets closed to new longs or to more collateral. Weight 1.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def set_max_leverage(self, *, max_leverage: int) -> Confirmation:
        "Set the cross account's leverage to 3, 5 or 10."
    def set_special_key_ips(self, *, api_key: str, ip: Iterable[str], symbol: str | None = None) -> None:
        'Replace the addresses, up to 30, from which a special key works.'
    def small_liabilities(self) -> list[Liability]:
        'Return the debts that are small enough to be exchanged. Weight 100.'
    def small_liability_history(self, *, current: int = 1, size: int = 10, start_time: Time | None = None, end_time: Time | None = None) -> LiabilityExchangePage:
        'Return page ``current`` of past exchanges of small debts. Weight 100, on the account.'
    def special_keys(self, *, symbol: str | None = None) -> list[SpecialKey]:
        'Return the special keys. Weight 1, on the account.'
    def transfer_history(self, *, asset: str | None = None, type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None, isolated_symbol: str | None = None) -> TransferPage:
        'Return page ``current`` of transfers in and out, newest first, within 30 days.'
    def user_events(self, *, symbol: str | None = None, is_isolated: bool | None = None, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        'Return the events of the cross account, or of the isolated account of ``symbol``.'

class _BlockingOptions:
    def accept_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        'Take the other side of an offer.'
    def account(self) -> Account3:
        'Return the balances and margins, and the greeks on each underlying. Weight 3.'
    def all_orders(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order3]:
        'Return up to 1,000 orders of the last five days, from ``order_id`` on.'
    def block_orders(self, *, block_order_matching_key: str | None = None, underlying: str | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[BlockOrder]:
        "Return this account's offers. Weight 5."
    def block_trades(self, *, symbol: str | None = None, limit: int | None = None) -> list[Trade2]:
        'Return up to 500 of the latest block trades. Quantities may be signed. Weight 5.'
    def cancel_all_orders(self, *, symbol: str) -> None:
        'Cancel every order on one contract. Weight 1.'
    def cancel_batch_orders(self, *, symbol: str, order_id_list: Iterable[int] | None = None, client_order_id_list: Iterable[str] | None = None) -> list[Order3 | BinanceError]:
        'Cancel up to ten orders on a symbol, named by one kind of id.'
    def cancel_block_order(self, *, block_order_matching_key: str) -> None:
        'Withdraw an offer. Weight 5.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order3:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def cancel_underlying_orders(self, *, underlying: str) -> None:
        'Cancel the orders on every contract of a pair such as ``BTCUSDT``. Weight 5.'
    def close_listen_key(self) -> None:
        'End the listen key, and with it the option events of every program on this account.'
    def commission(self) -> list[Commission2]:
        "Return the account's fee rates on each underlying. Weight 5."
    def connect(self) -> None:
        'Warm the socket, the clock and the limits, so that the first order waits for none.'
    def countdown_cancel_all(self, *, underlying: str, countdown_time: int) -> Countdown2:
        "Have an underlying's orders cancelled after ``countdown_time`` ms without a heartbeat."
    def countdown_cancel_heartbeat(self, *, underlyings: Iterable[str]) -> list[str]:
        'Restart the countdowns, and return the underlyings for which that worked.'
    def countdowns(self, *, underlying: str | None = None) -> list[Countdown2]:
        'Return the countdowns that are switched on. Weight 1.'
    def create_listen_key(self) -> ListenKey2:
        "Return the account's listen key, made if need be, and good for 60 minutes."
    def depth(self, *, symbol: str, limit: int | None = None) -> Depth2:
        'Return a snapshot of the book.'
    def exchange_info(self) -> ExchangeInfo2:
        'Return every listed contract, and the rate limits. Weight 1.'
    def exercises(self, *, symbol: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Exercise]:
        "Return up to 1,000 of the account's positions that have expired. Weight 5."
    def extend_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        'Keep an offer open for 30 minutes from now. Weight 5.'
    def get_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        'Return the terms of an offer, as they would be for this account. Weight 5.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order3:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    @property
    def history(self) -> _BlockingOptionsHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def income(self, *, currency: str, record_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Income2]:
        'Return up to 1,000 premiums, fees and transfers of the last 90 days.'
    def index_price(self, *, underlying: str) -> IndexPrice:
        'Return the spot index of a pair such as ``BTCUSDT``. Weight 1.'
    def keep_alive_listen_key(self) -> None:
        'Give the listen key another 60 minutes. Weight 1.'
    def klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return up to 1,500 candles. Weight 1.'
    def live_account(self, *, symbols: Iterable[str] | None = None, max_queue: int = 10000, on_gap: Callable[[Gap], object] | None = None, max_age: float | None = ..., since: Time | None = None, resume: bool = False) -> _BlockingLiveOptionsAccount:
        'Return the balances, positions, open orders and fills, kept current in ``async with``.'
    @overload
    def mark_price(self, *, symbol: str) -> MarkPrice2: ...
    @overload
    def mark_price(self, *, symbol: None = None) -> list[MarkPrice2]: ...
    def mmp(self, *, underlying: str) -> Protection:
        'Return the settings of market maker protection. Weight 1.'
    def my_block_trades(self, *, underlying: str | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[MyBlockTrade]:
        "Return this account's block trades. Weight 5."
    def my_trades(self, *, symbol: str, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[MyTrade3]:
        "Return up to 1,000 of the account's trades of the last 90 days. Weight 5."
    def open_interest(self, *, underlying_asset: str, expiration: str) -> list[OpenInterest2]:
        'Return the open interest in each contract of one expiry. It costs no weight.'
    def open_orders(self, *, symbol: str | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[Order3]:
        'Return the open orders, from ``order_id`` on. Weight 1 with a symbol, else 40.'
    def order_book(self, symbol: str, *, depth: int = 1000, speed_ms: int = 100, max_age: float | None = ..., on_gap: Callable[[Gap], object] | None = None, on_update: Callable[[OrderBook], object] | None = None) -> _BlockingOrderBook:
        'A local book that keeps itself in sync. Use ``async with``.'
    def ping(self) -> None:
        'Check that the exchange answers. Weight 1.'
    def place_batch_orders(self, *, batch_orders: Sequence[BatchOrder2]) -> list[Order3 | BinanceError]:
        'Place up to ten orders, which may reach the book in any order.'
    def place_block_order(self, *, liquidity: str, legs: Sequence[NewLeg]) -> BlockOrder:
        'Offer a block trade of one leg, as its ``MAKER`` or ``TAKER``, for 30 minutes.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, quantity: Amount, price: Amount | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, post_only: bool | None = None, new_order_resp_type: ResponseType | str | None = None, client_order_id: str | None = None, is_mmp: bool | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> Order3:
        'Place an order. The only ``type`` is ``LIMIT``, and it is ``GTC`` unless stated.'
    def positions(self, *, symbol: str | None = None) -> list[Position2]:
        'Return the positions, in one contract or in all. Weight 5.'
    def prepare_order(self, *, symbol: str, side: Side | str, type: OrderType | str, quantity: Amount, price: Amount | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, post_only: bool | None = None, new_order_resp_type: ResponseType | str | None = None, client_order_id: str | None = None, is_mmp: bool | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> _BlockingPreparedOrder[Order3]:
        'Encode the arguments that many orders share. Nothing is sent until ``submit``.'
    def reset_mmp(self, *, underlying: str) -> Protection:
        'Allow ``is_mmp`` orders again after the protection has fired. Weight 1.'
    @property
    def rest(self) -> Self:
        'The same methods, on REST only.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def server_time(self) -> ServerTime:
        'Return the clock of the options exchange. Weight 1.'
    def set_mmp(self, *, underlying: str, window_time_in_milliseconds: int, frozen_time_in_milliseconds: int, qty_limit: Amount, delta_limit: Amount) -> Protection:
        'Have ``is_mmp`` orders cancelled once their fills pass a limit within the window.'
    def settlements(self, *, underlying: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Settlement]:
        'Return how up to 100 contracts expired. For your own, see ``exercises``. Weight 3.'
    def sign_tradfi_agreement(self) -> None:
        'Accept the terms that options on stocks require. Weight 50.'
    @property
    def streams(self) -> _BlockingOptionsStreams:
        'The market streams.'
    @overload
    def ticker_24hr(self, *, symbol: str) -> Ticker2: ...
    @overload
    def ticker_24hr(self, *, symbol: None = None) -> list[Ticker2]: ...
    def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade2]:
        'Return the latest trades, up to 500. Weight 5.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the account's events, for ``async with`` and ``async for``."
    @property
    def ws(self) -> Self:
        'The same methods, on the WebSocket API only.'

class _BlockingPortfolio:
    def account(self) -> Account4:
        'Return the equity, the margin in use, and the ratio of the two. Weight 20.'
    def auto_exchange_history(self, *, start_time: Time, end_time: Time) -> AutoExchangePage:
        'Return when assets were sold to cover balances below zero, within 90 days. Weight 100.'
    def auto_repay(self) -> AutoRepay:
        'Return whether futures balances below zero are paid off unasked. Weight 30.'
    def balances(self, *, asset: str | None = None) -> list[Balance3]:
        'Return what the margin, UM and CM wallets hold of each asset. Weight 20.'
    def close_listen_key(self) -> None:
        'End the listen key, and with it the event stream of every program on this account.'
    @property
    def cm(self) -> _BlockingCm:
        'COIN-M orders and positions.'
    def collect_all(self) -> None:
        "Move the futures wallets' funds to the margin wallet. 500 times an hour. Weight 750."
    def collect_asset(self, *, asset: str, amount: Amount | None = None, future_type: str | None = None) -> None:
        'Move an asset from the futures wallets to the margin wallet.'
    def create_listen_key(self) -> ListenKey:
        "Return the account's listen key, made if need be, and good for 60 minutes."
    @property
    def history(self) -> _BlockingPortfolioHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def keep_alive_listen_key(self) -> ListenKey:
        'Give the listen key another 60 minutes.'
    def live_account(self, **options: Unpack[LiveOptions]) -> _BlockingLivePortfolio:
        'Return the live accounts of all three parts, each on a connection of its own.'
    @property
    def margin(self) -> _BlockingMargin2:
        'Cross margin orders and loans.'
    def negative_interest_history(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, size: int | None = None) -> list[NegativeInterest]:
        'Return up to 100 charges on balances below zero, within 30 days. Weight 50.'
    def order_rate_limits(self) -> list[RateLimit]:
        'Return the limit on orders, which the three parts share. Weight 1.'
    def ping(self) -> None:
        'Check that the host answers. Weight 1.'
    @property
    def pro(self) -> _BlockingPro:
        'The calls of a Portfolio Margin Pro account.'
    def repay_negative_balances(self) -> None:
        'Pay off the futures balances that are below zero. Weight 750.'
    def set_auto_repay(self, *, auto_repay: bool) -> None:
        'Choose whether futures balances below zero are paid off unasked. Weight 750.'
    def transfer_bnb(self, *, amount: Amount, transfer_side: str) -> Transaction:
        'Move BNB ``TO_UM`` or ``FROM_UM``. Ten times in ten minutes. Weight 750.'
    @property
    def um(self) -> _BlockingUm:
        'USD-M orders and positions.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        'Return the events of all three parts, for ``async with`` and ``async for``.'

class _BlockingSpot:
    def account(self, *, omit_zero_balances: bool | None = None) -> Account5:
        'Return the balances and permissions. Weight 20.'
    def agg_trades(self, *, symbol: str, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AggTrade]:
        'Return up to 1,000 aggregate trades, by id or by time.'
    def all_order_lists(self, *, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[OrderList]:
        'Return up to 1,000 lists, from an id or within a span of 24 hours at most. Weight 20.'
    def all_orders(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order2]:
        'Return up to 1,000 orders in any state, from ``order_id`` or within 24 hours.'
    def amend_order(self, *, symbol: str, new_qty: Amount, order_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> AmendResult:
        "Lower an order's quantity to ``new_qty``, keeping its place in the queue."
    def avg_price(self, *, symbol: str) -> AveragePrice:
        'Return the average price over the last few minutes. Weight 2.'
    @overload
    def book_ticker(self, *, symbol: str, symbol_status: str | None = None) -> BookTicker2: ...
    @overload
    def book_ticker(self, *, symbol: None = None, symbols: Iterable[str] | None = None, symbol_status: str | None = None) -> list[BookTicker2]: ...
    def cancel_all_orders(self, *, symbol: str) -> list[Order2 | OrderList]:
        'Cancel every open order and order list on a symbol.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None, cancel_restrictions: str | None = None) -> Order2:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def cancel_order_list(self, *, symbol: str, order_list_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> OrderList:
        'Cancel a whole list, named by ``order_list_id`` or ``client_order_id``.'
    def cancel_replace_order(self, *, symbol: str, side: Side | str, type: OrderType | str, cancel_replace_mode: CancelReplaceMode | str, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, cancel_new_client_order_id: str | None = None, cancel_client_order_id: str | None = None, cancel_order_id: int | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, stop_price: Amount | None = None, trailing_delta: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, cancel_restrictions: str | None = None, order_rate_limit_exceeded_mode: str | None = None, peg_price_type: PegPriceType | str | None = None, peg_offset_value: int | None = None, peg_offset_type: str | None = None) -> CancelReplace:
        'Cancel one order and place another, in one request that is not atomic.'
    def commission(self, *, symbol: str) -> Commission3:
        "Return this account's fee rates on a symbol. Weight 20."
    def connect(self) -> None:
        'Warm the socket, the clock and the limits, so that the first order waits for none.'
    def depth(self, *, symbol: str, limit: int | None = None, symbol_status: str | None = None) -> Depth2:
        'Return a snapshot of the book, with ``limit`` levels a side.'
    def exchange_info(self, *, symbol: str | None = None, symbols: Iterable[str] | None = None, permissions: Iterable[str] | None = None, show_permission_sets: bool | None = None, symbol_status: str | None = None) -> ExchangeInfo3:
        'Return the rate limits, and the symbols with their filters.'
    def execution_rules(self, *, symbol: str | None = None, symbols: Iterable[str] | None = None, symbol_status: str | None = None) -> ExecutionRules:
        'Return the price ranges outside which an order expires instead of trading.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order2:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    def get_order_list(self, *, order_list_id: int | None = None, client_order_id: str | None = None) -> OrderList:
        'Look up a list by ``order_list_id`` or ``client_order_id``. Weight 4.'
    def historical_block_trades(self, *, symbol: str, from_id: int, limit: int | None = None) -> list[Trade3]:
        'Return up to 1,000 block trades, starting with the id ``from_id``. Weight 25.'
    def historical_trades(self, *, symbol: str, limit: int | None = None, from_id: int | None = None) -> list[Trade3]:
        'Return up to 1,000 trades, starting with the id ``from_id``. Weight 25.'
    @property
    def history(self) -> _BlockingSpotHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, time_zone: str | None = None, limit: int | None = None) -> list[Kline]:
        'Return up to 1,000 candles, oldest first.'
    def live_account(self, *, symbols: Iterable[str] | None = None, max_queue: int = 10000, on_gap: Callable[[Gap], object] | None = None, max_age: float | None = ..., since: Time | None = None, resume: bool = False) -> _BlockingLiveAccount[Order2, Balance2]:
        "Return the account's balances, open orders and fills, kept current in ``async with``."
    def my_allocations(self, *, symbol: str, start_time: Time | None = None, end_time: Time | None = None, from_allocation_id: int | None = None, limit: int | None = None, order_id: int | None = None) -> list[Allocation]:
        'Return the fills of routed orders, within a span of 24 hours at most. Weight 20.'
    def my_filters(self, *, symbol: str) -> AccountFilters:
        'Return the filters that bind this account on a symbol, ``MAX_ASSET`` among them.'
    def my_prevented_matches(self, *, symbol: str, prevented_match_id: int | None = None, order_id: int | None = None, from_prevented_match_id: int | None = None, limit: int | None = None) -> list[PreventedMatch]:
        'Return what self-trade prevention stopped, by ``prevented_match_id`` or ``order_id``.'
    def my_trades(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade2]:
        'Return up to 1,000 trades, from an id or within a span of 24 hours at most.'
    def open_order_lists(self) -> list[OrderList]:
        'Return the open lists of every symbol. Weight 6.'
    def open_orders(self, *, symbol: str | None = None) -> list[Order2]:
        'Return the orders that are still open. Weight 6 with ``symbol``, 80 without.'
    def order_amendments(self, *, symbol: str, order_id: int, from_execution_id: int | None = None, limit: int | None = None) -> list[Amendment2]:
        'Return the past amendments of one order. Weight 4.'
    def order_book(self, symbol: str, *, depth: int = 5000, speed_ms: int = 100, sbe: bool = False, max_age: float | None = ..., on_gap: Callable[[Gap], object] | None = None, on_update: Callable[[OrderBook], object] | None = None) -> _BlockingOrderBook:
        'A local book that keeps itself in sync. Enter it with ``async with``.'
    def order_rate_limits(self) -> list[RateLimit]:
        'Return the count of unfilled orders in each window. Weight 40.'
    def ping(self) -> None:
        'Check that the exchange answers. Weight 1.'
    def place_legacy_oco(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount, stop_price: Amount | None = None, client_order_id: str | None = None, limit_client_order_id: str | None = None, limit_strategy_id: int | None = None, limit_strategy_type: int | None = None, limit_iceberg_qty: Amount | None = None, trailing_delta: int | None = None, stop_client_order_id: str | None = None, stop_strategy_id: int | None = None, stop_strategy_type: int | None = None, stop_limit_price: Amount | None = None, stop_iceberg_qty: Amount | None = None, stop_limit_time_in_force: TimeInForce | str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> OrderList:
        'Place a limit order and a stop, of which one cancels the other.'
    def place_oco(self, *, symbol: str, side: Side | str, quantity: Amount, above_type: OrderType | str, below_type: OrderType | str, client_order_id: str | None = None, above_client_order_id: str | None = None, above_iceberg_qty: Amount | None = None, above_price: Amount | None = None, above_stop_price: Amount | None = None, above_trailing_delta: int | None = None, above_time_in_force: TimeInForce | str | None = None, above_strategy_id: int | None = None, above_strategy_type: int | None = None, above_peg_price_type: PegPriceType | str | None = None, above_peg_offset_type: str | None = None, above_peg_offset_value: int | None = None, below_client_order_id: str | None = None, below_iceberg_qty: Amount | None = None, below_price: Amount | None = None, below_stop_price: Amount | None = None, below_trailing_delta: int | None = None, below_time_in_force: TimeInForce | str | None = None, below_strategy_id: int | None = None, below_strategy_type: int | None = None, below_peg_price_type: PegPriceType | str | None = None, below_peg_offset_type: str | None = None, below_peg_offset_value: int | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> OrderList:
        'Place two orders, above and below the market, of which one cancels the other.'
    def place_opo(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_type: OrderType | str, pending_side: Side | str, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, working_client_order_id: str | None = None, working_iceberg_qty: Amount | None = None, working_time_in_force: TimeInForce | str | None = None, working_strategy_id: int | None = None, working_strategy_type: int | None = None, working_peg_price_type: PegPriceType | str | None = None, working_peg_offset_type: str | None = None, working_peg_offset_value: int | None = None, pending_client_order_id: str | None = None, pending_price: Amount | None = None, pending_stop_price: Amount | None = None, pending_trailing_delta: int | None = None, pending_iceberg_qty: Amount | None = None, pending_time_in_force: TimeInForce | str | None = None, pending_strategy_id: int | None = None, pending_strategy_type: int | None = None, pending_peg_price_type: PegPriceType | str | None = None, pending_peg_offset_type: str | None = None, pending_peg_offset_value: int | None = None) -> OrderList:
        'Like ``place_oto``, with the pending order selling what the working order bought.'
    def place_opoco(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_side: Side | str, pending_above_type: OrderType | str, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, working_client_order_id: str | None = None, working_iceberg_qty: Amount | None = None, working_time_in_force: TimeInForce | str | None = None, working_strategy_id: int | None = None, working_strategy_type: int | None = None, working_peg_price_type: PegPriceType | str | None = None, working_peg_offset_type: str | None = None, working_peg_offset_value: int | None = None, pending_above_client_order_id: str | None = None, pending_above_price: Amount | None = None, pending_above_stop_price: Amount | None = None, pending_above_trailing_delta: int | None = None, pending_above_iceberg_qty: Amount | None = None, pending_above_time_in_force: TimeInForce | str | None = None, pending_above_strategy_id: int | None = None, pending_above_strategy_type: int | None = None, pending_above_peg_price_type: PegPriceType | str | None = None, pending_above_peg_offset_type: str | None = None, pending_above_peg_offset_value: int | None = None, pending_below_type: OrderType | str | None = None, pending_below_client_order_id: str | None = None, pending_below_price: Amount | None = None, pending_below_stop_price: Amount | None = None, pending_below_trailing_delta: int | None = None, pending_below_iceberg_qty: Amount | None = None, pending_below_time_in_force: TimeInForce | str | None = None, pending_below_strategy_id: int | None = None, pending_below_strategy_type: int | None = None, pending_below_peg_price_type: PegPriceType | str | None = None, pending_below_peg_offset_type: str | None = None, pending_below_peg_offset_value: int | None = None) -> OrderList:
        'Like ``place_otoco``, with the pending pair selling what the working order bought.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, stop_price: Amount | None = None, trailing_delta: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, peg_price_type: PegPriceType | str | None = None, peg_offset_value: int | None = None, peg_offset_type: str | None = None) -> Order2:
        'Place an order. It is never sent twice.'
    def place_oto(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_type: OrderType | str, pending_side: Side | str, pending_quantity: Amount, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, working_client_order_id: str | None = None, working_iceberg_qty: Amount | None = None, working_time_in_force: TimeInForce | str | None = None, working_strategy_id: int | None = None, working_strategy_type: int | None = None, working_peg_price_type: PegPriceType | str | None = None, working_peg_offset_type: str | None = None, working_peg_offset_value: int | None = None, pending_client_order_id: str | None = None, pending_price: Amount | None = None, pending_stop_price: Amount | None = None, pending_trailing_delta: int | None = None, pending_iceberg_qty: Amount | None = None, pending_time_in_force: TimeInForce | str | None = None, pending_strategy_id: int | None = None, pending_strategy_type: int | None = None, pending_peg_price_type: PegPriceType | str | None = None, pending_peg_offset_type: str | None = None, pending_peg_offset_value: int | None = None) -> OrderList:
        'Place a working order whose complete fill releases a pending one.'
    def place_otoco(self, *, symbol: str, working_type: OrderType | str, working_side: Side | str, working_price: Amount, working_quantity: Amount, pending_side: Side | str, pending_quantity: Amount, pending_above_type: OrderType | str, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, working_client_order_id: str | None = None, working_iceberg_qty: Amount | None = None, working_time_in_force: TimeInForce | str | None = None, working_strategy_id: int | None = None, working_strategy_type: int | None = None, working_peg_price_type: PegPriceType | str | None = None, working_peg_offset_type: str | None = None, working_peg_offset_value: int | None = None, pending_above_client_order_id: str | None = None, pending_above_price: Amount | None = None, pending_above_stop_price: Amount | None = None, pending_above_trailing_delta: int | None = None, pending_above_iceberg_qty: Amount | None = None, pending_above_time_in_force: TimeInForce | str | None = None, pending_above_strategy_id: int | None = None, pending_above_strategy_type: int | None = None, pending_above_peg_price_type: PegPriceType | str | None = None, pending_above_peg_offset_type: str | None = None, pending_above_peg_offset_value: int | None = None, pending_below_type: OrderType | str | None = None, pending_below_client_order_id: str | None = None, pending_below_price: Amount | None = None, pending_below_stop_price: Amount | None = None, pending_below_trailing_delta: int | None = None, pending_below_iceberg_qty: Amount | None = None, pending_below_time_in_force: TimeInForce | str | None = None, pending_below_strategy_id: int | None = None, pending_below_strategy_type: int | None = None, pending_below_peg_price_type: PegPriceType | str | None = None, pending_below_peg_offset_type: str | None = None, pending_below_peg_offset_value: int | None = None) -> OrderList:
        'Place a working order whose complete fill releases a one-cancels-the-other pair.'
    def place_sor_order(self, *, symbol: str, side: Side | str, type: OrderType | str, quantity: Amount, time_in_force: TimeInForce | str | None = None, price: Amount | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> Order2:
        'Place a ``LIMIT`` or ``MARKET`` order that may fill on other books of its base asset.'
    def prepare_order(self, *, symbol: str, side: Side | str, type: OrderType | str, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, stop_price: Amount | None = None, trailing_delta: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, peg_price_type: PegPriceType | str | None = None, peg_offset_value: int | None = None, peg_offset_type: str | None = None) -> _BlockingPreparedOrder[Order2]:
        'Encode the arguments that many orders share. Nothing is sent until ``submit``.'
    def record(self, path: str | PathLike[str], *symbols: str) -> _BlockingRecorder:
        'Record these markets in a new file. Enter it with ``async with``.'
    def reference_price(self, *, symbol: str) -> ReferencePrice:
        'Return the price that filters and execution rules measure from.'
    def reference_price_calculation(self, *, symbol: str, symbol_status: str | None = None) -> ReferencePriceCalculation:
        "Return how the symbol's reference price is worked out."
    @property
    def rest(self) -> Self:
        'The same methods, on REST only.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def server_time(self) -> ServerTime:
        "Return the exchange's clock. Weight 1."
    def session_logon(self) -> SessionStatus:
        'Log the connection on, which only an Ed25519 key can do.'
    def session_logout(self) -> SessionStatus:
        'Log the connection off. Account events that relied on the logon stop. Weight 2.'
    def session_status(self) -> SessionStatus:
        'Return since when the connection is open, and whose key it is logged on with.'
    def session_subscriptions(self) -> list[Subscription]:
        "Return the connection's subscriptions to account events. Weight 2."
    @property
    def streams(self) -> _BlockingSpotStreams:
        'The market streams.'
    def test_order(self, *, symbol: str, side: Side | str, type: OrderType | str, compute_commission_rates: bool | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, stop_price: Amount | None = None, trailing_delta: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, peg_price_type: PegPriceType | str | None = None, peg_offset_value: int | None = None, peg_offset_type: str | None = None) -> OrderCommission:
        'Have an order checked as ``place_order`` would, without placing it.'
    def test_sor_order(self, *, symbol: str, side: Side | str, type: OrderType | str, quantity: Amount, compute_commission_rates: bool | None = None, time_in_force: TimeInForce | str | None = None, price: Amount | None = None, client_order_id: str | None = None, strategy_id: int | None = None, strategy_type: int | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None) -> OrderCommission:
        'Have an order checked as ``place_sor_order`` would, without placing it.'
    @overload
    def ticker(self, *, symbol: str, window_size: str | None = None, type: str | None = None, symbol_status: str | None = None) -> Ticker3: ...
    @overload
    def ticker(self, *, symbol: None = None, symbols: Iterable[str] | None = None, window_size: str | None = None, type: str | None = None, symbol_status: str | None = None) -> list[Ticker3]: ...
    @overload
    def ticker_24hr(self, *, symbol: str, type: str | None = None, symbol_status: str | None = None) -> Ticker3: ...
    @overload
    def ticker_24hr(self, *, symbol: None = None, symbols: Iterable[str] | None = None, type: str | None = None, symbol_status: str | None = None) -> list[Ticker3]: ...
    @overload
    def ticker_price(self, *, symbol: str, symbol_status: str | None = None) -> PriceTicker2: ...
    @overload
    def ticker_price(self, *, symbol: None = None, symbols: Iterable[str] | None = None, symbol_status: str | None = None) -> list[PriceTicker2]: ...
    @overload
    def ticker_trading_day(self, *, symbol: str, time_zone: str | None = None, type: str | None = None, symbol_status: str | None = None) -> Ticker3: ...
    @overload
    def ticker_trading_day(self, *, symbol: None = None, symbols: Iterable[str] | None = None, time_zone: str | None = None, type: str | None = None, symbol_status: str | None = None) -> list[Ticker3]: ...
    def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade3]:
        'Return the latest trades, up to 1,000. Weight 25.'
    def ui_klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, time_zone: str | None = None, limit: int | None = None) -> list[Kline]:
        'Like ``klines``, but adjusted by the exchange for drawing charts. Weight 2.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the account's order and balance events, for ``async with`` and ``async for``."
    @property
    def ws(self) -> Self:
        'The same methods, on the WebSocket API only.'

class _BlockingSubaccounts:
    def accounts(self, *, email: str | None = None, is_freeze: bool | None = None, page: int | None = None, limit: int | None = None) -> list[SubAccount]:
        'Return a page of up to 200 sub-accounts.'
    def api_keys(self, *, email: str, sub_account_api_key: str | None = None, page: int | None = None, size: int | None = None) -> ApiKeyPage:
        "Return a page of up to 100 of a sub-account's keys, with their permissions."
    def balances(self, *, email: str) -> list[SpotBalance]:
        "Return a sub-account's spot balances. Weight 60, on the account."
    def balances_v3(self, *, email: str) -> list[SpotBalance]:
        'Like ``balances``, but the exchange sends amounts as floats, which may lose digits.'
    def create(self, *, sub_account_string: str) -> NewSubAccount:
        'Open a sub-account with no mailbox, whose email is made from ``sub_account_string``.'
    def create_api_key(self, *, email: str, api_name: str, status: int, can_trade: bool | None = None, can_margin_loan_repay: bool | None = None, can_futures_trade: bool | None = None, can_universal_transfer: bool | None = None, can_vanilla_options: bool | None = None, ip_address: Iterable[str] | None = None, third_party_name: str | None = None, public_key: str | None = None) -> ApiKey:
        'Make a key for a sub-account. Its secret is in this reply only.'
    def delete_api_key(self, *, email: str, sub_account_api_key: str) -> None:
        'Delete a key. Weight 3,000, on the account.'
    def deposit_address(self, *, email: str, coin: str, network: str | None = None, amount: Amount | None = None) -> DepositAddress:
        "Return a sub-account's address for a coin."
    def deposit_history(self, *, email: str, include_source: bool | None = None, coin: str | None = None, status: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None, offset: int | None = None, tx_id: str | None = None) -> list[Deposit]:
        "Return up to 200 of a sub-account's deposits."
    def enable_futures(self, *, email: str) -> Enabled:
        'Let a sub-account trade futures. Weight 1.'
    def enable_options(self, *, email: str) -> Enabled:
        'Let a sub-account trade options. Weight 1.'
    def futures_account(self, *, email: str, futures_type: int) -> FuturesAccounts:
        "Return a sub-account's futures balances."
    def futures_positions(self, *, email: str, futures_type: int) -> FuturesPositions:
        "Return a sub-account's positions."
    def futures_summary(self, *, futures_type: int, page: int | None = None, limit: int | None = None) -> FuturesSummaries:
        'Return the totals of every futures account, up to 20 a page.'
    def futures_transfer(self, *, email: str, asset: str, amount: Amount, type: int) -> TransferReceipt:
        "Move funds between a sub-account's own spot and futures wallets."
    def futures_transfer_history(self, *, email: str, futures_type: int, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, limit: int | None = None) -> list[Transfer]:
        'Return up to 500 transfers between futures wallets, from the last 30 days.'
    @property
    def history(self) -> _BlockingSubaccountsHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def ip_restriction(self, *, email: str, sub_account_api_key: str) -> IpRestriction:
        'Return the addresses that a key may be used from. Weight 3,000, on the account.'
    @property
    def managed(self) -> _BlockingManaged:
        'Sub-accounts that an investor has entrusted to a trading team.'
    def margin_account(self, *, email: str) -> MarginAccount:
        "Return a sub-account's cross margin account. Weight 10."
    def margin_summary(self) -> MarginSummary:
        'Return the assets and debts in BTC of every margin account. Weight 10.'
    def margin_transfer(self, *, email: str, asset: str, amount: Amount, type: int) -> TransferReceipt:
        "Move funds from a sub-account's spot wallet into margin (``type`` 1), or back (2)."
    def move_positions(self, *, from_user_email: str, to_user_email: str, product_type: str, order_args: Iterable[PositionToMove]) -> list[PositionMove]:
        'Hand up to ten positions to another account. Check ``success`` on each row.'
    def own_transfer_history(self, *, asset: str | None = None, type: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None, return_fail_history: bool | None = None) -> list[OwnTransfer]:
        "With a sub-account's key: return up to 200 of its transfers."
    def position_move_history(self, *, symbol: str, page: int, rows: int, product_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None) -> PositionMovePage:
        'Return a page of up to 100 moved positions, from the last 90 days. Weight 1.'
    def remove_ip_addresses(self, *, email: str, sub_account_api_key: str, ip_address: Iterable[str]) -> IpRestriction:
        "Take addresses off a key's list. Weight 3,000, on the account."
    def set_api_key_permissions(self, *, email: str, sub_account_api_key: str, can_trade: bool | None = None, can_margin_loan_repay: bool | None = None, can_futures_trade: bool | None = None, can_universal_transfer: bool | None = None, can_vanilla_options: bool | None = None) -> ApiKey:
        'Change what a key may do. Weight 3,000, on the account.'
    def set_ip_restriction(self, *, email: str, sub_account_api_key: str, status: int, ip_address: Iterable[str] | None = None) -> IpRestriction:
        'Open a key to any address (``status`` 1), or tie it to trusted ones (2).'
    def spot_summary(self, *, email: str | None = None, page: int | None = None, size: int | None = None) -> SpotSummary:
        'Return the value in BTC of each spot wallet, up to 20 a page. Weight 1.'
    def spot_transfer_history(self, *, from_email: str | None = None, to_email: str | None = None, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, limit: int | None = None) -> list[Transfer]:
        'Return up to 200 transfers between spot wallets.'
    def status(self, *, email: str | None = None) -> list[SubAccountStatus]:
        'Return whether each sub-account is active, and may use margin and futures. Weight 10.'
    def trading_volume(self, *, email: str | None = None) -> TradingVolume:
        "Return a sub-account's volume for each of the last 30 days. Weight 60."
    def transfer(self, *, from_account_type: str, to_account_type: str, asset: str, amount: Amount, from_email: str | None = None, to_email: str | None = None, client_tran_id: str | None = None, symbol: str | None = None) -> Transfer:
        'Move funds between any two wallets of the master and its sub-accounts.'
    def transfer_between_futures(self, *, from_email: str, to_email: str, futures_type: int, asset: str, amount: Amount) -> TransferReceipt:
        "Move funds from one account's futures wallet to another's."
    def transfer_history(self, *, from_email: str | None = None, to_email: str | None = None, client_tran_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, limit: int | None = None) -> TransferPage2:
        'Return up to 500 transfers within a span of seven days.'
    def transfer_to_master(self, *, asset: str, amount: Amount) -> TransferReceipt:
        "With a sub-account's key: send spot funds to the master. Weight 1."
    def transfer_to_sibling(self, *, to_email: str, asset: str, amount: Amount) -> TransferReceipt:
        "With a sub-account's key: send spot funds to another sub-account. Weight 1."
    def usdm_account(self, *, email: str) -> FuturesAccount:
        'The older form of ``futures_account``, for USD-M alone. Weight 10.'
    def usdm_positions(self, *, email: str) -> list[FuturesPosition]:
        'The older form of ``futures_positions``, for USD-M alone. Weight 10.'
    def usdm_summary(self, *, page: int, limit: int) -> FuturesSummary:
        'The older form of ``futures_summary``, for USD-M alone, up to 500 a page. Weight 1.'

class _BlockingUsdm:
    def accept_convert_quote(self, *, quote_id: str) -> ConvertOrder:
        'Convert at a quote.'
    def account(self) -> Account6:
        'Return the margin totals and assets, and the symbols with a position or an order.'
    def account_config(self) -> AccountConfig:
        "Return the account's modes and permissions. Weight 5."
    def account_v2(self) -> Account6:
        'Like ``account``, with the settings and every symbol. Weight 5.'
    def adjust_position_margin(self, *, symbol: str, amount: Amount, type: int, position_side: PositionSide | str | None = None) -> MarginAdjustment:
        "Add to (``type=1``) or take from (``type=2``) an isolated position's margin. Weight 1."
    def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        "Return the positions' places in the auto-deleveraging queue. Weight 5."
    @overload
    def adl_risk(self, *, symbol: str) -> AdlRisk: ...
    @overload
    def adl_risk(self, *, symbol: None = None) -> list[AdlRisk]: ...
    def agg_trades(self, *, symbol: str, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AggTrade]:
        'Return up to 1,000 aggregate trades of the last two days.'
    def all_algo_orders(self, *, symbol: str, algo_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AlgoOrder]:
        'Return up to 1,000 algo orders in any state, from ``algo_id`` or within seven days.'
    def all_orders(self, *, symbol: str | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        'Return up to 1,000 orders in any state, from ``order_id`` or within seven days.'
    @overload
    def asset_index(self, *, symbol: str) -> AssetIndex: ...
    @overload
    def asset_index(self, *, symbol: None = None) -> list[AssetIndex]: ...
    def balances(self) -> list[Balance]:
        'Return the balance of each asset. Weight 5.'
    def balances_v2(self) -> list[Balance]:
        'Like ``balances``, from the older endpoint. Weight 5.'
    def basis(self, *, pair: str, contract_type: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[Basis]:
        "Return the past gap between a contract's price and its index."
    @overload
    def book_ticker(self, *, symbol: str) -> BookTicker2: ...
    @overload
    def book_ticker(self, *, symbol: None = None) -> list[BookTicker2]: ...
    def cancel_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoCancel:
        'Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1.'
    def cancel_all_algo_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's algo orders. Weight 1."
    def cancel_all_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's plain orders."
    def cancel_batch_orders(self, *, symbol: str, order_id_list: Iterable[int] | None = None, client_order_id_list: Iterable[str] | None = None) -> list[Order | BinanceError]:
        'Cancel up to ten orders on a symbol, named by one kind of id.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def close_listen_key(self) -> None:
        'End the listen key, and with it the event stream of every program on this account.'
    def commission(self, *, symbol: str) -> Commission:
        "Return this account's fee rates on a symbol. Weight 20."
    def composite_indexes(self, *, symbol: str | None = None) -> list[CompositeIndex]:
        'Return the assets in composite index symbols. Weight 1.'
    def connect(self) -> None:
        'Warm the socket, the clock and the limits, so that the first order waits for none.'
    def continuous_klines(self, *, pair: str, contract_type: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        "Return candles that run on across a pair's expiries."
    def convert_pairs(self, *, from_asset: str | None = None, to_asset: str | None = None) -> list[ConvertPair]:
        'Return the pairs that can be converted, with their limits. Weight 20.'
    def convert_quote(self, *, from_asset: str, to_asset: str, from_amount: Amount | None = None, to_amount: Amount | None = None, valid_time: str | None = None) -> ConvertQuote:
        'Ask for a quote, by ``from_amount`` or ``to_amount``.'
    def countdown_cancel_all(self, *, symbol: str, countdown_time: int) -> Countdown:
        "Have a symbol's orders cancelled unless this is called again within ``countdown_time`` ms."
    def create_listen_key(self) -> ListenKey:
        "Return the account's listen key, made if need be, and good for 60 minutes."
    def dead_man(self, *symbols: str, seconds: float = 30) -> AbstractContextManager[None]:
        "For ``async with``: the exchange cancels these symbols' orders, whoever placed them, if it hears nothing from this block for ``seconds``. Positions stay open."
    def delivery_prices(self, *, pair: str) -> list[DeliveryPrice]:
        "Return the prices at which a pair's quarterly contracts settled. It costs no weight."
    def depth(self, *, symbol: str, limit: int | None = None) -> Depth2:
        'Return a snapshot of the book, without RPI orders.'
    def exchange_info(self) -> ExchangeInfo4:
        'Return the rate limits, and every contract with its filters. Weight 1.'
    def fee_burn(self) -> FeeBurn:
        'Return whether fees are paid in BNB. Weight 30.'
    def force_orders(self, *, symbol: str | None = None, auto_close_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        "Return up to 100 orders by which the exchange closed this account's positions."
    def funding_info(self) -> list[FundingInfo]:
        'Return the symbols whose funding cap, floor or interval is not the usual one.'
    def funding_rates(self, *, symbol: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[FundingRate]:
        'Return up to 1,000 past funding rates, oldest first.'
    def get_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoOrder:
        'Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1.'
    def get_convert_order(self, *, order_id: str | None = None, quote_id: str | None = None) -> ConvertOrder:
        'Look up a conversion by ``order_id`` or ``quote_id``. Weight 50.'
    def get_open_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    def historical_trades(self, *, symbol: str, limit: int | None = None, from_id: int | None = None) -> list[Trade3]:
        'Return up to 500 trades of the last month, from ``from_id``.'
    @property
    def history(self) -> _BlockingUsdmHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def income(self, *, symbol: str | None = None, income_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Income]:
        'Return up to 1,000 ledger entries of the last three months.'
    def income_download(self, *, download_id: str) -> Download:
        'Return the state of an income file, and its link. Weight 10.'
    def index_constituents(self, *, symbol: str) -> IndexConstituents:
        "Return the exchanges' prices that make up an index price. Weight 2."
    def index_price_klines(self, *, pair: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the index price, without volumes. Weighs as ``klines`` does.'
    @overload
    def insurance_funds(self, *, symbol: str) -> InsuranceFund: ...
    @overload
    def insurance_funds(self, *, symbol: None = None) -> list[InsuranceFund]: ...
    def keep_alive_listen_key(self) -> ListenKey:
        'Give the listen key another 60 minutes.'
    def klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return up to 1,500 candles, oldest first.'
    @overload
    def leverage_brackets(self, *, symbol: str) -> LeverageBrackets2: ...
    @overload
    def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets2]: ...
    def live_account(self, *, symbols: Iterable[str] | None = None, max_queue: int = 10000, on_gap: Callable[[Gap], object] | None = None, max_age: float | None = ..., since: Time | None = None, resume: bool = False) -> _BlockingLiveFuturesAccount2:
        'Return the balances, positions, open orders and fills, kept current in ``async with``.'
    def long_short_ratio(self, *, symbol: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio2]:
        'Return the shares of all accounts that were long and short.'
    @overload
    def mark_price(self, *, symbol: str) -> MarkPrice3: ...
    @overload
    def mark_price(self, *, symbol: None = None) -> list[MarkPrice3]: ...
    def mark_price_klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the mark price, without volumes. Weighs as ``klines`` does.'
    def modify_batch_orders(self, *, batch_orders: Sequence[BatchChange]) -> list[Order | BinanceError]:
        'Modify up to five orders. Results and cost are as for ``place_batch_orders``.'
    def modify_order(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount | None = None, order_id: int | None = None, client_order_id: str | None = None, price_match: PriceMatch | str | None = None, modify_id: int | None = None, reduce_only: bool | None = None) -> Order:
        "Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue."
    def multi_assets_mode(self) -> MultiAssetsMode:
        'Return whether other assets count as margin. Weight 30.'
    def my_trades(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade]:
        'Return up to 1,000 trades, from an id or within a span of seven days at most.'
    def open_algo_orders(self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None) -> list[AlgoOrder]:
        'Return the algo orders that have yet to trigger.'
    def open_interest(self, *, symbol: str) -> OpenInterest:
        'Return the open interest now. Weight 1.'
    def open_interest_history(self, *, symbol: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[OpenInterestStats2]:
        'Return past open interest.'
    def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        'Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without.'
    def order_amendments(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Amendment]:
        'Return up to 100 past modifications of one order. Weight 1.'
    def order_book(self, symbol: str, *, depth: int = 1000, speed_ms: int = 100, max_age: float | None = ..., on_gap: Callable[[Gap], object] | None = None, on_update: Callable[[OrderBook], object] | None = None) -> _BlockingOrderBook:
        'A local book, without RPI orders, that keeps itself in sync. Use ``async with``.'
    def order_download(self, *, download_id: str) -> Download:
        'Return the state of an order file, and its link. Weight 10.'
    def order_rate_limits(self) -> list[RateLimit]:
        "Return this account's order limits, without their counts. Weight 1."
    def ping(self) -> None:
        'Check that the exchange answers. Weight 1.'
    def place_algo_order(self, *, symbol: str, side: Side | str, type: AlgoOrderType | str, algo_type: str = 'CONDITIONAL', position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, price: Amount | None = None, trigger_price: Amount | None = None, working_type: WorkingType | str | None = None, price_match: PriceMatch | str | None = None, close_position: bool | None = None, price_protect: bool | None = None, reduce_only: bool | None = None, activate_price: Amount | None = None, callback_rate: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> AlgoOrder:
        'Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.'
    def place_batch_orders(self, *, batch_orders: Sequence[BatchOrder]) -> list[Order | BinanceError]:
        'Place up to five orders, which may reach the book in any order.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> Order:
        'Place a ``LIMIT`` or ``MARKET`` order. It is never sent twice.'
    def portfolio_margin_info(self, *, asset: str) -> PortfolioMarginInfo:
        'Return what a classic portfolio margin account may withdraw. Weight 5.'
    def position_margin_history(self, *, symbol: str, type: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[MarginChange]:
        "Return the last 30 days' changes to isolated margin: ``type`` 1 added, 2 took away."
    def position_mode(self) -> PositionMode:
        'Return whether the account is in hedge mode. Weight 30.'
    def positions(self, *, symbol: str | None = None) -> list[Position]:
        'Return the positions of symbols with a position or an order.'
    def positions_v2(self, *, symbol: str | None = None) -> list[Position]:
        'Like ``positions``, with leverage, margin type and flat symbols too. Weight 5.'
    def premium_index_klines(self, *, symbol: str, interval: Interval | str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Kline]:
        'Return candles of the premium index, without volumes. Weighs as ``klines`` does.'
    def prepare_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> _BlockingPreparedOrder[Order]:
        'Encode the arguments that many orders share. Nothing is sent until ``submit``.'
    def record(self, path: str | PathLike[str], *symbols: str) -> _BlockingRecorder:
        'Record these markets in a new file. Enter it with ``async with``.'
    def request_income_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's income."
    def request_order_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's orders."
    def request_trade_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's trades."
    @property
    def rest(self) -> Self:
        'The same methods, on REST only.'
    def rpi_depth(self, *, symbol: str, limit: int | None = None) -> Depth2:
        'Return 1,000 levels of the book, RPI orders included. Weight 20.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def server_time(self) -> ServerTime:
        'Return the clock of the futures exchange. Weight 1.'
    def session_logon(self) -> SessionStatus:
        'Log the connection on, which only an Ed25519 key can do.'
    def session_logout(self) -> SessionStatus:
        'Log the connection off. Weight 2.'
    def session_status(self) -> SessionStatus:
        'Return since when the connection is open, and whose key it is logged on with.'
    def set_fee_burn(self, *, fee_burn: bool) -> None:
        'Choose whether fees are paid in BNB. Weight 1.'
    def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        "Set a symbol's initial leverage. Weight 1."
    def set_margin_type(self, *, symbol: str, margin_type: MarginType | str) -> None:
        'Make a symbol isolated or crossed. Refused with -4046 if it already is. Weight 1.'
    def set_multi_assets_mode(self, *, multi_assets_margin: bool) -> None:
        'Turn multi-assets mode on or off, for every symbol. Weight 1.'
    def set_position_mode(self, *, dual_side_position: bool) -> None:
        'Turn hedge mode on or off, for every symbol.'
    def sign_tradfi_agreement(self) -> None:
        'Accept the terms for trading TradFi perpetuals. Weight 50.'
    @property
    def streams(self) -> _BlockingUsdmStreams:
        'The market streams.'
    def symbol_config(self, *, symbol: str | None = None) -> list[SymbolConfig]:
        'Return the leverage and margin type of each symbol. Weight 5.'
    def taker_volume(self, *, symbol: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[TakerVolume2]:
        'Return the volumes that takers bought and sold.'
    def test_order(self, *, symbol: str, side: Side | str, type: OrderType | AlgoOrderType | str, position_side: PositionSide | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, stop_price: Amount | None = None, close_position: bool | None = None, activation_price: Amount | None = None, callback_rate: Amount | None = None, time_in_force: TimeInForce | str | None = None, working_type: WorkingType | str | None = None, price_protect: bool | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> Order:
        "Have an order checked without placing it. The reply's fields may be blank. Weight 1."
    @overload
    def ticker_24hr(self, *, symbol: str) -> Ticker3: ...
    @overload
    def ticker_24hr(self, *, symbol: None = None) -> list[Ticker3]: ...
    @overload
    def ticker_price(self, *, symbol: str) -> PriceTicker2: ...
    @overload
    def ticker_price(self, *, symbol: None = None) -> list[PriceTicker2]: ...
    @overload
    def ticker_price_v1(self, *, symbol: str) -> PriceTicker2: ...
    @overload
    def ticker_price_v1(self, *, symbol: None = None) -> list[PriceTicker2]: ...
    def top_account_ratio(self, *, symbol: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio2]:
        'Return the shares of the largest accounts that were long and short.'
    def top_position_ratio(self, *, symbol: str, period: str, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[LongShortRatio2]:
        "Return the shares of the largest accounts' positions that were long and short."
    def trade_download(self, *, download_id: str) -> Download:
        'Return the state of a trade file, and its link. Weight 10.'
    def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade3]:
        'Return the latest trades, up to 1,000. Weight 5.'
    def trading_schedule(self) -> TradingSchedule:
        'Return the sessions of the markets behind TradFi perpetuals. Weight 5.'
    def trading_status(self, *, symbol: str | None = None) -> TradingStatus:
        'Return the quantitative trading rules that this account has tripped.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the account's events, for ``async with`` and ``async for``."
    @property
    def ws(self) -> Self:
        'The same methods, on the WebSocket API only.'

class _BlockingWallet:
    def account_info(self) -> AccountInfo:
        'Return the VIP level, and which products are enabled. Weight 1.'
    def account_snapshot(self, *, type: str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> AccountSnapshots:
        'Return daily snapshots of an account from the last month.'
    def account_status(self) -> AccountStatus:
        'Return whether the account is in good standing. Weight 1.'
    def api_restrictions(self) -> ApiRestrictions:
        'Return the permissions of the API key in use. Weight 1.'
    def asset_details(self, *, asset: str | None = None) -> dict[str, AssetDetail]:
        'Return, by asset, its withdrawal fee and whether it can move. Weight 1.'
    def asset_tags(self, *, tag: Iterable[str] | None = None) -> list[AssetTags]:
        'Return assets with their category tags. Weight 100.'
    def broker_withdraw(self, *, address: str, coin: str, amount: Amount, withdraw_order_id: str, questionnaire: Mapping[str, Any] | str, originator_pii: Mapping[str, Any] | str, address_tag: str | None = None, network: str | None = None, address_name: str | None = None, transaction_fee_flag: bool | None = None, wallet_type: int | None = None) -> TravelRuleReceipt:
        "Withdraw for a broker's customer."
    def c2c_trades(self, *, trade_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, rows: int | None = None) -> C2cTradePage:
        'Return a page of up to 100 peer-to-peer trades within a span of 30 days.'
    def cloud_mining_history(self, *, start_time: Time, end_time: Time, tran_id: int | None = None, client_tran_id: str | None = None, asset: str | None = None, current: int | None = None, size: int | None = None) -> CloudMiningPage:
        'Return page ``current`` of cloud mining payments and refunds.'
    def coins(self) -> list[Coin]:
        'Return every coin, with its balance, networks, fees and limits. Weight 10.'
    def convert_dust(self, *, asset: Iterable[str], account_type: str | None = None) -> DustResult:
        'Convert the small balances of the assets named into BNB.'
    def convertible_dust(self, *, target_asset: str, account_type: str | None = None, dust_quota_asset_to_target_asset_price: Amount | None = None) -> ConvertibleAssets:
        'Return the balances that are small enough to convert into ``target_asset``.'
    def credit_deposit(self, *, deposit_id: int | None = None, tx_id: str | None = None, sub_account_id: str | None = None, sub_user_id: int | None = None) -> DepositCredit:
        'Ask for a deposit to an expired address to be credited. Weight 1.'
    def delegation_history(self, *, email: str, start_time: Time, end_time: Time, type: str | None = None, asset: str | None = None, current: int | None = None, size: int | None = None) -> DelegationPage:
        "Return page ``current`` of a master account's custody delegations."
    def delist_schedule(self) -> list[Delisting2]:
        'Return the spot symbols that are about to be delisted. Weight 100.'
    def deposit_address(self, *, coin: str, network: str | None = None, amount: Amount | None = None) -> DepositAddress:
        'Return the address for a coin, on its default network unless one is named.'
    def deposit_addresses(self, *, coin: str, network: str | None = None) -> list[DepositAddress]:
        'Return every deposit address for a coin. Weight 10.'
    def deposit_history(self, *, include_source: bool | None = None, coin: str | None = None, status: int | None = None, start_time: Time | None = None, end_time: Time | None = None, offset: int | None = None, limit: int | None = None, tx_id: str | None = None) -> list[Deposit]:
        'Return up to 1,000 deposits within a span of 90 days, by default the last.'
    def disable_fast_withdraw(self) -> None:
        'Have withdrawals to other Binance accounts go over the chain. Weight 1.'
    def dividends(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> DividendPage:
        'Return up to 500 distributions, within a span of 180 days. Weight 10.'
    def dust_assets(self, *, account_type: str | None = None) -> DustAssets:
        'Return the balances that are small enough to convert into BNB.'
    def dust_log(self, *, account_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None) -> DustLog:
        'Return up to 100 past dust conversions.'
    def enable_fast_withdraw(self) -> None:
        'Have withdrawals to other Binance accounts settle off the chain. Weight 1.'
    def fiat_orders(self, *, transaction_type: int, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, rows: int | None = None) -> FiatOrderPage:
        'Return a page of up to 500 fiat deposits (``transaction_type`` 0) or withdrawals (1).'
    def fiat_payments(self, *, transaction_type: int, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, rows: int | None = None) -> FiatPaymentPage:
        'Return a page of up to 500 purchases (``transaction_type`` 0) or sales (1) for fiat.'
    def funding_assets(self, *, asset: str | None = None, need_btc_valuation: bool | None = None) -> list[AssetBalance]:
        "Return the funding wallet's balances. Weight 1."
    @property
    def history(self) -> _BlockingWalletHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def list_schedule(self) -> list[Listing2]:
        'Return the spot symbols that are about to open. Weight 100.'
    def pay_transactions(self, *, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[PayTransaction]:
        'Return up to 100 Binance Pay transactions within a span of 90 days.'
    def questionnaire_requirements(self) -> QuestionnaireRequirements:
        "Return which country's questionnaire applies, if any. Weight 1."
    def rebates(self, *, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None) -> RebatePage:
        'Return a page of up to 200 spot rebates within a span of 30 days.'
    def set_bnb_burn(self, *, spot_bnb_burn: bool | None = None, interest_bnb_burn: bool | None = None) -> BnbBurn:
        'Choose whether BNB pays for spot fees and for margin interest. Weight 1.'
    def submit_broker_deposit_questionnaire(self, *, sub_account_id: str, deposit_id: int, questionnaire: Mapping[str, Any] | str, beneficiary_pii: Mapping[str, Any] | str, network: str | None = None, coin: str | None = None, amount: Amount | None = None, address: str | None = None, address_tag: str | None = None) -> TravelRuleReceipt:
        "Answer the questionnaire for a deposit of a broker's customer."
    def submit_deposit_questionnaire(self, *, deposit_id: int, questionnaire: Mapping[str, Any] | str) -> TravelRuleReceipt:
        'Answer the questionnaire that holds up a deposit. Weight 600, on the account.'
    def submit_deposit_questionnaire_v1(self, *, tran_id: int, questionnaire: Mapping[str, Any] | str) -> TravelRuleReceipt:
        'Like ``submit_deposit_questionnaire``, naming the deposit by ``tran_id``.'
    def system_status(self) -> SystemStatus:
        'Return whether the exchange is under maintenance. Needs no key. Weight 1.'
    def trade_fees(self, *, symbol: str | None = None) -> list[TradeFee]:
        'Return the maker and taker fee of each spot symbol. Weight 1.'
    def trading_status(self) -> TradingStatus2:
        'Return whether the trading rules have locked the account. Weight 1.'
    def transfer(self, *, type: str, asset: str, amount: Amount, from_symbol: str | None = None, to_symbol: str | None = None) -> Transaction:
        "Move funds between this account's wallets."
    def transfer_history(self, *, type: str, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None, from_symbol: str | None = None, to_symbol: str | None = None) -> TransferPage3:
        'Return page ``current`` of one ``type`` of transfer, from the last six months.'
    def travel_rule_countries(self) -> Countries:
        'Return the countries that a questionnaire may name. Weight 1.'
    def travel_rule_deposit_history(self, *, deposit_id: Iterable[int | str] | None = None, tx_id: Iterable[str] | None = None, network: str | None = None, coin: str | None = None, retrieve_questionnaire: bool | None = None, start_time: Time | None = None, end_time: Time | None = None, offset: int | None = None, limit: int | None = None) -> list[TravelRuleDeposit]:
        'Return up to 1,000 deposits with their travel rule status, within 90 days. Weight 1.'
    def travel_rule_deposit_history_v1(self, *, tr_id: Iterable[int | str] | None = None, tx_id: Iterable[str] | None = None, tran_id: Iterable[int | str] | None = None, network: str | None = None, coin: str | None = None, travel_rule_status: int | None = None, pending_questionnaire: bool | None = None, start_time: Time | None = None, end_time: Time | None = None, offset: int | None = None, limit: int | None = None) -> list[TravelRuleDeposit]:
        'Like ``travel_rule_deposit_history``, from the older endpoint. Weight 1.'
    def travel_rule_regions(self, *, country_code: str) -> Regions:
        'Return the regions of a country, with their restrictions. Weight 1.'
    def travel_rule_withdraw(self, *, coin: str, address: str, amount: Amount, questionnaire: Mapping[str, Any] | str, withdraw_order_id: str | None = None, network: str | None = None, address_tag: str | None = None, transaction_fee_flag: bool | None = None, name: str | None = None, wallet_type: int | None = None) -> TravelRuleReceipt:
        'Like ``withdraw``, with a questionnaire.'
    def travel_rule_withdraw_history(self, *, tr_id: Iterable[int | str] | None = None, tx_id: Iterable[str] | None = None, withdraw_order_id: str | None = None, network: str | None = None, coin: str | None = None, travel_rule_status: int | None = None, offset: int | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[TravelRuleWithdrawal]:
        'Return up to 1,000 withdrawals with their travel rule status, within 90 days.'
    def travel_rule_withdraw_history_v1(self, *, tr_id: Iterable[int | str] | None = None, tx_id: Iterable[str] | None = None, withdraw_order_id: str | None = None, network: str | None = None, coin: str | None = None, travel_rule_status: int | None = None, offset: int | None = None, limit: int | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[TravelRuleWithdrawal]:
        'Like ``travel_rule_withdraw_history``, from the older endpoint. Weight 1.'
    def user_assets(self, *, asset: str | None = None, need_btc_valuation: bool | None = None) -> list[AssetBalance]:
        "Return the spot wallet's balances above zero. Weight 5."
    def vasps(self) -> list[Vasp]:
        'Return the providers that a questionnaire may name. Weight 1.'
    def verified_addresses(self) -> list[VerifiedAddress]:
        'Return the addresses submitted for proof of ownership. Weight 1.'
    def wallet_balances(self, *, quote_asset: str | None = None, need_balance_detail: bool | None = None) -> list[WalletBalance]:
        "Return each wallet's worth in ``quote_asset``, which is BTC by default. Weight 60."
    def withdraw(self, *, coin: str, address: str, amount: Amount, withdraw_order_id: str | None = None, network: str | None = None, address_tag: str | None = None, transaction_fee_flag: bool | None = None, name: str | None = None, wallet_type: int | None = None) -> WithdrawReceipt:
        'Send funds to an outside address. It is never sent twice.'
    def withdraw_addresses(self) -> list[WithdrawAddress]:
        'Return the address book. Weight 10.'
    def withdraw_history(self, *, coin: str | None = None, withdraw_order_id: str | None = None, status: int | None = None, offset: int | None = None, limit: int | None = None, id_list: Iterable[str] | None = None, start_time: Time | None = None, end_time: Time | None = None) -> list[Withdrawal]:
        'Return up to 1,000 withdrawals within a span of 90 days, by default the last.'
    def withdraw_quota(self) -> WithdrawQuota:
        'Return the 24-hour withdrawal limit and its use. Weight 10.'

class _BlockingAlgoHistory:
    def spot_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, side: str | None = None) -> _BlockingHistoryIterator[AlgoOrder2]:
        'Yield the spot orders that have ended. Weight 1 for each 30 days.'
    def usdm_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, side: str | None = None) -> _BlockingHistoryIterator[AlgoOrder2]:
        'Yield the USD-M orders that have ended. Weight 1 for each 30 days.'

class _BlockingSpotAlgo:
    def cancel_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoReceipt:
        'Stop an order, named by ``algo_id`` or ``client_order_id``.'
    def open_orders(self) -> list[AlgoOrder2]:
        'Return the orders that are still working, on every symbol. Weight 1.'
    def past_orders(self, *, symbol: str | None = None, side: str | None = None, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, page_size: int | None = None) -> AlgoOrderPage:
        'Return a page of up to 100 orders that have ended. Weight 1.'
    def place_twap_order(self, *, symbol: str, side: str, quantity: Amount, duration: int, client_order_id: str | None = None, limit_price: Amount | None = None) -> AlgoReceipt:
        'Spread an order evenly over ``duration``: 300 to 86,400 seconds.'
    def place_vp_order(self, *, symbol: str, side: str, quantity: Amount, urgency: str, client_order_id: str | None = None, vp_time_limit: int | None = None) -> AlgoReceipt:
        "Trade in step with the market's volume."
    def sub_orders(self, *, algo_id: int, page: int | None = None, page_size: int | None = None) -> SubOrderPage:
        "Return a page of up to 100 of an order's slices. Weight 1."

class _BlockingUsdmAlgo:
    def cancel_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoReceipt:
        'Stop an order, named by ``algo_id`` or ``client_order_id``.'
    def open_orders(self) -> list[AlgoOrder2]:
        'Return the orders that are still working, on every symbol. Weight 1.'
    def past_orders(self, *, symbol: str | None = None, side: str | None = None, start_time: Time | None = None, end_time: Time | None = None, page: int | None = None, page_size: int | None = None) -> AlgoOrderPage:
        'Return a page of up to 100 orders that have ended. Weight 1.'
    def place_twap_order(self, *, symbol: str, side: str, quantity: Amount, duration: int, position_side: str | None = None, client_order_id: str | None = None, reduce_only: bool | None = None, limit_price: Amount | None = None) -> AlgoReceipt:
        'Spread an order evenly over ``duration``: 300 to 86,400 seconds.'
    def place_vp_order(self, *, symbol: str, side: str, quantity: Amount, urgency: str, position_side: str | None = None, client_order_id: str | None = None, reduce_only: bool | None = None, limit_price: Amount | None = None) -> AlgoReceipt:
        "Trade in step with the market's volume."
    def sub_orders(self, *, algo_id: int, page: int | None = None, page_size: int | None = None) -> SubOrderPage:
        "Return a page of up to 100 of an order's slices. Weight 1."

class _BlockingCoinmHistory:
    def agg_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AggTrade]:
        "Yield the market's aggregate trades, kept for 2 days. Weight 20 for each 1,000."
    def algo_orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AlgoOrder]:
        'Yield conditional orders. They are kept, and cost, as ``orders`` do.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills on every symbol, or on ``symbols``, kept for 90 days."
    def force_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, auto_close_type: str | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield liquidations and auto-deleveraging, kept for 90 days.'
    def funding_rates(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[FundingRate]:
        "Yield a perpetual's funding rates. Weight 1 a request."
    def income(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, income_type: str | None = None) -> _BlockingHistoryIterator[Income]:
        'Yield profits, fees, funding and transfers.'
    def index_price_klines(self, *, pair: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the index price. Weight 5 for each 1,000.'
    def klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield the candles that open in the range. Weight 5 for each 1,000.'
    def long_short_ratio(self, *, pair: str, period: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[LongShortRatio]:
        'Yield the ratio of long to short accounts once a ``period``, kept for 30 days.'
    def mark_price_klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the mark price. Weight 5 for each 1,000.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade]:
        "Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page."
    def open_interest(self, *, pair: str, period: str, contract_type: str = 'ALL', start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[OpenInterestStats]:
        'Yield the open interest once a ``period`` (``5m`` to ``1d``), kept for 30 days.'
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield orders, kept for 90 days. Weight 5 for each 7 days or page; 20 on portfolio CM.'
    def premium_index_klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the premium index. Weight 5 for each 1,000.'

class _BlockingLiveFuturesAccount:
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        "Seconds since the last proof that nothing is missing, such as a ping's answer."
    @property
    def balances(self) -> Mapping[str, LiveBalance]:
        'By asset.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``.'
    def fills(self) -> _BlockingFills:
        'Return the fills since the entry (or ``since``), each once, across disconnects.'
    def fills_of(self, order: Order, timeout: float | None = None) -> list[AccountFill]:
        'Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.'
    @property
    def gaps(self) -> int:
        'How many gaps there have been. Each is made up for.'
    @property
    def in_sync(self) -> bool: ...
    def income(self) -> Iterator[Income]:
        'Return the funding payments since the entry (or ``since``), each once, across gaps.'
    @property
    def open_orders(self) -> list[Order]: ...
    def position(self, symbol: str, position_side: str = 'BOTH') -> LivePosition | None:
        'Return one position, or ``None`` if it is flat.'
    @property
    def positions(self) -> list[LivePosition]:
        'The positions that are not flat. In hedge mode a symbol may have one on each side.'
    def wait_for(self, order: Order, timeout: float | None = None) -> Order:
        'Return the order once it is filled, cancelled, expired or rejected, whenever that was.'
    def wait_synced(self) -> None:
        'Return once the account can be read: at once, unless it is behind or being reconciled.'

class _BlockingOrderBook:
    gaps: int
    symbol: Any
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    def __iter__(self) -> Iterator[_BlockingOrderBook]: ...
    @property
    def age(self) -> float:
        'Seconds since the last proof that no update is missing, or ``inf`` without one.'
    def asks(self, n: int | None = None) -> list[tuple[Decimal, Decimal]]:
        'Up to ``n`` known levels as ``(price, quantity)``, lowest price first.'
    def average_price(self, side: str, quantity: Amount) -> Decimal | None:
        'What a market order would pay for each unit, before fees: a ``BUY`` takes the asks.'
    @property
    def best_ask(self) -> tuple[Decimal, Decimal] | None:
        '``(price, quantity)``, or ``None`` if nobody offers.'
    @property
    def best_bid(self) -> tuple[Decimal, Decimal] | None:
        '``(price, quantity)``, or ``None`` if nobody bids.'
    def bids(self, n: int | None = None) -> list[tuple[Decimal, Decimal]]:
        'Up to ``n`` known levels as ``(price, quantity)``, highest price first.'
    def close(self) -> None:
        'Stop following the exchange, and end every loop over this book.'
    @property
    def in_sync(self) -> bool:
        'Whether a read would succeed now.'
    @property
    def is_truncated(self) -> bool:
        'Whether the exchange may have more levels, beyond the last that this book serves.'
    @property
    def last_update_id(self) -> int:
        "The exchange's id of the last change applied. It stands still while out of sync."
    @property
    def mid(self) -> Decimal | None:
        'Halfway between the best prices, or ``None`` if a side is empty.'
    @property
    def spread(self) -> Decimal | None:
        'The best ask less the best bid, or ``None`` if a side is empty.'

class _BlockingPreparedOrder(Generic[_T]):
    def submit(self, *, price: Amount | None = None, quantity: Amount | None = None, **changes: Any) -> _T:
        'Place one order, and return a future of it. It takes any argument of ``place_order``, which replaces the prepared one unless it is ``None``.'

class _BlockingRecorder:
    entries: int
    gaps: int
    def __enter__(self) -> Self: ...
    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None: ...
    def close(self) -> None:
        'Stop, and write what is left.'
    def wait(self) -> None:
        'Return when the recorder or its client is closed, or raise why writing has stopped.'

class _BlockingCoinmStreams:
    def agg_trades(self, *symbols: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[AggTradeEvent]:
        'Trades, with the fills of one taker order at one price joined.'
    def all_book_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        'The best bid and ask of every symbol, one symbol at a time.'
    def all_liquidations(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[LiquidationEvent]:
        'The forced orders of every symbol, one at a time.'
    def all_mini_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MiniTickerEvent]]:
        'Each second, a list with the symbols whose ticker has changed.'
    def all_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[TickerEvent]]:
        'Each second, a list with the symbols whose 24-hour ticker has changed.'
    def book_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        'Every change of the best bid or ask.'
    def continuous_klines(self, *pairs: str, interval: Interval | str, contract_type: str = 'PERPETUAL', backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ContinuousKlineEvent]:
        "Candles that run on across a pair's expiries."
    def contract_info(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ContractInfoEvent]:
        'Listings, settlements and changes of leverage brackets.'
    def depth(self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[DepthEvent]:
        'The levels that changed, every 100, 250 or 500 ms, without RPI orders.'
    def index_price_klines(self, *pairs: str, interval: Interval | str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[IndexPriceKlineEvent]:
        'Candles of the index price.'
    def index_prices(self, *pairs: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[IndexPriceEvent]:
        'The index of pairs such as ``BTCUSD``, every 1000 or 3000 ms.'
    def klines(self, *symbols: str, interval: Interval | str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[KlineEvent]:
        'The open candle as it changes, and each candle once more when it closes.'
    def liquidations(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[LiquidationEvent]:
        'Forced orders: at most one a second for each symbol.'
    def mark_price_klines(self, *symbols: str, interval: Interval | str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MarkPriceKlineEvent]:
        'Candles of the mark price.'
    def mark_prices(self, *symbols: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MarkPriceEvent]:
        'The mark price and funding rate, every 1000 or 3000 ms.'
    def mini_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MiniTickerEvent]:
        'Prices and volumes over the last 24 hours.'
    def pair_mark_prices(self, *pairs: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MarkPriceEvent]]:
        "A list with the mark price of each of a pair's contracts, every 1000 or 3000 ms."
    def partial_depth(self, *symbols: str, levels: int = 20, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[PartialDepthEvent]:
        'The best 5, 10 or 20 levels, every 100, 250 or 500 ms.'
    def subscribe(self, *names: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[Any]:
        'Any streams by the exchange\'s names, such as ``"btcusdt@aggTrade"``.'
    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TickerEvent]:
        'Statistics over the last 24 hours.'

class _BlockingUserStream:
    dropped: int
    gaps: int
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> UserEvent: ...
    @property
    def age(self) -> float:
        'Seconds since the last proof that nothing is missing, or ``inf`` without one.'
    def close(self) -> None:
        "Unsubscribe, forget what is queued and end the reader's loop."
    @property
    def connected(self) -> bool:
        'False from the moment that the connection is known lost until it has been replaced.'
    def wait_connected(self) -> None:
        'Return once events flow. After a gap, what is read over REST from then on covers it.'

class _BlockingConvertHistory:
    def trades(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[ConvertOrder]:
        'Yield conversions. Weight 3,000, on the account, for each 30 days.'

class _BlockingBfusd:
    def account(self) -> TokenAccount:
        'Return the holding, and what it has earned. Weight 150.'
    def quota(self) -> TokenQuota:
        'Return how much may still be subscribed and redeemed, and the fees. Weight 150.'
    def rate_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> RatePage:
        'Return a page of up to 100 past rates within 180 days, newest first. Weight 150.'
    def redeem(self, *, amount: Amount, type: str) -> TokenReceipt:
        'Sell the token back.'
    def redemption_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenRedemptionPage:
        'Return a page of up to 100 redemptions within a span of 180 days. Weight 150.'
    def reward_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenRewardPage:
        'Return a page of up to 100 rewards within a span of 180 days. Weight 150.'
    def subscribe(self, *, asset: str, amount: Amount) -> TokenReceipt:
        'Buy the token with ``amount`` of ``asset``, such as USDT. Weight 150.'
    def subscription_history(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenSubscriptionPage:
        'Return a page of up to 100 subscriptions within a span of 180 days. Weight 150.'

class _BlockingFlexible:
    def collateral_history(self, *, product_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> CollateralChangePage:
        'Return a page of up to 100 uses of holdings as loan collateral, within 30 days.'
    def positions(self, *, asset: str | None = None, product_id: str | None = None, current: int | None = None, size: int | None = None) -> FlexiblePositionPage:
        'Return a page of up to 100 holdings; 10 unless ``size`` is given. Weight 150.'
    def preview(self, *, product_id: str, amount: Amount) -> FlexiblePreview:
        'Estimate the daily rewards of a subscription. Weight 150.'
    def products(self, *, asset: str | None = None, current: int | None = None, size: int | None = None) -> FlexibleProductPage:
        'Return a page of up to 100 products; 10 unless ``size`` is given. Weight 150.'
    def quota(self, *, product_id: str) -> Decimal:
        'Return how much more this account may subscribe. Weight 150.'
    def rate_history(self, *, product_id: str, apr_period: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> RatePage:
        'Return a page of up to 100 past rates within a year.'
    def redeem(self, *, product_id: str, redeem_all: bool | None = None, amount: Amount | None = None, dest_account: str | None = None) -> RedeemReceipt:
        'Take back ``amount``, or everything with ``redeem_all``.'
    def redemption_history(self, *, product_id: str | None = None, redeem_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> FlexibleRedemptionPage:
        'Return a page of up to 100 redemptions within a span of 30 days. Weight 150.'
    def reward_history(self, *, product_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, type: str | None = None, current: int | None = None, size: int | None = None) -> FlexibleRewardPage:
        'Return a page of up to 100 rewards within a span of 30 days.'
    def set_auto_subscribe(self, *, product_id: str, auto_subscribe: bool) -> None:
        'Choose whether idle spot funds are swept into the product. Weight 150.'
    def subscribe(self, *, product_id: str, amount: Amount, auto_subscribe: bool | None = None, source_account: str | None = None) -> SubscribeReceipt:
        'Put funds into a product.'
    def subscription_history(self, *, product_id: str | None = None, purchase_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> FlexibleSubscriptionPage:
        'Return a page of up to 100 subscriptions within a span of 30 days. Weight 150.'

class _BlockingEarnHistory:
    def flexible_collateral(self, *, start: Time | None = None, end: Time | None = None, product_id: str | None = None) -> _BlockingHistoryIterator[CollateralChange]:
        'Yield uses of flexible holdings as loan collateral. Weight 1 for each 30 days.'
    def flexible_rates(self, *, product_id: str, start: Time | None = None, end: Time | None = None, apr_period: str | None = None) -> _BlockingHistoryIterator[Rate]:
        "Yield a flexible product's past rates. Weight 150 a request."
    def flexible_redemptions(self, *, start: Time | None = None, end: Time | None = None, product_id: str | None = None, asset: str | None = None) -> _BlockingHistoryIterator[FlexibleRedemption]:
        'Yield the redemptions of flexible products. Weight 150 for each 30 days.'
    def flexible_rewards(self, *, start: Time | None = None, end: Time | None = None, product_id: str | None = None, asset: str | None = None, type: str | None = None) -> _BlockingHistoryIterator[FlexibleReward]:
        'Yield the rewards of flexible products. Weight 150 for each 30 days.'
    def flexible_subscriptions(self, *, start: Time | None = None, end: Time | None = None, product_id: str | None = None, asset: str | None = None) -> _BlockingHistoryIterator[FlexibleSubscription]:
        'Yield the subscriptions of flexible products. Weight 150 for each 30 days.'
    def locked_redemptions(self, *, start: Time | None = None, end: Time | None = None, position_id: str | None = None, asset: str | None = None) -> _BlockingHistoryIterator[LockedRedemption]:
        'Yield the redemptions of locked products. Weight 150 for each 30 days.'
    def locked_rewards(self, *, start: Time | None = None, end: Time | None = None, position_id: str | None = None, asset: str | None = None) -> _BlockingHistoryIterator[LockedReward]:
        'Yield the rewards of locked products. Weight 150 for each 30 days.'
    def locked_subscriptions(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None) -> _BlockingHistoryIterator[LockedSubscription]:
        'Yield the subscriptions of locked products. Weight 150 for each 30 days.'
    def token_rates(self, *, token: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Rate]:
        'Yield the rates of ``token``: ``BFUSD`` or ``RWUSD``. Weight 150 for each 180 days.'
    def token_redemptions(self, *, token: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[TokenRedemption]:
        'Yield the redemptions of ``token``: ``BFUSD`` or ``RWUSD``.'
    def token_rewards(self, *, token: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[TokenReward]:
        'Yield the rewards of ``token``: ``BFUSD`` or ``RWUSD``. Weight 150 for each 180 days.'
    def token_subscriptions(self, *, token: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[TokenSubscription]:
        'Yield the subscriptions of ``token``: ``BFUSD`` or ``RWUSD``.'

class _BlockingLocked:
    def positions(self, *, asset: str | None = None, position_id: str | None = None, project_id: str | None = None, current: int | None = None, size: int | None = None) -> LockedPositionPage:
        'Return a page of up to 100 holdings; 10 unless ``size`` is given. Weight 150.'
    def preview(self, *, project_id: str, amount: Amount, auto_subscribe: bool | None = None) -> list[LockedPreview]:
        'Estimate the rewards and dates of a subscription. Weight 150.'
    def products(self, *, asset: str | None = None, current: int | None = None, size: int | None = None) -> LockedProductPage:
        'Return a page of up to 100 products; 10 unless ``size`` is given. Weight 150.'
    def quota(self, *, project_id: str) -> Decimal:
        'Return how much more this account may subscribe. Weight 150.'
    def redeem(self, *, position_id: str) -> RedeemReceipt:
        'End a whole position early, which may forfeit its rewards: see its ``redeem_amount_early``.'
    def redemption_history(self, *, position_id: str | None = None, redeem_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LockedRedemptionPage:
        'Return a page of up to 100 redemptions within a span of 30 days. Weight 150.'
    def reward_history(self, *, position_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LockedRewardPage:
        'Return a page of up to 100 rewards within a span of 30 days. Weight 150.'
    def set_auto_subscribe(self, *, position_id: str, auto_subscribe: bool) -> None:
        'Choose whether a position is locked again at maturity. Weight 150.'
    def set_redeem_option(self, *, position_id: str, redeem_to: str) -> None:
        'Choose where a position goes at maturity: ``SPOT`` or ``FLEXIBLE``. Weight 50.'
    def subscribe(self, *, project_id: str, amount: Amount, auto_subscribe: bool | None = None, source_account: str | None = None, redeem_to: str | None = None) -> SubscribeReceipt:
        'Lock funds in a product.'
    def subscription_history(self, *, purchase_id: str | None = None, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LockedSubscriptionPage:
        'Return a page of up to 100 subscriptions within a span of 30 days. Weight 150.'

class _BlockingRwusd:
    def account(self) -> TokenAccount:
        'Return the holding, and what it has earned. Weight 150.'
    def quota(self) -> TokenQuota:
        'Return how much may still be subscribed and redeemed, and the fees. Weight 150.'
    def rate_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> RatePage:
        'Return a page of up to 100 past rates within 180 days, newest first. Weight 150.'
    def redeem(self, *, amount: Amount, type: str) -> TokenReceipt:
        'Sell the token back.'
    def redemption_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenRedemptionPage:
        'Return a page of up to 100 redemptions within a span of 180 days. Weight 150.'
    def reward_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenRewardPage:
        'Return a page of up to 100 rewards within a span of 180 days. Weight 150.'
    def subscribe(self, *, asset: str, amount: Amount) -> TokenReceipt:
        'Buy the token with ``amount`` of ``asset``, such as USDT. Weight 150.'
    def subscription_history(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> TokenSubscriptionPage:
        'Return a page of up to 100 subscriptions within a span of 180 days. Weight 150.'

class _BlockingLoansHistory:
    def adjustments(self, *, start: Time | None = None, end: Time | None = None, loan_coin: str | None = None, collateral_coin: str | None = None) -> _BlockingHistoryIterator[Adjustment]:
        'Yield changes of collateral. Weight 400 for each 180 days.'
    def borrowings(self, *, start: Time | None = None, end: Time | None = None, loan_coin: str | None = None, collateral_coin: str | None = None) -> _BlockingHistoryIterator[Borrowing]:
        'Yield borrowings. Weight 400 for each 180 days.'
    def interest_rates(self, *, coin: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[InterestRate2]:
        "Yield a coin's past rates. Weight 400 for each 90 days."
    def liquidations(self, *, start: Time | None = None, end: Time | None = None, loan_coin: str | None = None, collateral_coin: str | None = None) -> _BlockingHistoryIterator[Liquidation]:
        'Yield liquidations. Weight 400 for each 180 days.'
    def repayments(self, *, start: Time | None = None, end: Time | None = None, loan_coin: str | None = None, collateral_coin: str | None = None) -> _BlockingHistoryIterator[Repayment]:
        'Yield repayments. Weight 400 for each 180 days.'

class _BlockingMarginHistory:
    def borrow_repay(self, *, type: str, start: Time | None = None, end: Time | None = None, asset: str | None = None, isolated_symbol: str | None = None) -> _BlockingHistoryIterator[LoanRecord]:
        'Yield loans (``type="BORROW"``) or repayments (``"REPAY"``).'
    def capital_flow(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None, symbol: str | None = None, type: str | None = None) -> _BlockingHistoryIterator[CapitalFlow]:
        'Yield every change of balance, kept for 90 days. Weight 100 for each 7 days.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None, is_isolated: bool | None = None) -> _BlockingHistoryIterator[AccountFill]:
        'Yield the fills on every symbol, or on ``symbols``. Weight 10 a symbol.'
    def interest(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None, isolated_symbol: str | None = None) -> _BlockingHistoryIterator[InterestCharge]:
        'Yield interest charges, which are kept for 90 days. Weight 1 a request.'
    def liquidations(self, *, start: Time | None = None, end: Time | None = None, isolated_symbol: str | None = None) -> _BlockingHistoryIterator[Liquidation2]:
        'Yield forced liquidations. Weight 1 a request.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None, is_isolated: bool | None = None) -> _BlockingHistoryIterator[MyTrade2]:
        "Yield the account's trades. Weight 10 for each 1,000, however long the range is."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None, is_isolated: bool | None = None) -> _BlockingHistoryIterator[Order2]:
        'Yield the orders placed in the range, as they stand now. Weight 200 for each 500.'
    def transfers(self, *, start: Time | None = None, end: Time | None = None, type: str | None = None, asset: str | None = None, isolated_symbol: str | None = None) -> _BlockingHistoryIterator[Transfer2]:
        'Yield transfers in (``type="ROLL_IN"``) and out (``"ROLL_OUT"``). Weight 1 a request.'

class _BlockingLiveAccount(Generic[_OrderT, _BalanceT]):
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        "Seconds since the last proof that nothing is missing, such as a ping's answer."
    @property
    def balances(self) -> Mapping[str, _BalanceT]:
        'By asset.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``.'
    def fills(self) -> _BlockingFills:
        'Return the fills since the entry (or ``since``), each once, across disconnects.'
    def fills_of(self, order: _OrderT, timeout: float | None = None) -> list[AccountFill]:
        'Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.'
    @property
    def gaps(self) -> int:
        'How many gaps there have been. Each is made up for.'
    @property
    def in_sync(self) -> bool: ...
    @property
    def open_orders(self) -> list[_OrderT]: ...
    def wait_for(self, order: _OrderT, timeout: float | None = None) -> _OrderT:
        'Return the order once it is filled, cancelled, expired or rejected, whenever that was.'
    def wait_synced(self) -> None:
        'Return once the account can be read: at once, unless it is behind or being reconciled.'

class _BlockingOptionsHistory:
    def exercises(self, *, symbol: str | None = None, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Exercise]:
        "Yield the account's positions that have expired. Weight 5 a request."
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills, kept for 90 days. Weight 5 a contract."
    def income(self, *, currency: str = 'USDT', start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Income2]:
        'Yield premiums, fees and transfers, kept for 90 days. Weight 1 a request.'
    def klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield the candles that open in the range. Weight 1 for each 1,500.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade3]:
        "Yield the account's trades, kept for 90 days. Weight 5 a request."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order3]:
        'Yield the orders that have ended, kept for only 5 days. Weight 3 a request.'
    def settlements(self, *, underlying: str | None = None, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Settlement]:
        'Yield how contracts expired. Weight 3 a request.'

class _BlockingLiveOptionsAccount:
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        "Seconds since the last proof that nothing is missing, such as a ping's answer."
    @property
    def balances(self) -> Mapping[str, LiveBalance2]:
        'By asset.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``.'
    def fills(self) -> _BlockingFills:
        'Return the fills since the entry (or ``since``), each once, across disconnects.'
    def fills_of(self, order: Order3, timeout: float | None = None) -> list[AccountFill]:
        'Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.'
    @property
    def gaps(self) -> int:
        'How many gaps there have been. Each is made up for.'
    @property
    def in_sync(self) -> bool: ...
    @property
    def open_orders(self) -> list[Order3]: ...
    def position(self, symbol: str) -> LivePosition2 | None:
        'Return one position, or ``None`` if it is flat.'
    @property
    def positions(self) -> list[LivePosition2]:
        'The positions that are not flat.'
    def wait_for(self, order: Order3, timeout: float | None = None) -> Order3:
        'Return the order once it is filled, cancelled, expired or rejected, whenever that was.'
    def wait_synced(self) -> None:
        'Return once the account can be read: at once, unless it is behind or being reconciled.'

class _BlockingOptionsStreams:
    def all_index_prices(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[IndexPriceEvent2]]:
        'Lists with the index of every underlying.'
    def book_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        'Every change of the best bid or ask.'
    def contract_info(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ContractInfoEvent2]:
        'New listings.'
    def depth(self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[DepthEvent]:
        'The levels that changed, every 100 or 500 ms.'
    def expiry_tickers(self, *underlyings: str, expiration: date | str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[TickerEvent]]:
        'Lists of those statistics for one expiry. Unconfirmed: it is known from other clients.'
    def klines(self, *symbols: str, interval: Interval | str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[KlineEvent]:
        'The open candle as it changes, and each candle once more when it closes.'
    def mark_prices(self, *underlyings: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MarkPriceEvent2]]:
        "Each second, a list with the mark price and greeks of an underlying's contracts."
    def open_interest(self, *underlyings: str, expiration: date | str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[OpenInterestEvent]]:
        'Lists with the open interest in the contracts of one expiry, a date or ``YYMMDD``.'
    def partial_depth(self, *symbols: str, levels: int = 20, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[PartialDepthEvent]:
        'The best 5, 10 or 20 levels, every 100 or 500 ms.'
    def subscribe(self, *names: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[Any]:
        'Any streams by the exchange\'s names, such as ``"btcusdt@aggTrade"``.'
    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TickerEvent]:
        'Statistics over the last 24 hours.'
    def trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TradeEvent]:
        'Every trade. What an outage missed cannot be backfilled.'

class _BlockingCm:
    def account(self) -> FuturesWallet:
        'Return the margin of each coin, and the positions. Weight 5.'
    def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        "Return the positions' places in the auto-deleveraging queue. Weight 5."
    def all_algo_orders(self, *, symbol: str, algo_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AlgoOrder]:
        'Return up to 1,000 algo orders in any state, from ``algo_id`` or within seven days.'
    def all_conditional_orders(self, *, symbol: str | None = None, strategy_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[ConditionalOrder]:
        'Return up to 1,000 conditional orders, from ``strategy_id`` or within seven days.'
    def all_orders(self, *, symbol: str | None = None, pair: str | None = None, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        'Return up to 100 orders of a ``symbol`` (weight 20) or of a ``pair`` (40).'
    def cancel_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoCancel2:
        'Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1.'
    def cancel_all_algo_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's algo orders. Weight 1."
    def cancel_all_conditional_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's conditional orders. Deprecated, by an unconfirmed report. Weight 1."
    def cancel_all_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's plain orders."
    def cancel_conditional_order(self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None) -> ConditionalOrder:
        'Cancel a conditional order. Deprecated, by an unconfirmed report. Weight 1.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def commission(self, *, symbol: str) -> Commission:
        "Return this account's fee rates on a symbol. Weight 20."
    def force_orders(self, *, symbol: str | None = None, auto_close_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        "Return up to 100 orders by which the exchange closed this account's positions."
    def get_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoOrder:
        'Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1.'
    def get_open_conditional_order(self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None) -> ConditionalOrder:
        'Look up one that still waits. Deprecated, by an unconfirmed report. Weight 1.'
    def get_open_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    def get_past_conditional_order(self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None) -> ConditionalOrder:
        'Look up one that no longer waits. Deprecated, by an unconfirmed report. Weight 1.'
    @property
    def history(self) -> _BlockingCmHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def income(self, *, symbol: str | None = None, income_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Income]:
        'Return up to 1,000 ledger entries, in the coin, within 200 days. Weight 30.'
    @overload
    def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...
    @overload
    def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...
    def live_account(self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]) -> _BlockingLiveFuturesAccount3:
        "Return CM's wallet, positions, open orders and fills, kept current in ``async with``."
    def modify_order(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount | None = None, order_id: int | None = None, client_order_id: str | None = None, price_match: PriceMatch | str | None = None, modify_id: int | None = None) -> Order:
        "Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue."
    def my_trades(self, *, symbol: str | None = None, pair: str | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade]:
        'Return up to 1,000 trades, from an id or within 24 hours.'
    def open_algo_orders(self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None) -> list[AlgoOrder]:
        'Return the algo orders that have yet to trigger.'
    def open_conditional_orders(self, *, symbol: str | None = None) -> list[ConditionalOrder]:
        'Return the conditional orders that have yet to trigger.'
    def open_orders(self, *, symbol: str | None = None, pair: str | None = None) -> list[Order]:
        'Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without.'
    def order_amendments(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Amendment]:
        'Return up to 100 past modifications of one order. Weight 1.'
    def place_algo_order(self, *, symbol: str, side: Side | str, type: AlgoOrderType | str, algo_type: str = 'CONDITIONAL', position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, price: Amount | None = None, trigger_price: Amount | None = None, working_type: WorkingType | str | None = None, price_protect: bool | None = None, reduce_only: bool | None = None, activate_price: Amount | None = None, callback_rate: Amount | None = None, client_order_id: str | None = None) -> AlgoOrder:
        'Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.'
    def place_conditional_order(self, *, symbol: str, side: Side | str, strategy_type: AlgoOrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, reduce_only: bool | None = None, price: Amount | None = None, working_type: WorkingType | str | None = None, price_protect: bool | None = None, client_order_id: str | None = None, stop_price: Amount | None = None, activation_price: Amount | None = None, callback_rate: Amount | None = None) -> ConditionalOrder:
        'Place an order that waits for ``stop_price``, or trails by ``callback_rate`` percent.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None) -> Order:
        'Place a ``LIMIT`` or ``MARKET`` order for ``quantity`` contracts. It is never sent twice.'
    def position_mode(self) -> PositionMode:
        'Return whether the account is in hedge mode. Weight 30.'
    def positions(self, *, margin_asset: str | None = None, pair: str | None = None) -> list[Position]:
        'Return the positions in contracts. Their money is in the coin. Weight 1.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        "Set a symbol's initial leverage. Weight 1."
    def set_position_mode(self, *, dual_side_position: bool) -> None:
        'Turn hedge mode on or off, for every symbol.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        'Return the events of CM alone.'

class _BlockingPortfolioHistory:
    def auto_exchanges(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AutoExchange]:
        'Yield the sales that covered balances below zero. Weight 100 for each 90 days.'
    def negative_interest(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None) -> _BlockingHistoryIterator[NegativeInterest]:
        'Yield interest on balances below zero. Weight 50 for each 30 days.'

class _BlockingLivePortfolio:
    margin: Any
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        'That of the part which is furthest behind.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``.'
    def fills(self) -> Iterator[AccountFill]:
        "Return every part's fills, each once. Margin's have no ``position_side``."
    def fills_of(self, order: _OrderT, timeout: float | None = None) -> list[AccountFill]:
        'Wait for an order of any part, and return all of its fills.'
    @property
    def gaps(self) -> int:
        'The gaps of the three parts, added up.'
    @property
    def in_sync(self) -> bool: ...
    @property
    def open_orders(self) -> list[Order | Order2]: ...
    @property
    def positions(self) -> list[LivePosition]:
        'The UM and CM positions that are not flat.'
    def wait_for(self, order: _OrderT, timeout: float | None = None) -> _OrderT:
        "Return an order of any part once it has ended, as that part's ``wait_for`` does."
    def wait_synced(self) -> None:
        'Return once every part can be read.'

class _BlockingMargin2:
    def all_order_lists(self, *, from_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[OrderList]:
        'Return up to 1,000 lists, from an id or by time. Weight 100.'
    def all_orders(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order2]:
        'Return up to 500 orders in any state, from ``order_id`` or by time. Weight 100.'
    def borrow(self, *, asset: str, amount: Amount) -> Transaction:
        'Take a loan. After ``OutcomeUnknown``, see ``borrow_history``. Weight 100.'
    def borrow_history(self, *, asset: str, tx_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None, archived: bool | None = None) -> LoanPage2:
        'Return page ``current`` of loans, newest first, within 30 days.'
    def cancel_all_orders(self, *, symbol: str) -> list[Order2 | OrderList]:
        'Cancel every open order and order list on a symbol. Weight 5.'
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> Order2:
        'Cancel an order, or raise ``NotFound`` if it is no longer open. Weight 2.'
    def cancel_order_list(self, *, symbol: str, order_list_id: int | None = None, client_order_id: str | None = None, new_client_order_id: str | None = None) -> OrderList:
        'Cancel a whole list, named by ``order_list_id`` or ``client_order_id``. Weight 2.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order2:
        'Look up an order by either of its ids, or raise ``NotFound``. Weight 10.'
    def get_order_list(self, *, order_list_id: int | None = None, client_order_id: str | None = None) -> OrderList:
        'Look up a list by ``order_list_id`` or ``client_order_id``. Weight 5.'
    @property
    def history(self) -> _BlockingMarginHistory2:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def interest_history(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None, archived: bool | None = None) -> InterestPage:
        'Return page ``current`` of interest on loans, newest first, within 30 days. Weight 1.'
    def liquidation_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> LiquidationPage2:
        'Return page ``current`` of liquidation orders. Weight 1.'
    def live_account(self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]) -> _BlockingLiveAccount[Order2, Balance2]:
        "Return margin's balances, open orders and fills, kept current in ``async with``."
    def max_borrowable(self, *, asset: str) -> MaxBorrowable:
        'Return how much of an asset can be borrowed now. Weight 5.'
    def max_transferable(self, *, asset: str) -> MaxTransferable:
        'Return how much of an asset can leave the account now. Weight 5.'
    def my_trades(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade2]:
        'Return up to 1,000 trades, from an id or within 24 hours. Weight 5.'
    def open_order_lists(self) -> list[OrderList]:
        'Return the open lists. Weight 5.'
    def open_orders(self, *, symbol: str | None = None) -> list[Order2]:
        'Return the orders that are still open.'
    def place_oco(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount, stop_price: Amount, client_order_id: str | None = None, limit_client_order_id: str | None = None, limit_iceberg_qty: Amount | None = None, stop_client_order_id: str | None = None, stop_limit_price: Amount | None = None, stop_iceberg_qty: Amount | None = None, stop_limit_time_in_force: TimeInForce | str | None = None, new_order_resp_type: ResponseType | str | None = None, side_effect_type: SideEffect | str | None = None) -> OrderList:
        'Place a limit order at ``price`` and a stop, of which one cancels the other.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, quantity: Amount | None = None, quote_order_qty: Amount | None = None, price: Amount | None = None, stop_price: Amount | None = None, client_order_id: str | None = None, iceberg_qty: Amount | None = None, new_order_resp_type: ResponseType | str | None = None, side_effect_type: SideEffect | str | None = None, time_in_force: TimeInForce | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, auto_repay_at_cancel: bool | None = None) -> Order2:
        "Place an order on spot's book. It is never sent twice."
    def repay(self, *, asset: str, amount: Amount) -> Transaction:
        'Repay a loan. After ``OutcomeUnknown``, see ``repay_history``. Weight 100.'
    def repay_debt(self, *, asset: str, amount: Amount | None = None, specify_repay_assets: Iterable[str] | None = None) -> DebtRepayment:
        'Repay a debt, or ``amount`` of it, out of other assets. Weight 3,000.'
    def repay_history(self, *, asset: str, tx_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None, archived: bool | None = None) -> LoanPage2:
        'Return page ``current`` of repayments, as ``borrow_history`` does. Weight 10.'
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the events of margin, and those about the whole account's risk."

class _BlockingPro:
    def account(self) -> Account4:
        'Return the equity, the margin in use, and their ratio. Weight 5, on the account.'
    def asset_index_prices(self, *, asset: str | None = None) -> list[AssetIndexPrice]:
        'Return the prices that assets are valued at. Weight 1 with ``asset``, 50 without.'
    def asset_leverages(self) -> list[AssetLeverage]:
        'Return the leverage at which each asset can be borrowed. Weight 50.'
    def auto_repay(self) -> AutoRepay:
        'Return whether futures balances below zero are paid off unasked. Weight 30.'
    def balances(self, *, asset: str | None = None) -> list[Balance3]:
        'Return what the margin, UM and CM wallets hold of each asset. Weight 20.'
    def collateral_rates(self) -> list[CollateralRate2]:
        "Return the share of each asset's worth that counts as equity. Weight 50."
    def collateral_tiers(self) -> list[CollateralTiers]:
        "Return each asset's collateral rates by the size of the holding. Weight 50."
    def collect_all(self) -> None:
        "Move the futures wallets' funds to margin. 500 times an hour. Weight 1,500."
    def collect_asset(self, *, asset: str, amount: Amount | None = None, future_type: str | None = None) -> None:
        'Move all of an asset, or ``amount`` from ``future_type``, to margin. Weight 60.'
    def delete_margin_call_level(self) -> None:
        'Remove the level that ``set_margin_call_level`` set. Weight 1,500.'
    def delta_mode(self) -> DeltaMode:
        'Return whether the account is in delta mode. Weight 1,500.'
    @property
    def history(self) -> _BlockingProHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def liquidation_loan(self) -> AssetAmount:
        'Return the debt that a bankruptcy left. Weight 500, on the account.'
    def liquidation_loan_history(self, *, start_time: Time | None = None, end_time: Time | None = None, current: int | None = None, size: int | None = None) -> BankruptcyRepaymentPage:
        'Return page ``current`` of such repayments, within 360 days. Weight 500.'
    def margin_call_level(self) -> MarginCallLevel:
        'Return the ``uni_mmr`` at which the account has asked to be warned. Weight 1,500.'
    def max_earn_transferable(self, *, asset: str, transfer_type: str) -> AssetAmount:
        'Return the most that ``transfer_earn_asset`` would move. Weight 1,500.'
    def negative_interest_history(self, *, asset: str | None = None, start_time: Time | None = None, end_time: Time | None = None, size: int | None = None) -> list[NegativeInterest]:
        'Return up to 100 charges on balances below zero. Weight 50.'
    def repay_liquidation_loan(self) -> Transaction:
        'Repay the debt that a bankruptcy left. Weight 3,000, on the account.'
    def repay_negative_balances(self) -> None:
        'Pay off the futures balances that are below zero. Weight 1,500.'
    def set_auto_repay(self, *, auto_repay: bool) -> None:
        'Choose whether futures balances below zero are paid off unasked. Weight 1,500.'
    def set_delta_mode(self, *, delta_enabled: bool) -> None:
        'Turn delta mode on or off. Weight 1,500.'
    def set_margin_call_level(self, *, margin_call_level: Amount) -> MarginCallLevel:
        'Ask to be warned when ``uni_mmr`` falls to this level. Weight 1,500.'
    def span_account(self) -> SpanAccount:
        'Return the risk of an account that is margined by scenarios (SPAN). Weight 5.'
    def transfer_bnb(self, *, amount: Amount, transfer_side: str) -> Transaction:
        'Move BNB ``TO_UM`` or ``FROM_UM``. Twice in ten minutes. Weight 1,500.'
    def transfer_earn_asset(self, *, asset: str, transfer_type: str, amount: Amount) -> None:
        'Move LDUSDT or RWUSD ``EARN_TO_FUTURE`` or ``FUTURE_TO_EARN``.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        "Return the events about a Pro account's risk."

class _BlockingUm:
    def account(self) -> FuturesWallet:
        'Return the UM wallet, and the symbols that have a position or an order. Weight 5.'
    def account_config(self) -> AccountConfig:
        "Return the account's modes and permissions. Weight 5."
    def account_v1(self) -> FuturesWallet:
        'Like ``account``, with every symbol and its leverage and entry price. Weight 5.'
    def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        "Return the positions' places in the auto-deleveraging queue. Weight 5."
    def all_algo_orders(self, *, symbol: str, algo_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[AlgoOrder]:
        'Return up to 1,000 algo orders in any state, from ``algo_id`` or within seven days.'
    def all_orders(self, *, symbol: str, order_id: int | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        'Return up to 1,000 orders, from ``order_id`` or within seven days. Weight 5.'
    def cancel_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoCancel2:
        'Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1.'
    def cancel_all_algo_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's algo orders. Weight 1."
    def cancel_all_orders(self, *, symbol: str) -> None:
        "Cancel a symbol's plain orders."
    def cancel_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Cancel an order, named by ``order_id`` or ``client_order_id``.'
    def commission(self, *, symbol: str) -> Commission:
        "Return this account's fee rates on a symbol. Weight 20."
    def fee_burn(self) -> FeeBurn:
        'Return whether fees are paid in BNB. Weight 30.'
    def force_orders(self, *, symbol: str | None = None, auto_close_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Order]:
        "Return up to 100 orders by which the exchange closed this account's positions."
    def get_algo_order(self, *, algo_id: int | None = None, client_order_id: str | None = None) -> AlgoOrder:
        'Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1.'
    def get_open_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1.'
    def get_order(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None) -> Order:
        'Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.'
    @property
    def history(self) -> _BlockingUmHistory:
        'Iterators over any range of the past, oldest first: ``start`` in, ``end`` out.'
    def income(self, *, symbol: str | None = None, income_type: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Income]:
        'Return up to 1,000 ledger entries of the last three months.'
    def income_download(self, *, download_id: str) -> Download:
        'Return the state of an income file, and its link. Weight 10.'
    @overload
    def leverage_brackets(self, *, symbol: str) -> LeverageBrackets2: ...
    @overload
    def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets2]: ...
    def live_account(self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]) -> _BlockingLiveFuturesAccount3:
        "Return UM's wallet, positions, open orders and fills, kept current in ``async with``."
    def modify_order(self, *, symbol: str, side: Side | str, quantity: Amount, price: Amount | None = None, order_id: int | None = None, client_order_id: str | None = None, price_match: PriceMatch | str | None = None, modify_id: int | None = None) -> Order:
        "Change a ``LIMIT`` order's quantity, and its ``price`` or ``price_match``. Weight 1."
    def my_trades(self, *, symbol: str, start_time: Time | None = None, end_time: Time | None = None, from_id: int | None = None, limit: int | None = None) -> list[MyTrade]:
        'Return up to 1,000 trades, from an id or within seven days. Weight 5.'
    def open_algo_orders(self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None) -> list[AlgoOrder]:
        'Return the algo orders that have yet to trigger.'
    def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        'Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without.'
    def order_amendments(self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> list[Amendment]:
        'Return up to 100 past modifications of one order. Weight 1.'
    def order_download(self, *, download_id: str) -> Download:
        'Return the state of an order file, and its link. Weight 10.'
    def place_algo_order(self, *, symbol: str, side: Side | str, type: AlgoOrderType | str, algo_type: str = 'CONDITIONAL', position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, quantity: Amount | None = None, price: Amount | None = None, trigger_price: Amount | None = None, working_type: WorkingType | str | None = None, price_match: PriceMatch | str | None = None, close_position: bool | None = None, price_protect: bool | None = None, reduce_only: bool | None = None, activate_price: Amount | None = None, callback_rate: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> AlgoOrder:
        'Place an order that waits for ``trigger_price``, or trails by ``callback_rate``.'
    def place_order(self, *, symbol: str, side: Side | str, type: OrderType | str, position_side: PositionSide | str | None = None, time_in_force: TimeInForce | str | None = None, reduce_only: bool | None = None, quantity: Amount | None = None, price: Amount | None = None, client_order_id: str | None = None, new_order_resp_type: ResponseType | str | None = None, price_match: PriceMatch | str | None = None, self_trade_prevention_mode: SelfTradePrevention | str | None = None, good_till_date: Time | None = None) -> Order:
        'Place a ``LIMIT`` or ``MARKET`` order. It is never sent twice.'
    def position_mode(self) -> PositionMode:
        'Return whether the account is in hedge mode. Weight 30.'
    def positions(self, *, symbol: str | None = None) -> list[Position]:
        'Return the positions. In hedge mode a symbol has a row for each side. Weight 5.'
    def request_income_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's income."
    def request_order_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's orders."
    def request_trade_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        "Ask for a file of up to a year's trades."
    def rules(self, symbol: str, *, refresh: bool = False, max_age: float = 3600) -> SymbolRules:
        "Return a symbol's filters, to round and check orders with."
    def set_fee_burn(self, *, fee_burn: bool) -> None:
        'Choose whether fees are paid in BNB. Weight 1.'
    def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        "Set a symbol's initial leverage. Weight 1."
    def set_position_mode(self, *, dual_side_position: bool) -> None:
        'Turn hedge mode on or off, for every symbol.'
    def sign_tradfi_agreement(self) -> None:
        'Accept the terms for perpetuals on stocks and commodities. Weight 5.'
    def symbol_config(self, *, symbol: str | None = None) -> list[SymbolConfig]:
        'Return the leverage and margin type of each symbol. Weight 5.'
    def trade_download(self, *, download_id: str) -> Download:
        'Return the state of a trade file, and its link. Weight 10.'
    def trading_status(self, *, symbol: str | None = None) -> TradingStatus:
        'Return the quantitative trading rules that this account has tripped.'
    def user_events(self, **options: Unpack[StreamOptions]) -> _BlockingUserStream:
        'Return the events of UM alone.'

class _BlockingSpotHistory:
    def agg_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AggTrade]:
        "Yield the market's aggregate trades. Weight 4 for each 1,000."
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills on every symbol, or on ``symbols``. Weight 20 a symbol."
    def klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None, time_zone: str | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield the candles that open in the range. Weight 2 for each 1,000.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade2]:
        "Yield the account's trades. Weight 20 for each 1,000, however long the range is."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order2]:
        'Yield the orders placed in the range, as they stand now. Weight 20 for each 1,000.'
    def trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Trade3]:
        "Yield the market's trades. Weight 25 for each 1,000, and 4 to find the first."

class _BlockingSpotStreams:
    def agg_trades(self, *symbols: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[AggTradeEvent]:
        'Trades, with the fills of one taker order at one price joined.'
    def all_mini_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MiniTickerEvent]]:
        'Each second, a list with the symbols whose ticker has changed.'
    def all_rolling_tickers(self, *, window: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[TickerEvent]]:
        'Each second, a list with the symbols whose ``1h``, ``4h`` or ``1d`` ticker changed.'
    def average_prices(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[AveragePriceEvent]:
        'The volume-weighted price of the last few minutes.'
    def block_trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TradeEvent2]:
        'Trades agreed off the book.'
    def book_tickers(self, *symbols: str, sbe: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        "Every change of the best bid or ask. Under load, SBE skips to a symbol's newest."
    def depth(self, *symbols: str, speed_ms: int = 100, sbe: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[DepthEvent]:
        'The levels that changed, every 100 or 1000 ms, or 20 with ``sbe``. See ``order_book``.'
    def klines(self, *symbols: str, interval: Interval | str, time_zone: str | None = None, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[KlineEvent]:
        'The open candle every two seconds, and each candle once more when it closes.'
    def mini_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MiniTickerEvent]:
        'Prices and volumes over the last 24 hours.'
    def partial_depth(self, *symbols: str, levels: int = 20, speed_ms: int = 100, sbe: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[PartialDepthEvent]:
        'The best 5, 10 or 20 levels, every 100 or 1000 ms. With ``sbe``, 20 every 50 ms.'
    def reference_prices(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ReferencePriceEvent]:
        'The price that the percent-price and notional filters are measured against.'
    def rolling_tickers(self, *symbols: str, window: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TickerEvent]:
        'Statistics over the last ``1h``, ``4h`` or ``1d``.'
    def subscribe(self, *names: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[Any]:
        'Any streams by the exchange\'s names, such as ``"btcusdt@aggTrade"``.'
    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TickerEvent]:
        'Statistics over the last 24 hours.'
    def trades(self, *symbols: str, backfill: bool = False, sbe: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TradeEvent2]:
        'Every trade. A backfill costs 25 weight for each 1,000.'

class _BlockingSubaccountsHistory:
    def deposits(self, *, email: str, start: Time | None = None, end: Time | None = None, include_source: bool | None = None, coin: str | None = None, status: int | None = None) -> _BlockingHistoryIterator[Deposit]:
        "Yield a sub-account's deposits. Weight 1 for each 30 days."
    def futures_transfers(self, *, email: str, futures_type: int, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Transfer]:
        'Yield transfers between futures wallets, kept for 30 days. Weight 1 a request.'
    def managed_transfers(self, *, email: str, start: Time | None = None, end: Time | None = None, transfers: str | None = None, transfer_function_account_type: str | None = None) -> _BlockingHistoryIterator[ManagedTransfer]:
        "With the investor's key: yield a managed account's transfers."
    def own_transfers(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None, type: int | None = None, return_fail_history: bool | None = None) -> _BlockingHistoryIterator[OwnTransfer]:
        "With a sub-account's key: yield its transfers in (``type`` 1) or, by default, out (2)."
    def position_moves(self, *, symbol: str, start: Time | None = None, end: Time | None = None, product_type: str | None = None) -> _BlockingHistoryIterator[PositionMove]:
        'Yield moved positions, kept for 90 days. Weight 1 for each 30 days.'
    def spot_transfers(self, *, start: Time | None = None, end: Time | None = None, from_email: str | None = None, to_email: str | None = None) -> _BlockingHistoryIterator[Transfer]:
        'Yield transfers between spot wallets. Weight 1 for each 30 days.'
    def transfers(self, *, start: Time | None = None, end: Time | None = None, from_email: str | None = None, to_email: str | None = None) -> _BlockingHistoryIterator[Transfer]:
        'Yield transfers from one account or to one; by default, from the master.'

class _BlockingManaged:
    def account_snapshots(self, *, email: str, type: str, start_time: Time | None = None, end_time: Time | None = None, limit: int | None = None) -> AccountSnapshots:
        'Return daily snapshots from the last 30 days.'
    def accounts(self, *, email: str | None = None, page: int | None = None, limit: int | None = None) -> ManagedAccountPage:
        "Return a page of up to 20 of the investor's managed accounts."
    def balances(self, *, email: str) -> list[ManagedBalance]:
        "Return a managed account's spot balances. Weight 1."
    def deposit(self, *, to_email: str, asset: str, amount: Amount) -> Transaction:
        'Move funds from the investor into a managed account. Weight 1.'
    def deposit_address(self, *, email: str, coin: str, network: str | None = None, amount: Amount | None = None) -> DepositAddress:
        'Return its address for a coin. Weight 1, on the account.'
    def futures_account(self, *, email: str, account_type: str | None = None) -> list[Snapshot]:
        'Return its futures balances and positions.'
    def investor_transfer_history(self, *, email: str, start_time: Time, end_time: Time, page: int, limit: int, transfers: str | None = None, transfer_function_account_type: str | None = None) -> ManagedTransferPage:
        "With the investor's key: return a page of up to 500 transfers. Weight 1."
    def margin_account(self, *, email: str, account_type: str | None = None) -> MarginAccount:
        'Return its margin account.'
    def own_transfer_history(self, *, start_time: Time, end_time: Time, page: int, limit: int, transfers: str | None = None, transfer_function_account_type: str | None = None) -> ManagedTransferPage:
        "With the managed account's key: return a page of up to 500 transfers."
    def team_transfer_history(self, *, email: str, start_time: Time, end_time: Time, page: int, limit: int, transfers: str | None = None, transfer_function_account_type: str | None = None) -> ManagedTransferPage:
        "With the trading team's master key: return a page of up to 500 transfers."
    def withdraw(self, *, from_email: str, asset: str, amount: Amount, transfer_date: Time | None = None) -> Transaction:
        'Move funds back to the investor, now or on ``transfer_date``. Weight 1.'

class _BlockingUsdmHistory:
    def agg_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AggTrade]:
        "Yield the market's aggregate trades, kept for 2 days. Weight 20 for each 1,000."
    def algo_orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AlgoOrder]:
        'Yield conditional orders. They are kept, and cost, as ``orders`` do.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills on every symbol, or on ``symbols``, kept for 90 days."
    def force_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, auto_close_type: str | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield liquidations and auto-deleveraging, kept for 90 days.'
    def funding_rates(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None) -> _BlockingHistoryIterator[FundingRate]:
        'Yield funding rates, of one symbol or of all: 500 requests in 5 minutes at most.'
    def income(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, income_type: str | None = None) -> _BlockingHistoryIterator[Income]:
        'Yield profits, fees, funding and transfers.'
    def index_price_klines(self, *, pair: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the index price. Weight 5 for each 1,000.'
    def klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield the candles that open in the range. Weight 5 for each 1,000.'
    def long_short_ratio(self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[LongShortRatio2]:
        'Yield the ratio of long to short accounts once a ``period``, kept for 30 days.'
    def mark_price_klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the mark price. Weight 5 for each 1,000.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade]:
        "Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page."
    def open_interest(self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[OpenInterestStats2]:
        'Yield the open interest once a ``period`` (``5m`` to ``1d``), kept for 30 days.'
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield orders, kept for 90 days. Weight 5 for each 7 days or page; 20 on portfolio CM.'
    def premium_index_klines(self, *, symbol: str, interval: Interval | str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Kline]:
        'Yield candles of the premium index. Weight 5 for each 1,000.'

class _BlockingLiveFuturesAccount2:
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        "Seconds since the last proof that nothing is missing, such as a ping's answer."
    @property
    def balances(self) -> Mapping[str, LiveBalance]:
        'By asset.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``.'
    def fills(self) -> _BlockingFills:
        'Return the fills since the entry (or ``since``), each once, across disconnects.'
    def fills_of(self, order: Order, timeout: float | None = None) -> list[AccountFill]:
        'Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.'
    @property
    def gaps(self) -> int:
        'How many gaps there have been. Each is made up for.'
    @property
    def in_sync(self) -> bool: ...
    def income(self) -> Iterator[Income]:
        'Return the funding payments since the entry (or ``since``), each once, across gaps.'
    @property
    def open_orders(self) -> list[Order]: ...
    def position(self, symbol: str, position_side: str = 'BOTH') -> LivePosition | None:
        'Return one position, or ``None`` if it is flat.'
    @property
    def positions(self) -> list[LivePosition]:
        'The positions that are not flat. In hedge mode a symbol may have one on each side.'
    def wait_for(self, order: Order, timeout: float | None = None) -> Order:
        'Return the order once it is filled, cancelled, expired or rejected, whenever that was.'
    def wait_synced(self) -> None:
        'Return once the account can be read: at once, unless it is behind or being reconciled.'

class _BlockingUsdmStreams:
    def agg_trades(self, *symbols: str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[AggTradeEvent]:
        'Trades, with the fills of one taker order at one price joined.'
    def all_book_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        'The best bid and ask of every symbol, one symbol at a time.'
    def all_liquidations(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[LiquidationEvent]:
        'The forced orders of every symbol, one at a time.'
    def all_mark_prices(self, *, speed_ms: int = 1000, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MarkPriceEvent]]:
        "A list with every symbol's mark price, every 1000 or 3000 ms."
    def all_mini_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[MiniTickerEvent]]:
        'Each second, a list with the symbols whose ticker has changed.'
    def all_tickers(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[TickerEvent]]:
        'Each second, a list with the symbols whose 24-hour ticker has changed.'
    def asset_indexes(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[list[AssetIndexEvent]]:
        'Lists of the rates at which assets count as margin in multi-assets mode.'
    def book_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[BookTickerEvent]:
        'Every change of the best bid or ask.'
    def composite_indexes(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[CompositeIndexEvent]:
        'The price and make-up of index symbols.'
    def continuous_klines(self, *pairs: str, interval: Interval | str, contract_type: str = 'PERPETUAL', backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ContinuousKlineEvent]:
        "Candles that run on across a pair's expiries."
    def contract_info(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[ContractInfoEvent]:
        'Listings, settlements and changes of leverage brackets.'
    def depth(self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[DepthEvent]:
        'The levels that changed, every 100, 250 or 500 ms, without RPI orders.'
    def klines(self, *symbols: str, interval: Interval | str, backfill: bool = False, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[KlineEvent]:
        'The open candle as it changes, and each candle once more when it closes.'
    def liquidations(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[LiquidationEvent]:
        'Forced orders: at most one a second for each symbol.'
    def mark_prices(self, *symbols: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MarkPriceEvent]:
        'The mark price and funding rate, every 1000 or 3000 ms.'
    def mini_tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[MiniTickerEvent]:
        'Prices and volumes over the last 24 hours.'
    def partial_depth(self, *symbols: str, levels: int = 20, speed_ms: int = 100, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[PartialDepthEvent]:
        'The best 5, 10 or 20 levels, every 100, 250 or 500 ms.'
    def rpi_depth(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[DepthEvent]:
        'The levels that changed, every 500 ms, RPI orders included.'
    def subscribe(self, *names: str, backfill: bool = False, route: str | None = None, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[Any]:
        'Any streams by the exchange\'s names, such as ``"btcusdt@aggTrade"``.'
    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TickerEvent]:
        'Statistics over the last 24 hours.'
    def trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TradeEvent2]:
        'Every trade. Binance serves this stream but does not document it.'
    def trading_sessions(self, **options: Unpack[StreamOptions]) -> _BlockingMarketStream[TradingSessionEvent]:
        'The sessions of the markets that equity and commodity contracts follow.'

class _BlockingWalletHistory:
    def c2c_trades(self, *, start: Time | None = None, end: Time | None = None, trade_type: str | None = None) -> _BlockingHistoryIterator[C2cTrade]:
        'Yield peer-to-peer trades, kept for 180 days. Weight 1 for each 30 days.'
    def deposits(self, *, start: Time | None = None, end: Time | None = None, coin: str | None = None, status: int | None = None, include_source: bool | None = None) -> _BlockingHistoryIterator[Deposit]:
        'Yield deposits. Weight 1 for each 90 days.'
    def dividends(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None) -> _BlockingHistoryIterator[Dividend]:
        'Yield distributions, such as airdrops and rewards. Weight 10 for each 180 days.'
    def dust(self, *, start: Time | None = None, end: Time | None = None, account_type: str | None = None) -> _BlockingHistoryIterator[DustConversion]:
        'Yield conversions of small balances. The exchange has none from before December 2020.'
    def fiat_orders(self, *, transaction_type: int, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[FiatOrder]:
        'Yield fiat deposits (``transaction_type`` 0) or withdrawals (1).'
    def fiat_payments(self, *, transaction_type: int, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[FiatPayment]:
        'Yield purchases (``transaction_type`` 0) or sales (1) for fiat. Weight 1 a request.'
    def pay_transactions(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[PayTransaction]:
        'Yield Binance Pay transactions, kept for 540 days. Weight 3,000 for each 90 days.'
    def rebates(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Rebate]:
        'Yield spot rebates, of which the exchange has none from before 10 June 2020.'
    def transfers(self, *, type: str, start: Time | None = None, end: Time | None = None, from_symbol: str | None = None, to_symbol: str | None = None) -> _BlockingHistoryIterator[Transfer3]:
        'Yield transfers of one ``type``, such as ``"MAIN_UMFUTURE"``, kept for 180 days.'
    def withdrawals(self, *, start: Time | None = None, end: Time | None = None, coin: str | None = None, status: int | None = None) -> _BlockingHistoryIterator[Withdrawal]:
        'Yield withdrawals: one request for each 90 days, and ten requests a second at most.'

class _BlockingHistoryIterator(Generic[_RowT]):
    def __iter__(self) -> Self: ...
    def __next__(self) -> _RowT: ...
    def close(self) -> None:
        'Stop reading. No further request is sent.'
    def to_pandas(self, *, exact: bool = False) -> DataFrame:
        'Read the rows that are left into a pandas frame, with a column for each field.'
    def to_polars(self, *, exact: bool = False) -> DataFrame2:
        'Read the rows that are left into a polars frame, with a column for each field.'

class _BlockingFills:
    def __iter__(self) -> Self: ...
    def __next__(self) -> AccountFill: ...

class _BlockingMarketStream(Generic[_T]):
    dropped: int
    gaps: int
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> _T: ...
    def add(self, *symbols: str) -> None:
        'Read these too, and return once the exchange has confirmed them.'
    @property
    def age(self) -> float:
        'Seconds since the last proof that nothing is missing, or ``inf`` without one.'
    def close(self) -> None:
        "Unsubscribe, forget what is queued and end the reader's loop."
    @property
    def names(self) -> tuple[str, ...]:
        "The exchange's names of the streams that are being read."
    def remove(self, *symbols: str) -> None:
        'Stop reading these. Their messages that are already queued stay there.'

class _BlockingCmHistory:
    def algo_orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AlgoOrder]:
        'Yield conditional orders. They are kept, and cost, as ``orders`` do.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills on every symbol, or on ``symbols``, kept for 90 days."
    def force_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, auto_close_type: str | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield liquidations and auto-deleveraging, kept for 90 days.'
    def income(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, income_type: str | None = None) -> _BlockingHistoryIterator[Income]:
        'Yield profits, fees, funding and transfers.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade]:
        "Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield orders, kept for 90 days. Weight 5 for each 7 days or page; 20 on portfolio CM.'

class _BlockingLiveFuturesAccount3:
    def __enter__(self) -> Self: ...
    def __exit__(self, *exc_info: object) -> None: ...
    @property
    def age(self) -> float:
        "Seconds since the last proof that nothing is missing, such as a ping's answer."
    @property
    def balances(self) -> Mapping[str, LiveBalance]:
        'By asset.'
    def close(self) -> None:
        'Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``.'
    def fills(self) -> _BlockingFills:
        'Return the fills since the entry (or ``since``), each once, across disconnects.'
    def fills_of(self, order: Order, timeout: float | None = None) -> list[AccountFill]:
        'Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.'
    @property
    def gaps(self) -> int:
        'How many gaps there have been. Each is made up for.'
    @property
    def in_sync(self) -> bool: ...
    def income(self) -> Iterator[Income]:
        'Return the funding payments since the entry (or ``since``), each once, across gaps.'
    @property
    def open_orders(self) -> list[Order]: ...
    def position(self, symbol: str, position_side: str = 'BOTH') -> LivePosition | None:
        'Return one position, or ``None`` if it is flat.'
    @property
    def positions(self) -> list[LivePosition]:
        'The positions that are not flat. In hedge mode a symbol may have one on each side.'
    def wait_for(self, order: Order, timeout: float | None = None) -> Order:
        'Return the order once it is filled, cancelled, expired or rejected, whenever that was.'
    def wait_synced(self) -> None:
        'Return once the account can be read: at once, unless it is behind or being reconciled.'

class _BlockingMarginHistory2:
    def borrowings(self, *, asset: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[LoanRecord]:
        'Yield the loans of an asset. Weight 10 for each 30 days, so give a ``start``.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        'Yield the fills on every symbol, or on ``symbols``. Weight 5 a symbol.'
    def interest(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None) -> _BlockingHistoryIterator[InterestCharge]:
        'Yield the interest charged on loans. Weight 1 for each 30 days.'
    def liquidations(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Liquidation2]:
        'Yield forced liquidations. Weight 1 a request.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade2]:
        "Yield the account's trades. Weight 5 for each 1,000."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order2]:
        'Yield the orders placed in the range, as they stand now. Weight 100 for each 500.'
    def repayments(self, *, asset: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[LoanRecord]:
        'Yield the repayments of an asset. Weight 10 for each 30 days, so give a ``start``.'

class _BlockingProHistory:
    def liquidation_repayments(self, *, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[BankruptcyRepayment]:
        'Yield repayments of the debt of a bankruptcy. Weight 500 for each 360 days.'
    def negative_interest(self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None) -> _BlockingHistoryIterator[NegativeInterest]:
        'Yield interest on balances below zero. Weight 50 for each 30 days.'

class _BlockingUmHistory:
    def algo_orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[AlgoOrder]:
        'Yield conditional orders. They are kept, and cost, as ``orders`` do.'
    def fills(self, *, start: Time | None = None, end: Time | None = None, symbols: Iterable[str] | None = None) -> _BlockingHistoryIterator[AccountFill]:
        "Yield the account's fills on every symbol, or on ``symbols``, kept for 90 days."
    def force_orders(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, auto_close_type: str | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield liquidations and auto-deleveraging, kept for 90 days.'
    def income(self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None, income_type: str | None = None) -> _BlockingHistoryIterator[Income]:
        'Yield profits, fees, funding and transfers.'
    def my_trades(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[MyTrade]:
        "Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page."
    def orders(self, *, symbol: str, start: Time | None = None, end: Time | None = None) -> _BlockingHistoryIterator[Order]:
        'Yield orders, kept for 90 days. Weight 5 for each 7 days or page; 20 on portfolio CM.'
