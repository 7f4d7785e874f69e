"""A small market for tests of stored values: a liquid share, a bond with a model price, and a share with no price."""

from datetime import date

from market.engine.calendar import Calendar
from tests.files import load_texts

DAY, NEXT = date(2024, 3, 14), date(2024, 3, 15)
QUOTES = "date,security,market_price2,last_bid,last_offer,trades,turnover\n"
YIELDS = {"RUGBITR3Y": 10, "RUCBITRBBB3Y": 11, "RUCBITRBB3Y": 12, "RUCBITRB3Y": 14}


def load(**texts):
    assert load_texts(**texts).saved


def quote(day, price, security="YARD", trades=50):
    load(quotes=f"{QUOTES}{day},{security},{price},{price},{price},{trades},{trades * 100_000}\n")


def curve(level):
    load(curve=f"date,b1,b2,b3,t1,g1,g2,g3,g4,g5,g6,g7,g8,g9\n{DAY},{level},0,0,1,0,0,0,0,0,0,0,0,0\n")


def load_market():
    days = Calendar().last_trading_days(NEXT, 35)
    load(
        entities="code,name,kind\nYARD,Верфь,company\n",
        securities="""
            code,name,issuer,type,face
            YARD,Верфь,YARD,ordinary,
            YARDP,Верфь-п,YARD,preferred,
            BOND,Верфь-01,YARD,corporate_bond,1000
        """,
        cashflows="""
            security,date,start,coupon,principal
            BOND,2025-01-10,2024-01-10,100,0
            BOND,2026-01-10,2025-01-10,100,1000
        """,
        ratings="entity,agency,from,rating\nYARD,acra,2020-01-01,A(RU)\n",
        quotes=QUOTES + "".join(f"{day},YARD,100,99,101,50,5000000\n" for day in days[:-1]),
        indicators="date,code,value\n" + "".join(f"{day},{code},{y}\n" for day in days for code, y in YIELDS.items()),
    )
    curve(1000)


def by_code(valuations):
    return {each.security.code: each for each in valuations.values()}
