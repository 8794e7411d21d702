"""The errors that users see. Each carries the exit status of the command line."""

import difflib
from collections.abc import Iterable
from itertools import islice


class UllageError(Exception):
    """One or more problems, each a sentence that names its place and its cause."""

    exit_status = 2

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class BrokenPlanError(UllageError):
    """The plan breaks a rule of its scenario."""

    exit_status = 1


class InputError(UllageError):
    """A file, a value or an option cannot be used."""

    exit_status = 2


class InfeasibleError(UllageError):
    """It is proven that no plan exists."""

    exit_status = 3


class NoPlanFoundError(UllageError):
    """A plan may exist, but the method found none in the time given."""

    exit_status = 4


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A "did you mean" to append to a message, or nothing if no choice is close."""
    by_folded = {choice.casefold(): choice for choice in islice(choices, 1000)}  # difflib is slow
    close = difflib.get_close_matches(word.casefold()[:200], by_folded, n=1)
    return f"; did you mean '{by_folded[close[0]]}'?" if close else ""
