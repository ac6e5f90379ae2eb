"""Waves and reflections from a run's voltages."""
import multiprocessing
import os
import tempfile
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mesh import Lines
from model import Model

Phasors = NDArray[np.complex128]


@dataclass(frozen=True)
class Port:
    """The two waves on a port, referred to x = 0."""
    forward: complex  # towards +x
    backward: complex
    beta: float  # rad/mm
    misfit: float  # the share of the voltage that the two waves leave unexplained


def phasor(path: str, ghz: float) -> complex:
    """Return a probe's spectrum at ghz, with the record's last third faded out."""
    time, volts = np.loadtxt(path, comments="%").T
    fade = np.sin(np.pi / 2 * np.minimum(1, 3 * (1 - time / time[-1]))) ** 2
    return complex(np.sum(volts * fade * np.exp(-2j * np.pi * ghz * 1e9 * time)))


def fit(x: Lines, volts: Phasors, k: float) -> Port:
    """Fit two opposite waves no slower than the dielectric's k, by least squares."""
    ports = []
    for beta in k * np.linspace(0.4, 1.05, 651):
        waves = np.exp(np.outer(x, [-1j * beta, 1j * beta]))
        size = np.linalg.lstsq(waves, volts, rcond=None)[0]
        misfit = np.linalg.norm(waves @ size - volts) / np.linalg.norm(volts)
        ports.append(Port(size[0], size[1], beta, float(misfit)))
    return min(ports, key=lambda port: port.misfit)


def simulate(model: Model, from_guide: bool, ratios: list[float]) -> list[tuple[Port, Port]]:
    """Return the guide's and the line's waves at these multiples of the design frequency."""
    with tempfile.TemporaryDirectory() as folder:
        # openEMS changes the working directory and prints from C++: give it its own process.
        child = multiprocessing.Process(target=model.run, args=(folder, from_guide))
        child.start()
        child.join()
        if child.exitcode:
            with open(os.path.join(folder, "log")) as log:
                raise RuntimeError("openEMS failed:\n" + log.read())

        def port(name: str, x: Lines, ratio: float) -> Port:
            volts = [phasor(os.path.join(folder, f"{name}{i}"), ratio * model.board.ghz)
                     for i in range(len(x))]
            return fit(x, np.array(volts), 2 * np.pi * ratio / model.board.wavelength)

        return [(port("guide", model.guide_probes, ratio), port("line", model.line_probes, ratio))
                for ratio in ratios]


def reflections(from_guide: tuple[Port, Port], from_line: tuple[Port, Port]) -> tuple[float, float]:
    """Return |S| at the guide and at the line, free of what the absorbers send back."""
    runs = (from_guide, from_line)
    incoming = np.array([[guide.forward, line.backward] for guide, line in runs])
    outgoing = np.array([[guide.backward, line.forward] for guide, line in runs])
    s = np.linalg.solve(incoming, outgoing)
    return abs(s[0, 0]), abs(s[1, 1])
