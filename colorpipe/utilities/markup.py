"""Texts and files in a form that can stand inside an HTML page."""

import base64
from html import escape

from .text import printable


def as_text(value: object) -> str:
    """Every text from outside goes through this."""
    return escape(printable(value))


def data_address(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
