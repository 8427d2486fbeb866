"""Refusals and notices."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(ValueError):
    """An input has no answer. The message is that of the command.

    `kind` is one of syntax, field, singular, unsupported, limit, check and argument.
    """

    def __init__(self, message: str, kind: str = "argument") -> None:
        super().__init__(message)
        self.kind = kind


class Notice(UserWarning):
    """An input had two likely readings. The message says which was taken, and how to say the other."""


def warn(notices: Iterable[str]) -> None:
    """Each points at the first line outside this package."""
    for notice in notices:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(notice, Notice, stacklevel=level)
