"""What `make install` and `make deb` deliver works outside the checkout."""

import os
import re
import shlex
import shutil
from pathlib import Path

from tests.deploy.support import ServiceTest, run

BUILD = Path(os.environ["SADDLE_BUILD"])
HERE = Path(__file__).parent


def files_under(root):
    return sorted(str(path.relative_to(root)) for path in root.rglob("*") if path.is_file())


class InstallTest(ServiceTest):
    def make(self, *arguments):
        run("make", f"BUILD={BUILD}", *arguments)

    def assert_usable(self, prefix, *pkg_config_options):
        service = self.start_service(prefix / "bin/saddle", "--port", "0")
        self.assert_serves(service.url)
        self.assertEqual(service.stop(), 0)

        environment = os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
        version = run("pkg-config", "--modversion", "saddle", env=environment).strip()
        query = ["pkg-config", *pkg_config_options, "--cflags", "--libs", "saddle"]
        flags = shlex.split(run(*query, env=environment))
        shutil.copy(HERE / "consumer.c", self.folder)
        run("cc", "-Wall", "-Wextra", "-Werror", "consumer.c", *flags, cwd=self.folder)
        self.assertEqual(run(self.folder / "a.out"), f"{version} 1/7\n")

    def test_install_under_a_prefix(self):
        prefix = self.folder / "R&D's games|2"
        self.make("install", f"PREFIX={prefix}")
        self.assert_usable(prefix)

    def test_destdir_stages_five_files_that_uninstall_removes(self):
        stage = self.folder / "stage"
        places = [f"DESTDIR={stage}", "PREFIX=/opt/games"]
        self.make("install", *places)
        names = ["bin/saddle", "include/saddle.h", "lib/libsaddle.a", "lib/pkgconfig/saddle.pc"]
        names.append("share/man/man1/saddle.1")
        self.assertEqual(files_under(stage), [f"opt/games/{name}" for name in names])
        description = (stage / "opt/games/lib/pkgconfig/saddle.pc").read_text()
        self.assertIn("prefix=/opt/games\n", description)
        self.make("uninstall", *places)
        self.assertEqual(files_under(stage), [])

    def test_unpacked_deb(self):
        (package,) = BUILD.glob("saddle_*.deb")
        root = self.folder / "root"
        run("dpkg-deb", "--extract", package, root)
        self.assert_usable(root / "usr", f"--define-variable=prefix={root}/usr")
        self.assertIn("lib/systemd/system/saddle.service", files_under(root))
        self.assertIn("usr/share/man/man1/saddle.1.gz", files_under(root))
        depends = run("dpkg-deb", "--field", package, "Depends")
        self.assertIn("libopenblas0-pthread", depends)
        self.assertIn("libmicrohttpd", depends)

    def test_any_name_may_maintain_the_deb(self):
        name = """Zoë O'Neil & "Sons" $HOME `id` \\1 a/b <z@example.com>"""
        self.addCleanup(self.make, "deb")
        self.make("deb", f"DEB_MAINTAINER={name}")
        (package,) = BUILD.glob("saddle_*.deb")
        self.assertEqual(run("dpkg-deb", "--field", package, "Maintainer"), name + "\n")

    def test_the_library_guards_every_call_of_openblas(self):
        guarded = re.findall(r"#define (\w+)\(\.\.\.\)", Path("core/linalg/blas.h").read_text())
        callers = 0
        for source in Path("core").rglob("*.c"):
            used = run("nm", "--undefined-only", "-j", BUILD / source.with_suffix(".o")).split()
            for name in filter(re.compile(r"cblas_\w+|[a-z][a-z0-9]+_").fullmatch, used):
                callers += 1
                self.assertIn(name, guarded, source)
                self.assertIn("blas_enter", used, source)
        self.assertGreater(callers, 0)

    def test_the_library_exports_the_pinned_names(self):
        names = run("nm", "--extern-only", "--defined-only", "-j", BUILD / "libsaddle.a").split()
        self.assertEqual(sorted(names), (HERE / "exports.txt").read_text().split())
