"""The stack-up, read from what KiCad writes."""
import tempfile
import unittest
from pathlib import Path

import pcbnew

import desktop
import source  # noqa: F401
from plugin import stackup


class Stackup(unittest.TestCase):
    def saved(self, *dielectrics, sublayer=""):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        path = desktop.write_board(folder / "project", *dielectrics)
        path.write_text(path.read_text().replace("0.0027)", "0.0027) " + sublayer, 1))
        pcbnew.SaveBoard(str(path), pcbnew.LoadBoard(str(path)))
        return path.read_text()

    def test_each_side_has_its_own_dielectric(self):
        board = self.saved((0.2, "RO4350B", 3.66), (1, "FR4", 4.5), (0.1, "Megtron 6(N)", 3.4))
        self.assertEqual(stackup.read(board, flipped=False),
                         ("F.Cu", "In1.Cu", 0.2, 0.035, "RO4350B", 3.66, 0.0027))
        self.assertEqual(stackup.read(board, flipped=True),
                         ("B.Cu", "In2.Cu", 0.1, 0.035, "Megtron 6(N)", 3.4, 0.0027))

    def test_sublayers_add_up_and_mixed_ones_have_no_permittivity(self):
        board = self.saved((0.2, "RO4350B", 3.66), sublayer='addsublayer (thickness 0.1 locked) '
                           '(material "FR4") (epsilon_r 4.5) (loss_tangent 0.02)')
        self.assertEqual(stackup.read(board, flipped=False),
                         ("F.Cu", "B.Cu", 0.3, 0.035, "", None, None))
