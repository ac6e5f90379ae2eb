"""Simulate the Go code's tapers on boards not used for tuning, and print a Markdown table."""
import argparse
import math
import sys

from board import LIGHT_SPEED, Board, dimensions
from measure import reflections, simulate
from model import Detail, Model

TARGET = 0.05
BAND = [1, 0.98, 1.02]  # multiples of the design frequency

# Permittivity, thickness, foil, GHz, via diameter. The lowest frequencies have foil of no
# thickness, as one cell of 35 um would make their runs several times longer.
BOARDS = {
    "x-band": (3.55, 0.508, 0.035, 10, 0.6),
    "k-band": (3.0, 0.254, 0.035, 24, 0.3),
    "c-band": (4.5, 1.53, 0.035, 5.8, 1.0),
    "s-band": (4.3, 0.8, 0, 2.4, 1.0),
    "ceramic": (10.2, 0.635, 0.017, 10, 0.4),
    "thick-ptfe": (2.2, 0.787, 0.035, 14.5, 0.55),
    "ka-band": (6.15, 0.254, 0.017, 40, 0.2),
    "thick-ceramic": (10.2, 0.508, 0.017, 23, 0.3),
    "ka-ceramic": (10.2, 0.254, 0.017, 40, 0.2),
    "q-ceramic": (10.2, 0.254, 0.017, 44, 0.2),
    "heavy-foil": (2.33, 0.127, 0.035, 35, 0.2),
    "thin-ceramic": (9.2, 0.635, 0, 2.4, 1.0),
    "thin-board": (3.66, 0.508, 0, 2.4, 1.0),
}


def validate(name: str, fineness: float) -> float:
    """Print one board's row; return its larger reflection, or 0 outside the checked range."""
    permittivity, thickness, copper, ghz, via = BOARDS[name]
    width, mouth, length, checked = dimensions(permittivity, thickness, copper, ghz)
    board = Board(permittivity, thickness, copper, ghz, via, via / 2 + 0.15, width, mouth, length)
    model = Model(board, Detail(fineness, real=True))
    waves = simulate(model, True, BAND)
    in_guide = [abs(guide.backward / guide.forward) for guide, _ in waves]
    guide, line = waves[0]
    cut_off = math.sqrt(1 - (guide.beta * board.wavelength / (2 * math.pi))**2)
    print(f"{name}: cut-off {cut_off:.3f}, misfit {guide.misfit:.3f}, "
          f"absorber {abs(line.backward / line.forward):.3f}", file=sys.stderr)

    # Vias that run into the PML reflect up to 0.08, so the line's side takes both runs.
    # Only radiation makes the two sides differ, and a thin board hardly radiates.
    in_line = None
    if thickness * ghz / LIGHT_SPEED > 0.025:
        _, in_line = reflections(waves[0], simulate(model, False, [1])[0])
    print(f"| {name} | {permittivity} | {thickness} | {copper} | {ghz} | {via} "
          f"| {width:.3f} | {mouth:.3f} × {length:.3f} "
          f"| {fineness}: {len(model.x)} × {len(model.y)} × {len(model.z)}, {model.edge_cell:.3f} "
          f"| {in_guide[0]:.3f} | {max(in_guide):.3f} "
          f"| {'–' if in_line is None else f'{in_line:.3f}'} |", flush=True)
    return max(in_guide[0], in_line or 0) if checked else 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boards", nargs="*", help=f"default: all of {', '.join(BOARDS)}")
    parser.add_argument("--fineness", type=float, default=1.5, help="divides the cell sizes")
    args = parser.parse_args()
    if unknown := set(args.boards) - set(BOARDS):
        parser.error(f"no such board: {', '.join(sorted(unknown))}")
    print("| Board | εr | h | Foil | GHz | Via | Line | Mouth × length "
          "| Fineness: mesh lines, edge cell | From guide | Within ±2 % | From line |")
    print("|---" * 12 + "|")
    worst = max(validate(name, args.fineness) for name in args.boards or BOARDS)
    if worst > TARGET:
        sys.exit(f"a taper reflects {worst:.3f}, more than {TARGET}")


if __name__ == "__main__":
    main()
