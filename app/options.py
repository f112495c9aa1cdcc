"""The choices that decide how speech is understood, and the flags that make them."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option


class Mode(StrEnum):
    FSTATE = "fstate"
    CF = "cf"
    WEAKCF = "weakcf"
    NULL = "null"


@dataclass(frozen=True)
class Options:
    """Each field is the flag of the same name. Worker processes are sent a copy."""

    rules: Path | None = None
    timetable: Path | None = None
    places: Path | None = None
    pronunciations: Path | None = None
    mode: str = Mode.WEAKCF


RulesFlag = Annotated[
    Path | None, Option(metavar="F", help="A JSGF grammar, in place of the enquiry's own.")
]
TimetableFlag = Annotated[
    Path | None,
    Option(metavar="F", help="A GTFS zip or folder. The default is an illustrative network."),
]
PlacesFlag = Annotated[
    Path | None, Option(metavar="F", help="Station names, one a line, in place of a timetable.")
]
PronunciationsFlag = Annotated[
    Path | None, Option(metavar="F", help="Your own pronunciations and aliases.")
]
ModeFlag = Annotated[
    Mode, Option(case_sensitive=False, help="How strictly the rules constrain the search.")
]
JsonFlag = Annotated[bool, Option("--json", help="Print JSON.")]
InputDeviceFlag = Annotated[
    str | None, Option(metavar="D", help="A microphone: its number, or part of its name.")
]
OutputDeviceFlag = Annotated[
    str | None, Option(metavar="D", help="A loudspeaker: its number, or part of its name.")
]
VoiceFlag = Annotated[
    str | None, Option(metavar="ID", help="A pyttsx3 voice, such as gmw/en-gb-scotland.")
]
