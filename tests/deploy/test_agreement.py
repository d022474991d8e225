"""Nothing in front of the service cuts in before the service's own limits, as --help gives them."""

import os
import re
import unittest
from pathlib import Path

import yaml

from tests.deploy.support import run

HELP = run(os.environ["SADDLE_BINARY"], "--help")
HAPROXY = Path("deploy/compose/haproxy.cfg").read_text()
NGINX = Path("deploy/nginx/saddle.conf").read_text()
UNIT = Path("deploy/systemd/saddle.service").read_text()
DOCKERFILE = Path("Dockerfile").read_text()


def load(path):
    return yaml.safe_load(Path(path).read_text())


COMPOSE = load("deploy/compose/compose.yaml")["services"]["saddle"]
POD = load("deploy/kubernetes/deployment.yaml")["spec"]["template"]["spec"]
CONTAINER = POD["containers"][0]
INGRESS = load("deploy/kubernetes/ingress.yaml")["metadata"]["annotations"]
(ROUTE,) = load("deploy/kubernetes/httproute.yaml")["spec"]["rules"]


def number(text):
    """Seconds or bytes, from "35s", "512m" or "4Gi"."""
    digits, unit = re.fullmatch(r"(\d+)(s?|[kmg]i?)", str(text).lower()).groups()
    return int(digits) * {"k": 2**10, "m": 2**20, "g": 2**30}.get(unit[:1], 1)


def after(words, text):
    """The number that follows `words`, which must occur once."""
    (found,) = re.findall(re.escape(words) + r"(\w+)", text)
    return number(found)


def default(flag):
    return after("default: ", re.search(f"^ +{flag} .*", HELP, re.MULTILINE)[0])


class AgreementTest(unittest.TestCase):
    def test_proxies_outwait_the_longest_request(self):
        self.assertGreater(after("timeout server ", HAPROXY), default("--max-time"))
        read_timeout = INGRESS["nginx.ingress.kubernetes.io/proxy-read-timeout"]
        self.assertGreater(number(read_timeout), default("--max-time"))
        self.assertGreater(after("proxy_read_timeout ", NGINX), default("--max-time"))
        for kind in ["request", "backendRequest"]:
            self.assertGreater(number(ROUTE["timeouts"][kind]), default("--max-time"))

    def test_nginx_drops_an_idle_connection_before_the_service_does(self):
        self.assertLess(after("keepalive_timeout ", NGINX), default("--idle-timeout"))

    def test_the_route_leads_to_the_service(self):
        service = load("deploy/kubernetes/service.yaml")
        target = {"name": service["metadata"]["name"], "port": service["spec"]["ports"][0]["port"]}
        self.assertEqual(ROUTE["backendRefs"], [target])

    def test_the_image_installs_each_library_that_the_binary_needs(self):
        final_stage = DOCKERFILE.rpartition("FROM")[2].replace("zlib1g", "libz1")
        dynamic = run("readelf", "--dynamic", os.environ["SADDLE_BINARY"])
        needed = set(re.findall(r"\[(lib\w+)\.so", dynamic)) - {"libc", "libm"}
        self.assertLessEqual(needed, set(re.findall(r" (lib[a-z]+)\d", final_stage)))
        self.assertIn("libjansson", needed)

    def test_haproxy_gives_clients_the_same_idle_time(self):
        self.assertEqual(after("timeout client ", HAPROXY), default("--idle-timeout"))

    def test_one_replica_can_take_all_of_haproxys_connections(self):
        self.assertLess(after("maxconn ", HAPROXY), default("--max-connections"))

    def test_the_unit_allows_a_descriptor_for_each_connection(self):
        self.assertGreater(after("LimitNOFILE=", UNIT), 2 * default("--max-connections"))

    def test_proxies_take_the_largest_body(self):
        body_size = INGRESS["nginx.ingress.kubernetes.io/proxy-body-size"]
        self.assertEqual(number(body_size), default("--max-body"))
        self.assertEqual(after("  client_max_body_size ", NGINX), default("--max-body"))

    def test_the_kill_comes_after_the_drain(self):
        pause = number(CONTAINER["lifecycle"]["preStop"]["exec"]["command"][1])
        self.assertGreater(POD["terminationGracePeriodSeconds"], pause + default("--drain"))
        self.assertGreater(number(COMPOSE["stop_grace_period"]), default("--drain"))
        self.assertGreater(after("TimeoutStopSec=", UNIT), default("--drain"))

    def test_the_memory_budget_holds_the_largest_body_and_game(self):
        self.assertIn("(default: half of the memory)", HELP)
        # Two matrices of doubles, and as much again to work in.
        largest_request = default("--max-body") + 2 * 2 * 8 * default("--max-cells")
        for limit in [
            number(COMPOSE["deploy"]["resources"]["limits"]["memory"]),
            number(CONTAINER["resources"]["limits"]["memory"]),
            after("MemoryMax=", UNIT),
        ]:
            self.assertGreaterEqual(limit / 2, largest_request)

    def test_everything_uses_the_default_port(self):
        self.assertEqual(after("EXPOSE ", DOCKERFILE), default("--port"))
        self.assertEqual(after("BALANCER_REPLICAS saddle:", HAPROXY), default("--port"))
        self.assertEqual(CONTAINER["ports"][0]["containerPort"], default("--port"))
