"""Save a footprint again with KiCad: resave.py LIBRARY NAME FOLDER.

It goes into FOLDER/direct.pretty as it is, and into FOLDER/placed.pretty by way of a saved board.
Prints as JSON how KiCad shows it.
"""
import json
import sys

import pcbnew

library, name, folder = sys.argv[1:]
plugin = pcbnew.PCB_IO_KICAD_SEXPR()


def save(footprint, target):
    plugin.CreateLibrary(f"{folder}/{target}.pretty")
    plugin.FootprintSave(f"{folder}/{target}.pretty", footprint)


save(plugin.FootprintLoad(library, name), "direct")

board = pcbnew.NewBoard(f"{folder}/placed.kicad_pcb")
footprint = plugin.FootprintLoad(library, name)
board.Add(footprint)
footprint.Flip(footprint.GetPosition(), pcbnew.FLIP_DIRECTION_LEFT_RIGHT)
board.Save(f"{folder}/saved.kicad_pcb")
board = pcbnew.LoadBoard(f"{folder}/saved.kicad_pcb")
footprint = board.GetFootprints()[0]
save(footprint, "placed")

box = footprint.GetBoundingBox(True)
json.dump({
    "Description": footprint.GetLibDescription(),
    "Visible": [field.GetShownText(False) for field in footprint.GetFields() if field.IsVisible()],
    "Width": box.GetWidth() / 1e6,
    "Height": box.GetHeight() / 1e6,
}, sys.stdout)
