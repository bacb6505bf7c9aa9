"""HTTP to an address that a user typed, which must not lead into the private network."""

import socket
import threading
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import closing, suppress
from http.client import HTTPException
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import NamedTuple

from django.conf import settings
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, InvalidHeader, LocationParseError
from urllib3.util import Retry, Url, parse_url

from tabular.messages import Refused, message

TIMEOUT_SECONDS = 20  # for all of a call, from looking its host up to the last header
_LONGEST_RETRY_AFTER = 6 * 60 * 60
_PORTS = {"http": 80, "https": 443}
_CONNECT_SECONDS = 5
_GLOBAL_UNICAST = ip_network("2000::/3")  # leaves out the ranges that wrap an IPv4 address


class Answer(NamedTuple):
    status: int
    retry_after: float  # seconds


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


def post(text: str, body: bytes, headers: Mapping[str, str]) -> Answer:
    """It calls the very address that was checked, and follows no redirect."""
    call = _Call(text, body, headers)
    # A socket's timeout starts again with each byte, and a host's look-up has none.
    threading.Thread(target=call.make, daemon=True).start()
    try:
        return call.answer.result(TIMEOUT_SECONDS)
    except TimeoutError:
        call.hang_up()
        cause = message("It did not answer within {seconds} seconds.", seconds=TIMEOUT_SECONDS)
        raise Refused(cause) from None


class _Call:
    def __init__(self, text: str, body: bytes, headers: Mapping[str, str]) -> None:
        self.text, self.body, self.headers = text, body, headers
        self.answer: Future[Answer] = Future()
        self._socket: socket.socket | None = None
        self._is_given_up = False

    def make(self) -> None:
        try:
            self.answer.set_result(self._try_addresses())
        except Exception as error:
            self.answer.set_exception(error)

    def hang_up(self) -> None:
        self._is_given_up = True
        if self._socket:
            with suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)

    def _try_addresses(self) -> Answer:
        url, addresses = resolve(self.text)
        failure = ""
        for address in addresses[:2]:
            try:
                with closing(_line_to(url, address)) as line:
                    return self._ask(line, url)
            except (HTTPError, HTTPException, OSError, ValueError) as error:
                failure = type(error).__name__
        raise Refused(message("It could not be reached: {error}", error=failure))

    def _ask(self, line: HTTPConnection, url: Url) -> Answer:
        line.connect()
        self._socket = line.sock
        if self._is_given_up:
            raise TimeoutError
        line.timeout = TIMEOUT_SECONDS + 1  # `post` hangs up first
        headers = {**self.headers, "Host": str(url.netloc)}
        line.request("POST", url.request_uri, self.body, headers, preload_content=False)
        with closing(line.getresponse()) as answer:
            return Answer(answer.status, _seconds_in(answer.headers.get("Retry-After", "0")))


def _seconds_in(retry_after: str) -> float:
    with suppress(InvalidHeader, ValueError):
        return Retry(retry_after_max=_LONGEST_RETRY_AFTER).parse_retry_after(retry_after)
    return 0


def _line_to(url: Url, address: str) -> HTTPConnection:
    port, host = url.port or _PORTS[str(url.scheme)], str(url.host).strip("[]")
    if url.scheme == "http":
        return HTTPConnection(address, port, timeout=_CONNECT_SECONDS)
    return HTTPSConnection(
        address, port, timeout=_CONNECT_SECONDS, server_hostname=host, assert_hostname=host
    )
