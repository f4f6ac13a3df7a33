"""Which events lie inside a class of units or missions."""

from ...kb import KnowledgeBase
from ...kb.model import Membership
from ..logs.coded import Coded
from ..reconstruct.rows import Column
from ..reconstruct.series import Positions, looked_up
from .reasons import Doubt
from .truth import Truth


class Scopes:
    """For one column: unit types or missions."""

    def __init__(self, kb: KnowledgeBase, doubt: Doubt, column: Column) -> None:
        self._kb, self._doubt, (self._codes, self._notations) = kb, doubt, column
        self._occurring = Coded.of(column.codes.slice(1, len(column.codes) - 2)).values
        self._memberships: dict[str, list[Membership]] = {}

    def includes(self, scope: str, at: Positions) -> Truth:
        memberships, codes = self._of(scope), self._codes[at]
        inside = looked_up([membership == "inside" for membership in memberships], codes)
        if all(memberships[code] != "unknown" for code in self._occurring):
            return Truth.known(inside)
        return Truth.between(inside, looked_up([m != "outside" for m in memberships], codes), [self._doubt])

    def settled(self, scope: str) -> bool | None:
        """True if every event of the log is inside, and False if every one is outside."""
        found = {self._of(scope)[code] for code in self._occurring}
        return True if found == {"inside"} else False if found == {"outside"} else None

    def _of(self, scope: str) -> list[Membership]:
        if scope not in self._memberships:
            self._memberships[scope] = [self._kb.membership(scope, name) for name in self._notations]
        return self._memberships[scope]
