"""A whole fictional market on 20 June 2025, answering every feed as the exchange and the bank would."""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta

from market.engine.calendar import Calendar, days_between
from tests.market.feed_server import description, iss, key_rate, rates, ratings, ruonia

TODAY = "2025-06-20"
ISSUERS = {1: ("Минфин", "7700000016"), 2: ("ПАО «Верфь»", "7700000023"), 3: ("ООО «Мельница»", "7700000030")}
YIELDS = {"IMOEX": None, "RUCBTRAAANS": 11.52, "RUCBTRAANS": 12.52, "RUCBTRANS": 13.52, "RUCBTRBBBNS": 15.52}
CURVE = "tradedate tradetime B1 B2 B3 T1 G1 G2 G3 G4 G5 G6 G7 G8 G9"  # flat at 10.52 percent


@dataclass(frozen=True)
class Paper:
    """A bond has `coupons`, each a start, an end and a value. A paper with no price never trades."""

    code: str
    isin: str
    kind: str
    board: str
    issuer: int
    price: float | None = None
    coupons: tuple = ()
    currency: str = "SUR"
    facts: dict = field(default_factory=dict)
    till: str = TODAY

    @property
    def market(self):
        return "bonds" if self.coupons else "shares"


TWO_YEARS = (("2025-03-03", "2026-03-03", 100), ("2026-03-03", "2027-03-03", 100))
FLOATING = (("2025-03-03", "2026-03-03", 230), ("2026-03-03", "2027-03-03", None))
KEY_RATE = {"COUPON_BENCHMARK": "RREFKEYR", "COUPON_BENCHMARK_SPREAD": "1.5"}
PAPERS = (
    Paper("YARD", "RU000A0ZZZA5", "common_share", "TQBR", 2, 250.5),
    Paper("SU26999RMFS0", "RU000A0ZZZB3", "ofz_bond", "TQOB", 1, 98.5, TWO_YEARS),
    Paper("YARD01", "RU000A0ZZZC1", "exchange_bond", "TQCB", 2, None, TWO_YEARS),
    Paper("YARD02", "RU000A0ZZZD9", "exchange_bond", "TQCB", 2, None, FLOATING, facts=KEY_RATE),
    Paper("YARD03", "RU000A0ZZZE7", "exchange_bond", "TQCB", 2, 97, TWO_YEARS, "USD"),
    Paper(
        "MILL01", "RU000A0ZZZF4", "exchange_bond", "TQCB", 3, 99, (("2024-05-14", "2025-05-14", 90),), till="2025-05-13"
    ),
    Paper("MILL", "RU000A0ZZZG2", "common_share", "TQBR", 3, 12, till="2025-05-13"),
)
LISTED = [paper for paper in PAPERS if paper.till == TODAY]
BY_CODE = {paper.code: paper for paper in PAPERS}


def answer(path, query):
    for pattern, reply in ROUTES.items():
        if match := re.fullmatch(pattern, path.removeprefix("/iss/").removesuffix(".json")):
            return reply(query, *match.groups())
    return 404


def _trades_on(day):
    return day <= TODAY and Calendar().is_trading(date.fromisoformat(day))


def _list(query):
    found = (
        [p for p in PAPERS if p.isin == query["q"]]
        if "q" in query
        else [p for p in LISTED if p.market == query["market"]]
    )
    rows = ([p.code, p.code, p.isin, *ISSUERS[p.issuer], p.kind] for p in found)
    return iss(securities=["secid name isin emitent_title emitent_inn type", *rows])


def _snapshot(query, market):
    papers = [paper for paper in LISTED if paper.market == market]
    sides = [(p, [p.price - 0.5, p.price + 0.5] if p.price else [None, None]) for p in papers]
    return iss(
        securities=[
            "SECID BOARDID ISIN FACEUNIT ISSUESIZE LISTLEVEL",
            *([p.code, p.board, p.isin, p.currency, 5000, 1] for p in papers),
        ],
        marketdata=[
            "SECID BOARDID BID OFFER TRADINGSTATUS UPDATETIME SYSTIME",
            *([p.code, p.board, *prices, "T", "18:35:00", f"{TODAY} 18:50:00"] for p, prices in sides),
        ],
    )


def _history(query, market):
    day = query["date"]
    if market == "index":
        columns = "BOARDID SECID TRADEDATE CLOSE YIELD DURATION"
        rows = [["RTSI", code, day, 100, value, 730] for code, value in YIELDS.items()]
    else:
        columns = "BOARDID SECID TRADEDATE FACEUNIT MARKETPRICE2 LEGALCLOSEPRICE NUMTRADES VALUE"
        rows = [
            [p.board, p.code, day, p.currency, p.price, p.price, *([20, 900_000] if p.price else [0, 0])]
            for p in PAPERS
            if p.market == market and day <= p.till
        ]
    rows = rows if _trades_on(day) else []
    return iss(history=[columns, *rows], history_cursor=["INDEX TOTAL PAGESIZE", [0, len(rows), 100]])


def _curve(query):
    rows = [[query["date"], "18:40:00", 1000, 0, 0, 1, *[0] * 9]] if _trades_on(query["date"]) else []
    return iss(params=[CURVE, *rows])


def _description(query, code):
    paper = BY_CODE[code]
    facts = {"ISIN": paper.isin, "TYPE": paper.kind, "FACEUNIT": paper.currency, "EMITTER_ID": str(paper.issuer)}
    if paper.coupons:
        facts |= {"INITIALFACEVALUE": "1000", "MATDATE": paper.coupons[-1][1]}
    listed = "2024-05-14", paper.till, int(paper in LISTED)
    return description(code, listed, ISSUESIZE="5000", LISTLEVEL="1", **facts, **paper.facts)


def _schedule(query, code):
    paper = BY_CODE[code]
    columns, bond = "secid isin initialfacevalue facevalue faceunit", [code, paper.isin, 1000, 1000, paper.currency]
    return iss(
        coupons=[f"{columns} startdate coupondate value", *([*bond, *coupon] for coupon in paper.coupons)],
        amortizations=[f"{columns} amortdate value", [*bond, paper.coupons[-1][1], 1000]],
        offers=[f"{columns} offerdate offertype"],
    )


def _money_rates(query):
    days = days_between(*(date.fromisoformat(query[name][:10]) for name in ("fromDate", "ToDate")))
    if "KeyRate" in query["action"]:
        return key_rate({day: "20.00" for day in days if _trades_on(str(day))})
    return ruonia({day: "19.8" for day in days if _trades_on(str(day)) and _trades_on(str(day + timedelta(days=1)))})


ROUTES = {
    "engines/stock/calendar": lambda query: iss(calendar=["date is_work_day reason", ["2025-06-12", 0, "H"]]),
    "statistics/engines/stock/splits": lambda query: iss(splits=["tradedate secid before after"]),
    "securities": _list,
    r"engines/stock/markets/(\w+)/securities": _snapshot,
    r"history/engines/stock/markets/(\w+)/securities": _history,
    "engines/stock/zcyc": _curve,
    r"securities/(\w+)": _description,
    r"securities/(\w+)/bondization": _schedule,
    r"securities/(\w+)/dividends": lambda query, code: iss(
        dividends=["secid registryclosedate value currencyid", [code, "2025-05-12", 7.5, "RUB"]]
    ),
    "cci/rating/companies/ecbd_2": lambda query: ratings("companies", ["НКР", 29, "2025-02-03", "AA.ru"]),
    "cci/rating/companies/ecbd_3": lambda query: ratings("companies"),
    "cci/rating/securities/isin_RU000A0ZZZD9": lambda query: ratings("securities", ["АКРА", 1, "2025-03-03", "A(RU)"]),
    r"cci/rating/securities/isin_\w+": lambda query: ratings("securities"),
    "/scripts/XML_daily.asp": lambda query: rates(query["date_req"].replace("/", "."), "78,5"),
    "/DailyInfoWebServ/DailyInfo.asmx": _money_rates,
}
