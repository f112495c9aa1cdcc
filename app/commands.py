"""Every command and its flags. Each imports what it needs, so that none pays for another."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from app.clock import Clock, parse_time
from app.errors import InputError
from app.options import ALL_OPTIONS, METHODS, Options, with_options
from app.word_flags import train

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

vodis = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
rules_commands = Typer(no_args_is_help=True, help="Work on a JSGF grammar.")
vodis.add_typer(rules_commands, name="rules")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"vodis {version('vodis')}")
        raise Exit


@vodis.callback()
def _root(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A train timetable enquiry that people talk to."""


@vodis.command()
@with_options("timetable", *METHODS)
def talk(
    options: Options,
    now: Annotated[str | None, Option(metavar="ISO", help="Take it to be this time.")] = None,
    text: Annotated[bool, Option("--text", help="Type, and use no sound.")] = False,
    as_json: Annotated[
        bool, Option("--json", help="Read and print one turn a line, as JSON.")
    ] = False,
    log: Annotated[
        Path | None, Option(metavar="DIR", help="Keep the call here as a replay script.")
    ] = None,
    input_device: InputDeviceFlag = None,
    output_device: OutputDeviceFlag = None,
    voice: VoiceFlag = None,
    barge_in: Annotated[bool, Option(help="Let speech interrupt a prompt, echo allowing.")] = True,
) -> None:
    """Ask for a train."""
    from app.talk import Sound, begin_call, talk_in_json, talk_spoken, talk_typed

    clock = Clock(None if now is None else parse_time(now))
    if as_json:
        talk_in_json(begin_call(options, clock, log))
    elif text:
        talk_typed(begin_call(options, clock, log))
    else:
        talk_spoken(options, clock, log, Sound(input_device, output_device, voice, barge_in))


@vodis.command()
@with_options(*METHODS)
def replay(
    options: Options,
    scripts: Annotated[list[Path], Argument(metavar="SCRIPT.yaml...", help="Scripts to run.")],
    as_json: JsonFlag = False,
    voice: VoiceFlag = None,
) -> None:
    """Run scripted dialogues and check what they expect."""
    from app.replay import replay_all

    raise Exit(replay_all(scripts, options, voice, as_json))


@vodis.command()
@with_options(*ALL_OPTIONS)
def evaluate(
    options: Options,
    manifest: Annotated[Path, Argument(metavar="MANIFEST.jsonl", help="Utterances and labels.")],
    noise: Annotated[Path | None, Option(metavar="F", help="A recording to mix in.")] = None,
    snr: Annotated[float | None, Option(metavar="DB", help="Speech over noise.")] = None,
    seed: Annotated[int, Option(help="Chooses where in the noise each mix starts.")] = 0,
    out: Annotated[Path | None, Option(metavar="F", help="Write each result here.")] = None,
    context: Annotated[
        str | None, Option(metavar="C", help="For lines that name none. The default is open.")
    ] = None,
    jobs: Annotated[int, Option(min=0, metavar="N", help="Processes; 0 for one a core.")] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Measure slot accuracy on labelled utterances."""
    from app.evaluation import evaluate
    from app.manifest import read_manifest
    from app.noise import Noise
    from app.report import report

    if (noise is None) != (snr is None):
        raise InputError("--noise and --snr go together")
    if out and out.exists() and manifest.exists() and out.samefile(manifest):
        raise InputError(f"{out}: --out would overwrite the manifest")
    utterances = read_manifest(manifest)
    mixed_in = None if noise is None or snr is None else Noise.read(noise, snr, seed)
    results = evaluate(utterances, options, mixed_in, jobs, context)
    raise Exit(report(results, len(utterances), manifest, out, as_json))


@vodis.command()
@with_options(*ALL_OPTIONS)
def recognise(
    options: Options,
    audio: Annotated[Path, Argument(help="A recording, or - for standard input.")],
    context: Annotated[
        str | None, Option(metavar="C", help="The question being answered. The default is open.")
    ] = None,
    as_json: JsonFlag = False,
    explain: Annotated[
        bool, Option("--explain", help="Say why a reading won or was rejected.")
    ] = False,
    lattice: Annotated[
        Path | None, Option(metavar="F", help="Write the lattice as HTK SLF.")
    ] = None,
    plot: Annotated[
        Path | None, Option(metavar="F", help="Draw the lattice and its parse: .svg or .png.")
    ] = None,
) -> None:
    """Hear one recording: its words, slots and alternatives."""
    from app.audio import read_audio
    from app.recognise import explanation, print_understood, save_lattice
    from app.setup import build_listener

    samples = read_audio(audio)
    understood = build_listener(options).hear(samples, context)
    assert understood.recognition
    save_lattice(understood.recognition, lattice, plot)
    why = explanation(understood.recognition, options.parser) if explain else None
    print_understood(understood, why, as_json)


@vodis.command()
@with_options("timetable")
def journeys(
    options: Options,
    origin: Annotated[str, Argument(metavar="FROM", help="A station or a town.")],
    destination: Annotated[str, Argument(metavar="TO", help="A station or a town.")],
    at: Annotated[str | None, Option(metavar="ISO", help="When. The default is now.")] = None,
    arrive: Annotated[bool, Option("--arrive", help="Arrive by that time.")] = False,
    via: Annotated[str | None, Option(metavar="PLACE", help="Pass through here.")] = None,
    direct: Annotated[bool, Option("--direct", help="No changes.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Look up trains in the timetable, best first."""
    from app.journeys import Query, print_journeys

    moment = Clock()() if at is None else parse_time(at)
    query = Query(origin, destination, moment, arrive, via, direct)
    print_journeys(options.timetable, query, as_json)


vodis.command()(train)


@vodis.command()
def devices() -> None:
    """List the microphones and loudspeakers."""
    from app.doctor import print_devices

    print_devices()


@vodis.command()
@with_options("timetable")
def doctor(
    options: Options,
    input_device: InputDeviceFlag = None,
    output_device: OutputDeviceFlag = None,
    voice: VoiceFlag = None,
) -> None:
    """Check the microphone, voice, model and timetable, and say how to mend each."""
    from app.doctor import examine

    raise Exit(0 if examine(options.timetable, input_device, output_device, voice) else 1)


@rules_commands.command()
@with_options("timetable", "places", "pronunciations")
def check(
    options: Options,
    grammar: Annotated[
        Path | None, Argument(metavar="RULES.jsgf", help="The default is the enquiry's own.")
    ] = None,
    samples: Annotated[int, Option(min=0, max=1000, help="Sentences for each public rule.")] = 5,
    seed: Annotated[int, Option(help="Chooses the sentences.")] = 0,
) -> None:
    """Find mistakes in a grammar, and show sentences that it accepts."""
    from app.rules_check import check_rules

    raise Exit(0 if check_rules(replace(options, rules=grammar), samples, seed) else 1)
