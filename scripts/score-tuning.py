#!/usr/bin/python3
"""Retunes the MIDI files in a folder, and scores the result as a synthesizer would sound it.

Options that are not listed here go to `rta retune`. docs/measurements.md explains the figures.
It fails if a note is changed or left down. Needs Debian's python3-mido.
"""
import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from multiprocessing import Pool
from pathlib import Path

from scoring.receiver import Note, Receiver, Stretch

# By semitones: how much wider the just interval is than the tempered one.
JUST_EXCESS_CENTS = [
    ratio and 1200 * math.log2(ratio) - 100 * semitones
    for semitones, ratio in enumerate([1, None, None, 6 / 5, 5 / 4, 4 / 3, None, 3 / 2, 8 / 5, 5 / 3, None, None])]
TRIADS = [{root, (root + third) % 12, (root + 7) % 12} for root in range(12) for third in (3, 4)]
PURE_CENTS, MOVED_CENTS = 1, 3
ATTACK_SECONDS, SAME_ONSET_SECONDS = 0.03, 0.002


def interval_errors(pitches: list[tuple[int, float]]) -> list[float]:
    """Of each consonant pair among keys and their cents, which come lowest first."""
    return [
        abs(cents - lower_cents - excess)
        for index, (key, cents) in enumerate(pitches) for lower_key, lower_cents in pitches[:index]
        if (excess := JUST_EXCESS_CENTS[(key - lower_key) % 12]) is not None]


def sum_errors(stretches: list[Stretch]) -> Counter:
    sums = Counter()
    for stretch in stretches:
        seconds = stretch.end_seconds - stretch.start_seconds
        errors = interval_errors(sorted((note.key, cents) for note, cents in stretch.pitches))
        sums["cent_seconds"] += sum(errors) * seconds
        sums["pair_seconds"] += len(errors) * seconds
        if {note.key % 12 for note, _ in stretch.pitches} in TRIADS:
            sums["triad_seconds"] += seconds
            sums["pure_seconds"] += seconds if max(errors) <= PURE_CENTS else 0
    return sums


def moves_cents(stretches: list[Stretch]) -> list[float]:
    visited = defaultdict(list)
    for stretch in stretches:
        for note, cents in stretch.pitches:
            if stretch.end_seconds > note.onset_seconds + ATTACK_SECONDS:
                visited[note].append(cents)
    return [max(each) - min(each) for each in visited.values()]


def count_changed(before: list[Note], after: list[Note]) -> int:
    """The notes of either list that the other lacks."""
    onsets = defaultdict(lambda: ([], []))
    for side, notes in enumerate((before, after)):
        for note in notes:
            onsets[note.key, note.velocity][side].append(note.onset_seconds)
    return sum(
        sum(abs(a - b) > SAME_ONSET_SECONDS for a, b in zip(old, new)) if len(old) == len(new)
        else abs(len(old) - len(new))
        for old, new in onsets.values())


def score_file(original: Path, retuned: Path) -> tuple[Counter, float, float]:
    """What adds up over files, the widest move, and the furthest pitch from tempered."""
    before, after = Receiver(), Receiver()
    tempered, stretches = sum_errors(list(before.play(original))), list(after.play(retuned))
    sums, moves = sum_errors(stretches), moves_cents(stretches)
    sums.update(
        tempered_cent_seconds=tempered["cent_seconds"], tempered_pair_seconds=tempered["pair_seconds"],
        notes=len(after.played), moved=sum(move > MOVED_CENTS for move in moves),
        stuck=len(after.keys_down()), changed=count_changed(before.played, after.played))
    furthest = max((abs(cents) for stretch in stretches for _, cents in stretch.pitches), default=0)
    return sums, max(moves, default=0), furthest


def score(pairs: list[tuple[Path, Path]]) -> dict[str, float]:
    with Pool() as pool:
        each_sums, moves, offsets = zip(*pool.starmap(score_file, pairs, chunksize=1))
    sums = sum(each_sums, Counter())

    def share(part: str, whole: str) -> float:
        return sums[part] / sums[whole] if sums[whole] else 0

    figures = {
        "files": len(pairs),
        "notes": sums["notes"],
        "error_before": share("tempered_cent_seconds", "tempered_pair_seconds"),
        "error": share("cent_seconds", "pair_seconds"),
        "pure": share("pure_seconds", "triad_seconds"),
        "moved": share("moved", "notes"),
        "widest_move": max(moves),
        "furthest": max(offsets),
        "changed": sums["changed"],
        "stuck": sums["stuck"],
    }
    return {name: round(value, 4) for name, value in figures.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--rta", default=Path(__file__).parent.parent / "dist/rta/rta")
    options, retuning = parser.parse_known_args()
    if not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")

    with tempfile.TemporaryDirectory() as scratch:
        command = [options.rta, "retune", options.folder, "--out", scratch, "--json", *retuning]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr.strip())
        figures = score([(Path(each["file"]), Path(each["out"])) for each in json.loads(done.stdout)])
    print(json.dumps(figures, indent=2))
    return 1 if figures["changed"] or figures["stuck"] else 0


if __name__ == "__main__":
    sys.exit(main())
