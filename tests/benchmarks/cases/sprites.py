"""Prints the seconds of the quickest of five runs, a checksum of the last picture, and how many
of its pixels are lit."""

import sys
import time

import pyxel


def run(frames: int) -> float:
    blt = pyxel.blt
    start = time.perf_counter()
    for frame in range(frames):
        pyxel.cls(0)
        for i in range(512):
            blt((i * 37 + frame) % 336 - 16, (i * 53 + frame) % 196 - 16, 0, 0, 0, 16, 16, 0)
    return time.perf_counter() - start


pyxel.init(320, 180, headless=True)
for y in range(16):
    for x in range(16):
        inside = (2 * x - 15) ** 2 + (2 * y - 15) ** 2 <= 256
        pyxel.images[0].pset(x, y, 1 + (x + y) % 15 if inside else 0)

seconds = min(run(int(sys.argv[1])) for _ in range(5))
pixels = [pyxel.pget(at % 320, at // 320) for at in range(320 * 180)]
print(seconds, sum(pixel * (at + 1) for at, pixel in enumerate(pixels)), sum(map(bool, pixels)))
