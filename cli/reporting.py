"""The options of `funkaudit check` that shape its report."""

from datetime import datetime
from typing import Annotated

from typer import Option

AuditorOption = Annotated[str | None, Option("--auditor", metavar="NAME", help="Who signs the report.")]
DateOption = Annotated[
    datetime | None,
    Option(
        "--report-date",
        formats=["%Y-%m-%d", "%d.%m.%Y"],
        metavar="DATE",
        help="The date that the report bears.",
    ),
]
ConclusionOption = Annotated[
    str | None, Option("--conclusion", metavar="TEXT", help="Your own, for the first page.")
]
StationOption = Annotated[
    str | None,
    Option("--station", metavar="NAME", help="Report only this station's part, with room for its statement."),
]
TargetOption = Annotated[
    list[str] | None,
    Option(
        "--target",
        metavar="INTERVAL:TIME[:PERCENT[:MISSION]]",
        help="A target of your own, such as response:15min:95.",
    ),
]
FiguresOption = Annotated[bool, Option("--figures", help="Add the figures to JSON.")]
