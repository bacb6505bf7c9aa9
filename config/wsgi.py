import os

from django.core.wsgi import get_wsgi_application

from foundation.background import stand_in_for_workers

from .logs import log_as_service

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = get_wsgi_application()
log_as_service()
stand_in_for_workers()
