"""Real HAProxy, with the shipped configuration."""

import socket
import socketserver
import struct
import threading
from pathlib import Path

from tests.deploy.proxy import HOSTS, ProxyChecks, endless_game
from tests.deploy.support import HAPROXY, ServiceTest


class NameService(socketserver.BaseRequestHandler):
    """Answers every DNS query with both replicas, as Docker's does for a service's name."""

    def handle(self):
        query, sender = self.request
        question = query[12 : query.index(0, 12) + 5]
        header = query[:2] + struct.pack("!5H", 0x8180, 1, len(HOSTS), 0, 0)
        record = struct.pack("!3HIH", 0xC00C, 1, 1, 60, 4)
        answers = b"".join(record + socket.inet_aton(host) for host in HOSTS)
        sender.sendto(header + question + answers, self.client_address)


class HaproxyTest(ProxyChecks, ServiceTest):
    configuration = Path("deploy/compose/haproxy.cfg").resolve()

    def start_proxy(self, replicas):
        names = socketserver.UDPServer(("127.0.0.1", 0), NameService)
        threading.Thread(target=names.serve_forever).start()
        self.addCleanup(names.server_close)
        self.addCleanup(names.shutdown)
        balancer = self.start(
            *[HAPROXY, "-db", "-f", self.configuration],
            BALANCER_BIND=f"127.0.0.1:{self.port}",
            BALANCER_DNS=f"127.0.0.1:{names.server_address[1]}",
            BALANCER_REPLICAS=f"saddle:{self.replica_port}",
        )
        for line in HOSTS if replicas else ["has no server available"]:
            balancer.await_line(line)

    def test_timeouts_get_problems(self):
        text = self.configuration.read_text()
        self.configuration = self.folder / "impatient.cfg"
        self.configuration.write_text(
            text.replace("310s", "1s").replace("request 30s", "request 1s")
        )
        self.start_all()
        stalled = self.send("POST", "/solve", "[[", {"Content-Length": "9"})
        self.assert_problem(stalled.getresponse(), 408, "request_timeout")
        self.assert_problem(
            self.send("POST", "/enumerate", endless_game()).getresponse(), 503, "busy"
        )
