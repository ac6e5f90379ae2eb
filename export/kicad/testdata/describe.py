"""Print as JSON what KiCad sees in a board: describe.py BOARD.

Lengths are in mm from the board's drill origin, with y up.
"""
import json
import sys

import pcbnew

board = pcbnew.LoadBoard(sys.argv[1])
origin = board.GetDesignSettings().GetAuxOrigin()


def point(p):
    return {"X": (p.x - origin.x) / 1e6, "Y": (origin.y - p.y) / 1e6}


def shape(polygons):
    box = polygons.BBox()
    return {
        "Area": polygons.Area() / 1e12,
        "Low": point(pcbnew.VECTOR2I(box.GetLeft(), box.GetBottom())),
        "High": point(pcbnew.VECTOR2I(box.GetRight(), box.GetTop())),
    }


def fills():
    return [shape(z.GetFilledPolysList(z.GetLayer())) for z in board.Zones()]


seen = {"Holes": [], "Pads": {}, "Keepouts": {}, "Fills": fills()}
for footprint in board.GetFootprints():
    for pad in footprint.Pads():
        if pad.HasHole():
            drill = pad.GetDrillSizeX() / 1e6
            seen["Holes"].append({"At": point(pad.GetPosition()), "Drill": drill})
        else:
            seen["Pads"][pad.GetNumber()] = shape(pad.GetEffectivePolygon(pad.GetLayer()))
    for zone in footprint.Zones():
        seen["Keepouts"][zone.GetZoneName()] = shape(zone.Outline())
pcbnew.ZONE_FILLER(board).Fill(board.Zones())
seen["Refills"] = fills()
json.dump(seen, sys.stdout)
