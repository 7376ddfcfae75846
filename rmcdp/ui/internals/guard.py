"""Going on when a private part of Streamlit is not as expected."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

lost: set[str] = set()
"""What the dashboard has had to do without since it started."""


@contextmanager
def or_do_without(feature: str) -> Iterator[None]:
    """Leave the block if a name in it has moved or changed, and say once in the terminal that `feature` is lost."""
    try:
        yield
    except (ImportError, AttributeError, LookupError, TypeError) as error:
        if feature not in lost:
            lost.add(feature)
            message = "With Streamlit %s, rmcdp cannot %s (%r). Install the version in requirements.txt."
            logging.getLogger(__name__).warning(message, st.__version__, feature, error)
