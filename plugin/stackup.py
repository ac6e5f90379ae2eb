"""Finds the dielectric under an outer copper layer, in the text of a KiCad board."""
from __future__ import annotations

import re
from typing import NamedTuple


class Dielectric(NamedTuple):
    """What lies between an outer copper layer and the next. None is unknown, or not uniform."""

    top: str
    bottom: str
    thickness: float  # mm
    copper: float | None  # mm, of the outer layer
    material: str
    permittivity: float | None
    loss_tangent: float | None


def read(board: str, flipped: bool) -> Dielectric | None:
    """Return the dielectric on the front, or the back if flipped; None without a stack-up."""
    found = re.search(r"^\t\t\(stackup$(.*?)^\t\t\)", board, re.M | re.S)
    layers = re.split(r'^\t\t\t\(layer "(.*)"', found[1] if found else "", flags=re.M)
    names, bodies = layers[1::2], layers[2::2]
    if flipped:
        names, bodies = names[::-1], bodies[::-1]
    coppers = [i for i, name in enumerate(names) if name.endswith(".Cu")]
    if len(coppers) < 2:
        return None
    top, bottom = coppers[:2]
    between = "".join(bodies[top + 1:bottom])  # a dielectric may have several sublayers
    thickness = round(sum(_numbers("thickness", between)), 6)
    if not thickness:
        return None
    materials = set(re.findall(r'\(material "(.*)"\)', between))
    return Dielectric(
        names[top], names[bottom], thickness, _uniform("thickness", bodies[top]),
        materials.pop() if len(materials) == 1 else "",
        _uniform("epsilon_r", between), _uniform("loss_tangent", between))


def _numbers(key: str, text: str) -> list[float]:
    return [float(n) for n in re.findall(rf"\({key} ([-+.\de]+)", text)]


def _uniform(key: str, text: str) -> float | None:
    values = set(_numbers(key, text))
    return values.pop() if len(values) == 1 else None
