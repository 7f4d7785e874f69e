"""The entry point of a web server."""

from django.core.wsgi import get_wsgi_application

from config.runtime import tune_garbage_collector
from core.web.loading import load_pages

tune_garbage_collector()
application = get_wsgi_application()
load_pages()  # now, so that the first request does not wait for them
