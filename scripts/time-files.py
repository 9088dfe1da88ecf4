#!/usr/bin/python3
"""Times rta's file commands from start to exit, and fails if one misses its target.

FOLDER is laid out as for check-files.py. Needs sox, GNU time and 1.2 GB of temporary space.
"""
import argparse
import itertools
import os
import random
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def run_once(arguments):
    # A child of this process would start with Python's memory counted as its own, so GNU time stands between.
    usage = scratch / "usage"
    before, start = os.times(), time.perf_counter()
    subprocess.run(["time", "-f", "%M", "-o", usage, options.rta, *arguments], check=True, stdout=subprocess.DEVNULL)
    seconds, after = time.perf_counter() - start, os.times()
    return seconds, after.children_user + after.children_system - before.children_user - before.children_system, int(usage.read_text()) * 1024 / 1e6


def judge(line, is_met):
    print(f"{'ok' if is_met else 'MISS':4}  {line}", flush=True)
    if not is_met:
        misses.append(line)


def measure(what, arguments, most_seconds=None, most_megabytes=None, runs=None):
    """Prints the median times and the largest resident memory."""
    walls, cpus, memories = zip(*(run_once(arguments) for _ in range(runs or options.runs)))
    wall, cpu, megabytes = statistics.median(walls), statistics.median(cpus), max(memories)
    targets = ", ".join(f"{most:g} {unit}" for most, unit in ((most_seconds, "s"), (most_megabytes, "MB")) if most)
    judge(f"{what}: {wall:.3f} s ({cpu:.2f} s of CPU), {megabytes:.0f} MB" + (f" (target {targets})" if targets else ""),
          wall <= (most_seconds or wall) and megabytes <= (most_megabytes or megabytes))


def files(pattern):
    return sorted(path for path in options.folder.glob(pattern) if path.is_file()) or sys.exit(f"{options.folder} holds no {pattern}")


def time_short_commands():
    measure("structure, Moonlight finale", ["structure", files("midi/pieces/*moonlight*")[0]], 2, 300)
    measure("similarity, relative triads of seven notes",
            ["similarity", "0 204 386 498 702 884 1088", "0 200 400 500 700 900 1100", "--order", "3", "--relative", "--period", "1200"], 0.05)
    measure("temperaments, 12,000 generators", ["temperaments", "--scan", "generators"], 2)


def write_midi(name, events):
    track = events + b"\0\xff\x2f\0"
    header = b"MThd" + struct.pack(">IHHH", 6, 0, 1, 480)
    (scratch / name).write_bytes(header + b"MTrk" + struct.pack(">I", len(track)) + track)
    return scratch / name


def time_large_inputs():
    chance = random.Random(1)

    def chord(size):
        keys = chance.sample(range(48, 84), size)
        presses = b"".join(bytes([0, 0x90, key, 90]) for key in keys)
        return presses + b"".join(bytes([100 * (key == keys[0]), 0x80, key, 0]) for key in keys)

    huge = write_midi("huge.mid", b"".join(chord(1) for _ in range(1000)) * 2400)
    measure("key, 4.8 million events", ["key", huge], most_megabytes=600, runs=1)
    for output in "mpe", "multichannel", "mts":
        measure(f"retune to {output}, 4.8 million events",
                ["retune", huge, "--out", scratch / "just.mid", "--output", output], most_megabytes=600, runs=1)
    chords = write_midi("chords.mid", b"".join(chord(chance.randint(1, 6)) for _ in range(20000)))
    measure("structure --plot, 20,000 chords", ["structure", chords, "--plot", scratch / "plot.png"],
            most_megabytes=600, runs=1)
    for name in "ab":
        steps = "".join(f"{step + chance.random() - 0.5:.3f}\n" for step in range(1, 1200))
        (scratch / f"{name}.scl").write_text(f"Uneven\n1200\n{steps}2/1\n")
    measure("similarity, two scales of 1,200 notes", ["similarity", scratch / "a.scl", scratch / "b.scl"], 2)


def time_clustering():
    folder = scratch / "pieces"
    folder.mkdir()
    for index, path in zip(range(1000), itertools.cycle(files("midi/pieces/*") + files("midi/performed/*"))):
        shutil.copyfile(path, folder / f"{index}.mid")
    for degree in "01":
        measure(f"fingerprint, 1,000 pieces, degree {degree}", ["fingerprint", folder, "--degree", degree, "--json"], 10)


def time_analysis():
    parts = []
    recordings = [path for place in ("*", "audio/*") for path in sorted(options.folder.glob(place)) if path.suffix.lower() in (".wav", ".flac", ".ogg", ".aiff")]
    for index, path in enumerate(recordings or sys.exit(f"{options.folder} holds no recording, nor does its audio folder")):
        parts.append(scratch / f"{index}.wav")
        subprocess.run(["sox", "-V1", path, "-r", "48000", "-c", "2", "-b", "16", parts[-1]], check=True)

    # The hour is its first six minutes ten times over, so that both hold the same music.
    tenth, hour = scratch / "tenth.wav", scratch / "hour.wav"
    subprocess.run(["sox", *parts, tenth, "repeat", "-", "trim", "0", "360"], check=True)
    subprocess.run(["sox", tenth, hour, "repeat", "9"], check=True)
    measure("analyze, 6 minutes of 16-bit stereo at 48 kHz", ["analyze", tenth])
    measure("analyze, an hour", ["analyze", hour], 3600 / 500, 150)

    # A shared machine's speed drifts, so each hour is set against short runs just before and after it.
    ratios = []
    for _ in range(options.runs):
        cpus = [run_once(["analyze", path])[1] for path in [tenth] * 5 + [hour] + [tenth] * 5]
        ratios.append(cpus.pop(5) / statistics.mean(cpus))
    ratio = statistics.median(ratios)
    judge(f"ten times the audio takes {ratio:.1f} times the CPU, from {min(ratios):.1f} to {max(ratios):.1f} (target 11)", ratio <= 11)
    measure("analyze, an hour, as JSON", ["analyze", hour, "--json"], 3600 / 500, 150)
    subprocess.run(["sox", tenth, "-b", "24", hour, "repeat", "9"], check=True)
    measure("analyze, an hour of 24 bits", ["analyze", hour], 3600 / 500, 150)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, metavar="FOLDER")
parser.add_argument("--rta", default=Path(__file__).parent.parent / "dist/rta/rta")
parser.add_argument("--runs", type=int, default=5)
parser.add_argument("--any-music", action="store_true", help="time only --version and analyze, which need no particular pieces")
parser.add_argument("--large", action="store_true", help="time only --version and the large inputs, made here")
options = parser.parse_args()
misses = []
with tempfile.TemporaryDirectory() as temporary:
    scratch = Path(temporary)
    measure("--version", ["--version"], 0.1)
    if not options.any_music:
        time_large_inputs()
    if not options.any_music and not options.large:
        time_short_commands()
        time_clustering()
    if not options.large:
        time_analysis()
print(f"Load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.")
sys.exit(1 if misses else 0)
