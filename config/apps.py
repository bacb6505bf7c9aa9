from django.apps import AppConfig, apps
from django.contrib.admin import apps as admin_apps
from django.db.models.signals import post_migrate


class ProjectConfig(AppConfig):
    name = "config"
    default = True

    def ready(self) -> None:
        from foundation import reach

        from .reach import RULES
        from .roles import create_roles

        reach.rules.update(RULES)
        post_migrate.connect(create_roles, sender=apps.get_app_config("auth"))


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "config.site.Site"
