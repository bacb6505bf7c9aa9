"""Other packages' messages that our catalogue translates. Only `makemessages` reads this file."""

from django.utils.translation import gettext_noop

# Django's Japanese puts spaces around each name (契約 を変更), or is missing.
gettext_noop("Add %s")
gettext_noop("Change %s")
gettext_noop("View %s")
gettext_noop("Select %s")
gettext_noop("Select %s to change")
gettext_noop("Select %s to view")
gettext_noop("Add %(name)s")
gettext_noop("Add another %(verbose_name)s")
gettext_noop("Add another %(model)s")
gettext_noop("Change selected %(model)s")
gettext_noop("Delete selected %(model)s")
gettext_noop("View selected %(model)s")
gettext_noop("Delete selected %(verbose_name_plural)s")
gettext_noop("Cannot delete %(name)s")
gettext_noop("Successfully deleted %(count)d %(items)s.")
gettext_noop("Select all %(total_count)s %(module_name)s")
gettext_noop("%(app)s administration")
gettext_noop(" By %(filter_title)s ")
gettext_noop("The {name} “{obj}” was added successfully.")
gettext_noop("The {name} “{obj}” was added successfully. You may add another {name} below.")
gettext_noop("The {name} “{obj}” was changed successfully.")
gettext_noop("The {name} “{obj}” was changed successfully. You may edit it again below.")
gettext_noop("The {name} “{obj}” was changed successfully. You may add another {name} below.")
gettext_noop("The %(name)s “%(obj)s” was deleted successfully.")
gettext_noop(
    'Are you sure you want to delete the %(object_name)s "%(escaped_object)s"? All of the'
    " following related items will be deleted:"
)
gettext_noop(
    "Deleting the %(object_name)s '%(escaped_object)s' would require deleting the "
    "following protected related objects:"
)
gettext_noop(
    "Whether the user will be able to authenticate using a password or not. If disabled, "
    "they may still be able to authenticate using other backends, such as Single Sign-On "
    "or LDAP."
)

# django-simple-history has no Japanese.
gettext_noop("View history: %s")
gettext_noop("View %(verbose_name)s")
gettext_noop("Created")
gettext_noop("Changed")
gettext_noop("Deleted")
gettext_noop("This object doesn't have a change history.")
gettext_noop("Deleted %(type_name)s")
