"""The package SICCGEN_PACKAGE, against KiCad's rules for one."""
import ast
import json
import os
import shutil
import unittest
import zipfile
from pathlib import Path

import jsonschema


class Package(unittest.TestCase):
    def setUp(self):
        self.zip = self.enterContext(zipfile.ZipFile(os.environ["SICCGEN_PACKAGE"]))

    def test_metadata_meets_kicads_schema(self):
        schema = Path(shutil.which("pcbnew")).parents[1] / "share/kicad/schemas/pcm.v1.schema.json"
        jsonschema.validate(json.loads(self.zip.read("metadata.json")),
                            json.loads(schema.read_text()))

    def test_code_has_python_39_syntax_and_one_file_imports_pcbnew(self):
        users = []
        for name in self.zip.namelist():
            if name.endswith(".py"):
                ast.parse(self.zip.read(name), name, feature_version=(3, 9))
                if b"import pcbnew" in self.zip.read(name):
                    users.append(name)
        self.assertEqual(users, ["plugins/editor.py"])
