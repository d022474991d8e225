"""What must hold behind any shipped proxy, with two real replicas on loopback."""

import http.client
import json
import os
import random
import signal
import socket
import threading
import time
from pathlib import Path

import yaml

from tests.deploy.support import GAME, fetch, wait_for

BINARY = Path(os.environ["SADDLE_BINARY"]).resolve()
HOSTS = ["127.0.0.2", "127.0.0.3"]
PROBLEM = yaml.safe_load(Path("openapi.yaml").read_text())["components"]["schemas"]["Problem"]
# The sizes of the clients' bodies. The last is the most that docs/deploying.md promises to retry.
BODY_SIZES = [0, 0, 0, 0, 50_000, 240_000]
MOST_REQUESTS = 20_000


class Client(threading.Thread):
    """Sends games with different values on one connection, and never tries a second time."""

    def __init__(self, port, body_size):
        super().__init__()
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self.body_size = body_size
        self.answered = 0
        self.lost = []
        self.finish = threading.Event()

    def ask(self, value):
        game = json.dumps({"A": [[value + 1, value - 1], [value - 1, value + 1]]})
        self.connection.request("POST", "/zerosum", game.rjust(self.body_size))
        reply = self.connection.getresponse()
        body = reply.read()
        if reply.status == 200 and abs(json.loads(body)["value"] - value) <= 1e-9:
            self.answered += 1
        else:
            self.lost.append((reply.status, body))

    def run(self):
        for value in range(MOST_REQUESTS):
            try:
                self.ask(value)
            except Exception as error:
                self.lost.append(error)
            if self.lost or self.finish.wait(0.002):
                break
        self.connection.close()

    def stop(self):
        self.finish.set()
        self.join()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def endless_game():
    """A body on which /enumerate would work for hours."""
    stream = random.Random(1)
    a, b = ([[stream.randrange(1000) for _ in range(30)] for _ in range(30)] for _ in "AB")
    return json.dumps({"A": a, "B": b, "time_limit": 300})


def busy_workers(replicas):
    return sum("\nsaddle_workers_busy 1\n" in fetch(each.url + "/metrics") for each in replicas)


class ProxyChecks:
    """For a ServiceTest whose start_proxy(replicas) returns once those are in rotation."""

    def setUp(self):
        super().setUp()
        self.port = free_port()
        self.replica_port = free_port()
        self.clients = []

    def start_replica(self, host, *more):
        flags = ["--host", host, "--port", str(self.replica_port), "--workers", "1", *more]
        return self.start_service(BINARY, *flags)

    def start_all(self, *flags):
        replicas = [self.start_replica(host, *flags) for host in HOSTS]
        self.start_proxy(replicas)
        return replicas

    def send(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        self.addCleanup(connection.close)
        connection.request(method, path, body, headers or {})
        return connection

    def assert_problem(self, reply, status, code):
        """It fits the API's schema, and a page on another origin can read it."""
        with reply:
            self.assertEqual(reply.status, status)
            self.assertEqual(reply.headers["Content-Type"], "application/problem+json")
            problem = json.load(reply)
        self.assertEqual(reply.headers.get_all("Access-Control-Allow-Origin"), ["*"])
        self.assertCountEqual(problem, PROBLEM["required"])
        self.assertIn(code, PROBLEM["properties"]["code"]["enum"])
        expected = {"type": "about:blank", "status": status, "code": code}
        self.assertEqual(problem | expected, problem)
        if status == 503:
            self.assertEqual(reply.headers["Retry-After"], "1")
            self.assertIn("Retry-After", reply.headers["Access-Control-Expose-Headers"])

    def await_traffic(self, *replicas):
        """Waits until each replica has answered 200 more games."""
        for replica in replicas:
            goal = len(replica.lines("/zerosum")) + 200
            wait_for("traffic", lambda: self.lost() or len(replica.lines("/zerosum")) >= goal)
        self.assertEqual(self.lost(), [])

    def lost(self):
        return [failure for client in self.clients for failure in client.lost]

    def test_a_restart_and_a_kill_lose_no_request(self):
        first, second = self.start_all()
        self.clients = [Client(self.port, size) for size in BODY_SIZES]
        for client in self.clients:
            client.start()
            self.addCleanup(client.stop)
        self.await_traffic(first, second)

        self.assertEqual(first.stop(), 0)
        self.await_traffic(second)
        first = self.start_replica(HOSTS[0])
        self.await_traffic(first, second)

        # Frozen first, so that it dies with requests in its hands.
        second.process.send_signal(signal.SIGSTOP)
        time.sleep(0.5)
        second.process.kill()
        self.await_traffic(first)

        for client in self.clients:
            client.stop()
            self.assertGreater(client.answered, 0)
        self.assertEqual(self.lost(), [])
        print(sum(client.answered for client in self.clients), "requests", end=" ", flush=True)

    def test_a_job_stops_when_its_client_leaves(self):
        replicas = self.start_all()
        connection = self.send("POST", "/enumerate", endless_game())
        wait_for("the job to start", lambda: busy_workers(replicas) == 1)
        connection.close()
        wait_for("the job to stop", lambda: any(each.lines("client_left") for each in replicas))
        self.assertEqual(busy_workers(replicas), 0)

    def test_only_the_own_page_passes_a_closed_list_of_origins(self):
        self.start_all("--cors-origin", "none")
        for origin, status in [(f"http://127.0.0.1:{self.port}", 200), ("http://127.0.0.1", 403)]:
            reply = self.send(
                "POST", "/zerosum", json.dumps(GAME), {"Origin": origin}
            ).getresponse()
            self.assertEqual(reply.status, status)
            self.assertNotIn("Access-Control-Allow-Origin", reply.headers)

    def test_without_replicas_a_page_can_read_a_problem_worth_retrying(self):
        self.start_proxy([])
        preflight = self.send("OPTIONS", "/zerosum").getresponse()
        self.assertEqual(preflight.status, 204)
        self.assertEqual(preflight.headers["Access-Control-Allow-Origin"], "*")
        self.assertIn("Content-Type", preflight.headers["Access-Control-Allow-Headers"])
        self.assert_problem(self.send("POST", "/zerosum", "[[1]]").getresponse(), 503, "busy")

    def test_a_job_that_no_replica_survives_gets_a_problem(self):
        replicas = self.start_all()
        connection = self.send("POST", "/enumerate", endless_game().rjust(1_000_000))
        wait_for("the job to start", lambda: busy_workers(replicas) == 1)
        for replica in replicas:
            replica.process.kill()
        self.assert_problem(connection.getresponse(), 503, "busy")
