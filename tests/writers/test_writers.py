"""No file that pandas, NumPy or openpyxl writes is read as another game in silence."""

import collections
import http.client
import json
import os
import random
import urllib.parse

from tests.deploy.support import ServiceTest
from tests.writers.layouts import written_games

ROUNDS = int(40 * float(os.environ.get("TEST_SCALE", "1")))
# Most layouts show their labels, and must need no option.
LEAST_READ = 0.8


def matrices(reply):
    return {name: reply[name] for name in "AB" if name in reply}


def readings_of(reply):
    notes = [note for note in reply.get("notes", []) if note["code"] == "ambiguous"]
    return (notes[0] if notes else reply).get("readings", [])


class WritersTest(ServiceTest):
    def parse(self, body, options):
        self.connection.request("POST", "/parse?" + urllib.parse.urlencode(options), body)
        return json.load(self.connection.getresponse())

    def follow(self, body, reading):
        """The game that a reading gives, which must be the one that it shows."""
        reply = self.parse(body, reading["options"])
        self.assertIn("A", reply, f"{reading} fails on {body}")
        self.assertEqual((reply["rows"], reply["columns"]), (reading["rows"], reading["columns"]))
        for name, shown in matrices(reading).items():
            self.assertEqual([row[: len(shown[0])] for row in reply[name][: len(shown)]], shown)
        return matrices(reply)

    def outcome(self, body, meant):
        reply = self.parse(body, {})
        offered = [self.follow(body, reading) for reading in readings_of(reply)]
        if matrices(reply) == meant:
            return "read, with a doubt" if offered else "read"
        if meant in offered:
            return "offered in a note" if "A" in reply else "offered in a refusal"
        if "A" in reply:
            return "misread"
        return "refused as abridged" if b"..." in body and "..." in reply["detail"] else "refused"

    def test_every_layout(self):
        binary = os.path.abspath(os.environ["SADDLE_BINARY"])
        service = self.start_service(binary, "--port", "0")
        self.connection = http.client.HTTPConnection(urllib.parse.urlparse(service.url).netloc)
        self.addCleanup(self.connection.close)
        counts = collections.Counter()
        failures = []
        for name, body, meant in written_games(random.Random(1), ROUNDS):
            outcome = self.outcome(body, meant)
            counts[outcome] += 1
            if outcome in ("misread", "refused"):
                failures.append(f"{outcome}, from {name}:\n{body.decode(errors='replace')[:600]}")
        print(f"\n{counts.total()} files")
        for outcome, count in counts.most_common():
            print(f"{count / counts.total():6.1%} {outcome}")
        self.assertFalse(failures, "\n".join(failures[:10]))
        self.assertGreater(counts["read"] / counts.total(), LEAST_READ)
