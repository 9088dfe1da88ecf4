"""Test sounds whose partials, and so whose true roughness, are known."""
import subprocess
from dataclasses import dataclass
from itertools import combinations
from math import exp, log2
from pathlib import Path

import mido
import numpy
import soundfile

RATE = 48_000


def vassilakis(partials: dict[float, complex]) -> float:
    """The formula of docs/models.md, on amplitudes by frequency."""
    total = 0.0
    for lower, upper in combinations(sorted(partials), 2):
        weak, strong = sorted((abs(partials[lower]), abs(partials[upper])))
        distance = 0.24 * (upper - lower) / (0.0207 * lower + 18.96)
        fluctuation = (2 * weak / (weak + strong)) ** 3.11
        total += (weak * strong) ** 0.1 * 0.5 * fluctuation * (exp(-3.5 * distance) - exp(-5.75 * distance))
    return total


def mixed(sound: numpy.ndarray, other: numpy.ndarray, decibels: float) -> numpy.ndarray:
    """With the other sound at this level against the first."""
    return sound + other * (sound.std() / other.std() * 10 ** (decibels / 20))


@dataclass
class Sounds:
    random: numpy.random.Generator
    scratch: Path
    soundfont: str

    def white_noise(self, frames: int) -> numpy.ndarray:
        return self.random.standard_normal(frames)

    def pink_noise(self, frames: int) -> numpy.ndarray:
        hertz = numpy.fft.rfftfreq(frames, 1 / RATE)
        gains = numpy.where(hertz > 20, (hertz + 1) ** -0.5, 0)
        noise = numpy.fft.irfft(gains * numpy.fft.rfft(self.white_noise(frames)), frames)
        return noise / noise.std()

    def chord(self, seconds: float) -> tuple[numpy.ndarray, float]:
        """Two to five tempered tones from G2 to G5, of six to ten harmonics, and their roughness."""
        keys = self.random.permutation(numpy.arange(43, 80))[:self.random.integers(2, 6)]
        harmonics, fall = range(1, self.random.integers(7, 12)), self.random.uniform(0.8, 1.4)
        partials = {}
        for key in keys:
            for harmonic in harmonics:
                # Octaves share partials, which add by their phases.
                hertz = round(harmonic * 440 * 2 ** ((key - 69) / 12), 3)
                phasor = numpy.exp(1j * self.random.uniform(0, 2 * numpy.pi))
                partials[hertz] = partials.get(hertz, 0) + 0.06 * harmonic ** -fall * phasor
        turns = 2 * numpy.pi * numpy.arange(round(seconds * RATE)) / RATE
        sound = sum(abs(each) * numpy.cos(hertz * turns + numpy.angle(each)) for hertz, each in partials.items())
        return sound, vassilakis(partials)

    def vibrato(self, cents: float, seconds: float) -> numpy.ndarray:
        """One tone of twelve harmonics that swings this far each way."""
        swing = numpy.sin(2 * numpy.pi * self.random.uniform(4.5, 6.5) * numpy.arange(round(seconds * RATE)) / RATE)
        phase = 2 * numpy.pi * numpy.cumsum(self.random.uniform(300, 500) * 2 ** (swing * cents / 1200)) / RATE
        return sum(numpy.sin(harmonic * phase) / (10 * harmonic) for harmonic in range(1, 13))

    def rock_beat(self, seconds: float) -> numpy.ndarray:
        kick, snare, hat = 36, 38, 42
        bar = [[hat, kick], [hat], [hat, snare], [hat]]
        strokes = [
            (eighth / 4, mido.Message("note_on", channel=9, note=key, velocity=100))
            for eighth in range(round(4 * seconds) + 2) for key in bar[eighth % 4]]
        return self.perform(strokes)[:round(seconds * RATE)]

    def piano_chords(self, chords: list[list[float]], every_seconds: float) -> numpy.ndarray:
        """Each chord's frequencies for a second, bent into tune on a channel each."""
        cues = []
        for place, chord in enumerate(chords):
            start = place * every_seconds
            for channel, hertz in enumerate(chord):
                semitones = 69 + 12 * log2(hertz / 440)
                key = round(semitones)
                cues.append((start, mido.Message("pitchwheel", channel=channel, pitch=round(4096 * (semitones - key)))))
                cues.append((start, mido.Message("note_on", channel=channel, note=key, velocity=90)))
                cues.append((start + 1, mido.Message("note_off", channel=channel, note=key)))
        return self.perform(cues)

    def perform(self, cues: list[tuple[float, mido.Message]]) -> numpy.ndarray:
        # At the default tempo, a tick is a millisecond.
        midi, milliseconds = mido.MidiFile(ticks_per_beat=500), 0
        track = midi.add_track()
        for seconds, message in sorted(cues, key=lambda cue: cue[0]):
            track.append(message.copy(time=round(1000 * seconds) - milliseconds))
            milliseconds += track[-1].time
        midi.save(self.scratch / "cues.mid")
        return soundfile.read(self.render(self.scratch / "cues.mid"))[0].mean(axis=1)

    def render(self, midi: Path) -> Path:
        """By FluidSynth, with no reverberation or chorus."""
        wave = self.scratch / "rendered.wav"
        options = ["-niq", "--reverb=0", "--chorus=0", "--gain=0.5", f"--sample-rate={RATE}", f"--fast-render={wave}"]
        subprocess.run(["fluidsynth", *options, self.soundfont, midi], check=True, capture_output=True)
        return wave
