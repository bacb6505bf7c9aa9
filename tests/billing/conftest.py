import pytest

from tariffs.models import Provider
from tests.desk.visitor import Visitor


@pytest.fixture
def clerk(staff):
    return Visitor(staff("billing operator"))


@pytest.fixture
def outsider(office, staff):
    """An operator who is limited to a provider that has no contracts."""
    user = staff("billing operator", name="outsider")
    user.limits.create(provider=Provider.objects.create(code="other", name="見本電力"))
    return Visitor(user)
