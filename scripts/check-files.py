#!/usr/bin/python3
"""Checks rta's file commands on a corpus, and fails if a figure misses its target.

FOLDER holds audio/, midi/ and scala/; docs/command-line.md describes the layout.
Needs mido, numpy, flac, fluidsynth and a SoundFont.
"""
import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import mido
import numpy

NOTES = "C D EF G A B"

# Krumhansl and Kessler's probe-tone ratings (1982), from the tonic up.
RATINGS = {
    "major": [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88],
    "minor": [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17],
}

# Where the large parts of Alla Turca start, in bars of 2/4 with every repeat played (model-labelled from the score).
TURCA_PARTS = {48: "refrain", 64: "F sharp minor episode", 112: "refrain", 128: "A minor again", 176: "broken-octave refrain", 192: "coda"}
TURCA_BARS = 223


def run(*arguments):
    return subprocess.run([options.rta, *map(str, arguments)], capture_output=True, text=True, timeout=600)


def result(*arguments):
    done = run(*arguments, "--json")
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def files(folder, pattern="*"):
    return sorted(path for path in (options.folder / folder).glob(pattern) if path.is_file() and path.suffix != ".tsv")


def report(what, outcomes, target=1.0):
    """Outcomes map a case to whether it held. A check with a target fails when it has no case."""
    held = sum(outcomes.values())
    is_met = target is None or (len(outcomes) > 0 and held >= target * len(outcomes))
    print(f"{'' if target is None else 'ok' if is_met else 'MISS':4}  {what}: {held} of {len(outcomes)}" + (f" (target {target:.0%})" if target else ""))
    if target is not None and held < len(outcomes):
        print("      not: " + ", ".join(Path(str(case)).name for case, good in outcomes.items() if not good))
    if not is_met:
        misses.append(what)


def check_opening():
    report("recordings analysed", {path: run("analyze", path).returncode == 0 for path in files("audio", "**/*")})
    commands = ["key", "structure", "patterns"]
    report("MIDI files opened", {path: all(run(command, path).returncode == 0 for command in commands) for path in files("midi", "**/*")})


def check_flac():
    outcomes = {}
    for path in files("audio", "*.wav") + files("audio", "**/*.flac"):
        is_flac = path.suffix == ".flac"
        other = scratch / ("other.wav" if is_flac else "other.flac")
        subprocess.run(["flac", "--totally-silent", "--force", *(["--decode"] if is_flac else []), path, "-o", other], check=True)
        outcomes[path] = result("analyze", path) == result("analyze", other)
    report("the same numbers as WAV and as FLAC", outcomes)


def check_scala():
    def load(path):
        return run("scale", path) if path.suffix == ".scl" else run("scale", twelve, "--kbm", path)

    twelve = scratch / "twelve.scl"
    twelve.write_text("Equal\n12\n" + "".join(f"{100 * step}.0\n" for step in range(1, 13)))
    report("Scala files loaded", {path: load(path).returncode == 0 for path in files("scala")})
    refusals = {path: load(path) for path in files("scala/invalid")}
    report("invalid Scala files refused with their line", {
        path: done.returncode == 1 and f"{path.name}: line " in done.stderr and done.stderr.count("\n") == 1 for path, done in refusals.items()})
    for done in refusals.values():
        print("      " + done.stderr.strip().replace(f"{options.folder}/", ""))


def keys_of(paths):
    return [(piece["tonic"], piece["mode"]) for piece in result("key", *paths)]


def krumhansl_schmuckler(heights):
    keys = [(tonic, mode) for mode in RATINGS for tonic in range(12)]
    return max(keys, key=lambda key: numpy.corrcoef(heights, numpy.roll(RATINGS[key[1]], key[0]))[0, 1])


def check_keys():
    def matches(found, expected):
        return {path: one == other for path, one, other in zip(paths, found, expected)}

    with open(options.folder / "midi/chorales/keys.tsv", encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    paths = [options.folder / "midi/chorales" / row["file"] for row in rows]
    listed = [((NOTES.index(row["tonic"][0]) + row["tonic"].count("#") - row["tonic"].count("b")) % 12, row["mode"]) for row in rows]
    found = keys_of(paths)
    report("chorales in their listed key", matches(found, listed), 0.92)
    report("the same by Krumhansl-Schmuckler", matches([krumhansl_schmuckler(piece["heights"]) for piece in result("fingerprint", *paths)["pieces"]], listed), None)

    heard = []
    for path in paths:
        subprocess.run(["fluidsynth", "-niq", "-F", scratch / "played.wav", options.soundfont, path], check=True, capture_output=True)
        heard += keys_of([scratch / "played.wav"])
    report("FluidSynth renderings in their MIDI file's key", matches(heard, found), 0.8)
    report("the same in their listed key", matches(heard, listed), None)


def check_fingerprints():
    def births(name):
        diagrams = [result("fingerprint", path)["pieces"][0]["diagrams"] for path in files("midi/pieces", f"*{name}*")]
        return [round(birth, 2) for piece in diagrams for degree in piece[:2] for birth, _ in degree]

    report("Debussy and Ravel have their known births", {"Arabesque": births("arabesque") == [0.05, 0.12, 0.63], "Jeux d'eau": births("jeux-deau")[:1] == [0.24]})

    outcomes = {}
    for index, path in enumerate(files("midi/pieces")):
        piece = mido.MidiFile(path)
        for message in (message for track in piece.tracks for message in track if message.type in ("note_on", "note_off")):
            message.note += 1 + index % 11
        piece.save(scratch / "moved.mid")
        outcomes[path] = all(result("fingerprint", path, scratch / "moved.mid", "--degree", degree)["distances"][0][1] == 0 for degree in (0, 1))
    report("transposed pieces at distance 0", outcomes)


def check_structure():
    figure = [[[sign]] for sign in (1, 1, 1, 1, -1, 1, 1, -1)]
    report("BWV 846 gives its eight steps", {path: result("structure", path)["pattern"] == figure for path in files("midi", "*/*bwv846*")})

    outcomes = {}
    for path in files("midi/pieces", "*alla-turca*"):
        bar_seconds = mido.MidiFile(path).length / TURCA_BARS
        found = [seconds / bar_seconds for seconds in result("structure", path)["boundaries"]]
        print("      Alla Turca is cut at bars " + ", ".join(f"{bar:.1f}" for bar in found))
        print("      its parts start at " + ", ".join(f"{bar} ({name})" for bar, name in TURCA_PARTS.items()))
        outcomes.update({f"bar {start} of {path.name}": any(abs(bar - start) <= 1 for bar in found) for start in TURCA_PARTS})
    report("large parts of Alla Turca found within a bar", outcomes, 0.8)


CHECKS = {check.__name__.removeprefix("check_"): check for check in (check_opening, check_flac, check_scala, check_keys, check_fingerprints, check_structure)}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, metavar="FOLDER")
parser.add_argument("--rta", default=Path(__file__).parent.parent / "dist/rta/rta")
parser.add_argument("--soundfont", default="/usr/share/sounds/sf2/TimGM6mb.sf2")
parser.add_argument("--only", choices=CHECKS, action="append")
options = parser.parse_args()
misses = []
with tempfile.TemporaryDirectory() as temporary:
    scratch = Path(temporary)
    for name in options.only or CHECKS:
        CHECKS[name]()
sys.exit(1 if misses else 0)
