"""Print what ezdxf sees in a DXF file, as JSON."""
import json
import sys

import ezdxf


def describe(entity):
    shape = {"layer": entity.dxf.layer, "kind": entity.dxftype()}
    if shape["kind"] == "CIRCLE":
        centre = entity.dxf.center
        shape["circle"] = {"x": centre.x, "y": centre.y, "diameter": 2 * entity.dxf.radius}
    elif shape["kind"] == "POLYLINE":
        shape["closed"] = entity.is_closed
        shape["points"] = [{"x": p.x, "y": p.y} for p in entity.points()]
    return shape


def main():
    drawing = ezdxf.readfile(sys.argv[1])
    audit = drawing.audit()
    json.dump({
        "units": drawing.units,
        "measurement": drawing.header["$MEASUREMENT"],
        "faults": [fault.message for fault in audit.errors + audit.fixes],
        "layers": [layer.dxf.name for layer in drawing.layers],
        "shapes": [describe(entity) for entity in drawing.modelspace()],
    }, sys.stdout)


if __name__ == "__main__":
    main()
