from market import models

FLAT_CURVE = {"b1": 1000, "b2": 0, "b3": 0, "t1": 1, **{f"g{hump}": 0 for hump in range(1, 10)}}


def one_of_each(security, day):
    models.Alias.objects.create(security=security, code=f"OLD{day.day}")
    models.OtherName.objects.create(entity=security.issuer, name=f"Former {day.day}")
    models.CashFlow.objects.create(security=security, date=day, coupon=10)
    models.IndexedFace.objects.create(security=security, date=day, face=1000)
    models.Rating.objects.create(entity=security.issuer, agency="acra", valid_from=day, rating="AA(RU)")
    models.RatingFloor.objects.create(agency="acra", valid_from=day, rating="A-(RU)")
    models.Quote.objects.create(security=security, date=day, close=100)
    models.VendorPrice.objects.create(security=security, date=day, source="NSD", price=100)
    models.Indicator.objects.create(code="IMOEX", date=day, value=3000)
    models.FxRate.objects.create(currency="USD", date=day, per=1, rate=90)
    models.CurveDay.objects.create(date=day, **FLAT_CURVE)
    models.Fetched.objects.create(feed="curve", date=day, status="empty")
