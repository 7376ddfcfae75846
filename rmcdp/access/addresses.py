"""The address at which other computers reach this server."""

import socket
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

EVERY_ADDRESS = ("0.0.0.0", "::")


def is_this_computer_only(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host.lower() == "localhost"


def url_of(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def urls_for_others(listens_on: str, port: int, opened_at: str | None = None) -> list[str]:
    """Lists them, the likeliest first. There are none if only this computer is served.

    opened_at: an address that a browser has used. Unless it is this computer's own, it is known to work.
    """
    opened = urlsplit(opened_at or "")
    if opened.hostname and not is_this_computer_only(opened.hostname) and opened.hostname not in EVERY_ADDRESS:
        return [f"{opened.scheme}://{opened.netloc}"]
    if is_this_computer_only(listens_on):
        return []
    return [url_of(host, port) for host in (_own_hosts() if listens_on in EVERY_ADDRESS else [listens_on])]


def _own_hosts() -> list[str]:
    """Numbers come first, as a phone often cannot look up a computer's name."""
    name, numbers = socket.gethostname(), []
    with suppress(OSError, UnicodeError):
        numbers = [ip_address(number) for number in socket.gethostbyname_ex(name)[2]]
    usable = [str(number) for number in numbers if not (number.is_loopback or number.is_link_local)]
    # Offices mostly use 192.168, and virtual machines and tunnels the other private ranges.
    return [*sorted(usable, key=lambda number: not number.startswith("192.168.")), name]
