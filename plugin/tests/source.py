"""Makes the plugin's modules importable as `plugin.*`, without adding a button to KiCad."""
import os
import sys
import types
from pathlib import Path

sys.modules["plugin"] = types.ModuleType("plugin")
sys.modules["plugin"].__path__ = [str(Path(__file__).parents[1])]

PROGRAM = Path(os.environ["SICCGEN_PROGRAM"])
