import core.fields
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


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("approvals", "0001_initial"),
        ("core", "0001_initial"),
        ("freefloat", "0001_initial"),
        ("market", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="BaseReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="month of the review")),
                ("cutoff", models.DateField(verbose_name="cut-off")),
                ("weighting_day", models.DateField(verbose_name="weighting day")),
                ("announce_by", models.DateField(verbose_name="announcement deadline")),
                ("last_day", models.DateField(verbose_name="last day of the old base")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("document", models.TextField(blank=True, verbose_name="document")),
                ("problem", models.JSONField(blank=True, null=True, verbose_name="problem")),
                (
                    "undecided",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), blank=True, default=list, size=None
                    ),
                ),
                ("constituents", models.PositiveIntegerField(blank=True, null=True, verbose_name="constituents")),
                (
                    "turnover",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="turnover of the base"
                    ),
                ),
                ("calculated_at", models.DateTimeField(blank=True, null=True, verbose_name="calculated")),
                (
                    "calculated_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="calculated by",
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
                "verbose_name": "review of a base",
                "verbose_name_plural": "reviews of bases",
                "ordering": ["-month", "index", "-id"],
                "permissions": [("prepare_basereview", "Can propose a regular base and decide a review's dates")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalIndex",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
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
                (
                    "formula",
                    models.CharField(
                        choices=[
                            ("divisor", "Capitalisation over a divisor"),
                            ("total_return", "Chain-linked total return"),
                            ("composite", "Composite of sub-indices"),
                        ],
                        max_length=15,
                        verbose_name="formula",
                    ),
                ),
                ("opening_date", models.DateField(verbose_name="opening date")),
                (
                    "opening_value",
                    core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="opening value"),
                ),
                (
                    "opening_divisor",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="opening divisor"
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
                "verbose_name": "historical index",
                "verbose_name_plural": "historical indices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReviewChoice",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("include", models.BooleanField(verbose_name="include in the base")),
                ("reason", models.TextField(verbose_name="reason")),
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
                    "review",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="indices.basereview",
                        verbose_name="review of a base",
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
                "verbose_name": "historical decision on a security",
                "verbose_name_plural": "historical decisions on securities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Index",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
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
                (
                    "formula",
                    models.CharField(
                        choices=[
                            ("divisor", "Capitalisation over a divisor"),
                            ("total_return", "Chain-linked total return"),
                            ("composite", "Composite of sub-indices"),
                        ],
                        max_length=15,
                        verbose_name="formula",
                    ),
                ),
                ("opening_date", models.DateField(verbose_name="opening date")),
                (
                    "opening_value",
                    core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="opening value"),
                ),
                (
                    "opening_divisor",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="opening divisor"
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
                "verbose_name": "index",
                "verbose_name_plural": "indices",
                "ordering": ["id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("cause", models.JSONField(verbose_name="cause")),
                ("due_at", models.DateTimeField(blank=True, null=True, verbose_name="due by")),
                ("held_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="held since")),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="hold ended")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "released_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="released by",
                    ),
                ),
                (
                    "index",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "held value",
                "verbose_name_plural": "held values",
                "ordering": ["-id"],
                "permissions": [("release_hold", "Can release a held index value")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDecidedDates",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("month", models.DateField(verbose_name="month of the review")),
                ("cutoff", models.DateField(verbose_name="cut-off")),
                ("weighting_day", models.DateField(verbose_name="weighting day")),
                ("announce_by", models.DateField(verbose_name="announcement deadline")),
                ("last_day", models.DateField(verbose_name="last day of the old base")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("reason", models.TextField(verbose_name="reason")),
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
                    "index",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical decided dates of a review",
                "verbose_name_plural": "historical decided dates of reviews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalChange",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "happening",
                    models.CharField(
                        choices=[
                            ("suspension", "Suspension of trading"),
                            ("new_issue", "New issue of shares"),
                            ("cancellation", "Cancellation of shares"),
                            ("merged_issues", "Merging of issues"),
                            ("default", "Default on a bond"),
                            ("split", "Split of shares"),
                            ("consolidation", "Consolidation of shares"),
                            ("merger", "Merger"),
                            ("division", "Division"),
                            ("accession_to", "Accession to another company"),
                            ("accession_of", "Accession of another company"),
                            ("spin_off", "Spin-off"),
                            ("spin_off_merger", "Spin-off combined with a merger"),
                            ("spin_off_accession", "Spin-off combined with an accession"),
                            ("division_merger", "Division combined with a merger"),
                            ("division_accession", "Division combined with an accession"),
                            ("completion", "Completion of a reorganisation"),
                            ("delisting", "Delisting"),
                            ("liquidation", "Liquidation of the issuer"),
                            ("downgrade", "Lower rating or listing level of a bond"),
                            ("decided_exclusion", "Exclusion by the exchange's decision"),
                            ("new_factors", "New weight factors by the exchange's decision"),
                        ],
                        max_length=20,
                        verbose_name="what happened",
                    ),
                ),
                ("date", models.DateField(verbose_name="takes effect on")),
                (
                    "decided_on",
                    models.DateField(
                        blank=True,
                        help_text="New factors use the prices of the trading day before it. Blank: the eve of taking effect.",
                        null=True,
                        verbose_name="decided on",
                    ),
                ),
                (
                    "ratio",
                    core.fields.ExactField(
                        blank=True, decimal_places=20, max_digits=38, null=True, verbose_name="new shares per old one"
                    ),
                ),
                (
                    "until",
                    models.DateField(
                        blank=True,
                        help_text="If it is not known yet, leave it blank, and enter the completion of the reorganisation later.",
                        null=True,
                        verbose_name="market prices resume on",
                    ),
                ),
                (
                    "quantity",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="new quantity, net of treasury shares",
                    ),
                ),
                (
                    "other_quantity",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="new quantity of the other company",
                    ),
                ),
                (
                    "reason",
                    models.TextField(
                        help_text="The issuer's notice or the decision. It is not made public.", verbose_name="grounds"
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
                    "other",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The other side of the merger or accession. Leave it blank if that company is in no index.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="market.security",
                        verbose_name="share of the other company",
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
                    "index",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical extraordinary change",
                "verbose_name_plural": "historical extraordinary changes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Discrepancy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                (
                    "index",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="indices.index"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="DecidedDates",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="month of the review")),
                ("cutoff", models.DateField(verbose_name="cut-off")),
                ("weighting_day", models.DateField(verbose_name="weighting day")),
                ("announce_by", models.DateField(verbose_name="announcement deadline")),
                ("last_day", models.DateField(verbose_name="last day of the old base")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "index",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "decided dates of a review",
                "verbose_name_plural": "decided dates of reviews",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "happening",
                    models.CharField(
                        choices=[
                            ("suspension", "Suspension of trading"),
                            ("new_issue", "New issue of shares"),
                            ("cancellation", "Cancellation of shares"),
                            ("merged_issues", "Merging of issues"),
                            ("default", "Default on a bond"),
                            ("split", "Split of shares"),
                            ("consolidation", "Consolidation of shares"),
                            ("merger", "Merger"),
                            ("division", "Division"),
                            ("accession_to", "Accession to another company"),
                            ("accession_of", "Accession of another company"),
                            ("spin_off", "Spin-off"),
                            ("spin_off_merger", "Spin-off combined with a merger"),
                            ("spin_off_accession", "Spin-off combined with an accession"),
                            ("division_merger", "Division combined with a merger"),
                            ("division_accession", "Division combined with an accession"),
                            ("completion", "Completion of a reorganisation"),
                            ("delisting", "Delisting"),
                            ("liquidation", "Liquidation of the issuer"),
                            ("downgrade", "Lower rating or listing level of a bond"),
                            ("decided_exclusion", "Exclusion by the exchange's decision"),
                            ("new_factors", "New weight factors by the exchange's decision"),
                        ],
                        max_length=20,
                        verbose_name="what happened",
                    ),
                ),
                ("date", models.DateField(verbose_name="takes effect on")),
                (
                    "decided_on",
                    models.DateField(
                        blank=True,
                        help_text="New factors use the prices of the trading day before it. Blank: the eve of taking effect.",
                        null=True,
                        verbose_name="decided on",
                    ),
                ),
                (
                    "ratio",
                    core.fields.ExactField(
                        blank=True, decimal_places=20, max_digits=38, null=True, verbose_name="new shares per old one"
                    ),
                ),
                (
                    "until",
                    models.DateField(
                        blank=True,
                        help_text="If it is not known yet, leave it blank, and enter the completion of the reorganisation later.",
                        null=True,
                        verbose_name="market prices resume on",
                    ),
                ),
                (
                    "quantity",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="new quantity, net of treasury shares",
                    ),
                ),
                (
                    "other_quantity",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="new quantity of the other company",
                    ),
                ),
                (
                    "reason",
                    models.TextField(
                        help_text="The issuer's notice or the decision. It is not made public.", verbose_name="grounds"
                    ),
                ),
                (
                    "other",
                    models.ForeignKey(
                        blank=True,
                        help_text="The other side of the merger or accession. Leave it blank if that company is in no index.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="share of the other company",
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
                    "index",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "extraordinary change",
                "verbose_name_plural": "extraordinary changes",
                "ordering": ["-date", "-id"],
                "permissions": [("prepare_change", "Can propose an extraordinary change")],
                "default_permissions": ["view"],
            },
        ),
        migrations.AddField(
            model_name="basereview",
            name="index",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="indices.index", verbose_name="index"
            ),
        ),
        migrations.CreateModel(
            name="Base",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "occasion",
                    models.CharField(
                        choices=[
                            ("regular", "Regular"),
                            ("extraordinary", "Extraordinary"),
                            ("recorded", "Approved elsewhere"),
                        ],
                        max_length=15,
                        verbose_name="occasion",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("counted_on", models.DateField(verbose_name="quantities as of")),
                (
                    "evidence",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="approvals.evidence",
                        verbose_name="evidence",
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
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bases",
                        to="approvals.proposal",
                        verbose_name="proposal",
                    ),
                ),
                (
                    "index",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bases",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
            ],
            options={
                "verbose_name": "index base",
                "verbose_name_plural": "index bases",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="IndexVersion",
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
                    "review_months",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.PositiveSmallIntegerField(
                            choices=[
                                (1, "January"),
                                (2, "February"),
                                (3, "March"),
                                (4, "April"),
                                (5, "May"),
                                (6, "June"),
                                (7, "July"),
                                (8, "August"),
                                (9, "September"),
                                (10, "October"),
                                (11, "November"),
                                (12, "December"),
                            ]
                        ),
                        size=None,
                        verbose_name="review months",
                    ),
                ),
                (
                    "cutoff_day",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="cut-off: day of the month before",
                    ),
                ),
                (
                    "review_week",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="the old base ends in week",
                    ),
                ),
                (
                    "review_weekday",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        verbose_name="on the weekday",
                    ),
                ),
                (
                    "notice_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="announce a base, days before the old one ends",
                    ),
                ),
                (
                    "security_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("ordinary", "Ordinary share"),
                                ("preferred", "Preferred share"),
                                ("federal_bond", "Federal bond"),
                                ("regional_bond", "Regional bond"),
                                ("municipal_bond", "Municipal bond"),
                                ("corporate_bond", "Corporate bond"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        help_text="None: its bases are recorded, not chosen.",
                        size=None,
                        verbose_name="securities held",
                    ),
                ),
                (
                    "admits_international",
                    models.BooleanField(default=False, verbose_name="admits international organisations"),
                ),
                (
                    "barred_kinds",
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
                                ("dispersed", "Many small holders"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds of issuer left out",
                    ),
                ),
                (
                    "levels",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("1", "Level 1"), ("2", "Level 2"), ("3", "Level 3")], max_length=30
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="listing levels that qualify",
                    ),
                ),
                (
                    "rating_replaces_level",
                    models.BooleanField(default=False, verbose_name="a rating at its floor qualifies at any level"),
                ),
                (
                    "window_days",
                    models.PositiveSmallIntegerField(
                        default=90,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days before the cut-off that are tested",
                    ),
                ),
                (
                    "turnover_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        default=0,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least turnover, percent of pension assets",
                    ),
                ),
                (
                    "assets_code",
                    models.CharField(blank=True, max_length=64, verbose_name="indicator of pension assets"),
                ),
                (
                    "min_prices",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="least number of prices",
                    ),
                ),
                (
                    "recent_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days within which a price is needed",
                    ),
                ),
                (
                    "min_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1200)],
                        verbose_name="shortest horizon, months",
                    ),
                ),
                (
                    "max_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1200)],
                        verbose_name="longest horizon, months",
                    ),
                ),
                ("bars_defaults", models.BooleanField(default=False, verbose_name="an open default bars the issuer")),
                (
                    "min_issuers",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="least number of issuers",
                    ),
                ),
                (
                    "tops_up",
                    models.BooleanField(default=False, verbose_name="near misses may be added to reach that number"),
                ),
                (
                    "issuer_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="issuer cap, percent",
                    ),
                ),
                (
                    "bank_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="bank cap, percent",
                    ),
                ),
                ("later_bank_caps", models.JSONField(blank=True, default=dict, verbose_name="later bank caps")),
                (
                    "floor",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least weight, percent",
                    ),
                ),
                (
                    "reweighs_on_exclusion",
                    models.BooleanField(default=False, verbose_name="an exclusion brings new factors"),
                ),
                ("shares", models.JSONField(blank=True, default=dict, verbose_name="shares of the sub-indices")),
                (
                    "price",
                    models.CharField(
                        choices=[("market_price2", "Market price (2)"), ("close", "Closing price")],
                        max_length=15,
                        verbose_name="price",
                    ),
                ),
                (
                    "places",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10)], verbose_name="decimals of the value"
                    ),
                ),
                (
                    "divisor_places",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10)],
                        verbose_name="decimals of the divisor",
                    ),
                ),
                (
                    "factor_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of a factor or weight",
                    ),
                ),
                (
                    "accrued_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="Where the exchange's own figure for the day is not loaded.",
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of accrued interest",
                    ),
                ),
                ("disclose_at", models.TimeField(verbose_name="disclose a value on the next trading day by")),
                (
                    "move_limit",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="hold a value that moves by more than, percent",
                    ),
                ),
                (
                    "stale_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="a price is stale after, trading days",
                    ),
                ),
                (
                    "once_a_quarter",
                    models.BooleanField(default=True, verbose_name="the methodology changes at most once a quarter"),
                ),
                (
                    "notice_working_days",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="a change is disclosed ahead, working days",
                    ),
                ),
                (
                    "waiver",
                    models.TextField(
                        blank=True,
                        help_text="If the exchange sets aside the quarterly limit and the notice for this version, say why.",
                        verbose_name="decision to change sooner",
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
                        to="indices.indexversion",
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
                    "freefloat_methodology",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="freefloat.methodology",
                        verbose_name="free-float methodology",
                    ),
                ),
                (
                    "index",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="indices.index",
                        verbose_name="index",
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
                "verbose_name": "index version",
                "verbose_name_plural": "index versions",
                "ordering": ["index", "-number"],
                "permissions": [("prepare_indexversion", "Can prepare an index or a version of one")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalIndexVersion",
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
                    "review_months",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.PositiveSmallIntegerField(
                            choices=[
                                (1, "January"),
                                (2, "February"),
                                (3, "March"),
                                (4, "April"),
                                (5, "May"),
                                (6, "June"),
                                (7, "July"),
                                (8, "August"),
                                (9, "September"),
                                (10, "October"),
                                (11, "November"),
                                (12, "December"),
                            ]
                        ),
                        size=None,
                        verbose_name="review months",
                    ),
                ),
                (
                    "cutoff_day",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="cut-off: day of the month before",
                    ),
                ),
                (
                    "review_week",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="the old base ends in week",
                    ),
                ),
                (
                    "review_weekday",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        verbose_name="on the weekday",
                    ),
                ),
                (
                    "notice_days",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="announce a base, days before the old one ends",
                    ),
                ),
                (
                    "security_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("ordinary", "Ordinary share"),
                                ("preferred", "Preferred share"),
                                ("federal_bond", "Federal bond"),
                                ("regional_bond", "Regional bond"),
                                ("municipal_bond", "Municipal bond"),
                                ("corporate_bond", "Corporate bond"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        help_text="None: its bases are recorded, not chosen.",
                        size=None,
                        verbose_name="securities held",
                    ),
                ),
                (
                    "admits_international",
                    models.BooleanField(default=False, verbose_name="admits international organisations"),
                ),
                (
                    "barred_kinds",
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
                                ("dispersed", "Many small holders"),
                            ],
                            max_length=30,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="kinds of issuer left out",
                    ),
                ),
                (
                    "levels",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("1", "Level 1"), ("2", "Level 2"), ("3", "Level 3")], max_length=30
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="listing levels that qualify",
                    ),
                ),
                (
                    "rating_replaces_level",
                    models.BooleanField(default=False, verbose_name="a rating at its floor qualifies at any level"),
                ),
                (
                    "window_days",
                    models.PositiveSmallIntegerField(
                        default=90,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days before the cut-off that are tested",
                    ),
                ),
                (
                    "turnover_percent",
                    core.fields.ExactField(
                        decimal_places=4,
                        default=0,
                        max_digits=22,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least turnover, percent of pension assets",
                    ),
                ),
                (
                    "assets_code",
                    models.CharField(blank=True, max_length=64, verbose_name="indicator of pension assets"),
                ),
                (
                    "min_prices",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="least number of prices",
                    ),
                ),
                (
                    "recent_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days within which a price is needed",
                    ),
                ),
                (
                    "min_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1200)],
                        verbose_name="shortest horizon, months",
                    ),
                ),
                (
                    "max_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1200)],
                        verbose_name="longest horizon, months",
                    ),
                ),
                ("bars_defaults", models.BooleanField(default=False, verbose_name="an open default bars the issuer")),
                (
                    "min_issuers",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="least number of issuers",
                    ),
                ),
                (
                    "tops_up",
                    models.BooleanField(default=False, verbose_name="near misses may be added to reach that number"),
                ),
                (
                    "issuer_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="issuer cap, percent",
                    ),
                ),
                (
                    "bank_cap",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="bank cap, percent",
                    ),
                ),
                ("later_bank_caps", models.JSONField(blank=True, default=dict, verbose_name="later bank caps")),
                (
                    "floor",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least weight, percent",
                    ),
                ),
                (
                    "reweighs_on_exclusion",
                    models.BooleanField(default=False, verbose_name="an exclusion brings new factors"),
                ),
                ("shares", models.JSONField(blank=True, default=dict, verbose_name="shares of the sub-indices")),
                (
                    "price",
                    models.CharField(
                        choices=[("market_price2", "Market price (2)"), ("close", "Closing price")],
                        max_length=15,
                        verbose_name="price",
                    ),
                ),
                (
                    "places",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10)], verbose_name="decimals of the value"
                    ),
                ),
                (
                    "divisor_places",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10)],
                        verbose_name="decimals of the divisor",
                    ),
                ),
                (
                    "factor_places",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of a factor or weight",
                    ),
                ),
                (
                    "accrued_places",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="Where the exchange's own figure for the day is not loaded.",
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="decimals of accrued interest",
                    ),
                ),
                ("disclose_at", models.TimeField(verbose_name="disclose a value on the next trading day by")),
                (
                    "move_limit",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=4,
                        max_digits=22,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="hold a value that moves by more than, percent",
                    ),
                ),
                (
                    "stale_days",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="a price is stale after, trading days",
                    ),
                ),
                (
                    "once_a_quarter",
                    models.BooleanField(default=True, verbose_name="the methodology changes at most once a quarter"),
                ),
                (
                    "notice_working_days",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="a change is disclosed ahead, working days",
                    ),
                ),
                (
                    "waiver",
                    models.TextField(
                        blank=True,
                        help_text="If the exchange sets aside the quarterly limit and the notice for this version, say why.",
                        verbose_name="decision to change sooner",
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
                    "freefloat_methodology",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="freefloat.methodology",
                        verbose_name="free-float methodology",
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
                    "index",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="indices.index",
                        verbose_name="index",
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
                        to="indices.indexversion",
                        verbose_name="copied from",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical index version",
                "verbose_name_plural": "historical index versions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="basereview",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="indices.indexversion",
                verbose_name="methodology",
            ),
        ),
        migrations.CreateModel(
            name="Restatement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("since", models.DateField(verbose_name="Work out again from")),
                (
                    "index_codes",
                    django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), default=list, size=None),
                ),
                ("reason", models.TextField(verbose_name="reason")),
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
                "verbose_name": "restatement",
                "verbose_name_plural": "restatements",
                "ordering": ["-id"],
                "permissions": [("prepare_restatement", "Can prepare a restatement of index values")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ReviewChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("include", models.BooleanField(verbose_name="include in the base")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="choices",
                        to="indices.basereview",
                        verbose_name="review of a base",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "decision on a security",
                "verbose_name_plural": "decisions on securities",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Trial",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "tool",
                    models.CharField(
                        choices=[("backtest", "Back-test"), ("replay", "Replay"), ("weights", "Weight factors")],
                        max_length=10,
                        verbose_name="tool",
                    ),
                ),
                ("subject", models.CharField(max_length=300, verbose_name="subject")),
                ("document", models.TextField(blank=True, verbose_name="document")),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job", verbose_name="job"
                    ),
                ),
            ],
            options={
                "verbose_name": "what-if calculation",
                "verbose_name_plural": "what-if calculations",
                "ordering": ["-id"],
                "permissions": [("prepare_trial", "Can run a what-if calculation")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Value",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField(verbose_name="date")),
                ("number", models.PositiveSmallIntegerField(default=1, verbose_name="version")),
                ("value", core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="value")),
                (
                    "divisor",
                    core.fields.ExactField(
                        blank=True, decimal_places=10, max_digits=28, null=True, verbose_name="divisor"
                    ),
                ),
                ("adjusted", models.BooleanField(default=False, verbose_name="the divisor changed")),
                ("document", models.TextField(blank=True, verbose_name="document")),
                ("published_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="published")),
                ("due_at", models.DateTimeField(blank=True, null=True, verbose_name="due by")),
                (
                    "index",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="indices.index",
                        verbose_name="index",
                    ),
                ),
                (
                    "restatement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="approvals.proposal",
                        verbose_name="restatement",
                    ),
                ),
            ],
            options={
                "verbose_name": "index value",
                "verbose_name_plural": "index values",
                "permissions": [("prepare_value", "Can start the calculation of the index values that are due")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Constituent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("quantity", core.fields.ExactField(decimal_places=30, max_digits=48, verbose_name="quantity")),
                (
                    "freefloat",
                    core.fields.ExactField(decimal_places=10, max_digits=28, verbose_name="free-float coefficient"),
                ),
                ("factor", core.fields.ExactField(decimal_places=20, max_digits=38, verbose_name="weight factor")),
                (
                    "weight",
                    core.fields.ExactField(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        verbose_name="weight on the weighting day",
                    ),
                ),
                (
                    "base",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="constituents",
                        to="indices.base",
                        verbose_name="index base",
                    ),
                ),
                (
                    "coefficient",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="freefloat.coefficient",
                        verbose_name="approved value",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="market.security",
                        verbose_name="security",
                    ),
                ),
            ],
            options={
                "verbose_name": "constituent",
                "verbose_name_plural": "constituents",
                "default_permissions": ["view"],
                "constraints": [
                    models.UniqueConstraint(fields=("base", "security"), name="constituent_once"),
                    models.CheckConstraint(
                        condition=models.Q(("factor__gte", 0), ("freefloat__range", (0, 1)), ("quantity__gt", 0)),
                        name="constituent_figures",
                        violation_error_message="A quantity is above zero, a coefficient is from 0 to 1, and a factor is not negative.",
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="constituent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="92e37d7671b317751ee321c92118380068122e77",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_159dd",
                    table="indices_constituent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="constituent",
            trigger=pgtrigger.compiler.Trigger(
                name="approved_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NOT EXISTS (SELECT FROM approvals_proposal WHERE id = (SELECT proposal_id FROM indices_base WHERE id = NEW.base_id) AND status = 'approved')) THEN RAISE EXCEPTION 'a figure needs its approval'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="4f7c8e2df031117ffdc92f29c2e8cd8519948993",
                    operation="INSERT",
                    pgid="pgtrigger_approved_only_ea68f",
                    table="indices_constituent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="constituent",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="7236e0fb9607f1aafbbca680bbdaaca50e51909b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_13560",
                    table="indices_constituent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalindex",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="aaa25299a3ea68f9a992c32e7763b25300d13a28",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4a725",
                    table="indices_historicalindex",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalindex",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="5fee553ecd9b5db60b6f17818d7a4e5473075594",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_25297",
                    table="indices_historicalindex",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalreviewchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ff4bd8abc4471387998cfdca759675a18034a1bb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_42282",
                    table="indices_historicalreviewchoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalreviewchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="509560fffb8e0c3dae966590a182c3fa21e56dc6",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_b7655",
                    table="indices_historicalreviewchoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="index",
            constraint=models.CheckConstraint(
                condition=models.Q(("formula__in", ["divisor", "total_return", "composite"])), name="index_formula"
            ),
        ),
        migrations.AddConstraint(
            model_name="index",
            constraint=models.CheckConstraint(
                condition=models.Q(("opening_divisor__gt", 0), ("opening_value__gt", 0)),
                name="index_opening",
                violation_error_message="The value must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="index",
            trigger=pgtrigger.compiler.Trigger(
                name="code_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."code" IS DISTINCT FROM (NEW."code") OR OLD."formula" IS DISTINCT FROM (NEW."formula"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c43a34b7738c12b8512beabe6f317eb56d6ddd69",
                    operation="UPDATE",
                    pgid="pgtrigger_code_is_final_5d947",
                    table="indices_index",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)), fields=("index",), name="hold_one_open"
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("released_by", None),
                    models.Q(("ended_at__isnull", False), models.Q(("reason", ""), _negated=True)),
                    _connector="OR",
                ),
                name="hold_release",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="hold",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="719639920b0df45af2869a59d6c19683e20544c4",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_27d9c",
                    table="indices_hold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="hold",
            trigger=pgtrigger.compiler.Trigger(
                name="final_once_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."ended_at" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c4ec49dc446113f3fbf0c3df51a5e2c62d4c7fab",
                    operation="UPDATE",
                    pgid="pgtrigger_final_once_ended_08717",
                    table="indices_hold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="hold",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="7032d276069825c91a8c4b199cad9d88e8b8fbf3",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_1ab0d",
                    table="indices_hold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaldecideddates",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="76efab7b38cf33aca2551b87f3af12d61d468c18",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c0cf6",
                    table="indices_historicaldecideddates",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaldecideddates",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="9879d8e8bb0fac89d247c157435f43c76e49e2de",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_7e1be",
                    table="indices_historicaldecideddates",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalchange",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4d7684d3d1faefdbfe61a77379bbe164af8f2f4a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d3972",
                    table="indices_historicalchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalchange",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="f74879ed2344c90e4ae3ca94242db5823c00e477",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f5892",
                    table="indices_historicalchange",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="decideddates",
            constraint=models.UniqueConstraint(fields=("index", "month"), name="decided_dates_once"),
        ),
        migrations.AddConstraint(
            model_name="decideddates",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("announce_by__lt", models.F("first_day")),
                    ("cutoff__lte", models.F("weighting_day")),
                    ("weighting_day__lt", models.F("announce_by")),
                ),
                name="decided_dates_in_order",
                violation_error_message="The dates must follow in this order: cut-off, weighting day, announcement, first day. Only the first two may be the same day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="decideddates",
            constraint=models.CheckConstraint(
                condition=models.Q(("reason", ""), _negated=True),
                name="decided_dates_reason",
                violation_error_message="Give the reason.",
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "happening__in",
                        [
                            "suspension",
                            "new_issue",
                            "cancellation",
                            "merged_issues",
                            "default",
                            "split",
                            "consolidation",
                            "merger",
                            "division",
                            "accession_to",
                            "accession_of",
                            "spin_off",
                            "spin_off_merger",
                            "spin_off_accession",
                            "division_merger",
                            "division_accession",
                            "completion",
                            "delisting",
                            "liquidation",
                            "downgrade",
                            "decided_exclusion",
                            "new_factors",
                        ],
                    )
                ),
                name="change_happening",
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(("until__gt", models.F("date"))),
                name="change_until",
                violation_error_message="It must end after the day that it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(("decided_on__lte", models.F("date"))),
                name="change_decided",
                violation_error_message="It cannot take effect before it is decided.",
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(("other_quantity__gt", 0), ("quantity__gt", 0), ("ratio__gt", 0)),
                name="change_figures",
                violation_error_message="The value must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="15910ac426113e70494a1ab57a094068ba018461",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_0a6ee",
                    table="indices_change",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="aaa794a86de21fb551b5cc533bac179e9279e0d8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_23fec",
                    table="indices_change",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="base",
            constraint=models.CheckConstraint(
                condition=models.Q(("occasion__in", ["regular", "extraordinary", "recorded"])), name="base_occasion"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="base",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="89625f01f50ca65f376eb9b05d61112e638e8a46",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_35c87",
                    table="indices_base",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="base",
            trigger=pgtrigger.compiler.Trigger(
                name="approved_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NOT EXISTS (SELECT FROM approvals_proposal WHERE id = (NEW.proposal_id) AND status = 'approved')) THEN RAISE EXCEPTION 'a figure needs its approval'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="d01f2647c3924535e0b0f52377e4b9167a2ca036",
                    operation="INSERT",
                    pgid="pgtrigger_approved_only_63a8d",
                    table="indices_base",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="base",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="87edd633213fae5c48d8e6fe6008acc0f4bdec3e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_8806b",
                    table="indices_base",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="indexversion",
            constraint=models.UniqueConstraint(fields=("index", "number"), name="indices_indexversion_once"),
        ),
        migrations.AddConstraint(
            model_name="indexversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("route", "person"), ("body__isnull", False), _connector="OR"),
                name="indices_indexversion_body",
                violation_error_message="This route needs a governing body.",
            ),
        ),
        migrations.AddConstraint(
            model_name="indexversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("max_months", None), ("min_months", None)),
                    models.Q(
                        ("max_months__isnull", False),
                        ("min_months__isnull", False),
                        ("min_months__lte", models.F("max_months")),
                    ),
                    _connector="OR",
                ),
                name="index_horizon",
                violation_error_message="Give both ends of the horizon, the shorter first, or neither.",
            ),
        ),
        migrations.AddConstraint(
            model_name="indexversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("turnover_percent", 0), models.Q(("assets_code", ""), _negated=True), _connector="OR"
                ),
                name="index_turnover",
                violation_error_message="The turnover test needs the indicator of pension assets.",
            ),
        ),
        migrations.AddConstraint(
            model_name="indexversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("bank_cap__gt", 0), ("issuer_cap__gt", 0)),
                name="index_caps",
                violation_error_message="A cap must be above zero.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexversion",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="8cdaab6b19939deebea0769da322ba7106a3c669",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_a4da6",
                    table="indices_indexversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="e83b4a301a082da23a05e8d6fd7e7a84315234f1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_9df35",
                    table="indices_indexversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalindexversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7e8e25d2d92f39f4326d9ce1c8d9d2b19b3815d1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f87ec",
                    table="indices_historicalindexversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalindexversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="39d77b559655f58a697803a1a1d02d7672ecca69",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_cef78",
                    table="indices_historicalindexversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="basereview",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="77ef331473d90002d84569c077c37fd08a6bd730",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_bbef0",
                    table="indices_basereview",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="basereview",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="2e3444980891d16c9db42d563c08e50237750cd2",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_89bd0",
                    table="indices_basereview",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="restatement",
            constraint=models.CheckConstraint(
                condition=models.Q(("reason", ""), _negated=True),
                name="restatement_reason",
                violation_error_message="Give the reason.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="restatement",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((OLD.proposal_id), (NEW.proposal_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="0ace0dcb0ee6340db5935e3c3a0c474a65e462db",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_editable_only_d6d1b",
                    table="indices_restatement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="restatement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="06035fb722ba2cd5c6c86f909e75e5a674fdcd28",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_c8b42",
                    table="indices_restatement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reviewchoice",
            constraint=models.UniqueConstraint(fields=("review", "security"), name="review_choice_once"),
        ),
        migrations.AddConstraint(
            model_name="reviewchoice",
            constraint=models.CheckConstraint(
                condition=models.Q(("reason", ""), _negated=True),
                name="review_choice_reason",
                violation_error_message="Give the reason.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reviewchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="editable_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (EXISTS (SELECT FROM approvals_proposal WHERE id IN ((SELECT proposal_id FROM indices_basereview WHERE id = OLD.review_id), (SELECT proposal_id FROM indices_basereview WHERE id = NEW.review_id)) AND status NOT IN ('draft', 'returned'))) THEN RAISE EXCEPTION 'what was submitted or decided cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="fcc124b4d173be55904a5b58ff4a23ed2400b811",
                    operation="UPDATE OR DELETE OR INSERT",
                    pgid="pgtrigger_editable_only_8bf99",
                    table="indices_reviewchoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reviewchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="63996c786d84911e74b58f373768857b1740a5e9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_bb338",
                    table="indices_reviewchoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="value",
            constraint=models.UniqueConstraint(fields=("index", "date", "number"), name="index_value_once"),
        ),
        migrations.AddConstraint(
            model_name="value",
            constraint=models.CheckConstraint(
                condition=models.Q(("number", 1), ("restatement__isnull", False), _connector="XOR"),
                name="index_value_restated",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="value",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5a65e720d53ee6a8bb4c2e0923818ffa26ff73b5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1c444",
                    table="indices_value",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="value",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="50727530312e754e8ff9c427993cc44fae8c2acc",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_4c066",
                    table="indices_value",
                    when="BEFORE",
                ),
            ),
        ),
    ]
