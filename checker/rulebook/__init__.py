"""The knowledge base as people read it: plain values in one language, for the commands, the API and the page."""

from .comparison import Comparison, compare
from .explanation import Explanation, explain
from .ledger import Ledger, coverage
from .listings import RuleEntry, StatusEntry, TalkgroupEntry, list_rules, statuses, talkgroups

__all__ = [
    "Comparison",
    "Explanation",
    "Ledger",
    "RuleEntry",
    "StatusEntry",
    "TalkgroupEntry",
    "compare",
    "coverage",
    "explain",
    "list_rules",
    "statuses",
    "talkgroups",
]
