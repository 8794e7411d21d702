import pytest

from scenarios.errors import InputError
from ullage.workspace.access import User, check_address, read_roster

KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
AUTH = dict.fromkeys(KEYS, "set")
LISTS = {"users": ["Ann@example.com"], "instructors": ["ida@example.com"]}


@pytest.mark.parametrize(
    ("claims", "user"),
    [
        ({"email": "ANN@example.com", "email_verified": True}, User("ann@example.com")),
        ({"email": "ida@example.com"}, User("ida@example.com", is_instructor=True)),
        ({"email": "ann@example.com", "email_verified": False}, None),
        ({"email": "ann@example.com", "email_verified": "false"}, None),
        ({"email": "eve@example.com"}, None),
        ({"name": "ann@example.com"}, None),
    ],
)
def test_only_a_listed_address_is_admitted(claims, user):
    assert read_roster({"auth": AUTH, "ullage": LISTS}).admit(claims) == user


@pytest.mark.parametrize(
    ("secrets", "fault"),
    [
        ({"auth": AUTH}, "needs users"),
        ({"ullage": LISTS}, "needs redirect_uri"),
        ({"auth": AUTH, "ullage": {"users": "ann@example.com"}}, "must be a list"),
    ],
)
def test_half_a_setup_is_refused(secrets, fault):
    with pytest.raises(InputError, match=fault):
        read_roster(secrets)


def test_only_loopback_is_served_without_sign_in():
    for host in ("127.0.0.1", "localhost", "::1"):
        check_address(host, read_roster({}))
    for host in (None, "", "0.0.0.0", "::", "192.0.2.1", "localhost.example.com"):
        check_address(host, read_roster({"auth": AUTH, "ullage": LISTS}))
        with pytest.raises(InputError, match="needs sign-in"):
            check_address(host, None)
