"""Whom a paper is for, and whom it is from, as it prints them."""

from typing import NamedTuple

from customers.models import Customer
from tariffs.models import Provider


class Addressee(NamedTuple):
    postal_code: str
    address: str
    name: str  # with 様 or 御中

    @classmethod
    def of(cls, customer: Customer, name: str = "") -> "Addressee":
        full_name = f"{name or customer.name} {customer.honorific}"
        return cls(customer.postal_code, customer.address, full_name)

    @property
    def lines(self) -> list[str]:
        return [*filter(None, (self.postal_code and f"〒{self.postal_code}", *self[1:]))]


def contacts_of(provider: Provider) -> list[str]:
    code, phone = provider.postal_code, provider.phone
    place = f"{code and f'〒{code} '}{provider.address}".strip()
    return [*filter(None, (place, phone and f"電話 {phone}", provider.contact))]
