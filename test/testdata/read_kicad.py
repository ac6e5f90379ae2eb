"""Print as JSON the holes that KiCad sees: read_kicad.py BOARD FOOTPRINT.

Lengths are in mm with y up: on the board from its drill origin, in the footprint from its own.
"""
import json
import pathlib
import sys

import pcbnew


def holes(pads, origin):
    return [
        {
            "X": (pad.GetPosition().x - origin.x) / 1e6,
            "Y": (origin.y - pad.GetPosition().y) / 1e6,
            "Diameter": pad.GetDrillSizeX() / 1e6,
        }
        for pad in pads
        if pad.HasHole()
    ]


board = pcbnew.LoadBoard(sys.argv[1])
path = pathlib.Path(sys.argv[2])
footprint = pcbnew.FootprintLoad(str(path.parent), path.stem)
json.dump({
    "Board": holes(board.GetPads(), board.GetDesignSettings().GetAuxOrigin()),
    "Footprint": holes(footprint.Pads(), footprint.GetPosition()),
}, sys.stdout)
