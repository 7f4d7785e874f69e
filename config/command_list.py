"""The list that `fairfloat --help` prints. It is written out here, so that printing it loads no app."""

import gettext

from config.assets import ASSETS_DIR
from core.management.language import terminal_language


def gettext_noop(text: str) -> str:
    """Mark a text for the catalogue. Django's function of this name would load the settings."""
    return text


BY_JOB = {
    gettext_noop("Getting started"): {
        "demo": gettext_noop("Try Fairfloat on a fictional exchange and fund"),
        "init": gettext_noop("Prepare a new installation and its first administrator"),
        "serve": gettext_noop("Run the site, the background jobs and the schedule"),
    },
    gettext_noop("Loading data"): {
        "load": gettext_noop("Load files and folders of tables, all or nothing"),
        "export": gettext_noop("Write a table as CSV, Excel or JSON"),
        "fetch": gettext_noop("Fetch data from the Moscow Exchange or the Bank of Russia"),
        "health": gettext_noop("Show what is missing or suspect in the market data"),
        "curve": gettext_noop("Print the rates of the yield curve"),
    },
    gettext_noop("Free float"): {
        "freefloat": gettext_noop("Calculate free-float coefficients, without saving"),
        "listing_checks": gettext_noop("Check securities against the listing thresholds"),
    },
    gettext_noop("Indices"): {
        "calculate_indices": gettext_noop("Calculate and publish the index values that are due"),
        "replay": gettext_noop("Recalculate an index's history, without saving"),
        "backtest": gettext_noop("Try indices and drafts on past data"),
        "weights": gettext_noop("Cap the weights of the securities in a file"),
    },
    gettext_noop("Fair value"): {
        "fairvalue": gettext_noop("Find fair values on a date, without saving"),
        "store_values": gettext_noop("Value all securities and store the results"),
        "adopt_rules": gettext_noop("Record valuation rules that were approved elsewhere"),
        "export_rules": gettext_noop("Print valuation rules as a file to edit"),
    },
    gettext_noop("Net asset value"): {
        "nav": gettext_noop("Strike NAV on a date, without saving"),
        "strike_navs": gettext_noop("Strike NAV and store the drafts"),
        "closing_balances": gettext_noop("Write a day's closing position as opening balances"),
        "returns": gettext_noop("Work out portfolios' returns for a period"),
        "limits": gettext_noop("Check portfolios against their limits"),
    },
    gettext_noop("Audit"): {
        "verify": gettext_noop("Check evidence files, or the database against its hash chain"),
        "signing_key": gettext_noop("List, change or revoke the signing keys"),
    },
    gettext_noop("Administration"): {
        "backup": gettext_noop("Write the database and the files to one archive"),
        "restore": gettext_noop("Fill an empty installation from a backup"),
        "migrate": gettext_noop("Bring the database up to date after an upgrade"),
        "run_scheduled": gettext_noop("Run each scheduled task once, for cron"),
        "edition": gettext_noop("Show or change whether this is an exchange, a fund or both"),
        "changepassword": gettext_noop("Set an account's password"),
        "unlock": gettext_noop("Let someone sign in again after wrong passwords or codes"),
        "confirm_access": gettext_noop("Confirm access requests in place of a second administrator"),
        "version": gettext_noop("Print the version of Fairfloat"),
    },
}
LISTED = frozenset(name for commands in BY_JOB.values() for name in commands)


def help_text(program: str, others: list[str] | None = None) -> str:
    """Return our commands by job, in the terminal's language, and then any `others` by name alone."""
    _ = gettext.translation("django", ASSETS_DIR / "locale", [terminal_language()], fallback=True).gettext
    width = max(map(len, LISTED))
    lines = [_("Usage: %(program)s COMMAND [OPTIONS]") % {"program": program}]
    for job, commands in BY_JOB.items():
        lines += ["", _(job), *(f"  {name:<{width}}  " + _(line) for name, line in commands.items())]
    if others:
        lines += ["", _("Commands of Django and other packages"), *(f"  {name}" for name in others)]
    lines += ["", _("For a command's options: %(program)s help COMMAND") % {"program": program}]
    if not others:
        lines.append(_("For the commands of Django and other packages: %(program)s help --all") % {"program": program})
    return "\n".join(lines)
