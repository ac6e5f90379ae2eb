"""The KiCad plugin: a dialog in the PCB editor, with the siccgen program as its backend."""
from . import dialog, editor

editor.register(dialog.run)
