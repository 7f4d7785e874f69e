"""Who may open each route. The staff API's router has a table of its own, in tests/whole/test_every_endpoint.py."""

from fnmatch import fnmatchcase

from approvals.models.roles import (
    DECIDING_ROLES,
    EXCHANGE_ANALYSTS,
    OUTSIDE_ROLES,
    PREPARING_ROLES,
    WORKFLOW_ROLES,
    Role,
)

EXCHANGE = {*WORKFLOW_ROLES, Role.AUDITOR}
READERS = {*EXCHANGE, Role.ACCOUNTANT}
FUND = {*DECIDING_ROLES, Role.ACCOUNTANT, Role.AUDITOR}
PORTFOLIO_READERS = {*FUND, *OUTSIDE_ROLES}
PREPARERS = set(PREPARING_ROLES)
FLOAT_ANALYSTS = {Role.ANALYST, Role.FREE_FLOAT_ANALYST}
INDEX_ANALYSTS = {Role.ANALYST, Role.INDEX_ANALYST}
VALUERS = {Role.ANALYST, Role.ACCOUNTANT}
VALUE_READERS = READERS - {*EXCHANGE_ANALYSTS}
NO_ROLE = "no role"
STAFF = {*Role, NO_ROLE}

PUBLIC = (
    *("home", "set_language", "admin:login", "/api/v1/", "api:schema", "api:docs", "api:public:*"),
    *("freefloat:*", "indices:*", "valuation:*", "chain", "calendar_feed", "health", "ready"),
)


def pages(models, verbs):
    return tuple(f"admin:{model}_{verb}" for model in models.split() for verb in verbs.split())


READ = "changelist change history changes"
KEEP = "add delete edit"

# The first pattern that matches a route's name says who may be let in, at most. A page of a new kind matches none.
ADMITTED = {
    ("admin:index", "admin:logout", "admin:password_change*", "admin:jsi18n", "admin:search", "code"): STAFF,
    ("manual", "manual_page"): STAFF,
    # These show each person only what is theirs, or what a list would show them.
    ("admin:app_list", "admin:autocomplete", "/admin/autocomplete/", "admin:view_on_site", "api:me"): STAFF,
    ("calendar", *pages("core_token", f"{READ} issue revoke calendar")): STAFF,
    # Each of these only redirects: to the record's page, or to the address with its last slash.
    ("/admin/*/*/%(object_id)s/", "/admin/%(url)s"): STAFF,
    pages("*_trail", f"{READ} workbook published verify"): {Role.ADMINISTRATOR, Role.AUDITOR},
    pages("core_attachment", f"{READ} file submitted"): {*Role},  # each sees only the documents of their own records
    pages("core_attachment", "attach detach"): {*PREPARERS, Role.APPROVER, Role.SECRETARY},
    pages("approvals_amendment", READ): {*READERS, Role.ADMINISTRATOR},
    pages("approvals_papertemplate", f"{READ} file"): {*READERS, Role.ADMINISTRATOR},
    pages("approvals_papertemplate", "replace reset"): {Role.ADMINISTRATOR, Role.SECRETARY},
    pages("approvals_proposal", "paper"): READERS,
    pages("freefloat_review", "paper"): EXCHANGE,
    pages("core_installation", READ): {Role.ADMINISTRATOR, Role.AUDITOR},
    pages("core_installation", "choose"): {Role.ADMINISTRATOR},
    pages("core_job", "retry"): {*READERS, Role.ADMINISTRATOR},
    pages("approvals_accessrequest", "decline"): {Role.ADMINISTRATOR},
    pages("core_user approvals_accessrequest", READ): {Role.ADMINISTRATOR, Role.AUDITOR},
    pages("core_user", f"{KEEP} password unlock reset_codes"): {Role.ADMINISTRATOR},
    ("api:table", "admin:core_load_table"): READERS,
    pages("core_load", "tables"): {*Role},
    pages("core_load", "upload layout"): {*PREPARERS, Role.ADMINISTRATOR},
    pages("core_savedlayout", READ): {*PREPARERS, *OUTSIDE_ROLES, Role.ADMINISTRATOR, Role.AUDITOR},
    pages("core_savedlayout", "rename delete"): {*PREPARERS, *OUTSIDE_ROLES, Role.ADMINISTRATOR},
    ("api:tables", *pages("core_load core_job", f"{READ} report file")): {*READERS, Role.ADMINISTRATOR},
    pages("market_calendarday approvals_body", f"{READ} year"): {*READERS, Role.ADMINISTRATOR},
    pages("market_calendarday approvals_body", KEEP): {Role.ADMINISTRATOR},
    pages("market_entity", "issuers issuer holder"): EXCHANGE,
    pages("market_entity", "new_issuer paste"): FLOAT_ANALYSTS,
    pages("market_entity", "merge"): PREPARERS,
    pages("market_security", "merge"): PREPARERS,
    pages("market_security", "edit"): READERS,  # read-only without the right to change
    pages("market_* approvals_*", f"{READ} health on batch evidence pack"): READERS,
    pages("market_*", f"{KEEP} start"): PREPARERS,
    pages("approvals_alert", "acknowledge"): {*PREPARERS, Role.APPROVER},
    pages("approvals_proposal", "submit withdraw abandon correct"): PREPARERS,
    pages("approvals_proposal", "decide refer"): {Role.APPROVER},
    pages("approvals_proposal", "vote"): {Role.BOARD_MEMBER},
    pages("approvals_proposal", "close_vote record_minutes"): {Role.SECRETARY},
    pages("approvals_proposal", "disclose"): {Role.PUBLISHER},
    pages("freefloat_*", f"{READ} holders comparison checks batch evidence pack"): EXCHANGE,
    pages("indices_*", f"{READ} overview checks divisors preview effect calendar weights evidence pack"): EXCHANGE,
    pages("indices_change", "cancel"): INDEX_ANALYSTS,
    pages("indices_hold", "release"): {Role.APPROVER},
    pages("freefloat_*", f"{KEEP} calculate rename copy next"): FLOAT_ANALYSTS,
    pages("indices_*", f"{KEEP} calculate rename copy next"): INDEX_ANALYSTS,
    pages("freefloat_*", "redate judge explain upload layout preview amend replace row"): FLOAT_ANALYSTS,
    pages("freefloat_register", "kinds"): FLOAT_ANALYSTS | INDEX_ANALYSTS,  # it changes entities, which both keep
    pages("freefloat_issuerrequest", "extend reissue cancel review"): FLOAT_ANALYSTS,
    pages("freefloat_*", "extraordinary add_missing take_up dismiss retire restore"): FLOAT_ANALYSTS,
    pages("indices_*", "enter opening check propose dates choose backtest replay retire discard"): INDEX_ANALYSTS,
    pages("valuation_employee", READ): {*FUND, Role.ADMINISTRATOR},
    pages("valuation_employee", KEEP): {Role.ADMINISTRATOR},
    pages("valuation_manager", READ): {*FUND, Role.DEPOSITORY, Role.ADMINISTRATOR},
    pages("valuation_benchmark", "returns report"): PORTFOLIO_READERS,
    pages("valuation_benchmark", READ): FUND,
    pages("valuation_benchmark", KEEP): {Role.ACCOUNTANT},
    pages("valuation_tradingaccount", READ): FUND,
    pages("valuation_tradingaccount", KEEP): {Role.ACCOUNTANT},
    pages("valuation_bankaccount valuation_bankstatement valuation_paymentrule", f"{READ} file"): FUND,
    pages("valuation_bankaccount valuation_bankstatement valuation_paymentrule", f"{KEEP} upload undo"): {
        Role.ACCOUNTANT
    },
    pages("valuation_operation", "document"): PORTFOLIO_READERS,
    pages("valuation_operation", "attach detach"): {Role.ACCOUNTANT},
    pages("valuation_openingbalance", READ): PORTFOLIO_READERS,
    pages("valuation_nav", "balances composition shifts ifrs_13_note"): PORTFOLIO_READERS,
    (*pages("valuation_formernav", READ), "admin:valuation_openingbalance_guide"): FUND,
    pages("valuation_openingbalance valuation_formernav", f"{KEEP} pay reverse replace"): {Role.ACCOUNTANT},
    pages("valuation_estate", READ): {*FUND, Role.DEPOSITORY},
    pages("valuation_limit valuation_limitcheck", f"{READ} shares evidence"): PORTFOLIO_READERS,
    pages("valuation_limit", "add edit replace end examples"): {Role.ACCOUNTANT},
    pages("valuation_portfolio", "upcoming"): PORTFOLIO_READERS,
    pages("valuation_portfolio valuation_operation", READ): PORTFOLIO_READERS,
    pages(
        "valuation_nav", f"{READ} overview batch period_batch corrections restatements excel evidence pack"
    ): PORTFOLIO_READERS,
    pages("valuation_breach", READ): PORTFOLIO_READERS,
    pages("valuation_breach", "comment"): {Role.ACCOUNTANT, Role.APPROVER, Role.MANAGER},
    pages("valuation_breach", "try_trade"): {Role.ACCOUNTANT, Role.MANAGER},
    pages("valuation_portfolio", "terms"): PORTFOLIO_READERS,
    pages("valuation_portfolio", "change_terms"): {Role.ACCOUNTANT},
    pages("valuation_expertinput", "in_force"): PORTFOLIO_READERS,
    pages("valuation_reconciliation", f"{READ} template ours file"): PORTFOLIO_READERS,
    pages("valuation_reconciliation", "upload layout"): {Role.ACCOUNTANT, *OUTSIDE_ROLES},
    pages("valuation_portfolio valuation_manager valuation_estate", KEEP): {Role.ACCOUNTANT},
    pages("valuation_operation", f"{KEEP} pay reverse replace"): {Role.ACCOUNTANT},
    pages("valuation_nav valuation_reconciliation", "strike_day strike_period strike_again check restate settle"): {
        Role.ACCOUNTANT
    },
    pages("valuation_policy* valuation_expertinput valuation_appraisal", READ): VALUE_READERS,
    pages("valuation_policy*", "spreads bonds scales file effect"): VALUE_READERS,
    pages("valuation_valuation", f"{READ} exceptions series what_if workbook evidence pack"): VALUE_READERS,
    pages("valuation_policyversion valuation_expertinput valuation_appraisal", f"{KEEP} groups"): VALUERS,
    pages("valuation_*", "next renew end start adopt"): VALUERS,
    pages("*", "add delete"): set(),  # records that only services write
}


def is_public(name):
    return any(fnmatchcase(name, pattern) for pattern in PUBLIC)


def admitted(name):
    """None for a route that nobody has thought about."""
    matching = (roles for patterns, roles in ADMITTED.items() if any(fnmatchcase(name, each) for each in patterns))
    return next(matching, None)
