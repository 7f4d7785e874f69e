import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Evidence",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False, verbose_name="SHA-256")),
                ("document", models.TextField(verbose_name="document")),
            ],
            options={
                "verbose_name": "evidence",
                "verbose_name_plural": "evidence",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBody",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.SlugField(verbose_name="code")),
                (
                    "quorum_percent",
                    models.PositiveSmallIntegerField(
                        default=50, help_text="At least this share of the members must vote.", verbose_name="quorum, %"
                    ),
                ),
                (
                    "majority",
                    models.CharField(
                        choices=[
                            ("simple", "More than half of those who vote"),
                            ("absolute", "More than half of all members"),
                            ("two_thirds", "At least two thirds of those who vote"),
                            ("three_quarters", "At least three quarters of those who vote"),
                            ("unanimous", "All who vote"),
                        ],
                        default="simple",
                        max_length=20,
                        verbose_name="majority",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical governing body",
                "verbose_name_plural": "historical governing bodies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSeat",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "capacity",
                    models.CharField(
                        choices=[("member", "Member"), ("secretary", "Secretary")],
                        default="member",
                        max_length=10,
                        verbose_name="capacity",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical seat",
                "verbose_name_plural": "historical seats",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.BigIntegerField(blank=True, null=True, unique=True)),
                ("source", models.CharField(max_length=50)),
                ("row_id", models.BigIntegerField()),
                ("digest", models.CharField(max_length=64)),
                ("salt", models.CharField(max_length=32)),
                ("hash", models.CharField(blank=True, max_length=64)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=50, verbose_name="kind")),
                ("title", models.CharField(max_length=300, verbose_name="subject")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("rejected", "Rejected"),
                            ("approved", "Approved"),
                            ("disclosed", "Disclosed"),
                            ("superseded", "Superseded"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("person", "With the authorised person"),
                            ("body", "Awaiting the body's decision"),
                            ("committee", "Awaiting the committee's recommendation"),
                        ],
                        max_length=10,
                        verbose_name="stage",
                    ),
                ),
                ("time_zone", models.CharField(max_length=50, verbose_name="time zone")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="created")),
                ("approved_on", models.DateField(blank=True, null=True, verbose_name="approved on")),
                ("correction_reason", models.TextField(blank=True, verbose_name="reason for the correction")),
            ],
            options={
                "verbose_name": "proposal",
                "verbose_name_plural": "proposals",
                "ordering": ["-id"],
                "permissions": [
                    ("decide_proposal", "Can decide as the authorised person"),
                    ("vote_proposal", "Can vote as a member of a body"),
                    ("minute_proposal", "Can record the decision of a body as its secretary"),
                    ("disclose_proposal", "Can disclose"),
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Seat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "capacity",
                    models.CharField(
                        choices=[("member", "Member"), ("secretary", "Secretary")],
                        default="member",
                        max_length=10,
                        verbose_name="capacity",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="through")),
            ],
            options={
                "verbose_name": "seat",
                "verbose_name_plural": "seats",
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "event",
                    models.CharField(
                        choices=[
                            ("created", "Created"),
                            ("imported", "Recorded as approved elsewhere"),
                            ("submitted", "Submitted"),
                            ("withdrawn", "Withdrawn"),
                            ("abandoned", "Abandoned"),
                            ("referred", "Referred to the body"),
                            ("voted", "Vote"),
                            ("recommended", "Recommendation"),
                            ("decided", "Decision"),
                            ("disclosed", "Disclosed"),
                            ("superseded", "Superseded"),
                        ],
                        max_length=15,
                        verbose_name="step",
                    ),
                ),
                (
                    "verdict",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("approve", "Approve"),
                            ("keep", "Keep the old value"),
                            ("return", "Return for rework"),
                            ("reject", "Reject"),
                            ("abstain", "Abstain"),
                        ],
                        max_length=10,
                        verbose_name="verdict",
                    ),
                ),
                ("comment", models.TextField(blank=True, verbose_name="comment")),
                ("minutes_number", models.CharField(blank=True, max_length=50, verbose_name="minutes number")),
                ("minutes_date", models.DateField(blank=True, null=True, verbose_name="minutes date")),
                ("tally", models.JSONField(blank=True, null=True, verbose_name="count of votes")),
                ("facts_changed", models.BooleanField(default=False, verbose_name="told that the facts had changed")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="time")),
            ],
            options={
                "verbose_name": "step",
                "verbose_name_plural": "steps",
                "ordering": ["id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
                ("quorum_percent", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="quorum, %")),
                (
                    "majority",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("simple", "More than half of those who vote"),
                            ("absolute", "More than half of all members"),
                            ("two_thirds", "At least two thirds of those who vote"),
                            ("three_quarters", "At least three quarters of those who vote"),
                            ("unanimous", "All who vote"),
                        ],
                        max_length=20,
                        verbose_name="majority",
                    ),
                ),
                ("may_keep", models.BooleanField(default=False, verbose_name="the old value may be kept")),
                (
                    "preparers",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), size=None, verbose_name="prepared by"
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="submitted")),
            ],
            options={
                "verbose_name": "submission",
                "verbose_name_plural": "submissions",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("topic", models.CharField(max_length=50, verbose_name="topic")),
                ("key", models.TextField(verbose_name="key")),
                ("date", models.DateField(verbose_name="date")),
                ("details", models.JSONField(verbose_name="details")),
                ("url", models.TextField(blank=True, verbose_name="link")),
                ("raised_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="noticed")),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True, verbose_name="acknowledged")),
                ("comment", models.TextField(blank=True, verbose_name="comment")),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="acknowledged by",
                    ),
                ),
            ],
            options={
                "verbose_name": "alert",
                "verbose_name_plural": "alerts",
                "ordering": ["-date", "-id"],
                "permissions": [("acknowledge_alert", "Can acknowledge an alert")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Body",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                (
                    "quorum_percent",
                    models.PositiveSmallIntegerField(
                        default=50, help_text="At least this share of the members must vote.", verbose_name="quorum, %"
                    ),
                ),
                (
                    "majority",
                    models.CharField(
                        choices=[
                            ("simple", "More than half of those who vote"),
                            ("absolute", "More than half of all members"),
                            ("two_thirds", "At least two thirds of those who vote"),
                            ("three_quarters", "At least three quarters of those who vote"),
                            ("unanimous", "All who vote"),
                        ],
                        default="simple",
                        max_length=20,
                        verbose_name="majority",
                    ),
                ),
            ],
            options={
                "verbose_name": "governing body",
                "verbose_name_plural": "governing bodies",
                "ordering": ["code"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("majority__in", ["simple", "absolute", "two_thirds", "three_quarters", "unanimous"])
                        ),
                        name="body_majority",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("quorum_percent__range", (1, 100))),
                        name="body_quorum",
                        violation_error_message="A quorum is from 1 to 100 percent.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Disclosure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("disclosed_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="time")),
                ("disclosed_on", models.DateField(verbose_name="disclosed on")),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due by")),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="disclosed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "disclosure",
                "verbose_name_plural": "disclosures",
                "ordering": ["-id"],
                "default_permissions": ["view"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="evidence",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="90040619ea922eaee5488c7e8348b8540cf05aec",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5fab6",
                    table="approvals_evidence",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="evidence",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="721c6537afa330ebb57049a842e7cb6474a31991",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_2ca88",
                    table="approvals_evidence",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="historicalbody",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalseat",
            name="body",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="approvals.body",
                verbose_name="governing body",
            ),
        ),
        migrations.AddField(
            model_name="historicalseat",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalseat",
            name="user",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddConstraint(
            model_name="link",
            constraint=models.UniqueConstraint(fields=("source", "row_id"), name="link_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="link",
            trigger=pgtrigger.compiler.Trigger(
                name="joins_on_commit",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (NEW."number" IS NULL)',
                    constraint="CONSTRAINT",
                    declare="DECLARE head RECORD;",
                    func="\n        PERFORM set_config('enable_seqscan', 'off', TRUE);\n        IF TG_OP = 'INSERT' THEN\n            UPDATE approvals_link SET number = NULL WHERE id = NEW.id;\n            RETURN NULL;\n        END IF;\n        PERFORM pg_advisory_xact_lock(hashtextextended('chain', 0));\n        SELECT number, hash INTO head FROM approvals_link WHERE number IS NOT NULL ORDER BY number DESC LIMIT 1;\n        UPDATE approvals_link SET\n            number = COALESCE(head.number, 0) + 1,\n            hash = encode(sha256(convert_to(\n                concat_ws('|', COALESCE(head.hash, ''), source, row_id, digest, salt), 'UTF8')), 'hex')\n        WHERE id = NEW.id;\n        RETURN NULL;\n    ",
                    hash="a4f92d9cfeec8e65a6939b9ad6a35d7d2734ef46",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_joins_on_commit_cfa05",
                    table="approvals_link",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="link",
            trigger=pgtrigger.compiler.Trigger(
                name="final_once_joined",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."number" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e5f877abdc2133631b1e5794f9a9d9809a19236a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_final_once_joined_66e54",
                    table="approvals_link",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="link",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="8c8dc4cb259bfba32caf6af5f0e785e16aad411f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_0dbf0",
                    table="approvals_link",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="corrects",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="approvals.proposal",
                verbose_name="corrects",
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="prepared_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="prepared by",
            ),
        ),
        migrations.AddField(
            model_name="disclosure",
            name="proposal",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="disclosure",
                to="approvals.proposal",
                verbose_name="proposal",
            ),
        ),
        migrations.AddField(
            model_name="reminder",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="seat",
            name="body",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="seats",
                to="approvals.body",
                verbose_name="governing body",
            ),
        ),
        migrations.AddField(
            model_name="seat",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="seats",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="step",
            name="actor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="step",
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
            model_name="step",
            name="proposal",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="steps",
                to="approvals.proposal",
                verbose_name="proposal",
            ),
        ),
        migrations.AddField(
            model_name="submission",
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
            model_name="submission",
            name="evidence",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="approvals.evidence",
                verbose_name="evidence",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="proposal",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submissions",
                to="approvals.proposal",
                verbose_name="proposal",
            ),
        ),
        migrations.AddField(
            model_name="step",
            name="submission",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="steps",
                to="approvals.submission",
                verbose_name="submission",
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="submission",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="approvals.submission",
                verbose_name="latest submission",
            ),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(fields=("topic", "key"), name="alert_once"),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("acknowledged_at", None), ("acknowledged_by", None), ("comment", "")),
                    models.Q(
                        ("acknowledged_at__isnull", False),
                        ("acknowledged_by__isnull", False),
                        models.Q(("comment", ""), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="alert_acknowledgement",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="800743ecc78b2b98c756aa0c9b20b513faca06d9",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_a7a45",
                    table="approvals_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="said_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."topic" IS DISTINCT FROM (NEW."topic") OR OLD."key" IS DISTINCT FROM (NEW."key") OR OLD."date" IS DISTINCT FROM (NEW."date") OR OLD."details" IS DISTINCT FROM (NEW."details") OR OLD."url" IS DISTINCT FROM (NEW."url") OR OLD."raised_at" IS DISTINCT FROM (NEW."raised_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="fff9f2a33dd16f12666d57d3d23cb806bd2c21e3",
                    operation="UPDATE",
                    pgid="pgtrigger_said_once_785a0",
                    table="approvals_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="final_once_acknowledged",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."acknowledged_at" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="be07584cb1ae5feaaca7b939b6d8cd27b1cefdf5",
                    operation="UPDATE",
                    pgid="pgtrigger_final_once_acknowledged_740f2",
                    table="approvals_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="1507e8cc2afe4b36924fc84bef37e007f920ab5f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_80878",
                    table="approvals_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalbody",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="284d262af1a28cb30bb69d8a3a3e0ba89e097d1d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d707d",
                    table="approvals_historicalbody",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalbody",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="460afc7d749d8bd02fadc42beba1432a9100f2ce",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_d8baa",
                    table="approvals_historicalbody",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalseat",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="818c1513a8b297fae97850d92f75faee8cd7b43b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a463d",
                    table="approvals_historicalseat",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalseat",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="b865ce9e06d92cbdef1d29b77454935435e63160",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_f147b",
                    table="approvals_historicalseat",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="disclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2ca108d57bc4c50c00ad1b67b8ae48e41cde013a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_52d1a",
                    table="approvals_disclosure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="disclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="approved_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NOT EXISTS (SELECT FROM approvals_proposal WHERE id = (NEW.proposal_id) AND status = 'approved')) THEN RAISE EXCEPTION 'a figure needs its approval'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="c8d47bd7c0417796dafe025c9691cd72be01ca64",
                    operation="INSERT",
                    pgid="pgtrigger_approved_only_ba0c2",
                    table="approvals_disclosure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="disclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="77cb40dab95844ef7691e9ec5dfe5a03a000df28",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_7be0c",
                    table="approvals_disclosure",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(fields=("user", "day"), name="reminder_once_a_day"),
        ),
        migrations.AddConstraint(
            model_name="seat",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gte", models.F("valid_from"))),
                name="seat_dates",
                violation_error_message="It cannot end before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="seat",
            constraint=models.UniqueConstraint(fields=("body", "user", "capacity", "valid_from"), name="seat_once"),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.CheckConstraint(
                condition=models.Q(("route", "person"), ("body__isnull", False), _connector="OR"),
                name="submission_body",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="submission",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c4bee546f8a91c4d4fe2a73ea9874dd88c0ca3ad",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d5df4",
                    table="approvals_submission",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="submission",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="6c0e9ae18507f7968bd46186fed5243dab2722c6",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_17b03",
                    table="approvals_submission",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="step",
            constraint=models.UniqueConstraint(
                condition=models.Q(("event__in", ["referred", "recommended", "decided"])),
                fields=("submission", "event"),
                name="step_decided_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="step",
            constraint=models.UniqueConstraint(
                condition=models.Q(("event", "voted")), fields=("submission", "actor"), name="step_one_vote_each"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="step",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e15f95c1d01046658bb6d9634b04893f07ca0c90",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ad3c2",
                    table="approvals_step",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="step",
            trigger=pgtrigger.compiler.Trigger(
                name="second_person",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NEW.event IN ('referred', 'voted', 'recommended', 'decided') AND NOT EXISTS (\n        SELECT FROM approvals_submission s JOIN approvals_proposal p ON p.submission_id = s.id AND p.id = s.proposal_id\n        WHERE s.id = NEW.submission_id AND p.id = NEW.proposal_id AND p.status = 'submitted'\n        AND NEW.actor_id <> ALL (s.preparers))) THEN RAISE EXCEPTION 'only a pending submission is judged, and never by one who prepared it'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="aa1fad3e67e481eded286e39efeeae004af428d2",
                    operation="INSERT",
                    pgid="pgtrigger_second_person_b4fa8",
                    table="approvals_step",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="step",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="bb3691e6974b57060e973ba26e2fd4f15370995e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_ca8f2",
                    table="approvals_step",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "status__in",
                        ["draft", "submitted", "returned", "rejected", "approved", "disclosed", "superseded"],
                    )
                ),
                name="proposal_status",
            ),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("status__in", ["draft", "returned", "submitted", "rejected"]),
                    ("approved_on__isnull", False),
                    _connector="XOR",
                ),
                name="proposal_approval_date",
            ),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("corrects", None), models.Q(("correction_reason", ""), _negated=True), _connector="OR"
                ),
                name="proposal_correction_reason",
            ),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "rejected"), _negated=True),
                fields=("corrects",),
                name="proposal_corrected_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="efbe099e33eb1d92570c57c155813749e96eb7d5",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_31491",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="transitions",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE _is_valid_transition BOOLEAN;",
                    func='SELECT CONCAT(OLD."status", \':\', NEW."status") = ANY(\'{draft:submitted,draft:rejected,returned:submitted,returned:rejected,submitted:draft,submitted:returned,submitted:rejected,submitted:approved,approved:disclosed,approved:superseded,disclosed:superseded}\'::text[]) INTO _is_valid_transition; IF (_is_valid_transition IS FALSE AND OLD."status" IS DISTINCT FROM NEW."status") THEN RAISE EXCEPTION \'pgtrigger: Invalid transition of field "status" from "%" to "%" on table %\', OLD."status", NEW."status", TG_TABLE_NAME; ELSE RETURN NEW; END IF;',
                    hash="0a4fd5a68ee7ca29fcb8311c581e27a7c83e6aca",
                    operation="UPDATE",
                    pgid="pgtrigger_transitions_7f90d",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="final_once_decided",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (OLD.status NOT IN ('draft', 'returned', 'submitted') AND to_jsonb(OLD) - 'status' <> to_jsonb(NEW) - 'status') THEN RAISE EXCEPTION 'a decided proposal cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="7cca054924dbca93217b10b11779644ed233cc0c",
                    operation="UPDATE",
                    pgid="pgtrigger_final_once_decided_8875d",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_while_submitted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (OLD.status = 'submitted'\n            AND to_jsonb(OLD) - ARRAY['status', 'stage', 'approved_on'] <> to_jsonb(NEW) - ARRAY['status', 'stage', 'approved_on']) THEN RAISE EXCEPTION 'a submitted proposal cannot be changed'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="96cf2d61741d4258899b0be8b0f22775424c7c45",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_while_submitted_c4130",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="status_has_its_record",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (NEW.status <> OLD.status AND NOT CASE NEW.status\n            WHEN 'approved' THEN EXISTS (\n                SELECT FROM approvals_step WHERE proposal_id = NEW.id AND submission_id = NEW.submission_id\n                AND event = 'decided' AND verdict IN ('approve', 'keep'))\n            WHEN 'disclosed' THEN EXISTS (SELECT FROM approvals_disclosure WHERE proposal_id = NEW.id)\n            WHEN 'superseded' THEN EXISTS (\n                SELECT FROM approvals_proposal WHERE corrects_id = NEW.id AND approved_on IS NOT NULL)\n            ELSE TRUE END) THEN RAISE EXCEPTION 'this status needs its decision, disclosure or approved correction'; END IF; RETURN COALESCE(NEW, OLD);",
                    hash="c9d357fc713a1e5df1d17ced249636a14a3f9a11",
                    operation="UPDATE",
                    pgid="pgtrigger_status_has_its_record_808a6",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_truncated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
                    hash="1224d6c72ea269f659e1fd722c033955593a625f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_truncated_709df",
                    table="approvals_proposal",
                    when="BEFORE",
                ),
            ),
        ),
    ]
