"""The table of bond schedules."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from core.importers import Choice, Date, ModelTable, Number, Percent, Row, Run, YesNo
from market.importers import synonyms
from market.importers.columns import security_column, security_currency
from market.importers.schedule_replacement import ORIGIN, replace_schedules
from market.models import CashFlow, labels


class CashFlows(ModelTable):
    """Bonds' coupons, repayments and offers, from people's tables and from the exchange's feed."""

    name = "cashflows"
    title = _("Bond schedules")
    aliases = ("Графики выплат", "График выплат", "Купоны", "Денежные потоки", "cash flows")
    model = CashFlow
    key = ("security", "date", "offer")
    one_of = ("start", "rate", "coupon", "principal", "paid", "offer", "announced", "record_date")
    after = ("securities", "aliases")
    columns = (
        security_column(),
        Date("date", "Дата", "Дата выплаты", "Дата платежа", required=True),
        Date("start", "Начало периода", "Начало", "Дата начала", "Начало купонного периода"),
        Number("rate", "Ставка", "Ставка, %", "Ставка купона", "Ставка купона, %", "rate, %", percent=Percent.POINTS),
        Number("coupon", "Купон", "Размер купона", "Сумма купона", unit=security_currency),
        Number("principal", "Погашение", "Погашение номинала", "Амортизация", "Основной долг", unit=security_currency),
        Date("record_date", "Дата фиксации", "Дата фиксации списка", "Дата фиксации реестра", "record date"),
        Date("paid", "Выплачено", "Дата фактической выплаты", "Оплачено"),
        Date("announced", "Дата объявления ставки"),
        Choice("offer", "Оферта", "Тип оферты", labels=labels.OFFER_KINDS, synonyms=synonyms.OFFER_KINDS),
        YesNo("whole_issue", "На весь выпуск"),
        YesNo("cancelled", "Оферта отменена"),
    )

    def save(self, rows: Iterator[Row], run: Run) -> None:
        """Save people's rows, and then the exchange's, which give way to them."""
        from_feed: list[Row] = []

        def entered() -> Iterator[Row]:
            for row in rows:
                if row[ORIGIN]:
                    from_feed.append(row)
                else:
                    yield row

        super().save(entered(), run)
        super().save(replace_schedules(from_feed), run)
