"""Nothing else is drawn until this has found out who is there."""

from urllib.parse import urlsplit

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from scenarios.errors import InputError
from ullage.ui import display
from ullage.workspace.access import LOCAL, Roster, User, check_address, read_roster


def admit() -> User | None:
    """The user; or None, once the page says why not. InputError if nobody may be served."""
    roster = _roster()
    check_address(st.get_option("server.address"), roster)
    if roster is None:
        # Another name in the Host header means a proxy, or a site that rebinds its name to us.
        check_address(urlsplit(f"//{st.context.headers.get('Host', 'localhost')}").hostname, None)
        return LOCAL
    is_signed_in = bool(st.user.get("is_logged_in"))
    if is_signed_in and (user := roster.admit(st.user.to_dict())):
        return user
    display.title("Ullage", "Plan fuel supply, and see what the plans will really cost.")
    if is_signed_in:
        display.box("warning", "This account is not on the list of allowed users.")
        st.button("Sign out", on_click=st.logout)
    else:
        st.button("Sign in", on_click=st.login, type="primary")
    return None


def _roster() -> Roster | None:
    try:
        return read_roster(st.secrets.to_dict())
    except StreamlitSecretNotFoundError as error:
        if error.error_id == "no-secrets-found":
            return None
        raise InputError("secrets.toml: cannot be read; nobody is served until it can") from error
