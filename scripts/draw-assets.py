#!/usr/bin/python3
"""Draws the window's icon and its font of accidentals. Needs python3-fonttools and python3-numpy."""
import struct
import zlib
from pathlib import Path

import numpy as np
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

ASSETS = Path(__file__).parent.parent / "host/RealtimeAnalysis.Window/Assets"

# Inter's own measures, so that an accidental does not change the height of its line.
EM, ASCENT, DESCENT = 2816, 2728, -680


def stem(pen, left, bottom, top, width=170):
    polygon(pen, (left, bottom), (left, top), (left + width, top), (left + width, bottom))


def beam(pen, left, right, bottom, thickness=270):
    rise = round(0.26 * (right - left))
    polygon(pen, (left, bottom), (left, bottom + thickness), (right, bottom + rise + thickness), (right, bottom + rise))


def polygon(pen, first, *others):
    pen.moveTo(first)
    for corner in others:
        pen.lineTo(corner)
    pen.closePath()


def sharp(pen):
    stem(pen, 400, -230, 2130)
    stem(pen, 930, -80, 2280)
    beam(pen, 150, 1350, 330)
    beam(pen, 150, 1350, 1140)


def natural(pen):
    stem(pen, 240, 420, 2280)
    stem(pen, 870, -230, 1630)
    beam(pen, 240, 1040, 420)
    beam(pen, 240, 1040, 1152)


def flat(pen):
    pen.moveTo((240, -60))
    for corner in (240, 2280), (420, 2280), (420, 1090):
        pen.lineTo(corner)
    pen.qCurveTo((620, 1290), (830, 1290))
    pen.qCurveTo((1240, 1290), (1240, 880))
    pen.qCurveTo((1240, 420), (240, -60))
    pen.closePath()
    pen.moveTo((420, 270))
    pen.qCurveTo((950, 590), (950, 870))
    pen.qCurveTo((950, 1080), (760, 1080))
    pen.qCurveTo((600, 1080), (420, 860))
    pen.closePath()


def write_font():
    # Each glyph's drawing, advance and left bearing.
    shapes = {".notdef": (lambda pen: None, 1400, 0), "flat": (flat, 1380, 240),
              "natural": (natural, 1280, 240), "sharp": (sharp, 1500, 150)}
    glyphs = {}
    for name, (draw, _, _) in shapes.items():
        pen = TTGlyphPen(None)
        draw(pen)
        glyphs[name] = pen.glyph()
    font = FontBuilder(EM, isTTF=True)
    font.setupGlyphOrder(list(shapes))
    font.setupCharacterMap({ord("♭"): "flat", ord("♮"): "natural", ord("♯"): "sharp"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({name: shape[1:] for name, shape in shapes.items()})
    font.setupHorizontalHeader(ascent=ASCENT, descent=DESCENT)
    names = dict.fromkeys(["familyName", "fullName", "psName", "uniqueFontIdentifier"], "Accidentals")
    font.setupNameTable({**names, "styleName": "Regular", "version": "Version 1.0"})
    font.setupOS2(sTypoAscender=ASCENT, sTypoDescender=DESCENT, usWinAscent=ASCENT, usWinDescent=-DESCENT,
                  fsType=0, fsSelection=0x40)
    font.setupPost()
    font.save(ASSETS / "Accidentals.ttf")


def icon(size, samples=4):
    """A major triad on the Tonnetz, in the window's colours, as rows of RGBA."""
    y, x = (np.mgrid[:size * samples, :size * samples] + 0.5) / (size * samples)
    point = x + 1j * y
    picture = np.zeros((*point.shape, 4))
    picture[..., :3] = 0x11, 0x16, 0x22
    picture[np.hypot(*(np.maximum(abs(axis - 0.5) - 0.3, 0) for axis in (x, y))) < 0.2, 3] = 255
    corners = [0.23 + 0.72j, 0.5 + 0.26j, 0.77 + 0.72j]
    edges = [((point - start) / (end - start)) for start, end in zip(corners, corners[1:] + corners[:1])]
    picture[np.all([edge.imag > 0 for edge in edges], axis=0), :3] = 0x23, 0x52, 0x86
    for edge in edges:
        picture[abs(edge - edge.real.clip(0, 1)) < 0.06, :3] = 0x4F, 0xD8, 0xE8
    for corner in corners:
        picture[abs(point - corner) < 0.115, :3] = 0xFF, 0xB8, 0x3D
    return picture.reshape(size, samples, size, samples, 4).mean(axis=(1, 3)).round().astype(np.uint8)


def png(pixels):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = struct.pack(">IIBBBBB", len(pixels), len(pixels), 8, 6, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", rows) + chunk(b"IEND", b"")


def write_icon(sizes=(16, 24, 32, 48, 64, 256)):
    images = [png(icon(size)) for size in sizes]
    directory, offset = struct.pack("<HHH", 0, 1, len(sizes)), 6 + 16 * len(sizes)
    for size, image in zip(sizes, images):
        directory += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    (ASSETS / "icon.ico").write_bytes(directory + b"".join(images))


write_font()
write_icon()
