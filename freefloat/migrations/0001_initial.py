import core.fields
import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import approvals.models.versions
import freefloat.models.options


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
            name="Methodology",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.SlugField(unique=True, verbose_name="code")),
            ],
            options={
                "verbose_name": "free-float methodology",
                "verbose_name_plural": "free-float methodologies",
                "ordering": ["code"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="MethodologyVersion",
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
                    "total_on_register_date",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, on the calculation date.",
                        verbose_name="take the total on the register's date",
                    ),
                ),
                (
                    "places",
                    models.PositiveSmallIntegerField(
                        help_text="As a fraction: 2 gives 0.41, and 4 gives 0.4097.",
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of the coefficient",
                    ),
                ),
                ("shown_as_percent", models.BooleanField(default=True, verbose_name="show it as a percentage")),
                (
                    "state_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds that are the state",
                    ),
                ),
                (
                    "state_includes_controlled",
                    models.BooleanField(default=False, verbose_name="the state includes all that it controls"),
                ),
                (
                    "treasury_includes_controlled",
                    models.BooleanField(default=False, verbose_name="the issuer includes all that it controls"),
                ),
                (
                    "treasury_includes_officers",
                    models.BooleanField(
                        default=False, verbose_name="the issuer includes the officers of what it controls"
                    ),
                ),
                (
                    "insider_offices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("chief_executive", "Chief executive"),
                                ("executive_board", "Member of the executive board"),
                                ("top_manager", "Top manager"),
                                ("director", "Member of the board of directors"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="offices that make an insider",
                    ),
                ),
                (
                    "relative_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("spouse", "Spouse"),
                                ("parent", "Parent"),
                                ("child", "Child"),
                                ("sibling", "Sibling"),
                                ("close_relative", "Other close relative"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinship that makes a relative",
                    ),
                ),
                (
                    "large_stake",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="large stake, percent",
                    ),
                ),
                (
                    "large_stake_inclusive",
                    models.BooleanField(default=False, verbose_name="a stake exactly at the threshold is large"),
                ),
                (
                    "large_exempt_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds that are never large holders",
                    ),
                ),
                (
                    "group_relations",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("spouse", "Spouse"),
                                ("parent", "Parent"),
                                ("child", "Child"),
                                ("sibling", "Sibling"),
                                ("close_relative", "Other close relative"),
                                ("affiliate", "Affiliation"),
                                ("controls", "Control"),
                                ("influences", "Influence"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="relations that join stakes into a group",
                    ),
                ),
                (
                    "excludes_affiliates",
                    models.BooleanField(default=False, verbose_name="exclude affiliates and direct controllers"),
                ),
                (
                    "excludes_restricted",
                    models.BooleanField(default=False, verbose_name="exclude restricted shares as well as encumbered"),
                ),
                (
                    "judgement_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds open to judgement",
                    ),
                ),
                (
                    "judgement_large_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds open to judgement with a large stake",
                    ),
                ),
                (
                    "judgement_strategic",
                    models.BooleanField(default=False, verbose_name="strategic holders are open to judgement"),
                ),
                (
                    "judgement_look_through",
                    models.BooleanField(
                        default=False,
                        verbose_name="shares held through a nominee go to judgement, not to the holder's segment",
                    ),
                ),
                (
                    "attention_stake",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="stake above which a decision and a confirmed kind are required, percent",
                    ),
                ),
                (
                    "keep_above",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        help_text="Blank: never.",
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="an old value may be kept if it is above, percent",
                    ),
                ),
                (
                    "keep_within",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="and the change is at most, points",
                    ),
                ),
                ("clauses", approvals.models.versions.ClausesField(blank=True, default=dict, verbose_name="clauses")),
                (
                    "levels",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("1", "Level 1"), ("2", "Level 2"), ("3", "Level 3")], max_length=30
                        ),
                        default=list,
                        size=None,
                        verbose_name="listing levels covered",
                    ),
                ),
                (
                    "covers_applicants",
                    models.BooleanField(default=False, verbose_name="covers applicants for a quotation list"),
                ),
                ("covers_receipts", models.BooleanField(default=False, verbose_name="covers depositary receipts")),
                (
                    "covers_pending_placements",
                    models.BooleanField(default=False, verbose_name="covers shares whose placement is not finished"),
                ),
                (
                    "first_values_wait",
                    models.BooleanField(
                        default=False,
                        verbose_name="the very first values count for listing only from the next review date",
                    ),
                ),
                (
                    "review_days",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=5, validators=[freefloat.models.options.validate_yearly_day]
                        ),
                        help_text="Day and month, separated by commas: 31.03, 30.06.",
                        size=None,
                        verbose_name="review dates",
                    ),
                ),
                (
                    "approve_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="approve a regular value within, days after the review date",
                    ),
                ),
                (
                    "disclose_regular_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose a regular value within, days",
                    ),
                ),
                (
                    "disclose_regular_from_review",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, from the approval.",
                        verbose_name="count those days from the review date",
                    ),
                ),
                (
                    "disclose_extraordinary_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose an extraordinary value within, days after approval",
                    ),
                ),
                (
                    "disclose_admitted_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Blank: it waits for the listing decision, as other applicants do.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose for an applicant already admitted to trading within, days after approval",
                    ),
                ),
                (
                    "disclose_by_inclusion",
                    models.BooleanField(
                        default=False, verbose_name="disclose for an applicant by the day of inclusion"
                    ),
                ),
                (
                    "counts_working_days",
                    models.BooleanField(
                        default=False, verbose_name="count the terms for approval and disclosure in working days"
                    ),
                ),
                (
                    "significant_change",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="change that suggests an extraordinary review, points",
                    ),
                ),
            ],
            options={
                "verbose_name": "methodology version",
                "verbose_name_plural": "methodology versions",
                "ordering": ["methodology", "-number"],
                "permissions": [("prepare_methodologyversion", "Can prepare a version of a free-float methodology")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Register",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "source",
                    models.CharField(
                        help_text="Where it comes from: a registrar's list, an issuer's report.",
                        max_length=500,
                        verbose_name="source",
                    ),
                ),
                (
                    "approximate",
                    models.BooleanField(
                        default=False,
                        help_text="The share counts were worked out from percentages.",
                        verbose_name="approximate",
                    ),
                ),
            ],
            options={
                "verbose_name": "shareholder register",
                "verbose_name_plural": "shareholder registers",
                "ordering": ["-date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("review_date", models.DateField(blank=True, null=True, verbose_name="review date")),
                ("trigger", models.TextField(blank=True, verbose_name="trigger")),
                ("approve_by", models.DateField(blank=True, null=True, verbose_name="approve by")),
                ("date", models.DateField(verbose_name="calculation date")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="opened")),
            ],
            options={
                "verbose_name": "free-float review",
                "verbose_name_plural": "free-float reviews",
                "ordering": ["-id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Suggestion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "value",
                    core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="value by the new register"),
                ),
                ("dismissal", models.TextField(blank=True, verbose_name="why it was dismissed")),
            ],
            options={
                "verbose_name": "suggested review",
                "verbose_name_plural": "suggested reviews",
                "ordering": ["-id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Assessment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="calculation date")),
                (
                    "occasion",
                    models.CharField(
                        choices=[
                            ("first", "First"),
                            ("regular", "Regular"),
                            ("extraordinary", "Extraordinary"),
                            ("imported", "Approved elsewhere"),
                        ],
                        max_length=15,
                        verbose_name="occasion",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assessments",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "assessment",
                "verbose_name_plural": "assessments",
                "ordering": ["-id"],
                "permissions": [("prepare_assessment", "Can prepare assessments and open reviews")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Calculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("document", models.TextField(blank=True, verbose_name="document")),
                (
                    "coefficient",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="coefficient"
                    ),
                ),
                ("problem", models.JSONField(blank=True, null=True, verbose_name="problem")),
                (
                    "open_questions",
                    models.PositiveIntegerField(
                        default=0, verbose_name="holders that need a decision or a confirmed kind"
                    ),
                ),
                ("calculated_at", models.DateTimeField(auto_now=True, verbose_name="calculated")),
                (
                    "actor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="calculated by",
                    ),
                ),
                (
                    "assessment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="freefloat.assessment",
                        verbose_name="assessment",
                    ),
                ),
            ],
            options={
                "verbose_name": "calculation",
                "verbose_name_plural": "calculations",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Coefficient",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("value", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="coefficient")),
                ("kept", models.BooleanField(default=False, verbose_name="old value kept")),
                ("approved_on", models.DateField(verbose_name="approved on")),
                ("stands_from", models.DateField(verbose_name="first approved on")),
                (
                    "calculated",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="calculated value"
                    ),
                ),
                (
                    "total",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="shares placed"
                    ),
                ),
                (
                    "free",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="shares in free float"
                    ),
                ),
                ("excluded", models.JSONField(default=dict, verbose_name="shares not in free float")),
                (
                    "assessment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="freefloat.assessment",
                        verbose_name="assessment",
                    ),
                ),
                (
                    "original",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="freefloat.coefficient",
                        verbose_name="corrects",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="coefficients",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
                (
                    "methodology",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="coefficients",
                        to="freefloat.methodology",
                        verbose_name="methodology",
                    ),
                ),
            ],
            options={
                "verbose_name": "free-float coefficient",
                "verbose_name_plural": "free-float coefficients",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAssessment",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="calculation date")),
                (
                    "occasion",
                    models.CharField(
                        choices=[
                            ("first", "First"),
                            ("regular", "Regular"),
                            ("extraordinary", "Extraordinary"),
                            ("imported", "Approved elsewhere"),
                        ],
                        max_length=15,
                        verbose_name="occasion",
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
                "verbose_name": "historical assessment",
                "verbose_name_plural": "historical assessments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHolding",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("shares", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="shares")),
                (
                    "encumbered",
                    core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="encumbered"),
                ),
                (
                    "restricted",
                    core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="restricted"),
                ),
                ("deduct", core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="deduct")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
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
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="holder",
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
                    "nominee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="held through",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical holding",
                "verbose_name_plural": "historical holdings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalJudgement",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("deduct", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="deduct")),
                ("reason", models.TextField(verbose_name="reason")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "assessment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="freefloat.assessment",
                        verbose_name="assessment",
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
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.entity",
                        verbose_name="holder",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical expert judgement",
                "verbose_name_plural": "historical expert judgements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalListingThreshold",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "level",
                    models.CharField(choices=[("1", "Level 1"), ("2", "Level 2")], max_length=10, verbose_name="level"),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="document and clause")),
                (
                    "is_example",
                    models.BooleanField(
                        default=False,
                        help_text="Clear this once you have checked the figures against your listing rules.",
                        verbose_name="an example, not yet checked",
                    ),
                ),
                (
                    "enter_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="free float to enter, percent",
                    ),
                ),
                (
                    "ordinary_worth",
                    core.fields.ExactField(
                        decimal_places=9,
                        max_digits=27,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="its worth for ordinary shares, billion roubles",
                    ),
                ),
                (
                    "preferred_worth",
                    core.fields.ExactField(
                        decimal_places=9,
                        max_digits=27,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="its worth for preferred shares, billion roubles",
                    ),
                ),
                (
                    "small_issuer_up_to",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=9,
                        max_digits=27,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="applies to a capitalisation of up to, billion roubles",
                    ),
                ),
                (
                    "small_issuer_percent",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="starting free float, percent",
                    ),
                ),
                (
                    "small_issuer_slope",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=9,
                        max_digits=27,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="less for each billion of capitalisation, points",
                    ),
                ),
                (
                    "stay_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="free float to stay, percent",
                    ),
                ),
                (
                    "stay_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="months running below it that breach the rule",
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
            ],
            options={
                "verbose_name": "historical listing threshold",
                "verbose_name_plural": "historical listing thresholds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMethodology",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.SlugField(verbose_name="code")),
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
                "verbose_name": "historical free-float methodology",
                "verbose_name_plural": "historical free-float methodologies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRegister",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                (
                    "source",
                    models.CharField(
                        help_text="Where it comes from: a registrar's list, an issuer's report.",
                        max_length=500,
                        verbose_name="source",
                    ),
                ),
                (
                    "approximate",
                    models.BooleanField(
                        default=False,
                        help_text="The share counts were worked out from percentages.",
                        verbose_name="approximate",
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
                "verbose_name": "historical shareholder register",
                "verbose_name_plural": "historical shareholder registers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSuggestion",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "value",
                    core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="value by the new register"),
                ),
                ("dismissal", models.TextField(blank=True, verbose_name="why it was dismissed")),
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
                    "previous",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="freefloat.coefficient",
                        verbose_name="approved value",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical suggested review",
                "verbose_name_plural": "historical suggested reviews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Holding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shares", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="shares")),
                (
                    "encumbered",
                    core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="encumbered"),
                ),
                (
                    "restricted",
                    core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="restricted"),
                ),
                ("deduct", core.fields.ExactField(decimal_places=10, default=0, max_digits=28, verbose_name="deduct")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holdings",
                        to="market.entity",
                        verbose_name="holder",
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
                    "nominee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.entity",
                        verbose_name="held through",
                    ),
                ),
            ],
            options={
                "verbose_name": "holding",
                "verbose_name_plural": "holdings",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Judgement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("deduct", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="deduct")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "assessment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="judgements",
                        to="freefloat.assessment",
                        verbose_name="assessment",
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.entity",
                        verbose_name="holder",
                    ),
                ),
            ],
            options={
                "verbose_name": "expert judgement",
                "verbose_name_plural": "expert judgements",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ListingThreshold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "level",
                    models.CharField(choices=[("1", "Level 1"), ("2", "Level 2")], max_length=10, verbose_name="level"),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="document and clause")),
                (
                    "is_example",
                    models.BooleanField(
                        default=False,
                        help_text="Clear this once you have checked the figures against your listing rules.",
                        verbose_name="an example, not yet checked",
                    ),
                ),
                (
                    "enter_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="free float to enter, percent",
                    ),
                ),
                (
                    "ordinary_worth",
                    core.fields.ExactField(
                        decimal_places=9,
                        max_digits=27,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="its worth for ordinary shares, billion roubles",
                    ),
                ),
                (
                    "preferred_worth",
                    core.fields.ExactField(
                        decimal_places=9,
                        max_digits=27,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="its worth for preferred shares, billion roubles",
                    ),
                ),
                (
                    "small_issuer_up_to",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=9,
                        max_digits=27,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="applies to a capitalisation of up to, billion roubles",
                    ),
                ),
                (
                    "small_issuer_percent",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="starting free float, percent",
                    ),
                ),
                (
                    "small_issuer_slope",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=9,
                        max_digits=27,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="less for each billion of capitalisation, points",
                    ),
                ),
                (
                    "stay_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="free float to stay, percent",
                    ),
                ),
                (
                    "stay_months",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="months running below it that breach the rule",
                    ),
                ),
            ],
            options={
                "verbose_name": "listing threshold",
                "verbose_name_plural": "listing thresholds",
                "ordering": ["level", "-valid_from"],
                "constraints": [
                    models.UniqueConstraint(fields=("level", "valid_from"), name="listing_threshold_once"),
                    models.CheckConstraint(
                        condition=models.Q(("level__in", ["1", "2"])), name="listing_threshold_level"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("small_issuer_percent", None),
                                ("small_issuer_slope", None),
                                ("small_issuer_up_to", None),
                            ),
                            models.Q(
                                ("small_issuer_percent__isnull", False),
                                ("small_issuer_slope__isnull", False),
                                ("small_issuer_up_to__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="listing_threshold_scale_whole",
                        violation_error_message="Give all three figures for a smaller issuer, or none.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "small_issuer_percent__gte",
                                django.db.models.expressions.CombinedExpression(
                                    models.F("small_issuer_slope"), "*", models.F("small_issuer_up_to")
                                ),
                            )
                        ),
                        name="listing_threshold_scale_positive",
                        violation_error_message="With these figures, the threshold for a smaller issuer would fall below zero.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalMethodologyVersion",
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
                    "total_on_register_date",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, on the calculation date.",
                        verbose_name="take the total on the register's date",
                    ),
                ),
                (
                    "places",
                    models.PositiveSmallIntegerField(
                        help_text="As a fraction: 2 gives 0.41, and 4 gives 0.4097.",
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of the coefficient",
                    ),
                ),
                ("shown_as_percent", models.BooleanField(default=True, verbose_name="show it as a percentage")),
                (
                    "state_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds that are the state",
                    ),
                ),
                (
                    "state_includes_controlled",
                    models.BooleanField(default=False, verbose_name="the state includes all that it controls"),
                ),
                (
                    "treasury_includes_controlled",
                    models.BooleanField(default=False, verbose_name="the issuer includes all that it controls"),
                ),
                (
                    "treasury_includes_officers",
                    models.BooleanField(
                        default=False, verbose_name="the issuer includes the officers of what it controls"
                    ),
                ),
                (
                    "insider_offices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("chief_executive", "Chief executive"),
                                ("executive_board", "Member of the executive board"),
                                ("top_manager", "Top manager"),
                                ("director", "Member of the board of directors"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="offices that make an insider",
                    ),
                ),
                (
                    "relative_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("spouse", "Spouse"),
                                ("parent", "Parent"),
                                ("child", "Child"),
                                ("sibling", "Sibling"),
                                ("close_relative", "Other close relative"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinship that makes a relative",
                    ),
                ),
                (
                    "large_stake",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="large stake, percent",
                    ),
                ),
                (
                    "large_stake_inclusive",
                    models.BooleanField(default=False, verbose_name="a stake exactly at the threshold is large"),
                ),
                (
                    "large_exempt_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds that are never large holders",
                    ),
                ),
                (
                    "group_relations",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("spouse", "Spouse"),
                                ("parent", "Parent"),
                                ("child", "Child"),
                                ("sibling", "Sibling"),
                                ("close_relative", "Other close relative"),
                                ("affiliate", "Affiliation"),
                                ("controls", "Control"),
                                ("influences", "Influence"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="relations that join stakes into a group",
                    ),
                ),
                (
                    "excludes_affiliates",
                    models.BooleanField(default=False, verbose_name="exclude affiliates and direct controllers"),
                ),
                (
                    "excludes_restricted",
                    models.BooleanField(default=False, verbose_name="exclude restricted shares as well as encumbered"),
                ),
                (
                    "judgement_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds open to judgement",
                    ),
                ),
                (
                    "judgement_large_kinds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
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
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds open to judgement with a large stake",
                    ),
                ),
                (
                    "judgement_strategic",
                    models.BooleanField(default=False, verbose_name="strategic holders are open to judgement"),
                ),
                (
                    "judgement_look_through",
                    models.BooleanField(
                        default=False,
                        verbose_name="shares held through a nominee go to judgement, not to the holder's segment",
                    ),
                ),
                (
                    "attention_stake",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="stake above which a decision and a confirmed kind are required, percent",
                    ),
                ),
                (
                    "keep_above",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        help_text="Blank: never.",
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="an old value may be kept if it is above, percent",
                    ),
                ),
                (
                    "keep_within",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="and the change is at most, points",
                    ),
                ),
                ("clauses", approvals.models.versions.ClausesField(blank=True, default=dict, verbose_name="clauses")),
                (
                    "levels",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("1", "Level 1"), ("2", "Level 2"), ("3", "Level 3")], max_length=30
                        ),
                        default=list,
                        size=None,
                        verbose_name="listing levels covered",
                    ),
                ),
                (
                    "covers_applicants",
                    models.BooleanField(default=False, verbose_name="covers applicants for a quotation list"),
                ),
                ("covers_receipts", models.BooleanField(default=False, verbose_name="covers depositary receipts")),
                (
                    "covers_pending_placements",
                    models.BooleanField(default=False, verbose_name="covers shares whose placement is not finished"),
                ),
                (
                    "first_values_wait",
                    models.BooleanField(
                        default=False,
                        verbose_name="the very first values count for listing only from the next review date",
                    ),
                ),
                (
                    "review_days",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            max_length=5, validators=[freefloat.models.options.validate_yearly_day]
                        ),
                        help_text="Day and month, separated by commas: 31.03, 30.06.",
                        size=None,
                        verbose_name="review dates",
                    ),
                ),
                (
                    "approve_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="approve a regular value within, days after the review date",
                    ),
                ),
                (
                    "disclose_regular_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose a regular value within, days",
                    ),
                ),
                (
                    "disclose_regular_from_review",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, from the approval.",
                        verbose_name="count those days from the review date",
                    ),
                ),
                (
                    "disclose_extraordinary_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose an extraordinary value within, days after approval",
                    ),
                ),
                (
                    "disclose_admitted_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Blank: it waits for the listing decision, as other applicants do.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="disclose for an applicant already admitted to trading within, days after approval",
                    ),
                ),
                (
                    "disclose_by_inclusion",
                    models.BooleanField(
                        default=False, verbose_name="disclose for an applicant by the day of inclusion"
                    ),
                ),
                (
                    "counts_working_days",
                    models.BooleanField(
                        default=False, verbose_name="count the terms for approval and disclosure in working days"
                    ),
                ),
                (
                    "significant_change",
                    core.fields.ExactField(
                        decimal_places=4,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="change that suggests an extraordinary review, points",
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
                    "methodology",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="freefloat.methodology",
                        verbose_name="methodology",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical methodology version",
                "verbose_name_plural": "historical methodology versions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="methodology",
            trigger=pgtrigger.compiler.Trigger(
                name="code_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."code" IS DISTINCT FROM (NEW."code"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="88c5d086b87a56906e6389998f6acad19d47fe48",
                    operation="UPDATE",
                    pgid="pgtrigger_code_is_final_9fb69",
                    table="freefloat_methodology",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="methodologyversion",
            name="based_on",
            field=models.ForeignKey(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="freefloat.methodologyversion",
                verbose_name="copied from",
            ),
        ),
        migrations.AddField(
            model_name="methodologyversion",
            name="body",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="approvals.body",
                verbose_name="governing body",
            ),
        ),
        migrations.AddField(
            model_name="methodologyversion",
            name="methodology",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="versions",
                to="freefloat.methodology",
                verbose_name="methodology",
            ),
        ),
        migrations.AddField(
            model_name="methodologyversion",
            name="proposal",
            field=models.OneToOneField(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="approvals.proposal",
                verbose_name="proposal",
            ),
        ),
        migrations.AddField(
            model_name="historicalmethodologyversion",
            name="based_on",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.methodologyversion",
                verbose_name="copied from",
            ),
        ),
        migrations.AddField(
            model_name="historicalassessment",
            name="version",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.methodologyversion",
                verbose_name="methodology",
            ),
        ),
        migrations.AddField(
            model_name="assessment",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="freefloat.methodologyversion",
                verbose_name="methodology",
            ),
        ),
        migrations.AddField(
            model_name="register",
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
            model_name="register",
            name="security",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="registers",
                to="market.security",
                verbose_name="security",
            ),
        ),
        migrations.AddField(
            model_name="holding",
            name="register",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="holdings",
                to="freefloat.register",
                verbose_name="register",
            ),
        ),
        migrations.AddField(
            model_name="historicalsuggestion",
            name="register",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.register",
                verbose_name="register",
            ),
        ),
        migrations.AddField(
            model_name="historicalholding",
            name="register",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.register",
                verbose_name="register",
            ),
        ),
        migrations.AddField(
            model_name="review",
            name="methodology",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reviews",
                to="freefloat.methodology",
                verbose_name="methodology",
            ),
        ),
        migrations.AddField(
            model_name="review",
            name="opened_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="opened by",
            ),
        ),
        migrations.AddField(
            model_name="historicalsuggestion",
            name="review",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.review",
                verbose_name="review",
            ),
        ),
        migrations.AddField(
            model_name="historicalassessment",
            name="review",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="freefloat.review",
                verbose_name="review",
            ),
        ),
        migrations.AddField(
            model_name="assessment",
            name="review",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="assessments",
                to="freefloat.review",
                verbose_name="review",
            ),
        ),
        migrations.AddField(
            model_name="suggestion",
            name="previous",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="freefloat.coefficient",
                verbose_name="approved value",
            ),
        ),
        migrations.AddField(
            model_name="suggestion",
            name="register",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="suggestions",
                to="freefloat.register",
                verbose_name="register",
            ),
        ),
        migrations.AddField(
            model_name="suggestion",
            name="review",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="freefloat.review",
                verbose_name="review",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calculation",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((SELECT proposal_id FROM freefloat_assessment WHERE id = OLD.assessment_id), (SELECT proposal_id FROM freefloat_assessment WHERE id = NEW.assessment_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="c698f15b9b9ba0e10605ef3e20bcbcfdf776b885",
                    operation="UPDATE OR DELETE OR INSERT",
                    pgid="pgtrigger_editable_only_b92cc",
                    table="freefloat_calculation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calculation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="44774596197ac5294d2de8d20d6a1e8f5868774c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_b50b3",
                    table="freefloat_calculation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaljudgement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bfaf3d575745a24a320a3a059c5e4895b4111bc6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b5c02",
                    table="freefloat_historicaljudgement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaljudgement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="1e8e6c681154167ebbdfb06df81062b3ffbc57bc",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_48459",
                    table="freefloat_historicaljudgement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicallistingthreshold",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="49b14887a4fd1e16f1a983d10581a50282def7b1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_7f8a6",
                    table="freefloat_historicallistingthreshold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicallistingthreshold",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f86a4e582529431af0afde9ff75a82d125fa6723",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_31116",
                    table="freefloat_historicallistingthreshold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmethodology",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f2d738dba4677f4dc7913eb1250a8ff330e2b9db",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a3fc5",
                    table="freefloat_historicalmethodology",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmethodology",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f69cdcb16ffef7d829d021e9f220bf59a0987ead",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_43214",
                    table="freefloat_historicalmethodology",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalregister",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="083487e38866537f7ab5cc6e09a8776a33aeed06",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ad7cc",
                    table="freefloat_historicalregister",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalregister",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="e290beb7a95906c27f160ef880f32aa687dffe01",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_c7d94",
                    table="freefloat_historicalregister",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="judgement",
            constraint=models.UniqueConstraint(fields=("assessment", "holder"), name="judgement_once"),
        ),
        migrations.AddConstraint(
            model_name="judgement",
            constraint=models.CheckConstraint(
                condition=models.Q(("deduct__gte", 0), models.Q(("reason", ""), _negated=True)),
                name="judgement_complete",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="judgement",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((SELECT proposal_id FROM freefloat_assessment WHERE id = OLD.assessment_id), (SELECT proposal_id FROM freefloat_assessment WHERE id = NEW.assessment_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="e6eca82e5aa69c5d64db7a79bf87708101dd6e3d",
                    operation="UPDATE OR DELETE OR INSERT",
                    pgid="pgtrigger_editable_only_97172",
                    table="freefloat_judgement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="judgement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="fb407949edb4e056efe786b953230fe8209a7ad6",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_b3eed",
                    table="freefloat_judgement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="coefficient",
            index=models.Index(fields=["security", "methodology", "-stands_from"], name="coefficient_latest"),
        ),
        migrations.AddConstraint(
            model_name="coefficient",
            constraint=models.CheckConstraint(condition=models.Q(("value__range", (0, 1))), name="coefficient_range"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="coefficient",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="764743bd133ae1a195802d9d4f284e12783e21b4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0a886",
                    table="freefloat_coefficient",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="coefficient",
            trigger=pgtrigger.compiler.Trigger(
                name="approved_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NOT EXISTS (SELECT FROM approvals_proposal WHERE id = (SELECT proposal_id FROM freefloat_assessment WHERE id = NEW.assessment_id) AND status = 'approved')) THEN RAISE EXCEPTION 'a figure needs its approval'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="a527458e6f644a837454693b05ef68ef8c30be6b",
                    operation="INSERT",
                    pgid="pgtrigger_approved_only_cf078",
                    table="freefloat_coefficient",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="coefficient",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="18cf3570cf71db7af50c3f29d5fdfaff15114482",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_01257",
                    table="freefloat_coefficient",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="methodologyversion",
            constraint=models.UniqueConstraint(
                fields=("methodology", "number"), name="freefloat_methodologyversion_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="methodologyversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("route", "person"), ("body__isnull", False), _connector="OR"),
                name="freefloat_methodologyversion_body",
                violation_error_message="This route needs a governing body.",
            ),
        ),
        migrations.AddConstraint(
            model_name="methodologyversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("keep_above", None), ("keep_within__isnull", False), _connector="XOR"),
                name="methodology_keep_rule",
                violation_error_message="Give both figures of the rule for keeping an old value, or neither.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="methodologyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="6a4eef84e9542d6f25e5e965bf97ab656762837d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_427f4",
                    table="freefloat_methodologyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="methodologyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="c2f8da59c4d128c03b52ca6b7112f2f44a57419b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f1691",
                    table="freefloat_methodologyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmethodologyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f8a500b5bbce7db0c62b1672261505d02d602c78",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_41b0b",
                    table="freefloat_historicalmethodologyversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalmethodologyversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="5975fe25cacc11ec44381a7c1c09d0add30ba6c5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_fefb5",
                    table="freefloat_historicalmethodologyversion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="register",
            constraint=models.UniqueConstraint(fields=("security", "date"), name="register_once"),
        ),
        migrations.AddConstraint(
            model_name="register",
            constraint=models.CheckConstraint(
                condition=models.Q(("source", ""), _negated=True),
                name="register_source",
                violation_error_message="A register names its source.",
            ),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("deduct__gte", 0), ("encumbered__gte", 0), ("restricted__gte", 0), ("shares__gte", 0)
                ),
                name="holding_not_negative",
                violation_error_message="A number of shares cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "shares__gte",
                        django.db.models.expressions.CombinedExpression(
                            models.F("encumbered"), "+", models.F("restricted")
                        ),
                    )
                ),
                name="holding_parts",
                violation_error_message="Encumbered and restricted shares together cannot exceed the row's shares.",
            ),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.CheckConstraint(
                condition=models.Q(("deduct", 0), models.Q(("reason", ""), _negated=True), _connector="OR"),
                name="holding_deduction_reason",
                violation_error_message="A deduction needs a reason.",
            ),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("nominee", None), models.Q(("nominee", models.F("holder")), _negated=True), _connector="OR"
                ),
                name="holding_own_nominee",
                violation_error_message="A holder cannot be its own nominee.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalholding",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="81c0ce24dd9556d4efc47ee0cfde17209e16b002",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0b7c5",
                    table="freefloat_historicalholding",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalholding",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="4e47da536348eb8a75f4b7696c12f55dbf6748f0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f539d",
                    table="freefloat_historicalholding",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="review",
            constraint=models.UniqueConstraint(fields=("methodology", "review_date"), name="regular_review_once"),
        ),
        migrations.AddConstraint(
            model_name="review",
            constraint=models.CheckConstraint(
                condition=models.Q(("review_date", None), ("trigger", ""), _connector="XOR"), name="review_occasion"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="review",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="92fcdc4a2f2436be0d06e5c4fea5ac2daef9a3bf",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5d3b0",
                    table="freefloat_review",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="review",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="0644f4f4c7b4f1c5bbc8b4e9bfc1d5f9fe249e2f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_4a9b8",
                    table="freefloat_review",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsuggestion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="60b3fba07aa3cfdda758ccc342a540639fb52ba4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_22624",
                    table="freefloat_historicalsuggestion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsuggestion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="40b94ef7a8298aa6629f31b5683e4fe54bfd774c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_2691d",
                    table="freefloat_historicalsuggestion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalassessment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3c0c1e5ce13b7e93ddbaa88f8385365fc67c5ac6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dd832",
                    table="freefloat_historicalassessment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalassessment",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="4bc1a0edd59abfaf5a409db63242d40a0b42392a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_e22b4",
                    table="freefloat_historicalassessment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="assessment",
            constraint=models.CheckConstraint(
                condition=models.Q(("occasion__in", ["first", "regular", "extraordinary", "imported"])),
                name="assessment_occasion",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="assessment",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="980c6f6cf4d1cbce6720e9e72a245822a53bc8bd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_10884",
                    table="freefloat_assessment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="assessment",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="748616a108af9da68a43d7fb14eacab54d8d5ab4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_53d5d",
                    table="freefloat_assessment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="suggestion",
            constraint=models.UniqueConstraint(fields=("register", "previous", "value"), name="suggestion_once"),
        ),
    ]
