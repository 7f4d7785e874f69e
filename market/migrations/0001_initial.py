import core.fields
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import market.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Entity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=64, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("person", "Person"),
                            ("company", "Company"),
                            ("state", "State"),
                            ("state_company", "State company"),
                            ("central_bank", "Central bank"),
                            ("international_org", "International organisation"),
                            ("bank", "Bank"),
                            ("insurer", "Insurer"),
                            ("investment_fund", "Investment fund"),
                            ("pension_fund", "Pension fund"),
                            ("hedge_fund", "Hedge fund"),
                            ("sovereign_fund", "Sovereign fund"),
                            ("private_equity_fund", "Private equity fund"),
                            ("nominee", "Nominee holder"),
                            ("receipt_custodian", "Custodian of receipts"),
                            ("dispersed", "Many small holders"),
                        ],
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                (
                    "kind_confirmed",
                    models.BooleanField(
                        default=True,
                        help_text="Off while the kind is only a suggestion from a register.",
                        verbose_name="kind confirmed",
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        default="RU",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{2}\\Z", "A country is two capital letters, such as RU."
                            )
                        ],
                        verbose_name="country",
                    ),
                ),
                (
                    "inn",
                    models.CharField(
                        blank=True, max_length=12, validators=[market.validators.validate_inn], verbose_name="INN"
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "issuer or shareholder",
                "verbose_name_plural": "issuers and shareholders",
                "ordering": ["name", "code"],
            },
        ),
        migrations.CreateModel(
            name="Fetched",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "feed",
                    models.CharField(
                        choices=[
                            ("securities", "Lists of securities"),
                            ("snapshots", "Today's issue sizes, listing levels, bids and offers"),
                            ("shares", "Share trading results"),
                            ("bonds", "Bond trading results"),
                            ("indices", "Exchange index values"),
                            ("curve", "G-curve parameters"),
                            ("splits", "Splits and consolidations"),
                            ("schedules", "Schedules of known bonds"),
                            ("rates", "Bank of Russia exchange rates"),
                        ],
                        max_length=20,
                        verbose_name="data",
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("subject", models.CharField(blank=True, max_length=64, verbose_name="security")),
                (
                    "status",
                    models.CharField(
                        choices=[("loaded", "Loaded"), ("empty", "Nothing published"), ("failed", "Failed")],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "final",
                    models.BooleanField(
                        default=False, help_text="What is final is not asked for again.", verbose_name="final"
                    ),
                ),
                ("added", models.PositiveIntegerField(default=0, verbose_name="rows added")),
                ("changed", models.PositiveIntegerField(default=0, verbose_name="rows changed")),
                ("message", models.TextField(blank=True, verbose_name="remarks")),
                ("fetched_at", models.DateTimeField(auto_now=True, verbose_name="time")),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="started by",
                    ),
                ),
            ],
            options={
                "verbose_name": "fetch",
                "verbose_name_plural": "fetches",
            },
        ),
        migrations.CreateModel(
            name="FxRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                (
                    "currency",
                    models.CharField(
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="currency",
                    ),
                ),
                ("per", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="units")),
                ("rate", core.fields.ExactField(decimal_places=20, max_digits=38, verbose_name="exchange rate")),
                (
                    "against",
                    models.CharField(
                        default="RUB",
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="quoted in",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "exchange rate",
                "verbose_name_plural": "exchange rates",
            },
        ),
        migrations.CreateModel(
            name="HistoricalCalendarDay",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "venue",
                    models.CharField(
                        default="MOEX",
                        help_text="For a foreign venue, only trading days count.",
                        max_length=20,
                        verbose_name="venue",
                    ),
                ),
                ("working", models.BooleanField(blank=True, null=True, verbose_name="working day")),
                ("trading", models.BooleanField(blank=True, null=True, verbose_name="trading day")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical calendar day",
                "verbose_name_plural": "historical calendar",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEntity",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("code", models.CharField(db_index=True, max_length=64, verbose_name="code")),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("person", "Person"),
                            ("company", "Company"),
                            ("state", "State"),
                            ("state_company", "State company"),
                            ("central_bank", "Central bank"),
                            ("international_org", "International organisation"),
                            ("bank", "Bank"),
                            ("insurer", "Insurer"),
                            ("investment_fund", "Investment fund"),
                            ("pension_fund", "Pension fund"),
                            ("hedge_fund", "Hedge fund"),
                            ("sovereign_fund", "Sovereign fund"),
                            ("private_equity_fund", "Private equity fund"),
                            ("nominee", "Nominee holder"),
                            ("receipt_custodian", "Custodian of receipts"),
                            ("dispersed", "Many small holders"),
                        ],
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                (
                    "kind_confirmed",
                    models.BooleanField(
                        default=True,
                        help_text="Off while the kind is only a suggestion from a register.",
                        verbose_name="kind confirmed",
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        default="RU",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{2}\\Z", "A country is two capital letters, such as RU."
                            )
                        ],
                        verbose_name="country",
                    ),
                ),
                (
                    "inn",
                    models.CharField(
                        blank=True, max_length=12, validators=[market.validators.validate_inn], verbose_name="INN"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical issuer or shareholder",
                "verbose_name_plural": "historical issuers and shareholders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOtherName",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="issuer or shareholder",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical other name",
                "verbose_name_plural": "historical other names in registers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRatingFloor",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "agency",
                    models.CharField(
                        choices=[
                            ("acra", "ACRA"),
                            ("expert_ra", "Expert RA"),
                            ("moodys", "Moody's"),
                            ("sp", "S&P"),
                            ("fitch", "Fitch"),
                        ],
                        max_length=10,
                        verbose_name="agency",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("rating", models.CharField(max_length=20, verbose_name="rating")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rating floor",
                "verbose_name_plural": "historical rating floors",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRelation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("chief_executive", "is chief executive of"),
                            ("executive_board", "is on the executive board of"),
                            ("top_manager", "is a top manager of"),
                            ("director", "is a director of"),
                            ("spouse", "is the spouse of"),
                            ("parent", "is a parent of"),
                            ("child", "is a child of"),
                            ("sibling", "is a sibling of"),
                            ("close_relative", "is a close relative of"),
                            ("affiliate", "is an affiliate of"),
                            ("strategic_holder", "is a strategic holder of"),
                            ("controls", "controls"),
                            ("influences", "influences"),
                        ],
                        max_length=30,
                        verbose_name="relation",
                    ),
                ),
                ("valid_from", models.DateField(blank=True, null=True, verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "object",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="to whom",
                    ),
                ),
                (
                    "subject",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="who",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical relation",
                "verbose_name_plural": "historical relations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Indicator",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "code",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("value", core.fields.ExactField(decimal_places=20, max_digits=38, verbose_name="value")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "indicator",
                "verbose_name_plural": "indicators",
            },
        ),
        migrations.CreateModel(
            name="OtherName",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="other_names",
                        to="market.entity",
                        verbose_name="issuer or shareholder",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "other name",
                "verbose_name_plural": "other names in registers",
            },
        ),
        migrations.CreateModel(
            name="RatingFloor",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "agency",
                    models.CharField(
                        choices=[
                            ("acra", "ACRA"),
                            ("expert_ra", "Expert RA"),
                            ("moodys", "Moody's"),
                            ("sp", "S&P"),
                            ("fitch", "Fitch"),
                        ],
                        max_length=10,
                        verbose_name="agency",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("rating", models.CharField(max_length=20, verbose_name="rating")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "rating floor",
                "verbose_name_plural": "rating floors",
            },
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("chief_executive", "is chief executive of"),
                            ("executive_board", "is on the executive board of"),
                            ("top_manager", "is a top manager of"),
                            ("director", "is a director of"),
                            ("spouse", "is the spouse of"),
                            ("parent", "is a parent of"),
                            ("child", "is a child of"),
                            ("sibling", "is a sibling of"),
                            ("close_relative", "is a close relative of"),
                            ("affiliate", "is an affiliate of"),
                            ("strategic_holder", "is a strategic holder of"),
                            ("controls", "controls"),
                            ("influences", "influences"),
                        ],
                        max_length=30,
                        verbose_name="relation",
                    ),
                ),
                ("valid_from", models.DateField(blank=True, null=True, verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "object",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="inverse_relations",
                        to="market.entity",
                        verbose_name="to whom",
                    ),
                ),
                (
                    "subject",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations",
                        to="market.entity",
                        verbose_name="who",
                    ),
                ),
            ],
            options={
                "verbose_name": "relation",
                "verbose_name_plural": "relations",
            },
        ),
        migrations.CreateModel(
            name="Security",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=64,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("ordinary", "Ordinary share"),
                            ("preferred", "Preferred share"),
                            ("receipt", "Depositary receipt"),
                            ("fund_unit", "Fund unit"),
                            ("federal_bond", "Federal bond"),
                            ("regional_bond", "Regional bond"),
                            ("municipal_bond", "Municipal bond"),
                            ("corporate_bond", "Corporate bond"),
                            ("deposit_certificate", "Deposit certificate"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "currency",
                    models.CharField(
                        default="RUB",
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="currency",
                    ),
                ),
                (
                    "isin",
                    models.CharField(
                        blank=True, max_length=12, validators=[market.validators.validate_isin], verbose_name="ISIN"
                    ),
                ),
                (
                    "face",
                    core.fields.ExactField(
                        blank=True, decimal_places=20, max_digits=38, null=True, verbose_name="face value"
                    ),
                ),
                (
                    "shares_per_receipt",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="shares per receipt"
                    ),
                ),
                ("subordinated", models.BooleanField(default=False, verbose_name="subordinated")),
                (
                    "external",
                    models.BooleanField(
                        default=False,
                        help_text="It is valued on foreign markets even if it is in roubles. A bond in another currency always is.",
                        verbose_name="Russia's external bond",
                    ),
                ),
                (
                    "coupon_index",
                    models.CharField(
                        blank=True,
                        help_text="For a floater: the code of the indicator.",
                        max_length=64,
                        verbose_name="coupon index",
                    ),
                ),
                (
                    "coupon_multiplier",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="The rate is the index times this, plus the margin. Blank: 1.",
                        max_digits=28,
                        null=True,
                        verbose_name="multiplier of the coupon index",
                    ),
                ),
                (
                    "coupon_margin",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="coupon margin, percent"
                    ),
                ),
                (
                    "coupon_floor",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="lowest coupon rate, percent",
                    ),
                ),
                (
                    "coupon_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="highest coupon rate, percent",
                    ),
                ),
                ("index_linked", models.BooleanField(default=False, verbose_name="face is indexed to inflation")),
                (
                    "day_count",
                    models.CharField(
                        choices=[("actual", "Actual days"), ("30/360", "30/360")],
                        default="actual",
                        max_length=10,
                        verbose_name="day count",
                    ),
                ),
                (
                    "guarantor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="guaranteed",
                        to="market.entity",
                        verbose_name="guarantor",
                    ),
                ),
                (
                    "issuer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="securities",
                        to="market.entity",
                        verbose_name="issuer",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "represents",
                    models.ForeignKey(
                        blank=True,
                        help_text="For a depositary receipt.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="receipts",
                        to="market.security",
                        verbose_name="represented shares",
                    ),
                ),
            ],
            options={
                "verbose_name": "security",
                "verbose_name_plural": "securities",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="ReplacedValue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "series",
                    models.CharField(
                        choices=[
                            ("quote", "Quotes"),
                            ("indicator", "Indicators"),
                            ("curveday", "Yield curves"),
                            ("fxrate", "Exchange rates"),
                            ("vendorprice", "Vendor prices"),
                            ("indexedface", "Indexed face values"),
                        ],
                        max_length=20,
                        verbose_name="table",
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("before", models.JSONField(verbose_name="old values")),
                ("after", models.JSONField(blank=True, null=True, verbose_name="new values")),
                ("replaced_at", models.DateTimeField(db_index=True, verbose_name="replaced at")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "replaced_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="replaced by",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_values",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "replaced value",
                "verbose_name_plural": "replaced values",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "agency",
                    models.CharField(
                        choices=[
                            ("acra", "ACRA"),
                            ("expert_ra", "Expert RA"),
                            ("moodys", "Moody's"),
                            ("sp", "S&P"),
                            ("fitch", "Fitch"),
                        ],
                        max_length=10,
                        verbose_name="agency",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("rating", models.CharField(max_length=20, verbose_name="rating")),
                (
                    "debt",
                    models.CharField(
                        choices=[
                            ("any", "Debt in any currency"),
                            ("rouble", "Rouble debt"),
                            ("foreign", "Foreign-currency debt"),
                        ],
                        default="any",
                        max_length=10,
                        verbose_name="applies to",
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratings",
                        to="market.entity",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratings",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "rating",
                "verbose_name_plural": "ratings",
            },
        ),
        migrations.CreateModel(
            name="Quote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                ("venue", models.CharField(default="MOEX", max_length=20, verbose_name="venue")),
                (
                    "market_price2",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="market price (2)"
                    ),
                ),
                (
                    "close",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="closing price"
                    ),
                ),
                (
                    "last_bid",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="last bid"
                    ),
                ),
                (
                    "last_offer",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="last offer"
                    ),
                ),
                ("trades", models.PositiveIntegerField(blank=True, null=True, verbose_name="trades")),
                (
                    "turnover",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="turnover"
                    ),
                ),
                (
                    "negotiated_turnover",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="It counts in selecting an index's base, and never makes a market active.",
                        max_digits=28,
                        null=True,
                        verbose_name="negotiated turnover",
                    ),
                ),
                (
                    "volume",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="volume"
                    ),
                ),
                (
                    "accrued",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="accrued interest"
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="quotes",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "quote",
                "verbose_name_plural": "quotes",
            },
        ),
        migrations.CreateModel(
            name="Listing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="from")),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("1", "Level 1"),
                            ("2", "Level 2"),
                            ("3", "Level 3"),
                            ("applicant", "Applicant"),
                            ("none", "Not admitted"),
                        ],
                        max_length=10,
                        verbose_name="level",
                    ),
                ),
                (
                    "decided_on",
                    models.DateField(
                        blank=True,
                        help_text="When the exchange decided on this level.",
                        null=True,
                        verbose_name="listing decision",
                    ),
                ),
                (
                    "applying_for",
                    models.CharField(
                        blank=True,
                        choices=[("1", "Level 1"), ("2", "Level 2")],
                        help_text="The quotation list that the issuer has applied for.",
                        max_length=10,
                        verbose_name="applying for",
                    ),
                ),
                (
                    "placement_pending",
                    models.BooleanField(
                        default=False,
                        help_text="Admitted without the free-float requirement, and its placement or planned sale is not finished.",
                        verbose_name="placement not finished",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="listings",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "listing",
                "verbose_name_plural": "listings",
            },
        ),
        migrations.CreateModel(
            name="IndexedFace",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("face", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="face value")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="indexed_faces",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "indexed face value",
                "verbose_name_plural": "indexed face values",
            },
        ),
        migrations.CreateModel(
            name="HistoricalShareCount",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="from")),
                ("issued", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="issued")),
                (
                    "treasury",
                    core.fields.ExactField(
                        decimal_places=10, default=0, max_digits=28, verbose_name="of which held by the issuer"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical share count",
                "verbose_name_plural": "historical share counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSecurity",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("ordinary", "Ordinary share"),
                            ("preferred", "Preferred share"),
                            ("receipt", "Depositary receipt"),
                            ("fund_unit", "Fund unit"),
                            ("federal_bond", "Federal bond"),
                            ("regional_bond", "Regional bond"),
                            ("municipal_bond", "Municipal bond"),
                            ("corporate_bond", "Corporate bond"),
                            ("deposit_certificate", "Deposit certificate"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "currency",
                    models.CharField(
                        default="RUB",
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="currency",
                    ),
                ),
                (
                    "isin",
                    models.CharField(
                        blank=True, max_length=12, validators=[market.validators.validate_isin], verbose_name="ISIN"
                    ),
                ),
                (
                    "face",
                    core.fields.ExactField(
                        blank=True, decimal_places=20, max_digits=38, null=True, verbose_name="face value"
                    ),
                ),
                (
                    "shares_per_receipt",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="shares per receipt"
                    ),
                ),
                ("subordinated", models.BooleanField(default=False, verbose_name="subordinated")),
                (
                    "external",
                    models.BooleanField(
                        default=False,
                        help_text="It is valued on foreign markets even if it is in roubles. A bond in another currency always is.",
                        verbose_name="Russia's external bond",
                    ),
                ),
                (
                    "coupon_index",
                    models.CharField(
                        blank=True,
                        help_text="For a floater: the code of the indicator.",
                        max_length=64,
                        verbose_name="coupon index",
                    ),
                ),
                (
                    "coupon_multiplier",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="The rate is the index times this, plus the margin. Blank: 1.",
                        max_digits=28,
                        null=True,
                        verbose_name="multiplier of the coupon index",
                    ),
                ),
                (
                    "coupon_margin",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="coupon margin, percent"
                    ),
                ),
                (
                    "coupon_floor",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="lowest coupon rate, percent",
                    ),
                ),
                (
                    "coupon_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="highest coupon rate, percent",
                    ),
                ),
                ("index_linked", models.BooleanField(default=False, verbose_name="face is indexed to inflation")),
                (
                    "day_count",
                    models.CharField(
                        choices=[("actual", "Actual days"), ("30/360", "30/360")],
                        default="actual",
                        max_length=10,
                        verbose_name="day count",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "guarantor",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="guarantor",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "issuer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="issuer",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "represents",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="For a depositary receipt.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="represented shares",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical security",
                "verbose_name_plural": "historical securities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRating",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "agency",
                    models.CharField(
                        choices=[
                            ("acra", "ACRA"),
                            ("expert_ra", "Expert RA"),
                            ("moodys", "Moody's"),
                            ("sp", "S&P"),
                            ("fitch", "Fitch"),
                        ],
                        max_length=10,
                        verbose_name="agency",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("rating", models.CharField(max_length=20, verbose_name="rating")),
                (
                    "debt",
                    models.CharField(
                        choices=[
                            ("any", "Debt in any currency"),
                            ("rouble", "Rouble debt"),
                            ("foreign", "Foreign-currency debt"),
                        ],
                        default="any",
                        max_length=10,
                        verbose_name="applies to",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rating",
                "verbose_name_plural": "historical ratings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalListing",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="from")),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("1", "Level 1"),
                            ("2", "Level 2"),
                            ("3", "Level 3"),
                            ("applicant", "Applicant"),
                            ("none", "Not admitted"),
                        ],
                        max_length=10,
                        verbose_name="level",
                    ),
                ),
                (
                    "decided_on",
                    models.DateField(
                        blank=True,
                        help_text="When the exchange decided on this level.",
                        null=True,
                        verbose_name="listing decision",
                    ),
                ),
                (
                    "applying_for",
                    models.CharField(
                        blank=True,
                        choices=[("1", "Level 1"), ("2", "Level 2")],
                        help_text="The quotation list that the issuer has applied for.",
                        max_length=10,
                        verbose_name="applying for",
                    ),
                ),
                (
                    "placement_pending",
                    models.BooleanField(
                        default=False,
                        help_text="Admitted without the free-float requirement, and its placement or planned sale is not finished.",
                        verbose_name="placement not finished",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical listing",
                "verbose_name_plural": "historical listings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEvent",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("split", "Split or consolidation"),
                            ("exclusion", "Exclusion from indices"),
                            ("price_freeze", "Price freeze"),
                            ("dividend", "Dividend"),
                            ("default", "Default"),
                            ("bankruptcy_proceedings", "Bankruptcy proceedings"),
                            ("bankrupt", "Declared bankrupt"),
                            ("licence_revoked", "Licence revoked"),
                            ("liquidated", "Liquidated"),
                        ],
                        max_length=30,
                        verbose_name="type",
                    ),
                ),
                (
                    "date",
                    models.DateField(
                        help_text="For a dividend or income on units: the record date.", verbose_name="date"
                    ),
                ),
                ("until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=20,
                        help_text="A split: new shares per old one. A dividend: per share. A price freeze: the new quantity.",
                        max_digits=38,
                        null=True,
                        verbose_name="value",
                    ),
                ),
                (
                    "withheld",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="For a dividend that comes net of tax. Give its value before the tax.",
                        max_digits=28,
                        null=True,
                        verbose_name="tax withheld, percent",
                    ),
                ),
                (
                    "ex_date",
                    models.DateField(
                        blank=True,
                        help_text="For a foreign share, if the valuation rules recognise its dividend on that day.",
                        null=True,
                        verbose_name="ex-dividend date",
                    ),
                ),
                (
                    "notice_date",
                    models.DateField(
                        blank=True,
                        help_text="For income on a Russian fund's units, which is recognised on that day. Blank: the record date.",
                        null=True,
                        verbose_name="due date in the notice",
                    ),
                ),
                (
                    "decided_on",
                    models.DateField(blank=True, help_text="For an exclusion.", null=True, verbose_name="decided on"),
                ),
                (
                    "keeps_divisor",
                    models.BooleanField(
                        default=False,
                        help_text="For the price freeze of a company that takes in a part of another constituent.",
                        verbose_name="ends with no divisor adjustment",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical event",
                "verbose_name_plural": "historical events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCashFlow",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("start", models.DateField(blank=True, null=True, verbose_name="period starts")),
                (
                    "rate",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="rate, percent"
                    ),
                ),
                (
                    "coupon",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="coupon"
                    ),
                ),
                (
                    "principal",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="principal"
                    ),
                ),
                (
                    "paid",
                    models.DateField(
                        blank=True, help_text="Needed only in a default.", null=True, verbose_name="paid on"
                    ),
                ),
                (
                    "announced",
                    models.DateField(
                        blank=True,
                        help_text="Blank: it was known on any date.",
                        null=True,
                        verbose_name="rate announced on",
                    ),
                ),
                (
                    "offer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("put", "Put"),
                            ("call", "Call"),
                            ("mandatory", "Mandatory buy-back"),
                            ("agreed", "Buy-back by agreement"),
                        ],
                        max_length=10,
                        verbose_name="offer",
                    ),
                ),
                (
                    "whole_issue",
                    models.BooleanField(
                        default=False,
                        help_text="A buy-back by agreement counts only if it does.",
                        verbose_name="covers the whole issue",
                    ),
                ),
                ("cancelled", models.BooleanField(default=False, verbose_name="offer cancelled")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical payment or offer",
                "verbose_name_plural": "historical bond schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAlias",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("valid_from", models.DateField(blank=True, null=True, verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical alias",
                "verbose_name_plural": "historical aliases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("split", "Split or consolidation"),
                            ("exclusion", "Exclusion from indices"),
                            ("price_freeze", "Price freeze"),
                            ("dividend", "Dividend"),
                            ("default", "Default"),
                            ("bankruptcy_proceedings", "Bankruptcy proceedings"),
                            ("bankrupt", "Declared bankrupt"),
                            ("licence_revoked", "Licence revoked"),
                            ("liquidated", "Liquidated"),
                        ],
                        max_length=30,
                        verbose_name="type",
                    ),
                ),
                (
                    "date",
                    models.DateField(
                        help_text="For a dividend or income on units: the record date.", verbose_name="date"
                    ),
                ),
                ("until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=20,
                        help_text="A split: new shares per old one. A dividend: per share. A price freeze: the new quantity.",
                        max_digits=38,
                        null=True,
                        verbose_name="value",
                    ),
                ),
                (
                    "withheld",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="For a dividend that comes net of tax. Give its value before the tax.",
                        max_digits=28,
                        null=True,
                        verbose_name="tax withheld, percent",
                    ),
                ),
                (
                    "ex_date",
                    models.DateField(
                        blank=True,
                        help_text="For a foreign share, if the valuation rules recognise its dividend on that day.",
                        null=True,
                        verbose_name="ex-dividend date",
                    ),
                ),
                (
                    "notice_date",
                    models.DateField(
                        blank=True,
                        help_text="For income on a Russian fund's units, which is recognised on that day. Blank: the record date.",
                        null=True,
                        verbose_name="due date in the notice",
                    ),
                ),
                (
                    "decided_on",
                    models.DateField(blank=True, help_text="For an exclusion.", null=True, verbose_name="decided on"),
                ),
                (
                    "keeps_divisor",
                    models.BooleanField(
                        default=False,
                        help_text="For the price freeze of a company that takes in a part of another constituent.",
                        verbose_name="ends with no divisor adjustment",
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="market.entity",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "event",
                "verbose_name_plural": "events",
            },
        ),
        migrations.CreateModel(
            name="CashFlow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("start", models.DateField(blank=True, null=True, verbose_name="period starts")),
                (
                    "rate",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="rate, percent"
                    ),
                ),
                (
                    "coupon",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="coupon"
                    ),
                ),
                (
                    "principal",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="principal"
                    ),
                ),
                (
                    "paid",
                    models.DateField(
                        blank=True, help_text="Needed only in a default.", null=True, verbose_name="paid on"
                    ),
                ),
                (
                    "announced",
                    models.DateField(
                        blank=True,
                        help_text="Blank: it was known on any date.",
                        null=True,
                        verbose_name="rate announced on",
                    ),
                ),
                (
                    "offer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("put", "Put"),
                            ("call", "Call"),
                            ("mandatory", "Mandatory buy-back"),
                            ("agreed", "Buy-back by agreement"),
                        ],
                        max_length=10,
                        verbose_name="offer",
                    ),
                ),
                (
                    "whole_issue",
                    models.BooleanField(
                        default=False,
                        help_text="A buy-back by agreement counts only if it does.",
                        verbose_name="covers the whole issue",
                    ),
                ),
                ("cancelled", models.BooleanField(default=False, verbose_name="offer cancelled")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cashflows",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "payment or offer",
                "verbose_name_plural": "bond schedules",
            },
        ),
        migrations.CreateModel(
            name="Alias",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("valid_from", models.DateField(blank=True, null=True, verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="aliases",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "alias",
                "verbose_name_plural": "aliases",
            },
        ),
        migrations.CreateModel(
            name="ShareCount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="from")),
                ("issued", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="issued")),
                (
                    "treasury",
                    core.fields.ExactField(
                        decimal_places=10, default=0, max_digits=28, verbose_name="of which held by the issuer"
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="counts",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "share count",
                "verbose_name_plural": "share counts",
            },
        ),
        migrations.CreateModel(
            name="VendorPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                (
                    "source",
                    models.CharField(
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="source",
                    ),
                ),
                ("price", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="price")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="vendor_prices",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "vendor price",
                "verbose_name_plural": "vendor prices",
            },
        ),
        migrations.CreateModel(
            name="CalendarDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "venue",
                    models.CharField(
                        default="MOEX",
                        help_text="For a foreign venue, only trading days count.",
                        max_length=20,
                        verbose_name="venue",
                    ),
                ),
                ("working", models.BooleanField(blank=True, null=True, verbose_name="working day")),
                ("trading", models.BooleanField(blank=True, null=True, verbose_name="trading day")),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "calendar day",
                "verbose_name_plural": "calendar",
                "ordering": ["-date"],
                "constraints": [models.UniqueConstraint(fields=("date", "venue"), name="calendar_day_once")],
            },
        ),
        migrations.CreateModel(
            name="CurveDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(unique=True, verbose_name="date")),
                (
                    "b1",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="B1",
                    ),
                ),
                (
                    "b2",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="B2",
                    ),
                ),
                (
                    "b3",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="B3",
                    ),
                ),
                (
                    "t1",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="T1",
                    ),
                ),
                (
                    "g1",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G1",
                    ),
                ),
                (
                    "g2",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G2",
                    ),
                ),
                (
                    "g3",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G3",
                    ),
                ),
                (
                    "g4",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G4",
                    ),
                ),
                (
                    "g5",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G5",
                    ),
                ),
                (
                    "g6",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G6",
                    ),
                ),
                (
                    "g7",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G7",
                    ),
                ),
                (
                    "g8",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G8",
                    ),
                ),
                (
                    "g9",
                    core.fields.ExactField(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-10000000),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="G9",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.load",
                        verbose_name="load",
                    ),
                ),
            ],
            options={
                "verbose_name": "yield curve",
                "verbose_name_plural": "yield curves",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("t1__gt", 0)),
                        name="curve_t1",
                        violation_error_message="T1 must be above zero.",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curveday",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="499ef2eb50d1d777abb1d7547aad62f05a4d13b2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_5f4c8",
                    table="market_curveday",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="entity",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "kind__in",
                        [
                            "person",
                            "company",
                            "state",
                            "state_company",
                            "central_bank",
                            "international_org",
                            "bank",
                            "insurer",
                            "investment_fund",
                            "pension_fund",
                            "hedge_fund",
                            "sovereign_fund",
                            "private_equity_fund",
                            "nominee",
                            "receipt_custodian",
                            "dispersed",
                        ],
                    )
                ),
                name="entity_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="entity",
            constraint=models.UniqueConstraint(
                condition=models.Q(("inn", ""), _negated=True),
                fields=("inn",),
                name="entity_inn",
                violation_error_message="Someone else already has this INN.",
            ),
        ),
        migrations.AddConstraint(
            model_name="fetched",
            constraint=models.UniqueConstraint(fields=("feed", "date", "subject"), name="fetched_once"),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.UniqueConstraint(fields=("currency", "against", "date"), name="fx_rate_once"),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.CheckConstraint(
                condition=models.Q(("per__gt", 0)),
                name="fx_rate_units",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.CheckConstraint(
                condition=models.Q(("rate__gt", 0)),
                name="fx_rate_positive",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.CheckConstraint(
                condition=models.Q(("currency", models.F("against")), _negated=True),
                name="fx_rate_pair",
                violation_error_message="A currency is not quoted in itself.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="7749158db8891e6a43ed128095ffcde301cdecef",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_e055c",
                    table="market_fxrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcalendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="02d2292661e937bad710c9f8d6e46dd255993ef1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ca426",
                    table="market_historicalcalendarday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcalendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="3bbd025bc09430ff6f7c7222e1dfc346b2eeecb9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f5f6e",
                    table="market_historicalcalendarday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalentity",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0d5c1154644bd93d4ceb7a2baae41349cf16cdce",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a112e",
                    table="market_historicalentity",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalentity",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="ed0e425e085ca7d278dc9ed7d58c25d23517f324",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_77b20",
                    table="market_historicalentity",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalothername",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d50faf84dfb42c61c117ca66c796148401468418",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f98b2",
                    table="market_historicalothername",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalothername",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="50776a05694bac2739c3f51dbfa911f49c6bea74",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_bff3c",
                    table="market_historicalothername",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalratingfloor",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e00eef3e14255d6a5e9f878df10b10bcc5028641",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_334bf",
                    table="market_historicalratingfloor",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalratingfloor",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="4aa2b17820881e78e7f808cee374853bfe41adb7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_0752f",
                    table="market_historicalratingfloor",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalrelation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="244463a3e2f28f0e40fb9751de7a7d63d6095cb6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b8f68",
                    table="market_historicalrelation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalrelation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="b73f28c4b1196b59e18afb0ce08c80c4968031c3",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_d6191",
                    table="market_historicalrelation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="indicator",
            constraint=models.UniqueConstraint(fields=("code", "date"), name="indicator_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indicator",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="8593b7b8aa84145a9294aa25025de526d0f6eea6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_d4bb4",
                    table="market_indicator",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="othername",
            constraint=models.UniqueConstraint(fields=("entity", "name"), name="other_name_once"),
        ),
        migrations.AddConstraint(
            model_name="ratingfloor",
            constraint=models.CheckConstraint(
                condition=models.Q(("agency__in", ["acra", "expert_ra", "moodys", "sp", "fitch"])),
                name="rating_floor_agency",
            ),
        ),
        migrations.AddConstraint(
            model_name="ratingfloor",
            constraint=models.UniqueConstraint(fields=("agency", "valid_from"), name="rating_floor_once"),
        ),
        migrations.AddConstraint(
            model_name="relation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "kind__in",
                        [
                            "chief_executive",
                            "executive_board",
                            "top_manager",
                            "director",
                            "spouse",
                            "parent",
                            "child",
                            "sibling",
                            "close_relative",
                            "affiliate",
                            "strategic_holder",
                            "controls",
                            "influences",
                        ],
                    )
                ),
                name="relation_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="relation",
            constraint=models.CheckConstraint(
                condition=models.Q(("subject", models.F("object")), _negated=True),
                name="relation_of_two",
                violation_error_message="A relation joins two different parties.",
            ),
        ),
        migrations.AddConstraint(
            model_name="relation",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gte", models.F("valid_from"))),
                name="relation_dates",
                violation_error_message="It cannot end before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="relation",
            constraint=models.UniqueConstraint(
                fields=("subject", "kind", "object", "valid_from"), name="relation_once", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "type__in",
                        [
                            "",
                            "ordinary",
                            "preferred",
                            "receipt",
                            "fund_unit",
                            "federal_bond",
                            "regional_bond",
                            "municipal_bond",
                            "corporate_bond",
                            "deposit_certificate",
                        ],
                    )
                ),
                name="security_type",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(("face__gt", 0)),
                name="security_face",
                violation_error_message="The face value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(("shares_per_receipt__gt", 0)),
                name="security_receipt_ratio",
                violation_error_message="Shares per receipt must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(("coupon_cap__gte", models.F("coupon_floor"))),
                name="security_coupon_bounds",
                violation_error_message="The highest coupon rate cannot be below the lowest.",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("coupon_multiplier", None),
                    models.Q(models.Q(("coupon_index", ""), _negated=True), ("coupon_multiplier__gt", 0)),
                    _connector="OR",
                ),
                name="security_coupon_multiplier",
                violation_error_message="A multiplier must be above zero, and needs a coupon index.",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(("external", False), ("type", "federal_bond"), _connector="OR"),
                name="security_external",
                violation_error_message="Only a federal bond can be Russia's external bond.",
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.CheckConstraint(
                condition=models.Q(("represents", None), ("type", "receipt"), _connector="OR"),
                name="security_represents",
                violation_error_message="Only a depositary receipt represents other shares.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="replacedvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ef844b7ffd6e79aea9afc4b0ad5058507a3505f6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dc40e",
                    table="market_replacedvalue",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="replacedvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="e9a00326854e87f7ebf93c5c961f039a0d91d0b6",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_5b833",
                    table="market_replacedvalue",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.CheckConstraint(
                condition=models.Q(("agency__in", ["acra", "expert_ra", "moodys", "sp", "fitch"])), name="rating_agency"
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.CheckConstraint(
                condition=models.Q(("entity", None), ("security", None), _connector="XOR"),
                name="rating_subject",
                violation_error_message="A rating is of an organisation or of a security, and not of both.",
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(
                fields=("entity", "security", "agency", "debt", "valid_from"), name="rating_once", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="quote",
            constraint=models.UniqueConstraint(fields=("security", "venue", "date"), name="quote_once"),
        ),
        migrations.AddConstraint(
            model_name="quote",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("accrued__gte", 0),
                    ("close__gte", 0),
                    ("last_bid__gte", 0),
                    ("last_offer__gte", 0),
                    ("market_price2__gte", 0),
                    ("negotiated_turnover__gte", 0),
                    ("turnover__gte", 0),
                    ("volume__gte", 0),
                ),
                name="quote_not_negative",
                violation_error_message="It cannot be negative.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="c3eaf8aa933295f07164088afc9645f2836b07f3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_a6a31",
                    table="market_quote",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="listing",
            constraint=models.UniqueConstraint(fields=("security", "valid_from"), name="listing_once"),
        ),
        migrations.AddConstraint(
            model_name="listing",
            constraint=models.CheckConstraint(
                condition=models.Q(("level__in", ["1", "2", "3", "applicant", "none"])), name="listing_level"
            ),
        ),
        migrations.AddConstraint(
            model_name="listing",
            constraint=models.CheckConstraint(
                condition=models.Q(("decided_on__lte", models.F("valid_from"))),
                name="listing_decided_first",
                violation_error_message="The decision cannot come after the day that it takes effect.",
            ),
        ),
        migrations.AddConstraint(
            model_name="indexedface",
            constraint=models.UniqueConstraint(fields=("security", "date"), name="indexed_face_once"),
        ),
        migrations.AddConstraint(
            model_name="indexedface",
            constraint=models.CheckConstraint(
                condition=models.Q(("face__gt", 0)),
                name="indexed_face_positive",
                violation_error_message="The face value must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="13d27db801092093c1d471e2d0e3ac0115bfea43",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_387f0",
                    table="market_indexedface",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsharecount",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dc497c105225207b6249d5b1a7630be79637add3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d05d5",
                    table="market_historicalsharecount",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsharecount",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="a555506ba236ee26d07b1f059f2dcf96ec6bb1e4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_1621d",
                    table="market_historicalsharecount",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsecurity",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="24c0ec37123c18339adb454031c8c3fcf8406fe5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_092b3",
                    table="market_historicalsecurity",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsecurity",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="5afc5cb6163a9f5ad5f71c3c843a2e2f00ad638f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_bab59",
                    table="market_historicalsecurity",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalrating",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b89a02a6004b78e8d42b384c86248ff3ae5ea954",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a143f",
                    table="market_historicalrating",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalrating",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="6965a447e8129daaec38e250369717ac333610cf",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_12d28",
                    table="market_historicalrating",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicallisting",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ad60a6df6ffe6d0e43c43b692d0b09b92cdbfc00",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4ea71",
                    table="market_historicallisting",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicallisting",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="45e33df75ba0d7622d6fab0510048b6a0e92dd7b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_66374",
                    table="market_historicallisting",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="06b55252e3cc2596d727511d0751d1b615dc7d36",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3ca64",
                    table="market_historicalevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalevent",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="e2babefb97cc94c950916cb8e6ee9bbae63e407b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_8c83b",
                    table="market_historicalevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcashflow",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="61181a38b9880ef03408406d94e98b9a39f0e40f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ec1a3",
                    table="market_historicalcashflow",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcashflow",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="cd41651d2021d00fa3de70845d501f7b3ff77852",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_28049",
                    table="market_historicalcashflow",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalalias",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="439f6fcf3240c3046c91ecfbed02bf257587a9be",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2aeda",
                    table="market_historicalalias",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalalias",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="af1a74b73b21ba15428854ff215dd49f810efd51",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f40af",
                    table="market_historicalalias",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "type__in",
                        [
                            "split",
                            "exclusion",
                            "price_freeze",
                            "dividend",
                            "default",
                            "bankruptcy_proceedings",
                            "bankrupt",
                            "licence_revoked",
                            "liquidated",
                        ],
                    )
                ),
                name="event_type",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.UniqueConstraint(
                fields=("type", "security", "entity", "date"), name="event_once", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("type__in", ["split", "exclusion", "price_freeze", "dividend"]),
                        ("entity", None),
                        ("security__isnull", False),
                    ),
                    models.Q(
                        models.Q(("type__in", ["split", "exclusion", "price_freeze", "dividend"]), _negated=True),
                        ("entity__isnull", False),
                        ("security", None),
                    ),
                    _connector="OR",
                ),
                name="event_subject",
                violation_error_message="A split, exclusion, price freeze or dividend names a security; any other event, an organisation.",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(("until__gt", models.F("date"))),
                name="event_dates",
                violation_error_message="It must end after the day that it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gt", 0)),
                name="event_value",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("withheld", None),
                    models.Q(("type", "dividend"), ("withheld__gte", 0), ("withheld__lt", 100)),
                    _connector="OR",
                ),
                name="event_withheld",
                violation_error_message="Tax is withheld only from a dividend, and is under 100 percent.",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("ex_date", None), ("notice_date", None)), ("type", "dividend"), _connector="OR"
                ),
                name="event_income_dates",
                violation_error_message="Only a dividend has an ex-dividend date or a due date in a notice.",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["split", "dividend"]), _negated=True),
                    ("value__isnull", False),
                    _connector="OR",
                ),
                name="event_needs_value",
                violation_error_message="A split or a dividend needs a value.",
            ),
        ),
        migrations.AddConstraint(
            model_name="cashflow",
            constraint=models.UniqueConstraint(fields=("security", "date", "offer"), name="cashflow_once"),
        ),
        migrations.AddConstraint(
            model_name="cashflow",
            constraint=models.CheckConstraint(
                condition=models.Q(("offer__in", ["", "put", "call", "mandatory", "agreed"])), name="cashflow_offer"
            ),
        ),
        migrations.AddConstraint(
            model_name="cashflow",
            constraint=models.CheckConstraint(
                condition=models.Q(("start__lt", models.F("date"))),
                name="cashflow_period",
                violation_error_message="A period must start before its payment.",
            ),
        ),
        migrations.AddConstraint(
            model_name="cashflow",
            constraint=models.CheckConstraint(
                condition=models.Q(("coupon__gte", 0), ("principal__gte", 0), ("rate__gte", 0)),
                name="cashflow_amounts",
                violation_error_message="It cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="cashflow",
            constraint=models.CheckConstraint(
                condition=models.Q(("offer", ""), models.Q(("coupon", None), ("principal", None)), _connector="OR"),
                name="cashflow_offer_alone",
                violation_error_message="An offer is a row of its own, with no coupon or principal.",
            ),
        ),
        migrations.AddConstraint(
            model_name="alias",
            constraint=models.UniqueConstraint(fields=("code", "valid_from"), name="alias_once", nulls_distinct=False),
        ),
        migrations.AddConstraint(
            model_name="alias",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gte", models.F("valid_from"))),
                name="alias_dates",
                violation_error_message="It cannot end before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="sharecount",
            constraint=models.UniqueConstraint(fields=("security", "valid_from"), name="share_count_once"),
        ),
        migrations.AddConstraint(
            model_name="sharecount",
            constraint=models.CheckConstraint(
                condition=models.Q(("treasury__gte", 0), ("treasury__lte", models.F("issued"))),
                name="share_count_parts",
                violation_error_message="The issuer's own shares must be between zero and the number issued.",
            ),
        ),
        migrations.AddConstraint(
            model_name="vendorprice",
            constraint=models.UniqueConstraint(fields=("security", "source", "date"), name="vendor_price_once"),
        ),
        migrations.AddConstraint(
            model_name="vendorprice",
            constraint=models.CheckConstraint(
                condition=models.Q(("price__gt", 0)),
                name="vendor_price_positive",
                violation_error_message="The value must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="vendorprice",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF to_jsonb(OLD) - 'load_id' IS DISTINCT FROM to_jsonb(NEW) - 'load_id' THEN\n        INSERT INTO market_replacedvalue\n            (series, security_id, date, before, after, load_id, replaced_by_id, replaced_at)\n        VALUES (\n            replace(TG_TABLE_NAME, 'market_', ''), (to_jsonb(OLD) ->> 'security_id')::bigint, OLD.date,\n            (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(OLD) - 'id' - 'load_id')), (SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(to_jsonb(NEW) - 'id' - 'load_id')),\n            OLD.load_id, NULLIF(NEW.load_id, OLD.load_id), clock_timestamp()\n        );\n    END IF;\n    RETURN NULL;\n",
                    hash="d8dbb2bba3fde90bc090111be04ec3d7a039abc1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_replaced_f94d7",
                    table="market_vendorprice",
                    when="AFTER",
                ),
            ),
        ),
    ]
