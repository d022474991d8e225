"""Real nginx, with the shipped example. Only its addresses are changed."""

import json
import shutil
import socket
from pathlib import Path

from tests.deploy.proxy import HOSTS, ProxyChecks
from tests.deploy.support import GAME, VALUE, ServiceTest, wait_for

NGINX = shutil.which("nginx") or "/usr/sbin/nginx"
EXAMPLE = Path("deploy/nginx/saddle.conf").read_text()
KINDS_OF_FILE = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]


class NginxTest(ProxyChecks, ServiceTest):
    def is_listening(self):
        with socket.socket() as trial:
            return trial.connect_ex(("127.0.0.1", self.port)) == 0

    def start_proxy(self, replicas):
        site = EXAMPLE
        for old, new in [
            ("server 127.0.0.1:8080", f"server {HOSTS[0]}:{self.replica_port}"),
            ("server 127.0.0.1:8081", f"server {HOSTS[1]}:{self.replica_port}"),
            ("listen 80;", f"listen 127.0.0.1:{self.port};"),
        ]:
            self.assertIn(old, site)
            site = site.replace(old, new)
        folders = "".join(f"{kind}_temp_path {kind};" for kind in KINDS_OF_FILE)
        (self.folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {}\n"
            f"http {{ access_log off; {folders}\n{site}}}"
        )
        proxy = self.start(NGINX, "-p", self.folder, "-e", "stderr", "-c", "nginx.conf")
        wait_for("nginx", lambda: self.is_listening() or proxy.process.poll() is not None)
        self.assertEqual(proxy.log.read_text(), "")

    def test_a_large_body_passes_and_one_over_the_limit_gets_a_problem(self):
        self.start_all()
        reply = self.send("POST", "/zerosum", json.dumps(GAME).rjust(5_000_000)).getresponse()
        self.assertAlmostEqual(json.load(reply)["value"], VALUE, 12)
        excess = {"Content-Length": str((512 << 20) + 1)}
        self.assert_problem(self.send("POST", "/solve", "", excess).getresponse(), 413, "too_large")

    def test_bad_headers_get_a_problem(self):
        self.start_proxy([])
        for headers in [{"Content-Length": "1, 2"}, {"X-Long": "x" * 9000}]:
            reply = self.send("POST", "/solve", "", headers).getresponse()
            self.assert_problem(reply, 400, "malformed_body")

    def test_a_long_query_gets_a_problem(self):
        self.start_proxy([])
        reply = self.send("POST", "/verify?p=" + "0," * 5000 + "1", "").getresponse()
        self.assert_problem(reply, 400, "malformed_body")
