"""Loads a folder of real published files into a new database, and checks accrued interest and model prices.

.venv/bin/python .ci/check_real_files.py FOLDER
"""

import atexit
import json
import os
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import django
from django.utils import translation

# The files that cannot be loaded, each with the words of its true reason.
REFUSED = {
    "XML_daily_error.xml": "the bank's error reply",
    "cbr_zcyc_yields_2003_2026.csv": "No table has this name or header",
}
KOPECK = Decimal("0.01")
# What a fund would add of its own. The corporate indices ended in 2023, so each bond takes an expert spread.
INFLATION, SPREAD = 4, 200
# As a share of the face. It catches a lost or doubled flow; the tests check the arithmetic.
PLAUSIBLE = (Decimal("0.4"), Decimal("1.2"))

Figure = tuple[str, str, date, Decimal]


def check_loading(folder: Path) -> list[str]:
    from core.importers import Source, load

    problems, outcomes = [], Counter[str]()
    for path in sorted(folder.glob("*/*")):
        faults = load(Source.of_paths([path]), None).faults
        outcomes["refused" if faults else "loaded"] += 1
        reason = REFUSED.get(path.name)
        if reason and not faults:
            problems.append(f"{path.name} should have been refused.")
        problems += [str(fault) for fault in faults if not (reason and reason in fault.message)]
    print(f"Files: {outcomes['loaded']} loaded, {outcomes['refused']} refused.")
    return problems


def exchange_figures(folder: Path) -> Iterator[Figure]:
    """History's figures as they were loaded, and the snapshot's, which are as of settlement and are not kept."""
    from market.models import Quote

    for code, day, accrued in Quote.objects.exclude(accrued=None).values_list("security__code", "date", "accrued"):
        yield "history", code, day, accrued
    block = json.loads((folder / "moex/bonds.json").read_bytes(), parse_float=Decimal)["securities"]
    for row in (dict(zip(block["columns"], cells, strict=True)) for cells in block["data"]):
        if row["BOARDID"] in ("TQOB", "TQCB"):
            yield "snapshot", row["SECID"], date.fromisoformat(row["SETTLEDATE"]), Decimal(row["ACCRUEDINT"])


def check_accrued(folder: Path) -> list[str]:
    from market.models import Security
    from market.selectors.inputs import bonds_of

    bonds = {bond.code: bond for bond in bonds_of(Security.objects.filter(cashflows__isnull=False)).values()}
    problems, counts = [], Counter[tuple[str, str]]()
    for origin, code, day, published in exchange_figures(folder):
        if bond := bonds.get(code):
            ours = bond.accrued(day)
            if ours == published:
                counts[origin, "equal"] += 1
            elif abs(ours - published) == KOPECK and from_the_rate(bond, day) == published:
                counts[origin, "rounding"] += 1
            else:
                problems.append(f"{code} on {day}: accrued interest is {ours}, but {published} in the {origin}.")
    for origin in ("history", "snapshot"):
        equal, rounding = counts[origin, "equal"], counts[origin, "rounding"]
        print(f"Accrued interest, {origin}: {equal} equal, {rounding} a kopeck off as worked out from the rate.")
        if not equal:
            problems.append(f"No figure of the {origin} agrees.")
    return problems


def from_the_rate(bond: Any, day: date) -> Decimal | None:
    """Calculate accrued interest from the coupon rate, as some issues do.

    Our rule takes a part of the coupon, which is already rounded.
    """
    period = bond.period(day)
    return bond.interest(bond.face(day), period.rate, period.start, day) if period and period.rate else None


def load_funds_inputs(codes: list[str], day: date) -> list[str]:
    from core.importers import Source, load
    from market.models import Security

    bonds = Security.objects.filter(code__in=codes).values_list("code", "type", "issuer__code")
    tables = {
        "entities": ["code,name,kind", "ISSUER,Issuer,company"],
        "securities": [
            "code,name,issuer,type",
            *(f"{code},{code},{issuer or 'ISSUER'},{kind or 'corporate_bond'}" for code, kind, issuer in bonds),
        ],
        "expert_inputs": [
            "security,indicator,date,input,value",
            f",CPI,{day},forecast,{INFLATION}",
            *(f"{code},,{day},spread,{SPREAD}" for code, kind, _issuer in bonds if kind != "federal_bond"),
        ],
    }
    sources = [Source.of_bytes(f"{name}.csv", "\n".join(lines).encode()) for name, lines in tables.items()]
    return [str(fault) for fault in load(sources, None).faults]


def check_model_prices(folder: Path) -> list[str]:
    """Check model prices on the day of the latest curve, with the model as the ladder's only rung."""
    from market.models import CurveDay, Security
    from valuation.engine.fair_value.market_day import Day
    from valuation.engine.rules import Rung
    from valuation.presentation.messages import note_text
    from valuation.selectors.fair_value.pricing import Pricing

    codes = [path.stem.removeprefix("bondization_") for path in folder.glob("moex/bondization_*.json")]
    day = CurveDay.objects.latest("date").date
    problems = load_funds_inputs(codes, day)
    pricing = Pricing(day)
    pricing.day = Day(pricing.day.market, replace(pricing.day.rules, ladder=(Rung.MODEL,)))
    priced = pricing.value(Security.objects.filter(code__in=codes).select_related("issuer"))
    if not codes or len(priced) != len(codes):
        problems.append("Not every schedule has its security.")
    for each in priced:
        code, result = each.security.code, each.result
        if result.stop:
            problems.append(f"{code} has no model price: {note_text(result.stop)}")
        elif result.value and each.facts and each.facts.bond:
            face = each.facts.bond.face(day)
            print(f"Model price of {code} on {day}: {result.value} ({result.type}) on a face of {face}.")
            if not PLAUSIBLE[0] < result.value / face < PLAUSIBLE[1]:
                problems.append(f"The model price of {code} is too far from its face.")
    return problems


def main(folder: Path) -> None:
    home = tempfile.mkdtemp()
    # Under root, the database runs as another account, which must be able to pass through.
    Path(home).chmod(0o711)
    # Registered first, so that it runs after the database has stopped.
    atexit.register(shutil.rmtree, home)
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(FAIRFLOAT_HOME=f"{home}/home", DJANGO_SETTINGS_MODULE="config.settings")
    sys.path.insert(0, str(Path(__file__).parent.parent))
    django.setup()
    with translation.override("en"):
        problems = check_loading(folder) + check_accrued(folder) + check_model_prices(folder)
    sys.exit("\n".join(problems) or 0)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
