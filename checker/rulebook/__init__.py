"""The knowledge base as people read it: plain values in one language, for the commands, the API and the page."""

from .clause_ledger import Ledger, coverage
from .duties import RoleEntry, roles
from .explanation import Explanation, explain
from .listings import RuleEntry, StatusEntry, TalkgroupEntry, list_rules, statuses, talkgroups
from .region_differences import Comparison, compare
from .sequences import SequenceEntry, sequences

__all__ = [
    "Comparison",
    "Explanation",
    "Ledger",
    "RoleEntry",
    "RuleEntry",
    "SequenceEntry",
    "StatusEntry",
    "TalkgroupEntry",
    "compare",
    "coverage",
    "explain",
    "list_rules",
    "roles",
    "sequences",
    "statuses",
    "talkgroups",
]
