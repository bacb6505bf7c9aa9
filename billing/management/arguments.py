from tabular.messages import Refused, message
from tariffs.models import Provider


def provider_id(code: str | None) -> int | None:
    if code is None:
        return None
    if (provider := Provider.objects.filter(code=code).first()) is None:
        raise Refused(message("There is no provider “{code}”.", code=code))
    return provider.pk
