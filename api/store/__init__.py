"""Saved audits, their series, and the decisions on their findings. docs/storage.md describes the format."""

from .audits import AuditStore
from .drafts import Draft, draft_of
from .records import AuditEntry, Decision, Ruling, SavedAudit
from .series import Series

__all__ = ["AuditEntry", "AuditStore", "Decision", "Draft", "Ruling", "SavedAudit", "Series", "draft_of"]
