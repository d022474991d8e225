"""mk/need.sh, on machines made of stand-ins for dpkg and apt."""

import shutil
import subprocess

from tests.deploy.support import ServiceTest

PROGRAMS = ["env", "flock", "grep", "sed", "tr"]


class PackagesTest(ServiceTest):
    def setUp(self):
        super().setUp()
        for name in PROGRAMS:
            (self.folder / name).symlink_to(shutil.which(name))
        self.calls = self.folder / "calls"
        self.calls.touch()
        self.stand_in("id", "echo 0")
        self.stand_in("apt-get", f'echo "$*" >>{self.calls}')
        self.stand_in("dpkg-query", "echo 'installed libcurl4-gnutls-dev, libcurl-dev (= 8)'")

    def stand_in(self, name, script):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def need(self, *packages):
        """What it says."""
        options = {"env": {"PATH": str(self.folder)}, "capture_output": True, "text": True}
        return subprocess.run(["mk/need.sh", *packages], check=True, **options).stderr

    def test_any_system_with_apt_gets_what_it_lacks(self):
        said = self.need("libcurl4-openssl-dev", "libopenblas-pthread-dev")
        self.assertRegex(self.calls.read_text(), r"--no-remove libopenblas-pthread-dev\n$")
        self.assertIn("the system's BLAS", said)

    def test_any_flavour_of_libcurl_will_do(self):
        self.assertEqual(self.need("libcurl4-openssl-dev"), "")
        self.assertEqual(self.calls.read_text(), "")

    def test_without_apt_the_packages_are_listed(self):
        (self.folder / "apt-get").unlink()
        self.assertIn("equivalents: libgmp-dev", self.need("libgmp-dev"))
