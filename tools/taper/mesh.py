"""Graded mesh lines."""
import numpy as np
from numpy.typing import NDArray

Lines = NDArray[np.float64]
Zone = tuple[float, float, float]  # from, to, largest cell


def graded(fixed: list[float], zones: list[Zone], coarse: float, growth: float) -> Lines:
    """Return lines through every fixed one, with cells that grow away from the zones."""
    stops = sorted(fixed)
    lines = [stops[0]]
    for start, stop in zip(stops, stops[1:]):
        x = np.linspace(start, stop, 2000)
        size = np.full_like(x, coarse)
        for low, high, cell in zones:
            away = np.maximum(0, np.maximum(low - x, x - high))
            size = np.minimum(size, cell + growth * away)
        count = np.concatenate([[0], np.cumsum(np.diff(x) / size[1:])])
        cells = max(1, int(np.ceil(count[-1] - 0.3)))
        lines.extend(np.interp(np.linspace(0, count[-1], cells + 1)[1:], count, x))
    return np.array(lines)


def thirds(edge: float, cell: float) -> list[float]:
    """Return the two lines about an edge whose metal lies below it.

    A sheet acts about a third of a cell wider than its last line.
    """
    return [edge - cell / 3, edge + 2 * cell / 3]


def padded(lines: Lines, before: int, after: int) -> Lines:
    """Repeat the first and last cell, to hold an absorber."""
    return np.concatenate([
        lines[0] - (lines[1] - lines[0]) * np.arange(before, 0, -1),
        lines,
        lines[-1] + (lines[-1] - lines[-2]) * np.arange(1, after + 1)])


def nearest(lines: Lines, x: float) -> float:
    return float(lines[np.argmin(abs(lines - x))])
