"""What the auditor adds to a report, and for whom it is."""

import datetime
from dataclasses import dataclass

from ...kb import InputError
from ...kb.model import tr
from ..say.targets import Target

LONGEST = {"auditor": 200, "conclusion": 4000}


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    auditor: str | None = None
    date: datetime.date | None = None  # a report never reads the clock
    conclusion: str | None = None
    station: str | None = None  # the report then holds only this station's part
    targets: tuple[Target, ...] = ()
    figures: bool = False  # in JSON, which has none otherwise
    pseudonymise: bool = False

    def __post_init__(self) -> None:
        for name, most in LONGEST.items():
            words = getattr(self, name) or ""
            if len(words) > most:
                cause = tr(
                    "The text has {length} characters; at most {most} fit.", length=len(words), most=most
                )
                raise InputError(cause, tr("Shorten it."), field=name)
            # A terminal may hand over bytes that are no text.
            object.__setattr__(self, name, words.encode(errors="replace").decode().strip() or None)

    @property
    def sign_off(self) -> dict[str, str]:
        """Those of auditor, date and conclusion that were given."""
        given = {"auditor": self.auditor, "date": self.date, "conclusion": self.conclusion}
        return {name: str(value) for name, value in given.items() if value}

    @property
    def paragraphs(self) -> list[str]:
        """Of the conclusion."""
        return [line for line in (self.conclusion or "").splitlines() if line.strip()]


PLAIN = ReportOptions()
