"""Real speech: which recordings are trained on, and which are held out.

Common Voice names no speakers, so only LibriSpeech can have whole speakers held out.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import soundfile

from training.data import data_path
from training.voices import Samples

_FOLDERS = ("an4", "speech/common_voice", "speech/librispeech", "speech/vctk")
_BRITISH = re.compile("england|scot|wales|welsh|ireland|irish|midlands|australia|zealand")
"""Accents of the British Isles, and those nearest to them."""
_CELTIC = re.compile("scot|wales|welsh|ireland|irish")
_HELD_OUT_EVERY = 6


@dataclass(frozen=True)
class Recording:
    audio: Path
    words: str
    source: str
    """`an4`, `british`, `common_voice`, `librispeech`, or `held_out`, which is never trained on.

    The few Scottish, Welsh and Irish recordings come twice: as `british`, and as `celtic`.
    """
    speaker: str

    def samples(self) -> Samples:
        samples: Samples = soundfile.read(self.audio, dtype="float32")[0]
        return samples


def recordings() -> Iterator[Recording]:
    """Every recording of the corpora."""
    for folder in map(data_path, _FOLDERS):
        lines = (folder / "manifest.jsonl").read_text("utf-8").splitlines()
        clips = [json.loads(line) for line in lines]
        speakers = sorted({clip.get("speaker", "") for clip in clips})
        held_out = speakers[::_HELD_OUT_EVERY] if folder.name == "librispeech" else []
        for clip in clips:
            speaker = clip.get("speaker", "")
            source = "british" if _BRITISH.search(clip.get("accent", "")) else folder.name
            source = "held_out" if speaker in held_out else source
            words = " ".join(word for word in clip["words"].split() if word.strip("'"))
            yield Recording(folder / clip["audio"], words, source, speaker)
            if _CELTIC.search(clip.get("accent", "")):
                yield Recording(folder / clip["audio"], words, "celtic", speaker)
