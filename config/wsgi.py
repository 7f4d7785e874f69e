"""The entry point of a web server."""

from django.core.wsgi import get_wsgi_application

from config.runtime import tune_garbage_collector

tune_garbage_collector()
application = get_wsgi_application()
