import core.fields
import core.options
import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import approvals.models.versions
import valuation.models.portfolios


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("approvals", "0001_initial"),
        ("core", "0001_initial"),
        ("market", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Operation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=64, verbose_name="reference")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("contribution", "Contribution"),
                            ("withdrawal", "Withdrawal"),
                            ("income", "Money from an issuer"),
                            ("buy", "Purchase of securities"),
                            ("sell", "Sale of securities"),
                            ("delivery_in", "Securities received without payment"),
                            ("delivery_out", "Securities delivered without payment"),
                            ("deposit", "Deposit"),
                            ("deposit_interest", "Scheduled interest on a deposit"),
                            ("repo_lend", "Repo: money lent"),
                            ("repo_borrow", "Repo: money borrowed"),
                            ("transfer", "Transfer between accounts"),
                            ("exchange", "Currency exchange"),
                            ("interest", "Interest on an account"),
                            ("claim", "Rent or another claim"),
                            ("fee", "Fee"),
                            ("tax", "Tax"),
                            ("payout", "Payout"),
                            ("debt", "Another debt"),
                            ("property_buy", "Purchase of real estate"),
                            ("property_sell", "Sale of real estate"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                ("amount", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="amount")),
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
                    "quantity",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="quantity"
                    ),
                ),
                ("due", models.DateField(blank=True, null=True, verbose_name="due on")),
                (
                    "paid",
                    models.DateField(blank=True, help_text="Blank: not yet.", null=True, verbose_name="money moved on"),
                ),
                (
                    "rate",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate, percent",
                    ),
                ),
                (
                    "counter_amount",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="What an exchange buys, or what income settles in the security's own currency.",
                        max_digits=28,
                        null=True,
                        verbose_name="amount in the other currency",
                    ),
                ),
                (
                    "counter_currency",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="currency bought",
                    ),
                ),
                (
                    "measure",
                    models.CharField(
                        blank=True,
                        choices=[("fair_value", "Fair value"), ("amortised_cost", "Amortised cost")],
                        help_text="Blank: a security at fair value, a deposit at amortised cost.",
                        max_length=15,
                        verbose_name="measured at",
                    ),
                ),
                (
                    "interest_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Blank: at the end.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="interest is paid every, months",
                    ),
                ),
                (
                    "principal",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="principal of an assigned deposit",
                    ),
                ),
                ("opened", models.DateField(blank=True, null=True, verbose_name="an assigned deposit was placed on")),
                (
                    "returned",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="If it is not the agreed one, as on early repayment.",
                        max_digits=28,
                        null=True,
                        verbose_name="sum returned",
                    ),
                ),
                (
                    "subordinated",
                    models.BooleanField(
                        default=False,
                        help_text="At fair value, it takes the premium that the fund has approved for the bank.",
                        verbose_name="subordinated deposit",
                    ),
                ),
                ("deposit", models.CharField(blank=True, max_length=64, verbose_name="reference of the deposit")),
                ("registered", models.DateField(blank=True, null=True, verbose_name="state registration")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("reversed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="reversed")),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        help_text="A bank or a broker. Blank: the portfolio's main account.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.entity",
                        verbose_name="account with",
                    ),
                ),
                (
                    "counterparty",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.entity",
                        verbose_name="counterparty",
                    ),
                ),
            ],
            options={
                "verbose_name": "operation",
                "verbose_name_plural": "operations",
                "ordering": ["-date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Policy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.CharField(max_length=64, unique=True, verbose_name="code")),
            ],
            options={
                "verbose_name": "valuation policy",
                "verbose_name_plural": "valuation policies",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Estate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=64,
                        unique=True,
                        validators=[valuation.models.portfolios.validate_estate_code],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="name")),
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
                "verbose_name": "property",
                "verbose_name_plural": "real estate",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="ExpertInput",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "input",
                    models.CharField(
                        choices=[
                            ("spread", "Credit spread, bp"),
                            ("premium", "Premium, bp"),
                            ("deposit_premium", "Premium on subordinated deposits, bp"),
                            ("group", "Rating group"),
                            ("value", "Value of one unit"),
                            ("impairment", "Impairment of an issuer"),
                            ("forecast", "Forecast, percent"),
                            ("additional_issue", "Additional issue"),
                            ("placement", "Price at a placement auction"),
                            ("conversion", "Conversion"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="For a conversion: new shares per old one.",
                        max_digits=28,
                        null=True,
                        verbose_name="value",
                    ),
                ),
                ("observable", models.BooleanField(default=False, verbose_name="observable")),
                ("group", models.CharField(blank=True, max_length=20, verbose_name="rating group")),
                (
                    "indicator",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="coupon index",
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="For a forecast. Blank: for any year.",
                        null=True,
                        verbose_name="from the year",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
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
                    "proposal",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="main issue or source",
                    ),
                ),
            ],
            options={
                "verbose_name": "expert input",
                "verbose_name_plural": "expert inputs",
                "ordering": ["-date", "-id"],
                "permissions": [("prepare_expertinput", "Can prepare an expert input")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAppraisal",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("value", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="value of one unit")),
                ("appraiser", models.CharField(blank=True, max_length=300, verbose_name="appraiser and report")),
                ("qualified", models.BooleanField(default=True, verbose_name="the appraiser is qualified")),
                ("under_ifrs13", models.BooleanField(default=True, verbose_name="made under IFRS 13")),
                ("net_of_taxes", models.BooleanField(default=True, verbose_name="net of taxes")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "estate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.estate",
                        verbose_name="property",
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
                    "proposal",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="approvals.proposal",
                        verbose_name="proposal",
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
                "verbose_name": "historical appraisal",
                "verbose_name_plural": "historical appraisals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEstate",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=64,
                        validators=[valuation.models.portfolios.validate_estate_code],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="name")),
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
                "verbose_name": "historical property",
                "verbose_name_plural": "historical real estate",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalExpertInput",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "input",
                    models.CharField(
                        choices=[
                            ("spread", "Credit spread, bp"),
                            ("premium", "Premium, bp"),
                            ("deposit_premium", "Premium on subordinated deposits, bp"),
                            ("group", "Rating group"),
                            ("value", "Value of one unit"),
                            ("impairment", "Impairment of an issuer"),
                            ("forecast", "Forecast, percent"),
                            ("additional_issue", "Additional issue"),
                            ("placement", "Price at a placement auction"),
                            ("conversion", "Conversion"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="For a conversion: new shares per old one.",
                        max_digits=28,
                        null=True,
                        verbose_name="value",
                    ),
                ),
                ("observable", models.BooleanField(default=False, verbose_name="observable")),
                ("group", models.CharField(blank=True, max_length=20, verbose_name="rating group")),
                (
                    "indicator",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="coupon index",
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="For a forecast. Blank: for any year.",
                        null=True,
                        verbose_name="from the year",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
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
                        verbose_name="issuer",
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
                    "proposal",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="approvals.proposal",
                        verbose_name="proposal",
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
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="main issue or source",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical expert input",
                "verbose_name_plural": "historical expert inputs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalManager",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(db_index=True, max_length=300, verbose_name="name")),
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
                "verbose_name": "historical management company",
                "verbose_name_plural": "historical management companies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPolicy",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.CharField(db_index=True, max_length=64, verbose_name="code")),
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
            ],
            options={
                "verbose_name": "historical valuation policy",
                "verbose_name_plural": "historical valuation policies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Manager",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=300, unique=True, verbose_name="name")),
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
                "verbose_name": "management company",
                "verbose_name_plural": "management companies",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalPortfolio",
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
                ("name", models.CharField(max_length=300, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("savings", "Pension savings"), ("reserves", "Pension reserves")],
                        max_length=10,
                        verbose_name="kind",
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
                    "bank",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If it loses its licence, the account's cash becomes an overdue claim. It applies to every date.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="bank of the main account",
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
                    "manager",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Blank: the fund's own portfolio.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.manager",
                        verbose_name="management company",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical portfolio",
                "verbose_name_plural": "historical portfolios",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEmployee",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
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
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "manager",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.manager",
                        verbose_name="management company",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical management company's user",
                "verbose_name_plural": "historical management companies' users",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Employee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "manager",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="employees",
                        to="valuation.manager",
                        verbose_name="management company",
                    ),
                ),
            ],
            options={
                "verbose_name": "management company's user",
                "verbose_name_plural": "management companies' users",
            },
        ),
        migrations.CreateModel(
            name="Nav",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                (
                    "assets",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="assets"
                    ),
                ),
                (
                    "liabilities",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="liabilities"
                    ),
                ),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="net asset value"
                    ),
                ),
                ("problems", models.PositiveIntegerField(default=0, verbose_name="problems reported")),
                ("struck_at", models.DateTimeField(verbose_name="calculated")),
                ("document", models.TextField(verbose_name="evidence")),
                ("valuations", models.JSONField(default=dict, verbose_name="fair values")),
                (
                    "proposal",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
            ],
            options={
                "verbose_name": "net asset value",
                "verbose_name_plural": "net asset values",
                "ordering": ["-date", "portfolio__code", "-id"],
                "permissions": [("prepare_nav", "Can strike a net asset value")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="NavDiscrepancy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "assets",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="assets"
                    ),
                ),
                (
                    "liabilities",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="liabilities"
                    ),
                ),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="net asset value"
                    ),
                ),
                ("document", models.TextField()),
                ("checked_at", models.DateTimeField()),
                (
                    "nav",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="discrepancy",
                        to="valuation.nav",
                        verbose_name="net asset value",
                    ),
                ),
            ],
            options={
                "ordering": ["nav__date", "nav__portfolio__code"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Seal",
            fields=[
                (
                    "operation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        serialize=False,
                        to="valuation.operation",
                        verbose_name="operation",
                    ),
                ),
            ],
            options={
                "verbose_name": "use in an approved NAV",
                "verbose_name_plural": "uses in approved NAVs",
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="operation",
            name="estate",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="valuation.estate",
                verbose_name="property",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="load",
            field=models.ForeignKey(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.load",
                verbose_name="load",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="replaces",
            field=models.OneToOneField(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replacement",
                to="valuation.operation",
                verbose_name="replaces",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="security",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="market.security",
                verbose_name="security",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="to_account",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="market.entity",
                verbose_name="to the account with",
            ),
        ),
        migrations.CreateModel(
            name="PolicyVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(editable=False, verbose_name="version")),
                (
                    "effective_from",
                    models.DateField(
                        blank=True,
                        help_text="Blank, for a first version only: on any date.",
                        null=True,
                        verbose_name="in force from",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="what is new")),
                (
                    "route",
                    models.CharField(
                        choices=[
                            ("person", "An authorised person decides"),
                            ("person_or_body", "An authorised person decides, or refers it to a body"),
                            ("body", "A body decides"),
                            ("committee", "A committee recommends, then an authorised person decides"),
                        ],
                        max_length=20,
                        verbose_name="route",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="Europe/Moscow",
                        max_length=50,
                        validators=[approvals.models.versions.validate_time_zone],
                        verbose_name="time zone",
                    ),
                ),
                (
                    "notice_working_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="a change is disclosed ahead, working days",
                    ),
                ),
                (
                    "ladder",
                    core.options.RankingField(
                        base_field=models.CharField(
                            choices=[
                                ("bankrupt", "Bankrupt issuer"),
                                ("matured", "Matured bond"),
                                ("active_market", "Active market"),
                                ("appraisal", "Appraisal"),
                                ("recent_price", "Price on an inactive market"),
                                ("vendor", "Vendor's price"),
                                ("model", "Bond model"),
                                ("adjusted_price", "Adjusted last price"),
                                ("substitute", "Substitute"),
                                ("judgement", "The fund's judgement"),
                            ],
                            max_length=30,
                        ),
                        default=list,
                        size=None,
                        verbose_name="rungs, in order",
                    ),
                ),
                (
                    "bond_lookback",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="look-back for a bond's price, trading days",
                    ),
                ),
                (
                    "share_lookback",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="look-back for a share's price, trading days",
                    ),
                ),
                (
                    "first_vendor",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="price vendor in algorithm 1",
                    ),
                ),
                (
                    "second_vendor",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="price vendor in algorithm 2",
                    ),
                ),
                (
                    "appraisal_months",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="an appraisal is valid for, months",
                    ),
                ),
                (
                    "substitute_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="a placement or conversion price is kept for, days",
                    ),
                ),
                (
                    "max_age",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="oldest usable curve or exchange rate, days",
                    ),
                ),
                (
                    "active_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="active market: trading days tested",
                    ),
                ),
                (
                    "active_trades",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(30000)],
                        verbose_name="active market: least trades",
                    ),
                ),
                (
                    "active_turnover",
                    core.fields.ExactField(
                        decimal_places=10,
                        max_digits=28,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="active market: least turnover, RUB",
                    ),
                ),
                (
                    "active_spread",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="active market: widest bid-offer spread, percent",
                    ),
                ),
                (
                    "volume_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="main market: days of volume compared",
                    ),
                ),
                (
                    "venues",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        blank=True,
                        default=list,
                        help_text="Blank: all that are loaded.",
                        size=None,
                        verbose_name="accessible foreign venues",
                    ),
                ),
                (
                    "government_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="government bond index",
                    ),
                ),
                (
                    "spread_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="trading days in a spread's median",
                    ),
                ),
                (
                    "spread_places",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(4)],
                        verbose_name="decimals of a spread's median, in basis points",
                    ),
                ),
                (
                    "epsilon",
                    core.fields.ExactField(
                        decimal_places=10,
                        max_digits=28,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="a band's margin ε, basis points",
                    ),
                ),
                (
                    "expert_spread_months",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="an expert spread lapses after, months",
                    ),
                ),
                (
                    "untested_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="no adequacy test within this many months of the horizon",
                    ),
                ),
                (
                    "term_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(3),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a term",
                    ),
                ),
                (
                    "curve_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of a curve rate",
                    ),
                ),
                (
                    "flow_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a bond's flows and accrued interest",
                    ),
                ),
                (
                    "price_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a model price",
                    ),
                ),
                (
                    "check_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="quarterly check: trading days averaged",
                    ),
                ),
                (
                    "check_better_index",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="quarterly check: index of the better grade",
                    ),
                ),
                (
                    "check_worse_index",
                    models.CharField(
                        blank=True,
                        help_text="Both blank: yields are not checked.",
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="quarterly check: index of the worse grade",
                    ),
                ),
                (
                    "check_gap",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="quarterly check: widest gap between their yields, percentage points",
                    ),
                ),
                (
                    "check_sovereign_grade",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AAA", "AAA"),
                            ("AA+", "AA+"),
                            ("AA", "AA"),
                            ("AA-", "AA-"),
                            ("A+", "A+"),
                            ("A", "A"),
                            ("A-", "A-"),
                            ("BBB+", "BBB+"),
                            ("BBB", "BBB"),
                            ("BBB-", "BBB-"),
                            ("BB+", "BB+"),
                            ("BB", "BB"),
                            ("BB-", "BB-"),
                            ("B+", "B+"),
                            ("B", "B"),
                            ("B-", "B-"),
                            ("CCC+", "CCC+"),
                            ("CCC", "CCC"),
                            ("CCC-", "CCC-"),
                            ("CC", "CC"),
                            ("C", "C"),
                            ("RD", "RD"),
                            ("SD", "SD"),
                            ("D", "D"),
                        ],
                        help_text="On any agency's international scale: BBB- is Baa3 at Moody's. Blank: it is not checked.",
                        max_length=4,
                        verbose_name="quarterly check: the sovereign's grade that raises the alert",
                    ),
                ),
                (
                    "inflation_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="coupon index that means inflation",
                    ),
                ),
                (
                    "forecast_indices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="other coupon indices that the fund forecasts",
                    ),
                ),
                (
                    "reference_maturity",
                    models.DateField(
                        blank=True,
                        help_text="Blank: the fund's forecast is used in place of implied inflation.",
                        null=True,
                        verbose_name="maturity of the reference index-linked bond",
                    ),
                ),
                (
                    "reference_yield",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="indicator of its real yield",
                    ),
                ),
                (
                    "last_observable_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1900),
                            django.core.validators.MaxValueValidator(2199),
                        ],
                        verbose_name="the inflation forecast is observable for maturities through",
                    ),
                ),
                (
                    "adjusted_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("ordinary", "Ordinary share"),
                                ("preferred", "Preferred share"),
                                ("receipt", "Depositary receipt"),
                                ("fund_unit", "Fund unit"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="securities whose last price is adjusted",
                    ),
                ),
                (
                    "adjusted_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="a last price is adjusted for, trading days",
                    ),
                ),
                (
                    "share_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="share index",
                    ),
                ),
                (
                    "adjusted_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of an adjusted price",
                    ),
                ),
                (
                    "overdue_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(250)],
                        verbose_name="a payment impairs when overdue by more than, working days",
                    ),
                ),
                (
                    "overdue_income_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(250)],
                        verbose_name="the same, for income on shares and units",
                    ),
                ),
                (
                    "discount_after_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="a debt is discounted if due in more than, months",
                    ),
                ),
                (
                    "foreign_dividends",
                    models.CharField(
                        choices=[("record_date", "The record date"), ("ex_date", "The ex-dividend date")],
                        default="record_date",
                        max_length=15,
                        verbose_name="a foreign share's dividend is recognised on",
                    ),
                ),
                (
                    "subsidiaries",
                    models.CharField(
                        choices=[("fair_value", "Fair value"), ("cost", "Cost")],
                        default="fair_value",
                        max_length=15,
                        verbose_name="holdings in subsidiaries are carried at",
                    ),
                ),
                (
                    "associates",
                    models.CharField(
                        choices=[("fair_value", "Fair value"), ("cost", "Cost")],
                        default="fair_value",
                        max_length=15,
                        verbose_name="holdings in associates are carried at",
                    ),
                ),
                (
                    "fund",
                    models.CharField(
                        blank=True,
                        help_text="Its relations “controls” and “influences” name its subsidiaries and associates.",
                        max_length=64,
                        verbose_name="the fund's code among issuers and shareholders",
                    ),
                ),
                (
                    "line_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(2)],
                        verbose_name="decimals of a NAV line",
                    ),
                ),
                (
                    "amortised_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(8)],
                        verbose_name="decimals of amortised cost",
                    ),
                ),
                (
                    "interest_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(2)],
                        verbose_name="decimals of interest on new deposits and repo",
                    ),
                ),
                (
                    "large_move",
                    core.fields.ExactField(
                        decimal_places=4,
                        default=10,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="a move from the last value is an exception above, percent",
                    ),
                ),
                (
                    "based_on",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="valuation.policyversion",
                        verbose_name="copied from",
                    ),
                ),
                (
                    "body",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="approvals.body",
                        verbose_name="governing body",
                    ),
                ),
                (
                    "policy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="valuation.policy",
                        verbose_name="valuation policy",
                    ),
                ),
                (
                    "proposal",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
            ],
            options={
                "verbose_name": "version of the valuation rules",
                "verbose_name_plural": "versions of the valuation rules",
                "ordering": ["-number"],
                "permissions": [("prepare_policyversion", "Can prepare a version of the valuation rules")],
                "default_permissions": ["view"],
            },
        ),
        migrations.AddField(
            model_name="nav",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="valuation.policyversion",
                verbose_name="valuation rules",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalRatingGroup",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("position", models.PositiveSmallIntegerField(verbose_name="place, from the best")),
                ("name", models.CharField(max_length=20, verbose_name="name")),
                ("acra", models.CharField(blank=True, max_length=20, verbose_name="ACRA")),
                ("expert_ra", models.CharField(blank=True, max_length=20, verbose_name="Expert RA")),
                ("moodys", models.CharField(blank=True, max_length=20, verbose_name="Moody's")),
                ("sp", models.CharField(blank=True, max_length=20, verbose_name="S&P")),
                ("fitch", models.CharField(blank=True, max_length=20, verbose_name="Fitch")),
                (
                    "indices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        size=None,
                        verbose_name="yield indices",
                    ),
                ),
                (
                    "multiplier",
                    core.fields.ExactField(decimal_places=10, default=1, max_digits=28, verbose_name="multiplier"),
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
                    "version",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.policyversion",
                        verbose_name="version",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rating group",
                "verbose_name_plural": "historical rating groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPolicyVersion",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.PositiveIntegerField(editable=False, verbose_name="version")),
                (
                    "effective_from",
                    models.DateField(
                        blank=True,
                        help_text="Blank, for a first version only: on any date.",
                        null=True,
                        verbose_name="in force from",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="what is new")),
                (
                    "route",
                    models.CharField(
                        choices=[
                            ("person", "An authorised person decides"),
                            ("person_or_body", "An authorised person decides, or refers it to a body"),
                            ("body", "A body decides"),
                            ("committee", "A committee recommends, then an authorised person decides"),
                        ],
                        max_length=20,
                        verbose_name="route",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="Europe/Moscow",
                        max_length=50,
                        validators=[approvals.models.versions.validate_time_zone],
                        verbose_name="time zone",
                    ),
                ),
                (
                    "notice_working_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="a change is disclosed ahead, working days",
                    ),
                ),
                (
                    "ladder",
                    core.options.RankingField(
                        base_field=models.CharField(
                            choices=[
                                ("bankrupt", "Bankrupt issuer"),
                                ("matured", "Matured bond"),
                                ("active_market", "Active market"),
                                ("appraisal", "Appraisal"),
                                ("recent_price", "Price on an inactive market"),
                                ("vendor", "Vendor's price"),
                                ("model", "Bond model"),
                                ("adjusted_price", "Adjusted last price"),
                                ("substitute", "Substitute"),
                                ("judgement", "The fund's judgement"),
                            ],
                            max_length=30,
                        ),
                        default=list,
                        size=None,
                        verbose_name="rungs, in order",
                    ),
                ),
                (
                    "bond_lookback",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="look-back for a bond's price, trading days",
                    ),
                ),
                (
                    "share_lookback",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="look-back for a share's price, trading days",
                    ),
                ),
                (
                    "first_vendor",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="price vendor in algorithm 1",
                    ),
                ),
                (
                    "second_vendor",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="price vendor in algorithm 2",
                    ),
                ),
                (
                    "appraisal_months",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="an appraisal is valid for, months",
                    ),
                ),
                (
                    "substitute_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="a placement or conversion price is kept for, days",
                    ),
                ),
                (
                    "max_age",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="oldest usable curve or exchange rate, days",
                    ),
                ),
                (
                    "active_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="active market: trading days tested",
                    ),
                ),
                (
                    "active_trades",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(30000)],
                        verbose_name="active market: least trades",
                    ),
                ),
                (
                    "active_turnover",
                    core.fields.ExactField(
                        decimal_places=10,
                        max_digits=28,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="active market: least turnover, RUB",
                    ),
                ),
                (
                    "active_spread",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="active market: widest bid-offer spread, percent",
                    ),
                ),
                (
                    "volume_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="main market: days of volume compared",
                    ),
                ),
                (
                    "venues",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        blank=True,
                        default=list,
                        help_text="Blank: all that are loaded.",
                        size=None,
                        verbose_name="accessible foreign venues",
                    ),
                ),
                (
                    "government_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="government bond index",
                    ),
                ),
                (
                    "spread_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="trading days in a spread's median",
                    ),
                ),
                (
                    "spread_places",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(4)],
                        verbose_name="decimals of a spread's median, in basis points",
                    ),
                ),
                (
                    "epsilon",
                    core.fields.ExactField(
                        decimal_places=10,
                        max_digits=28,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="a band's margin ε, basis points",
                    ),
                ),
                (
                    "expert_spread_months",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="an expert spread lapses after, months",
                    ),
                ),
                (
                    "untested_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="no adequacy test within this many months of the horizon",
                    ),
                ),
                (
                    "term_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(3),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a term",
                    ),
                ),
                (
                    "curve_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of a curve rate",
                    ),
                ),
                (
                    "flow_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a bond's flows and accrued interest",
                    ),
                ),
                (
                    "price_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of a model price",
                    ),
                ),
                (
                    "check_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="quarterly check: trading days averaged",
                    ),
                ),
                (
                    "check_better_index",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="quarterly check: index of the better grade",
                    ),
                ),
                (
                    "check_worse_index",
                    models.CharField(
                        blank=True,
                        help_text="Both blank: yields are not checked.",
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="quarterly check: index of the worse grade",
                    ),
                ),
                (
                    "check_gap",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="quarterly check: widest gap between their yields, percentage points",
                    ),
                ),
                (
                    "check_sovereign_grade",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AAA", "AAA"),
                            ("AA+", "AA+"),
                            ("AA", "AA"),
                            ("AA-", "AA-"),
                            ("A+", "A+"),
                            ("A", "A"),
                            ("A-", "A-"),
                            ("BBB+", "BBB+"),
                            ("BBB", "BBB"),
                            ("BBB-", "BBB-"),
                            ("BB+", "BB+"),
                            ("BB", "BB"),
                            ("BB-", "BB-"),
                            ("B+", "B+"),
                            ("B", "B"),
                            ("B-", "B-"),
                            ("CCC+", "CCC+"),
                            ("CCC", "CCC"),
                            ("CCC-", "CCC-"),
                            ("CC", "CC"),
                            ("C", "C"),
                            ("RD", "RD"),
                            ("SD", "SD"),
                            ("D", "D"),
                        ],
                        help_text="On any agency's international scale: BBB- is Baa3 at Moody's. Blank: it is not checked.",
                        max_length=4,
                        verbose_name="quarterly check: the sovereign's grade that raises the alert",
                    ),
                ),
                (
                    "inflation_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="coupon index that means inflation",
                    ),
                ),
                (
                    "forecast_indices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="other coupon indices that the fund forecasts",
                    ),
                ),
                (
                    "reference_maturity",
                    models.DateField(
                        blank=True,
                        help_text="Blank: the fund's forecast is used in place of implied inflation.",
                        null=True,
                        verbose_name="maturity of the reference index-linked bond",
                    ),
                ),
                (
                    "reference_yield",
                    models.CharField(
                        blank=True,
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="indicator of its real yield",
                    ),
                ),
                (
                    "last_observable_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1900),
                            django.core.validators.MaxValueValidator(2199),
                        ],
                        verbose_name="the inflation forecast is observable for maturities through",
                    ),
                ),
                (
                    "adjusted_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("ordinary", "Ordinary share"),
                                ("preferred", "Preferred share"),
                                ("receipt", "Depositary receipt"),
                                ("fund_unit", "Fund unit"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="securities whose last price is adjusted",
                    ),
                ),
                (
                    "adjusted_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="a last price is adjusted for, trading days",
                    ),
                ),
                (
                    "share_index",
                    models.CharField(
                        max_length=64,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                            )
                        ],
                        verbose_name="share index",
                    ),
                ),
                (
                    "adjusted_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of an adjusted price",
                    ),
                ),
                (
                    "overdue_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(250)],
                        verbose_name="a payment impairs when overdue by more than, working days",
                    ),
                ),
                (
                    "overdue_income_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(250)],
                        verbose_name="the same, for income on shares and units",
                    ),
                ),
                (
                    "discount_after_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="a debt is discounted if due in more than, months",
                    ),
                ),
                (
                    "foreign_dividends",
                    models.CharField(
                        choices=[("record_date", "The record date"), ("ex_date", "The ex-dividend date")],
                        default="record_date",
                        max_length=15,
                        verbose_name="a foreign share's dividend is recognised on",
                    ),
                ),
                (
                    "subsidiaries",
                    models.CharField(
                        choices=[("fair_value", "Fair value"), ("cost", "Cost")],
                        default="fair_value",
                        max_length=15,
                        verbose_name="holdings in subsidiaries are carried at",
                    ),
                ),
                (
                    "associates",
                    models.CharField(
                        choices=[("fair_value", "Fair value"), ("cost", "Cost")],
                        default="fair_value",
                        max_length=15,
                        verbose_name="holdings in associates are carried at",
                    ),
                ),
                (
                    "fund",
                    models.CharField(
                        blank=True,
                        help_text="Its relations “controls” and “influences” name its subsidiaries and associates.",
                        max_length=64,
                        verbose_name="the fund's code among issuers and shareholders",
                    ),
                ),
                (
                    "line_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(2)],
                        verbose_name="decimals of a NAV line",
                    ),
                ),
                (
                    "amortised_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(8)],
                        verbose_name="decimals of amortised cost",
                    ),
                ),
                (
                    "interest_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(2)],
                        verbose_name="decimals of interest on new deposits and repo",
                    ),
                ),
                (
                    "large_move",
                    core.fields.ExactField(
                        decimal_places=4,
                        default=10,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="a move from the last value is an exception above, percent",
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
                    "body",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="approvals.body",
                        verbose_name="governing body",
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
                    "proposal",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
                (
                    "policy",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.policy",
                        verbose_name="valuation policy",
                    ),
                ),
                (
                    "based_on",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.policyversion",
                        verbose_name="copied from",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical version of the valuation rules",
                "verbose_name_plural": "historical versions of the valuation rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Portfolio",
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
                ("name", models.CharField(max_length=300, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("savings", "Pension savings"), ("reserves", "Pension reserves")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "bank",
                    models.ForeignKey(
                        blank=True,
                        help_text="If it loses its licence, the account's cash becomes an overdue claim. It applies to every date.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.entity",
                        verbose_name="bank of the main account",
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
                    "manager",
                    models.ForeignKey(
                        blank=True,
                        help_text="Blank: the fund's own portfolio.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="portfolios",
                        to="valuation.manager",
                        verbose_name="management company",
                    ),
                ),
            ],
            options={
                "verbose_name": "portfolio",
                "verbose_name_plural": "portfolios",
                "ordering": ["code"],
                "permissions": [("view_every_portfolio", "Can see all of the fund's portfolios")],
            },
        ),
        migrations.AddField(
            model_name="operation",
            name="portfolio",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="operations",
                to="valuation.portfolio",
                verbose_name="portfolio",
            ),
        ),
        migrations.AddField(
            model_name="nav",
            name="portfolio",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="navs",
                to="valuation.portfolio",
                verbose_name="portfolio",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalOperation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("reference", models.CharField(max_length=64, verbose_name="reference")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("contribution", "Contribution"),
                            ("withdrawal", "Withdrawal"),
                            ("income", "Money from an issuer"),
                            ("buy", "Purchase of securities"),
                            ("sell", "Sale of securities"),
                            ("delivery_in", "Securities received without payment"),
                            ("delivery_out", "Securities delivered without payment"),
                            ("deposit", "Deposit"),
                            ("deposit_interest", "Scheduled interest on a deposit"),
                            ("repo_lend", "Repo: money lent"),
                            ("repo_borrow", "Repo: money borrowed"),
                            ("transfer", "Transfer between accounts"),
                            ("exchange", "Currency exchange"),
                            ("interest", "Interest on an account"),
                            ("claim", "Rent or another claim"),
                            ("fee", "Fee"),
                            ("tax", "Tax"),
                            ("payout", "Payout"),
                            ("debt", "Another debt"),
                            ("property_buy", "Purchase of real estate"),
                            ("property_sell", "Sale of real estate"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                ("amount", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="amount")),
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
                    "quantity",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="quantity"
                    ),
                ),
                ("due", models.DateField(blank=True, null=True, verbose_name="due on")),
                (
                    "paid",
                    models.DateField(blank=True, help_text="Blank: not yet.", null=True, verbose_name="money moved on"),
                ),
                (
                    "rate",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate, percent",
                    ),
                ),
                (
                    "counter_amount",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="What an exchange buys, or what income settles in the security's own currency.",
                        max_digits=28,
                        null=True,
                        verbose_name="amount in the other currency",
                    ),
                ),
                (
                    "counter_currency",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "A currency is three capital letters, such as RUB."
                            )
                        ],
                        verbose_name="currency bought",
                    ),
                ),
                (
                    "measure",
                    models.CharField(
                        blank=True,
                        choices=[("fair_value", "Fair value"), ("amortised_cost", "Amortised cost")],
                        help_text="Blank: a security at fair value, a deposit at amortised cost.",
                        max_length=15,
                        verbose_name="measured at",
                    ),
                ),
                (
                    "interest_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Blank: at the end.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="interest is paid every, months",
                    ),
                ),
                (
                    "principal",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="principal of an assigned deposit",
                    ),
                ),
                ("opened", models.DateField(blank=True, null=True, verbose_name="an assigned deposit was placed on")),
                (
                    "returned",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        help_text="If it is not the agreed one, as on early repayment.",
                        max_digits=28,
                        null=True,
                        verbose_name="sum returned",
                    ),
                ),
                (
                    "subordinated",
                    models.BooleanField(
                        default=False,
                        help_text="At fair value, it takes the premium that the fund has approved for the bank.",
                        verbose_name="subordinated deposit",
                    ),
                ),
                ("deposit", models.CharField(blank=True, max_length=64, verbose_name="reference of the deposit")),
                ("registered", models.DateField(blank=True, null=True, verbose_name="state registration")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("reversed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="reversed")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="A bank or a broker. Blank: the portfolio's main account.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="account with",
                    ),
                ),
                (
                    "counterparty",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="counterparty",
                    ),
                ),
                (
                    "estate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.estate",
                        verbose_name="property",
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
                (
                    "to_account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="to the account with",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.operation",
                        verbose_name="replaces",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="valuation.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical operation",
                "verbose_name_plural": "historical operations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RatingGroup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveSmallIntegerField(verbose_name="place, from the best")),
                ("name", models.CharField(max_length=20, verbose_name="name")),
                ("acra", models.CharField(blank=True, max_length=20, verbose_name="ACRA")),
                ("expert_ra", models.CharField(blank=True, max_length=20, verbose_name="Expert RA")),
                ("moodys", models.CharField(blank=True, max_length=20, verbose_name="Moody's")),
                ("sp", models.CharField(blank=True, max_length=20, verbose_name="S&P")),
                ("fitch", models.CharField(blank=True, max_length=20, verbose_name="Fitch")),
                (
                    "indices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=64,
                            validators=[
                                django.core.validators.RegexValidator(
                                    "^\\w[\\w.+-]*\\Z", "A code has letters, digits and . _ + - only."
                                )
                            ],
                        ),
                        size=None,
                        verbose_name="yield indices",
                    ),
                ),
                (
                    "multiplier",
                    core.fields.ExactField(decimal_places=10, default=1, max_digits=28, verbose_name="multiplier"),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="groups",
                        to="valuation.policyversion",
                        verbose_name="version",
                    ),
                ),
            ],
            options={
                "verbose_name": "rating group",
                "verbose_name_plural": "rating groups",
                "ordering": ["version", "position"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Reconciliation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                (
                    "sender",
                    models.CharField(
                        choices=[("manager", "Management company"), ("depository", "Specialised depository")],
                        max_length=10,
                        verbose_name="whose statement",
                    ),
                ),
                ("value", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="their NAV")),
                ("document", models.TextField(verbose_name="lines")),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("content", models.BinaryField(verbose_name="file")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="time")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="uploaded by",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="valuation.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "reconciliation",
                "verbose_name_plural": "reconciliations",
                "ordering": ["-date", "portfolio__code", "sender", "-id"],
                "permissions": [
                    ("send_as_manager", "Can upload a management company's statement"),
                    ("send_as_depository", "Can upload the depository's statement"),
                ],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="Settlement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=80, verbose_name="difference")),
                ("document", models.TextField(verbose_name="evidence")),
                (
                    "finding",
                    models.CharField(
                        choices=[
                            ("ours", "The fund is right"),
                            ("theirs", "The other party is right"),
                            ("neither", "Both are wrong"),
                            ("tolerated", "Accepted as immaterial"),
                        ],
                        max_length=10,
                        verbose_name="who is right",
                    ),
                ),
                ("comment", models.TextField(verbose_name="comment")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="time")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="author",
                    ),
                ),
                (
                    "nav",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="valuation.nav",
                        verbose_name="net asset value",
                    ),
                ),
                (
                    "reconciliation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="settlements",
                        to="valuation.reconciliation",
                        verbose_name="reconciliation",
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement of a difference",
                "verbose_name_plural": "settlements of differences",
                "ordering": ["id"],
                "default_permissions": ["add"],
            },
        ),
        migrations.CreateModel(
            name="StoredOpening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("fingerprint", models.TextField()),
                ("document", models.TextField()),
                (
                    "portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="valuation.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ValuationRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("whole", models.BooleanField(verbose_name="all securities")),
                ("rules", models.TextField()),
                ("market", models.TextField()),
                ("fingerprint", models.CharField(max_length=64)),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="valuation.policyversion",
                        verbose_name="version",
                    ),
                ),
            ],
            options={
                "verbose_name": "valuation run",
                "verbose_name_plural": "valuation runs",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Valuation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                ("number", models.PositiveSmallIntegerField(default=1, verbose_name="version")),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("1.A", "1.A Market price"),
                            ("1.B", "1.B Last bid"),
                            ("1.C", "1.C Mid price"),
                            ("2.A", "2.A Price on an inactive market"),
                            ("2.B", "2.B Vendor's or substitute price"),
                            ("2.C", "2.C Model price"),
                            ("2.D", "2.D Adjusted last price"),
                            ("3.A", "3.A Appraisal"),
                            ("3.B", "3.B Model price with unobservable inputs"),
                            ("3.C", "3.C Judgement"),
                        ],
                        max_length=3,
                        verbose_name="type",
                    ),
                ),
                (
                    "level",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "Level 1"), (2, "Level 2"), (3, "Level 3")],
                        null=True,
                        verbose_name="level",
                    ),
                ),
                (
                    "value",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="fair value"
                    ),
                ),
                ("currency", models.CharField(max_length=3, verbose_name="currency")),
                ("failed_adequacy", models.BooleanField(default=False, verbose_name="failed the adequacy test")),
                ("impaired", models.BooleanField(default=False, verbose_name="impaired")),
                ("warned", models.BooleanField(default=False, verbose_name="has warnings")),
                (
                    "held_changes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.DateField(), blank=True, default=list, size=None
                    ),
                ),
                (
                    "held_worth",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=core.fields.ExactField(decimal_places=10, max_digits=28),
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
                ("facts_document", models.TextField(blank=True)),
                ("result_document", models.TextField()),
                ("digest", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("fingerprint", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="valued at")),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="valued by",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="valuations",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="valuations",
                        to="valuation.valuationrun",
                        verbose_name="valuation run",
                    ),
                ),
            ],
            options={
                "verbose_name": "fair value",
                "verbose_name_plural": "fair values",
                "permissions": [("prepare_valuation", "Can start the valuation of securities")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Appraisal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("value", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="value of one unit")),
                ("appraiser", models.CharField(blank=True, max_length=300, verbose_name="appraiser and report")),
                ("qualified", models.BooleanField(default=True, verbose_name="the appraiser is qualified")),
                ("under_ifrs13", models.BooleanField(default=True, verbose_name="made under IFRS 13")),
                ("net_of_taxes", models.BooleanField(default=True, verbose_name="net of taxes")),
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
                    "proposal",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
                (
                    "estate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="appraisals",
                        to="valuation.estate",
                        verbose_name="property",
                    ),
                ),
            ],
            options={
                "verbose_name": "appraisal",
                "verbose_name_plural": "appraisals",
                "ordering": ["-date", "-id"],
                "permissions": [("prepare_appraisal", "Can prepare an appraisal")],
                "default_permissions": ["view"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("value__gte", 0)),
                        name="appraisal_value",
                        violation_error_message="It cannot be negative.",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="ae78c35e4c3442b25dbb9fe046bcd0d267204076",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_0f8ad",
                    table="valuation_appraisal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="b926c5b2a332ae756b359fd0ac4b2a046dcf6696",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_98564",
                    table="valuation_appraisal",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="expertinput",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "input__in",
                        [
                            "spread",
                            "premium",
                            "deposit_premium",
                            "group",
                            "value",
                            "impairment",
                            "forecast",
                            "additional_issue",
                            "placement",
                            "conversion",
                        ],
                    )
                ),
                name="expert_input_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="expertinput",
            constraint=models.CheckConstraint(
                condition=models.Q(("until__gt", models.F("date"))),
                name="expert_input_dates",
                violation_error_message="It must end after the day that it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="expertinput",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("source", models.F("security")), _negated=True), ("source", None), _connector="OR"
                ),
                name="expert_input_source",
                violation_error_message="It cannot be its own source.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="expertinput",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="a0e8eefe11096fbafbe1846c32a6df8986099f2b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_331a0",
                    table="valuation_expertinput",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="expertinput",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="9c8d42386fe0f96685bd2a513e491a874a344d52",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_55cdf",
                    table="valuation_expertinput",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalappraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6917dd0c23a436b1f33c58073296ebacf68865da",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_61215",
                    table="valuation_historicalappraisal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalappraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f2708064e849097e1aaaa9b5b9778b815e50841f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_8ea81",
                    table="valuation_historicalappraisal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalestate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="88580fe690d91b7704c104cddec037d9721ae7ed",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_66be6",
                    table="valuation_historicalestate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalestate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="a7f2e30b4a9b173816c7bd0629f1c9ebe88a61f3",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_a91a5",
                    table="valuation_historicalestate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalexpertinput",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="818b104f23801329685fe14b82899da3729edbb0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_04671",
                    table="valuation_historicalexpertinput",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalexpertinput",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f0024e584a6d92278bbd7317bd7306a2fded14e5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_b6a32",
                    table="valuation_historicalexpertinput",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmanager",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c86238916ea4aaee6843eb6f8c8b71156e77fc66",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_892e9",
                    table="valuation_historicalmanager",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmanager",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="b98000297db2d94434c6b5c4fb7b7c6acde04ae9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f53c4",
                    table="valuation_historicalmanager",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fd70db34e72108a85b89a0942ed1ed518a161f91",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_46954",
                    table="valuation_historicalpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="92b2f45008238a4a3e0c240575256bf3bd21bf66",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_24458",
                    table="valuation_historicalpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalportfolio",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="58242779b65ff1911f8112b582fb576ff7f4a9f1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_985e1",
                    table="valuation_historicalportfolio",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalportfolio",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="2eb8ea5af4dad8da8666c963cc9ad36afbdef6ae",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_ca64d",
                    table="valuation_historicalportfolio",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalemployee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0632627d6827a55545a0ec1459c1949433d334d3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d39e1",
                    table="valuation_historicalemployee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalemployee",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="3b351255ec4dd24b04227ffc3be216028e86e37f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_38448",
                    table="valuation_historicalemployee",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="seal",
            name="nav",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="seals",
                to="valuation.nav",
                verbose_name="net asset value",
            ),
        ),
        migrations.AddConstraint(
            model_name="policyversion",
            constraint=models.UniqueConstraint(fields=("policy", "number"), name="valuation_policyversion_once"),
        ),
        migrations.AddConstraint(
            model_name="policyversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("route", "person"), ("body__isnull", False), _connector="OR"),
                name="valuation_policyversion_body",
                violation_error_message="This route needs a governing body.",
            ),
        ),
        migrations.AddConstraint(
            model_name="policyversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("reference_maturity", None), models.Q(("reference_yield", ""), _negated=True), _connector="OR"
                ),
                name="policy_reference",
                violation_error_message="The reference bond needs the indicator of its real yield.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="7bbb6fc3b17c910f4f571bf383f6012d647f3378",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_44ccf",
                    table="valuation_policyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f4941e81f0fc9bbb729ca5da98920731c6b6dbca",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_b398d",
                    table="valuation_policyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalratinggroup",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="17c9f9eb2eaaa5fa83dfc0346d9f26099369e90e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_55b01",
                    table="valuation_historicalratinggroup",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalratinggroup",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="c7acbaf05e052e279b1d1b992f4f491967200ab8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_2f856",
                    table="valuation_historicalratinggroup",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalpolicyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dc9a75af6e9c128ea09657759996a55784edd93e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c7f40",
                    table="valuation_historicalpolicyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalpolicyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="aecd3e6413c3f13fbe32d5ab97189a2737e91d65",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_3c9a3",
                    table="valuation_historicalpolicyversion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="portfolio",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["savings", "reserves"])), name="portfolio_kind"
            ),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(fields=["portfolio", "date"], name="operation_by_date"),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(fields=["date", "id"], name="operation_in_order"),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(
                condition=models.Q(
                    ("paid__lt", models.F("date")), ("registered__lt", models.F("date")), _connector="OR"
                ),
                fields=["portfolio"],
                name="operation_begins_early",
            ),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(
                condition=models.Q(("currency", "RUB"), _negated=True),
                fields=["currency"],
                name="operation_in_currency",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reversed_at", None)),
                fields=("portfolio", "reference"),
                name="operation_once",
                violation_error_message="The portfolio already has an operation with this reference.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "type__in",
                        [
                            "contribution",
                            "withdrawal",
                            "income",
                            "buy",
                            "sell",
                            "delivery_in",
                            "delivery_out",
                            "deposit",
                            "deposit_interest",
                            "repo_lend",
                            "repo_borrow",
                            "transfer",
                            "exchange",
                            "interest",
                            "claim",
                            "fee",
                            "tax",
                            "payout",
                            "debt",
                            "property_buy",
                            "property_sell",
                        ],
                    )
                ),
                name="operation_type",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("measure__in", ["", "fair_value", "amortised_cost"])), name="operation_measure"
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gte", 0)),
                name="operation_amount",
                violation_error_message="It cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity__gt", 0)),
                name="operation_quantity",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("counter_amount__gt", 0)),
                name="operation_counter",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("principal__gt", 0)),
                name="operation_principal",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("returned__gte", 0)),
                name="operation_returned",
                violation_error_message="It cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(("opened__lte", models.F("date"))),
                name="operation_opened",
                violation_error_message="It cannot be after the operation's date.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["buy", "delivery_in", "sell", "delivery_out", "income"]), _negated=True),
                    ("security__isnull", False),
                    _connector="OR",
                ),
                name="operation_security",
                violation_error_message="A trade, a delivery or income names its security.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["buy", "delivery_in", "sell", "delivery_out"]), _negated=True),
                    ("quantity__isnull", False),
                    _connector="OR",
                ),
                name="operation_units",
                violation_error_message="A trade or a delivery needs a quantity.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["deposit", "repo_lend", "repo_borrow"]), _negated=True),
                    ("rate__isnull", False),
                    _connector="OR",
                ),
                name="operation_rate",
                violation_error_message="A deposit or a repo needs its rate.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["deposit", "repo_lend", "repo_borrow"]), _negated=True),
                    models.Q(("due__gt", models.F("date")), ("due__isnull", False)),
                    _connector="OR",
                ),
                name="operation_term",
                violation_error_message="A deposit or a repo needs a due date after its own.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["deposit", "repo_lend", "repo_borrow"]), _negated=True),
                    ("paid__gte", models.F("date")),
                    _connector="OR",
                ),
                name="operation_repaid",
                violation_error_message="Money cannot come back before it was lent.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("amount__gt", 0),
                    models.Q(
                        models.Q(("type__in", ["deposit", "repo_lend", "repo_borrow"]), _negated=True),
                        models.Q(("type__in", ["buy", "delivery_in"]), ("measure", "amortised_cost"), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="operation_cost",
                violation_error_message="The value must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("measure", ""),
                    ("type__in", ["buy", "delivery_in", "sell", "delivery_out"]),
                    models.Q(("measure", "amortised_cost"), ("type__in", ["deposit", "repo_lend", "repo_borrow"])),
                    models.Q(
                        ("counterparty__isnull", False),
                        ("currency", "RUB"),
                        ("measure", "fair_value"),
                        ("type__in", ["deposit"]),
                    ),
                    _connector="OR",
                ),
                name="operation_measured",
                violation_error_message="Only a security, or a rouble deposit at a named bank, may be measured in this way.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["exchange"]), _negated=True),
                    models.Q(
                        ("counter_amount__isnull", False),
                        models.Q(("counter_currency", ""), _negated=True),
                        models.Q(("counter_currency", models.F("currency")), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="operation_exchange",
                violation_error_message="An exchange gives the amount and the currency bought.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["transfer"]), _negated=True),
                    models.Q(("account", None), ("to_account", None), _connector="XOR"),
                    models.Q(("account__isnull", False), models.Q(("account", models.F("to_account")), _negated=True)),
                    _connector="OR",
                ),
                name="operation_transfer",
                violation_error_message="A transfer goes between two different accounts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["deposit_interest"]), _negated=True),
                    models.Q(("deposit", ""), _negated=True),
                    _connector="OR",
                ),
                name="operation_deposit",
                violation_error_message="Name the deposit that the interest is on.",
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("type__in", ["property_buy", "property_sell"]), _negated=True),
                    ("estate__isnull", False),
                    _connector="OR",
                ),
                name="operation_estate",
                violation_error_message="A purchase or a sale of real estate names the property.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="reversed_not_edited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE closed date; free text[];",
                    func="\n        PERFORM pg_advisory_xact_lock_shared(2722834512);\n        IF OLD.reversed_at IS NOT NULL THEN\n            RAISE EXCEPTION USING MESSAGE = 'operation ' || OLD.reference || ' is reversed, and cannot be changed';\n        END IF;\n        IF EXISTS (SELECT FROM valuation_seal WHERE operation_id = OLD.id) THEN\n            SELECT max(nav.date) INTO closed\n            FROM valuation_nav nav JOIN approvals_proposal proposal ON proposal.id = nav.proposal_id\n            WHERE nav.portfolio_id = OLD.portfolio_id AND proposal.approved_on IS NOT NULL;\n            free := ARRAY['note', 'load_id', 'reversed_at'];\n            IF COALESCE(LEAST(OLD.paid, NEW.paid) > closed, TRUE) THEN\n                free := free || ARRAY['paid', 'returned'];\n            END IF;\n            IF LEAST(OLD.date, OLD.registered) = LEAST(NEW.date, NEW.registered) THEN\n                free := free || ARRAY['registered'];\n            END IF;\n            IF TG_OP = 'DELETE' OR to_jsonb(OLD) - free <> to_jsonb(NEW) - free THEN\n                RAISE EXCEPTION USING MESSAGE = 'operation ' || OLD.reference || ' is in an approved NAV: reverse it';\n            END IF;\n        END IF;\n        RETURN COALESCE(NEW, OLD);\n    ",
                    hash="262863cbd6a962776093776e50bd5a52df80be99",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_reversed_not_edited_45b52",
                    table="valuation_operation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="b0b125cffc39a115c75e9d574cbfb9b2151f0cd0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_19867",
                    table="valuation_operation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="8f111dfdf5e1821500e714131460fdd2beb5ab04",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_e4249",
                    table="valuation_nav",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="one_stands",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n        PERFORM pg_advisory_xact_lock(hashtextextended(concat('nav', NEW.portfolio_id, to_json(NEW.date)), 0));\n        IF EXISTS (\n            SELECT FROM valuation_nav n JOIN approvals_proposal p ON p.id = n.proposal_id\n            WHERE n.portfolio_id = NEW.portfolio_id AND n.date = NEW.date\n            AND p.status NOT IN ('rejected', 'superseded')\n            AND p.id IS DISTINCT FROM (SELECT corrects_id FROM approvals_proposal WHERE id = NEW.proposal_id)\n        ) THEN RAISE EXCEPTION 'a portfolio has one NAV for a date, and only a restatement replaces it'; END IF;\n        RETURN NEW;\n    ",
                    hash="ecc1a721cd712cd56878952043200aaadf2f3524",
                    operation="INSERT",
                    pgid="pgtrigger_one_stands_594e2",
                    table="valuation_nav",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="stays_in_place",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."portfolio_id" IS DISTINCT FROM (NEW."portfolio_id") OR OLD."date" IS DISTINCT FROM (NEW."date") OR OLD."proposal_id" IS DISTINCT FROM (NEW."proposal_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="cd0c2539f63e725149a50641d44e42b73192d83e",
                    operation="UPDATE",
                    pgid="pgtrigger_stays_in_place_2cad0",
                    table="valuation_nav",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="1ec41aab26585a56e25f4438102a09c24271709b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_5e3a6",
                    table="valuation_nav",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaloperation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b31f26c094d34b17fd378e09aea91a9546e2165c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0666e",
                    table="valuation_historicaloperation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaloperation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="2582b5b575b1befa12cefb45946c711291dcd860",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_a1c47",
                    table="valuation_historicaloperation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="ratinggroup",
            constraint=models.UniqueConstraint(fields=("version", "name"), name="rating_group_named_once"),
        ),
        migrations.AddConstraint(
            model_name="ratinggroup",
            constraint=models.UniqueConstraint(fields=("version", "position"), name="rating_group_placed_once"),
        ),
        migrations.AddConstraint(
            model_name="ratinggroup",
            constraint=models.CheckConstraint(
                condition=models.Q(("multiplier__gt", 0)),
                name="rating_group_multiplier",
                violation_error_message="The value must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratinggroup",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((SELECT proposal_id FROM valuation_policyversion WHERE id = OLD.version_id), (SELECT proposal_id FROM valuation_policyversion WHERE id = NEW.version_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="6dc38f00a51a46ba84cf105d43915fb56f29587b",
                    operation="UPDATE OR DELETE OR INSERT",
                    pgid="pgtrigger_editable_only_dd5c3",
                    table="valuation_ratinggroup",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratinggroup",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="ad0a46122437025f85af11676a8ef9f79d0070bc",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_89507",
                    table="valuation_ratinggroup",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reconciliation",
            constraint=models.CheckConstraint(
                condition=models.Q(("sender__in", ["manager", "depository"])), name="reconciliation_sender"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reconciliation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="97af98d206ae378fdf5e6bd7f4401c47511d33e8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4dac2",
                    table="valuation_reconciliation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reconciliation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="ff842876ac697746cd0e1d0b9d3d89de4b36953a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_bc9c0",
                    table="valuation_reconciliation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="settlement",
            constraint=models.CheckConstraint(
                condition=models.Q(("finding__in", ["ours", "theirs", "neither", "tolerated"])),
                name="settlement_finding",
            ),
        ),
        migrations.AddConstraint(
            model_name="settlement",
            constraint=models.CheckConstraint(
                condition=models.Q(("comment", ""), _negated=True),
                name="settlement_comment",
                violation_error_message="Give the reason.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="settlement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6bd01c7a3ebb57a33a44728cf7e56e1e0f452667",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1a16d",
                    table="valuation_settlement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="settlement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="0abe21d38192727e7535678e4fc54d8c9c00a4ca",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_e5f06",
                    table="valuation_settlement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="storedopening",
            constraint=models.UniqueConstraint(fields=("portfolio", "date"), name="opening_once"),
        ),
        migrations.AddConstraint(
            model_name="valuationrun",
            constraint=models.UniqueConstraint(fields=("date", "fingerprint", "whole"), name="valuation_run_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="valuationrun",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3c72752a76af088c0d23d6885f13d4334a27f40f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d5aa1",
                    table="valuation_valuationrun",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="valuationrun",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="49312162b459f0c2081b614ea8b2a6b1daa15827",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_ccd91",
                    table="valuation_valuationrun",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="valuation",
            constraint=models.UniqueConstraint(fields=("security", "date", "number"), name="valuation_once"),
        ),
        migrations.AddConstraint(
            model_name="valuation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("level", None), ("type", ""), ("value", None)),
                    models.Q(models.Q(("type", ""), _negated=True), ("level__isnull", False), ("value__isnull", False)),
                    _connector="OR",
                ),
                name="valuation_typed",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="valuation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="317d8e7fe5b3f120fea85c9a229dfaa48d80c60d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_34a94",
                    table="valuation_valuation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="valuation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="c0d20fc2d5667cf98cb500f453db17ad3e67fe92",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_a99d7",
                    table="valuation_valuation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="seal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7ebd52053f0da38c1a48a2d8305f6b00d4802261",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_13c17",
                    table="valuation_seal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="seal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="404b197882ba36cb21757a8073f1120cdc3336ef",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_a50d9",
                    table="valuation_seal",
                    when="BEFORE",
                ),
            ),
        ),
    ]
