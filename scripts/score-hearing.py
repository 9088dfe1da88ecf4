#!/usr/bin/python3
"""Scores what rta hears in sounds whose truth is known, beside essentia.js's dissonance on the same sounds.

docs/measurements.md explains the figures, and what FOLDER holds. The rows chords, drums and tones need no file.
Needs npm, and Debian's python3-numpy, -scipy, -soundfile and -mido, sox, fluidsynth and timgm6mb-soundfont.
"""
import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import mido
import numpy
import soundfile
from scipy.stats import spearmanr

from scoring.sounds import RATE, Sounds, mixed

ROOT = Path(__file__).resolve().parent.parent
MODULES = ROOT / "artifacts/native/benchmarks/node_modules"
HISS_DECIBELS, DRUMS_DECIBELS = -30, -6

# Piano, organ, strings, choir and clarinet.
PROGRAMS = [0, 19, 48, 52, 71]

Figures = Iterator[tuple[str, object]]


def run(*command: object, **options) -> bytes:
    done = subprocess.run(list(map(str, command)), capture_output=True, **options)
    if done.returncode != 0:
        sys.exit(done.stderr.decode(errors="replace").strip())
    return done.stdout


def find(pattern: str) -> list[Path]:
    return sorted(options.folder.glob(pattern)) or sys.exit(f"{options.folder} holds no {pattern}")


def curves(sound: numpy.ndarray) -> dict[str, numpy.ndarray]:
    """Each meter's seconds and readings, for the sound as a dithered 16-bit recording."""
    path = sounds.scratch / "heard.wav"
    dither = sounds.random.uniform(-0.5, 0.5, (2, len(sound))).sum(axis=0) / 2**15
    soundfile.write(path, sound + dither, RATE, "PCM_16")
    found = {}
    for meter in options.meter:
        if meter == "essentia":
            samples = soundfile.read(path, dtype="float32")[0].tobytes()
            environment = {**os.environ, "NODE_PATH": str(MODULES)}
            frames = json.loads(run("node", ROOT / "scripts/scoring/dissonance.js", input=samples, env=environment))
        else:
            report = json.loads(run(options.rta, "analyze", path, "--json", "--partials", meter))
            frames = [(frame["time"], frame["roughness"]) for frame in report["frames"]]
        found[meter] = numpy.transpose(frames)
    return found


def median(curve: numpy.ndarray, start: float = 0, end: float = numpy.inf) -> float:
    seconds, values = curve
    return numpy.median(values[(start < seconds) & (seconds < end)])


def readings(sound: numpy.ndarray, starts: numpy.ndarray, seconds: float) -> dict[str, numpy.ndarray]:
    """Each meter's median over this many seconds from each start."""
    return {
        meter: numpy.array([median(curve, start, start + seconds) for start in starts])
        for meter, curve in curves(sound).items()}


def misses(found: numpy.ndarray, wanted: numpy.ndarray) -> str:
    """The median and the 90th percentile. Near zero, a share means nothing."""
    shares = abs(found - wanted) / numpy.maximum(wanted, 0.05)
    return ", ".join(f"{share:.1%}" for share in numpy.percentile(shares, [50, 90]))


def spoiled_chords(count: int, seconds: float, what: str, spoil) -> Figures:
    tones, truths = zip(*[sounds.chord(seconds) for _ in range(count)])
    starts, truths = 0.35 + seconds * numpy.arange(count), numpy.array(truths)
    clean = readings(numpy.concatenate(tones), starts, seconds - 0.6)
    spoiled = readings(numpy.concatenate([spoil(tone) for tone in tones]), starts, seconds - 0.6)
    for meter in options.meter:
        yield f"{meter}: a clean chord, median reading", numpy.median(clean[meter])

        # Essentia computes another formula, so it can be held only against itself.
        if meter != "essentia":
            yield f"{meter}: error when clean", misses(clean[meter], truths)
            yield f"{meter}: error with {what}", misses(spoiled[meter], truths)
        yield f"{meter}: change by {what}", misses(spoiled[meter], clean[meter])


def score_chords() -> Figures:
    return spoiled_chords(60, 1.2, "hiss", lambda tone: mixed(tone, sounds.pink_noise(len(tone)), HISS_DECIBELS))


def score_drums() -> Figures:
    beat = sounds.rock_beat(2)
    return spoiled_chords(30, 2, "drums", lambda tone: mixed(tone, beat, DRUMS_DECIBELS))


def score_tones() -> Figures:
    noises = [gain * make(2 * RATE) for make in (sounds.white_noise, sounds.pink_noise) for gain in (0.001, 0.1)]
    for what, group in ("noise", noises), ("vibrato", [sounds.vibrato(cents, 2) for cents in (10, 30, 70)]):
        heard = [curves(sound) for sound in group]
        for meter in options.meter:
            yield f"{meter}: {what} alone, highest reading", max(median(each[meter]) for each in heard)


def score_listeners() -> Figures:
    for path in find("ratings/*.tsv"):
        with open(path, encoding="utf-8-sig", newline="") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        if not rows or not {"hertz", "consonance"} <= rows[0].keys():
            sys.exit(f"{path} needs the columns hertz and consonance, and a row for each chord")
        piano = sounds.piano_chords([[float(word) for word in row["hertz"].split()] for row in rows], 1.5)
        dissonance = [-float(row["consonance"]) for row in rows]
        for what, sound in ("clean", piano), ("with hiss", mixed(piano, sounds.pink_noise(len(piano)), HISS_DECIBELS)):
            for meter, found in readings(sound, 0.2 + 1.5 * numpy.arange(len(rows)), 0.65).items():
                yield f"{meter}: agreement on {len(rows)} {path.stem}, {what}", spearmanr(found, dissonance)[0]


def score_recordings() -> Figures:
    def listen(pattern: str) -> dict[str, numpy.ndarray]:
        samples = run("sox", find(pattern)[0], "--type", "f32", "--channels", 1, "--rate", RATE, "-")
        return curves(numpy.frombuffer(samples, "float32"))

    singer, cello, strings = listen("audio/*soprano*"), listen("audio/*cello*"), listen("audio/*hungarian-dance-5*")
    for meter in options.meter:
        yield f"{meter}: a singer", median(singer[meter])
        yield f"{meter}: a cello", median(cello[meter])
        yield f"{meter}: the echo, by its music", median(strings[meter], 39.5, 42) / median(strings[meter], end=38)


def score_heights() -> Figures:
    distances = []
    for path, program in zip(find("midi/chorales/*.mid")[:10], cycle(PROGRAMS)):
        midi, score = mido.MidiFile(path), sounds.scratch / "score.mid"
        for message in (message for track in midi.tracks for message in track if message.type == "program_change"):
            message.program = program
        for channel in range(9):
            midi.tracks[0].insert(0, mido.Message("program_change", channel=channel, program=program))
        midi.save(score)
        written, heard = json.loads(run(options.rta, "fingerprint", score, sounds.render(score), "--json"))["pieces"]
        distances.append(numpy.mean(abs(numpy.array(written["heights"]) - heard["heights"])))
    yield "heights, distance from the notes'", numpy.mean(distances)


def score_following() -> Figures:
    def follow(path: Path, cents: int) -> numpy.ndarray:
        """The reference in cents, from the fifth to the thirtieth second, which run in real time."""
        shifted = sounds.scratch / "shifted.wav"
        run("sox", path, "--rate", RATE, shifted, "speed", f"{cents}c", "trim", 0, 30)
        lines = run(
            options.rta, "live", "--input", shifted, "--set", "follow-audio=on",
            "--audio", "clock", "--midi", "none", "--no-window", "--json").splitlines()
        return 1200 * numpy.log2([frame["reference"] / 440 for frame in map(json.loads, lines) if frame["time"] > 5])

    for path in find("audio/band*") + find("audio/strings*"):
        flat, sharp = follow(path, -32), follow(path, 24)
        yield f"{path.stem}: wander in cents", max(numpy.ptp(flat), numpy.ptp(sharp))
        yield f"{path.stem}: miss in cents", abs(numpy.median(sharp) - 24 - (numpy.median(flat) + 32))


ROWS = {
    "chords": score_chords, "drums": score_drums, "tones": score_tones, "listeners": score_listeners,
    "recordings": score_recordings, "heights": score_heights, "following": score_following}
METERS = ["resolved", "plain", "essentia"]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, metavar="FOLDER")
parser.add_argument("--rta", default=ROOT / "dist/rta/rta")
parser.add_argument("--soundfont", default="/usr/share/sounds/sf2/TimGM6mb.sf2")
parser.add_argument("--seed", type=int, default=2026)
parser.add_argument("--only", choices=ROWS, action="append")
parser.add_argument("--meter", choices=METERS, action="append", help="rta's two kinds of partials, or essentia.js")
options = parser.parse_args()
options.meter = options.meter or METERS
if "essentia" in options.meter and not (MODULES / "essentia.js").is_dir():
    run("npm", "install", "--silent", "--ignore-scripts", "--prefix", MODULES.parent, "essentia.js@0.1.3")

with tempfile.TemporaryDirectory() as temporary:
    for name in options.only or ROWS:
        # Each row has a generator of its own, so it gives the same alone as among the others.
        random = numpy.random.default_rng([options.seed, list(ROWS).index(name)])
        sounds = Sounds(random, Path(temporary), options.soundfont)
        for label, figure in ROWS[name]():
            print(f"{name:11}{label:58}{figure if isinstance(figure, str) else f'{figure:.3f}'}", flush=True)
