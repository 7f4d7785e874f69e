"""Settings, from the environment. docs/operations/settings.md lists each variable."""

from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from django.utils.translation import gettext_lazy as _

from config import home, logs
from config.assets import ASSETS_DIR, CONFIG_DIR  # noqa: F401
from config.environment import LiteralEnv
from config.schedule import CELERY_BEAT_SCHEDULE, times_of_day  # noqa: F401
from config.theme import UNFOLD  # noqa: F401

django_stubs_ext.monkeypatch()
env = LiteralEnv()

MANUAL_DIR = ASSETS_DIR / "docs"
FAIRFLOAT_HOME = Path(env.str("FAIRFLOAT_HOME", "") or home.default_home()).expanduser().resolve()

SECRET_KEY = env.str("SECRET_KEY", "") or home.secret_key(FAIRFLOAT_HOME)
SECRET_KEY_FALLBACKS = list(filter(None, [env.str("FORMER_SECRET_KEY", "")]))
DEBUG = env.bool("FAIRFLOAT_DEBUG", False)
SITE_URL = env.str("SITE_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=[]) or [
    urlsplit(SITE_URL).hostname,
    "localhost",
    "127.0.0.1",
    "[::1]",
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SITE_OWNER = env.str("SITE_OWNER", "") or "Fairfloat"
SITE_OWNER_EN = env.str("SITE_OWNER_EN", "") or SITE_OWNER

_https = SITE_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
SECURE_HSTS_SECONDS = env.int("HSTS_SECONDS", 365 * 24 * 60 * 60) if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = env.bool("HSTS_SUBDOMAINS", True)
PROXY_COUNT = env.int("PROXY_COUNT", 1 if _https else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXY_COUNT else None

INSTALLED_APPS = [
    "core",
    "market",
    "approvals",
    "freefloat",
    "indices",
    "valuation",
    "audit",
    "demo",
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.filters",
    "unfold.contrib.forms",
    "config.apps.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    "rest_framework",
    "simple_history",
]
# The apps, and the models of shared apps, that only one business needs. The database says which is done here.
BUSINESS_PARTS = {
    "exchange": {"freefloat", "indices", "approvals.papertemplate"},
    "fund": {"valuation", "market.curveday", "market.vendorprice"},
}

MIDDLEWARE = [
    "core.security.headers.middleware",
    "core.web.health_checks.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "core.security.rate_limits.middleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "core.web.invalid_urls.middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.security.second_factor.middleware",
    "core.public.businesses.Middleware",
    "core.web.damaged_documents.Middleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.i18n",
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

# Database

if env.str("DATABASE_URL", ""):
    _kept_open = {"CONN_MAX_AGE": env.int("DATABASE_KEEP_SECONDS", 60), "CONN_HEALTH_CHECKS": True}
    DATABASES = {"default": env.db("DATABASE_URL") | _kept_open}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
else:
    DATABASES = {
        "default": {
            "ENGINE": "config.embedded",
            "NAME": "fairfloat",
            "USER": "fairfloat",
            "PORT": 5432,
            "HOME": FAIRFLOAT_HOME,
            "MIGRATE": True,
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
SIMPLE_HISTORY_REVERT_DISABLED = True

# People

AUTH_USER_MODEL = "core.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
SESSION_COOKIE_AGE = env.int("SESSION_HOURS", 12) * 60 * 60

AUTHENTICATION_BACKENDS = [
    "core.security.lockout.Backend",
    "django.contrib.auth.backends.ModelBackend",
    "valuation.selectors.deciding_bodies.DecidingBodyBackend",
]
AXES_FAILURE_LIMIT = env.int("LOCKOUT_FAILURES", 5)
AXES_COOLOFF_TIME = timedelta(minutes=env.int("LOCKOUT_MINUTES", 30))
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # by name alone, a stranger could keep an approver out
AXES_CLIENT_IP_CALLABLE = "core.security.client_address.address"
AXES_LOCKOUT_CALLABLE = "core.security.lockout.response"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_SENSITIVE_PARAMETERS = ["csrfmiddlewaretoken"]  # besides the password; the log may name the account and address

ONE_TIME_CODES = env.bool("ONE_TIME_CODES") if env.str("ONE_TIME_CODES", "") else None
ONE_TIME_CODE_WAIVER = "demo.notices.is_demo"  # asked only while the above is not set
ONE_TIME_CODE_PERMISSIONS = [
    *("approvals.decide_proposal", "approvals.vote_proposal", "approvals.minute_proposal"),
    "core.change_user",  # who can confirm the reset of an approver's password and codes
]
OTP_TOTP_ISSUER = "Fairfloat"

# Language and time

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", _("Russian")), ("en", _("English"))]
LOCALE_PATHS = [ASSETS_DIR / "locale", ASSETS_DIR / "locale" / "unfold"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = "Europe/Moscow"

# Files

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True  # served straight from the packages, so there is no collectstatic step
WHITENOISE_AUTOREFRESH = DEBUG
MEDIA_ROOT = FAIRFLOAT_HOME / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a register typed into a form has about ten fields for each holder

# Email

_email = env.email("EMAIL_URL", default="consolemail://")
EMAIL_BACKEND = _email["EMAIL_BACKEND"]
EMAIL_HOST = _email["EMAIL_HOST"]
EMAIL_PORT = _email["EMAIL_PORT"] or 25
EMAIL_HOST_USER = _email["EMAIL_HOST_USER"]
EMAIL_HOST_PASSWORD = _email["EMAIL_HOST_PASSWORD"]
EMAIL_FILE_PATH = _email["EMAIL_FILE_PATH"]
EMAIL_USE_TLS = _email.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _email.get("EMAIL_USE_SSL", False)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "fairfloat@localhost")

# Tasks

CELERY_BROKER_URL = env.str("REDIS_URL", "") or "memory://localhost"
CELERY_TASK_ALWAYS_EAGER = not env.str("REDIS_URL", "")
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # workers and beat wait for Redis however long it is away
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 10, "socket_timeout": 30, "socket_keepalive": True}
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False  # a job's lock already turns its double away
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_TIMEZONE = TIME_ZONE
NAV_BATCH = env.int("NAV_BATCH", 10)

# Fetching

FETCH_URLS = {"moex": env.str("MOEX_URL", "https://iss.moex.com/iss"), "cbr": env.str("CBR_URL", "https://www.cbr.ru")}
FETCH_HOURS = times_of_day("FETCH_HOURS", env.list("FETCH_HOURS", default=[]))
SNAPSHOT_TIMES = times_of_day("SNAPSHOT_TIMES", env.list("SNAPSHOT_TIMES", default=["18:40", "18:50"]))
EXTRA_ROOT_CERTIFICATES = [name.strip() for name in env.list("EXTRA_ROOT_CERTIFICATES", default=[])]
FETCH_FEEDS = env.list("FETCH_FEEDS", default=[])

# API

RATES_PER_MINUTE = {
    "api": env.int("PUBLIC_API_RATE", 1200),
    "downloads": env.int("PUBLIC_DOWNLOAD_RATE", 120),
    "calendar": env.int("CALENDAR_FEED_RATE", 60),
    "questionnaire": env.int("QUESTIONNAIRE_RATE", 30),
}
RATE_REDIS_URL = env.str("REDIS_URL", "")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAdminUser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_PAGINATION_CLASS": "core.api.pagination.Pagination",
    "EXCEPTION_HANDLER": "core.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Fairfloat",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [],  # choices stay in place: many unrelated fields are called "kind" or "status"
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "validatorUrl": None},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = logs.configuration(env.str("LOG_FORMAT", "text"), env.str("LOG_LEVEL", "WARNING").upper())
