"""Who may use the app, and where it may listen."""

import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


@dataclass(frozen=True)
class User:
    name: str
    """An e-mail address in lower case, or `local`."""
    is_instructor: bool = False


LOCAL = User("local", is_instructor=True)
"""Without sign-in there is one user, who is their own instructor."""


@dataclass(frozen=True)
class Roster:
    """The e-mail addresses that may sign in. Instructors are users too."""

    users: frozenset[str]
    instructors: frozenset[str]

    def admit(self, claims: Mapping[str, Any]) -> User | None:
        """The user whom the provider vouches for, if they are on a list."""
        email = str(claims.get("email") or "").lower()
        verified = str(claims.get("email_verified", True)).lower() == "true"
        if verified and email in self.users | self.instructors:
            return User(email, email in self.instructors)
        return None


def read_roster(secrets: Mapping[str, Any]) -> Roster | None:
    """The lists in Streamlit's secrets; None if sign-in is off. Half a setup is refused."""
    auth, lists = secrets.get("auth"), secrets.get("ullage")
    if auth is None and lists is None:
        return None
    auth, lists = (part if isinstance(part, Mapping) else {} for part in (auth, lists))
    faults = [f"[auth] needs {key}" for key in _AUTH_KEYS if not auth.get(key)]
    groups = []
    for key in ("users", "instructors"):
        emails = lists.get(key, [])
        if isinstance(emails, list) and all("@" in str(email) for email in emails):
            groups.append(frozenset(str(email).strip().lower() for email in emails))
        else:
            faults.append(f"[ullage] {key} must be a list of e-mail addresses")
    if len(groups) == 2 and not any(groups):
        faults.append("[ullage] needs users or instructors: who may sign in")
    if faults:
        raise InputError(*(f"secrets.toml: {fault}" for fault in faults))
    return Roster(*groups)


def is_loopback(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def check_address(host: str | None, roster: Roster | None) -> None:
    if roster is None and not is_loopback(host):
        raise InputError(
            f"serving on {host or 'every address'} needs sign-in: set [auth] and [ullage] in "
            ".streamlit/secrets.toml (see docs/access.md), or serve on 127.0.0.1"
        )
