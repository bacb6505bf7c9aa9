"""HTTP to an address that a user typed, which must not lead into the private network."""

import socket
from collections.abc import Mapping
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from urllib3 import HTTPConnectionPool, HTTPSConnectionPool
from urllib3.exceptions import HTTPError, LocationParseError
from urllib3.util import Timeout, Url, parse_url

from tabular.messages import Refused, message

_PORTS = {"http": 80, "https": 443}
_TIMEOUT = Timeout(connect=5, read=10)
_GLOBAL_UNICAST = ip_network("2000::/3")  # leaves out the ranges that wrap an IPv4 address


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address) and (address not in _GLOBAL_UNICAST or address.sixtofour):
        return False
    return address.is_global and not address.is_multicast


def resolve(text: str) -> tuple[Url, list[str]]:
    """The URL, and the addresses that may be called for it."""
    try:
        url = parse_url(text)
    except LocationParseError:
        url = Url()
    if url.scheme not in _PORTS or not url.host or url.auth:
        raise Refused(message("Write an http or https URL, without a user name or password."))
    try:
        found = socket.getaddrinfo(url.host.strip("[]"), None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise Refused(message("The host “{host}” cannot be found.", host=url.host)) from None
    addresses = [str(each[4][0]) for each in found]
    if not (settings.WEBHOOKS_ALLOW_PRIVATE or all(map(is_public, map(ip_address, addresses)))):
        raise Refused(
            message(
                "“{host}” is a private address. YAKKAN_WEBHOOKS_ALLOW_PRIVATE would allow it.",
                host=url.host,
            )
        )
    return url, addresses


def post(text: str, body: bytes, headers: Mapping[str, str]) -> int:
    """The answer's status. It calls the very address that was checked, and follows no redirect."""
    url, addresses = resolve(text)
    failure = ""
    for address in addresses[:2]:
        try:
            with _pool(url, address) as pool:
                answer = pool.urlopen(
                    "POST",
                    url.request_uri,
                    body,
                    {**headers, "Host": str(url.netloc)},
                    retries=False,
                    redirect=False,
                    timeout=_TIMEOUT,
                    preload_content=False,
                )
                answer.close()
                return answer.status
        except HTTPError as error:
            failure = type(error).__name__
    raise Refused(message("It could not be reached: {error}", error=failure))


def _pool(url: Url, address: str) -> HTTPConnectionPool:
    port, host = url.port or _PORTS[str(url.scheme)], str(url.host).strip("[]")
    if url.scheme == "http":
        return HTTPConnectionPool(address, port)
    return HTTPSConnectionPool(address, port, server_hostname=host, assert_hostname=host)
