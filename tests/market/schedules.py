"""The exchange's schedule of BOND, whose face is 1000."""

from itertools import pairwise

from tests.market.replies import compact

YEARS = ("2021-09-15", "2022-09-15", "2023-09-15", "2024-09-15")


def schedule(days=YEARS, repaid=None, offers=(), rates=None, page=None, write=compact):
    """`days` bound the periods, and `rates` has "rate|amount" for each. `page` is a slice of the coupons."""
    rates = rates or ["10|100"] * (len(days) - 1)
    coupons = [f"BOND|{end}|{start}|{rate}" for (start, end), rate in zip(pairwise(days), rates, strict=True)]
    repaid = {days[-1]: 1000} if repaid is None else repaid
    blocks = {
        "amortizations": ["secid|amortdate|initialfacevalue|value", *(f"BOND|{d}|1000|{v}" for d, v in repaid.items())],
        "coupons": ["secid|coupondate|startdate|valueprc|value", *coupons[page or slice(None)]],
        "offers": ["secid|offerdate|offertype", *(f"BOND|{day}|Оферта" for day in offers)],
    }
    blocks = {
        name: [f"{top}|primary_boardid", *(f"{row}|TQCB" for row in rows)] for name, (top, *rows) in blocks.items()
    }
    if page:
        blocks["coupons.cursor"] = ["INDEX|TOTAL|PAGESIZE", f"{page.start}|{len(coupons)}|{page.stop - page.start}"]
    return write(**{name: "\n".join(lines) for name, lines in blocks.items()})
