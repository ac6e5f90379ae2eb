"""Retakes docs/img/plugin.png in the real PCB editor: screenshot.py PLUGIN.zip OUT.png"""
import shutil
import sys
import tempfile
from pathlib import Path

import desktop

package, picture = sys.argv[1:]
with tempfile.TemporaryDirectory() as folder, desktop.screen() as display:
    home = desktop.Home(Path(folder), display)
    home.install(package)
    home.edit(desktop.write_board(home.path / "radar", (0.508, "RO4003C", 3.55)), "screenshot")
    shutil.copy(home.path / "shot.png", picture)
