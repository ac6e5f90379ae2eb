"""Running the program, and remembering settings."""
import shutil
import tempfile
import tomllib
import unittest
from pathlib import Path

from source import PROGRAM
from plugin import backend, settings


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(" é; $x")))


class Program(InFolder):
    def script(self, body):
        path = self.folder / "siccgen"
        path.write_text(f"#!/bin/sh\n{body}\n")
        return path

    def test_runs_from_an_odd_path_without_its_execute_bit(self):
        copy = shutil.copyfile(PROGRAM, self.folder / "siccgen")
        self.assertRegex(backend.Backend(copy).version, r"^\d+\.\d+\.\d+$")

    def test_each_fault_says_what_to_do(self):
        for body, cause in [("kill -SEGV $$", "crashed"), ("echo nonsense", "crashed"),
                            ("echo '{}'; exit 1", "crashed"), ("echo '[]'", "crashed"),
                            ("""echo '{"protocol": 2}'""", "protocol 2")]:
            with self.subTest(body), self.assertRaisesRegex(backend.Failure, f"{cause}.*Install"):
                backend.Backend(self.script(body))
        with self.assertRaisesRegex(backend.Failure, "missing.*Install"):
            backend.Backend(self.folder / "absent")
        (self.folder / "foreign").write_bytes(b"MZ\x90\0")
        with self.assertRaisesRegex(backend.Failure, "Cannot start.*Install"):
            backend.Backend(self.folder / "foreign")

    def test_a_hung_program_is_ended(self):
        program = self.script("exec sleep 60")
        program.chmod(0o755)
        call = backend.Call(program, (), "")
        with self.assertRaisesRegex(backend.Failure, "no answer"):
            call.result(timeout=0.1)
        self.assertTrue(call.done())

    def test_typed_text_stays_text(self):
        text = 'a "b" \\ \n[feed]\tµ \x7f \x01 📡'
        self.assertEqual(tomllib.loads(backend.toml({"notes": text, "vias.count": "3"})),
                         {"notes": text, "vias": {"count": "3"}})


class Settings(InFolder):
    def test_damage_gives_the_defaults(self):
        path = self.folder / "siccgen.json"
        for damage in (b"", b"\xff\x00", b"null", b"[1]", b'"ab"', b"[" * 100000,
                       b'{"feed.ports": 2, "cavity.frequency": "\\ud800", "vias.count": "7"}'):
            path.write_bytes(damage)
            self.assertEqual(settings.load(path), settings.DEFAULTS)

    def test_only_main_fields_are_remembered(self):
        path = self.folder / "siccgen.json"
        settings.save(path, {"cavity.frequency": "24 GHz", "vias.count": "7"})
        self.assertEqual(settings.load(path)["cavity.frequency"], "24 GHz")
        self.assertNotIn("vias.count", settings.load(path))
        settings.save(self.folder / "absent/siccgen.json", {})
