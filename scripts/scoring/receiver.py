"""What a synthesizer would sound for a MIDI file, worked out with none of the product's code.

It obeys pitch bend and its range, the lower MPE zone, single-note tuning SysEx and the sustain pedal. Once its key is
up, a note keeps its own tuning, and follows only the bend of a plain channel or of the zone's first channel.
"""
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import mido

DRUM_CHANNEL = 9
BEND_RANGE, MPE_ZONE, NO_PARAMETER = (0, 0), (0, 6), (127, 127)


@dataclass(eq=False)
class Note:
    channel: int
    key: int
    velocity: int
    onset_seconds: float
    # Its own tuning when its key rose, and None until then.
    kept_cents: float | None = None


@dataclass
class Stretch:
    """A time in which no pitch changes. Each note comes with its cents from equal temperament."""
    start_seconds: float
    end_seconds: float
    pitches: list[tuple[Note, float]]


class Receiver:
    def __init__(self) -> None:
        self.played: list[Note] = []
        self.sounding: list[Note] = []
        self.bends, self.ranges = [0.0] * 16, [2.0] * 16
        self.pedals, self.parameters = [False] * 16, [NO_PARAMETER] * 16
        self.zone_size = 0
        self.table_cents = [0.0] * 128

    def play(self, path: Path) -> Iterator[Stretch]:
        now, current, is_stale = 0.0, Stretch(0, 0, []), False
        for seconds, message in timed_messages(path):
            if seconds > now and is_stale:
                pitches = [(note, self.cents_of(note)) for note in self.sounding]
                if pitches != current.pitches:
                    yield Stretch(current.start_seconds, now, current.pitches)
                    current = Stretch(now, now, pitches)
                is_stale = False
            now = seconds
            is_stale |= self.take(message, now)
        yield Stretch(current.start_seconds, now, current.pitches)

    def cents_of(self, note: Note) -> float:
        own = self.own_cents(note) if note.kept_cents is None else note.kept_cents
        return own + self.bend_cents(0 if self.is_in_zone(note.channel) else note.channel)

    def own_cents(self, note: Note) -> float:
        return self.table_cents[note.key] + (self.bend_cents(note.channel) if self.is_in_zone(note.channel) else 0)

    def bend_cents(self, channel: int) -> float:
        return 100 * self.bends[channel] * self.ranges[channel]

    def is_in_zone(self, channel: int) -> bool:
        return 0 < channel <= self.zone_size

    def keys_down(self) -> list[Note]:
        return [note for note in self.sounding if note.kept_cents is None]

    def take(self, message: mido.Message, seconds: float) -> bool:
        """Whether the message may have changed what sounds."""
        match message.type:
            case "note_on" if message.velocity > 0:
                if message.channel != DRUM_CHANNEL or self.is_in_zone(DRUM_CHANNEL):
                    # A string that is struck again sounds once.
                    self.sounding = [old for old in self.sounding if old.key != message.note or old.kept_cents is None]
                    self.played.append(Note(message.channel, message.note, message.velocity, seconds))
                    self.sounding.append(self.played[-1])
            case "note_on" | "note_off":
                wanted = (message.channel, message.note)
                self.release([note for note in self.keys_down() if (note.channel, note.key) == wanted][:1])
            case "pitchwheel":
                self.bends[message.channel] = message.pitch / 8192
            case "control_change":
                return self.take_controller(message.channel, message.control, message.value)
            case "sysex":
                self.take_tuning(bytes(message.data))
            case _:
                return False
        return True

    def release(self, notes: list[Note]) -> None:
        for note in notes:
            note.kept_cents = self.own_cents(note)
        self.sounding = [
            note for note in self.sounding
            if note.kept_cents is None or self.pedals[note.channel] or self.pedals[0] and self.is_in_zone(note.channel)]

    def take_controller(self, channel: int, number: int, value: int) -> bool:
        parameter = self.parameters[channel]
        if number == 64 and self.pedals[channel] != (value >= 64):
            self.pedals[channel] = value >= 64
            self.release([])
        elif number in (120, 123):
            self.release([note for note in self.keys_down() if note.channel == channel])
        elif number in (98, 99, 100, 101):
            chosen = {101: (value, parameter[1]), 100: (parameter[0], value)}
            self.parameters[channel] = chosen.get(number, NO_PARAMETER)
        elif (number, parameter, channel) == (6, MPE_ZONE, 0):
            self.zone_size = min(value, 15)
            self.ranges[:self.zone_size + 1] = [2] + [48] * self.zone_size
        elif (number, parameter) == (6, BEND_RANGE):
            for each in range(1, self.zone_size + 1) if self.is_in_zone(channel) else [channel]:
                self.ranges[each] = value
        elif (number, parameter) == (38, BEND_RANGE):
            self.ranges[channel] = self.ranges[channel] // 1 + value / 100
        else:
            return False
        return True

    def take_tuning(self, data: bytes) -> None:
        if data[:1] in (b"\x7e", b"\x7f") and data[2:4] in (b"\x08\x02", b"\x08\x07"):
            # The second form names a bank before its program.
            changes = data[6 if data[3] == 2 else 7:]
            for key, *pitch in zip(*[iter(changes)] * 4):
                if pitch != [127] * 3:
                    self.table_cents[key] = 100 * (pitch[0] + pitch[1] / 2**7 + pitch[2] / 2**14 - key)


def timed_messages(path: Path) -> Iterator[tuple[float, mido.Message]]:
    """Mido's own iterator copies each message twice, which takes most of a run."""
    midi, ticked = mido.MidiFile(path, clip=True), []
    for track in midi.tracks:
        tick = 0
        for message in track:
            tick += message.time
            ticked.append((tick, message))

    seconds, last_tick, tempo = 0.0, 0, 500_000
    for tick, message in sorted(ticked, key=lambda pair: pair[0]):
        seconds += mido.tick2second(tick - last_tick, midi.ticks_per_beat, tempo)
        last_tick, tempo = tick, message.tempo if message.type == "set_tempo" else tempo
        yield seconds, message
