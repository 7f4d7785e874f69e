"""The lock and the trigger that keep an operation as an approved NAV found it, whatever the entry point."""

import zlib

import pgtrigger
from django.db import connection

_BOOKS = zlib.crc32(b"fairfloat.books")


def share_books() -> None:
    """Keep any NAV from being approved until the transaction ends. Writers do not wait for each other."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [_BOOKS])


def hold_books() -> None:
    """Keep any operation from being written until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_BOOKS])


# valuation.selectors.nav.operation_locks states the same rule, to explain it before the database has to.
REVERSED_NOT_EDITED = pgtrigger.Trigger(
    name="reversed_not_edited",
    when=pgtrigger.Before,
    operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
    declare=[("closed", "date"), ("free", "text[]")],
    func=f"""
        PERFORM pg_advisory_xact_lock_shared({_BOOKS});
        IF OLD.reversed_at IS NOT NULL THEN
            RAISE EXCEPTION USING MESSAGE = 'operation ' || OLD.reference || ' is reversed, and cannot be changed';
        END IF;
        IF EXISTS (SELECT FROM valuation_seal WHERE operation_id = OLD.id) THEN
            SELECT max(nav.date) INTO closed
            FROM valuation_nav nav JOIN approvals_proposal proposal ON proposal.id = nav.proposal_id
            WHERE nav.portfolio_id = OLD.portfolio_id AND proposal.approved_on IS NOT NULL;
            free := ARRAY['note', 'load_id', 'reversed_at'];
            IF COALESCE(LEAST(OLD.paid, NEW.paid) > closed, TRUE) THEN
                free := free || ARRAY['paid', 'returned'];
            END IF;
            IF LEAST(OLD.date, OLD.registered) = LEAST(NEW.date, NEW.registered) THEN
                free := free || ARRAY['registered'];
            END IF;
            IF TG_OP = 'DELETE' OR to_jsonb(OLD) - free <> to_jsonb(NEW) - free THEN
                RAISE EXCEPTION USING MESSAGE = 'operation ' || OLD.reference || ' is in an approved NAV: reverse it';
            END IF;
        END IF;
        RETURN COALESCE(NEW, OLD);
    """,  # noqa: S608 - only a constant is put into the SQL
)

# valuation.selectors.nav.balance_locks states the same rule.
SEALED_BALANCE = pgtrigger.Trigger(
    name="sealed",
    when=pgtrigger.Before,
    operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
    declare=[("closed", "date"), ("free", "text[]")],
    func=f"""
        PERFORM pg_advisory_xact_lock_shared({_BOOKS});
        IF OLD.reversed_at IS NOT NULL THEN
            RAISE EXCEPTION USING MESSAGE = 'balance ' || OLD.reference || ' is reversed, and cannot be changed';
        END IF;
        IF EXISTS (SELECT FROM valuation_balanceseal WHERE balance_id = OLD.id) THEN
            SELECT max(nav.date) INTO closed
            FROM valuation_nav nav JOIN approvals_proposal proposal ON proposal.id = nav.proposal_id
            WHERE nav.portfolio_id = OLD.portfolio_id AND proposal.approved_on IS NOT NULL;
            free := ARRAY['note', 'load_id', 'reversed_at'];
            IF COALESCE(LEAST(OLD.paid, NEW.paid) > closed, TRUE) THEN
                free := free || ARRAY['paid', 'returned'];
            END IF;
            IF TG_OP = 'DELETE' OR to_jsonb(OLD) - free <> to_jsonb(NEW) - free THEN
                RAISE EXCEPTION USING MESSAGE = 'balance ' || OLD.reference || ' is in an approved NAV: reverse it';
            END IF;
        END IF;
        RETURN COALESCE(NEW, OLD);
    """,  # noqa: S608 - only a constant is put into the SQL
)
