"""Reload a page without a browser."""

from streamlit.testing.v1 import AppTest

from tests.page_driver import SCRIPT, Page


def reloaded(page, name):
    """Return a new session on the page of this name, at the address that `page` has."""
    other = Page.__new__(Page)
    other.app = AppTest.from_string(SCRIPT, default_timeout=120)
    other.opened = {}
    other.app.query_params.update(page.app.query_params)
    return other.go_to(name)
