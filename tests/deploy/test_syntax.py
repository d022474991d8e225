"""Each deployment file is accepted by a tool that knows its format."""

import json
import os
from pathlib import Path

import yaml

from tests.deploy.support import HAPROXY, ServiceTest, run

MODULES = Path("tests/deploy/node_modules").resolve()


class SyntaxTest(ServiceTest):
    def test_dockerfile(self):
        self.assertEqual(run(MODULES / ".bin/dockerfile-utils", "lint", "Dockerfile"), "")

    def test_compose(self):
        run("docker-compose", "--file", "deploy/compose/compose.yaml", "config", "--quiet")

    def test_haproxy(self):
        run(HAPROXY, "-c", "-dW", "-f", "deploy/compose/haproxy.cfg")

    def test_systemd(self):
        """The tool wants the program to exist, and reports some faults only as warnings."""
        binary = Path(os.environ["SADDLE_BINARY"]).resolve()
        unit = Path("deploy/systemd/saddle.service").read_text()
        copy = self.folder / "saddle.service"
        copy.write_text(unit.replace("ExecStart=saddle\n", f'ExecStart="{binary}"\n'))
        report = run("sh", "-c", 'systemd-analyze verify "$0" 2>&1', copy)
        self.assertNotIn("saddle", report)

    def test_kubernetes(self):
        """As TypeScript literals of the API's types, where a misspelt field is an error too."""
        folder = Path("deploy/kubernetes")
        names = yaml.safe_load((folder / "kustomization.yaml").read_text())["resources"]
        names.append("ingress.yaml")  # the alternative to the route
        self.assertCountEqual([*names, "kustomization.yaml"], os.listdir(folder))
        names.remove("httproute.yaml")
        declarations = []
        for name in names:
            for resource in yaml.safe_load_all((folder / name).read_text()):
                group, _, version = resource["apiVersion"].rpartition("/")
                module = f"{MODULES}/kubernetes-types/{group.split('.')[0] or 'core'}/{version}"
                kind = resource["kind"]
                declarations.append(
                    f"export const a{kind}: import('{module}').{kind} = {json.dumps(resource)};"
                )
        (self.folder / "resources.ts").write_text("\n".join(declarations))
        options = ["--noEmit", "--strict", "--skipLibCheck", "--lib", "es5"]
        run(MODULES / ".bin/tsc", *options, "resources.ts", cwd=self.folder)

    def test_gateway_route(self):
        """Against the Gateway API's own schema, and its types for a misspelt field."""
        route = json.dumps(yaml.safe_load(Path("deploy/kubernetes/httproute.yaml").read_text()))
        module = "@kubernetes-models/gateway-api/gateway.networking.k8s.io/v1/HTTPRoute"
        (self.folder / "node_modules").symlink_to(MODULES)
        (self.folder / "route.mts").write_text(
            f"import {{ HTTPRoute, type IHTTPRoute }} from '{module}';\n"
            f"const route: IHTTPRoute = {route};\nnew HTTPRoute(route).validate();"
        )
        options = ["--strict", "--skipLibCheck", "--module", "nodenext"]
        run(MODULES / ".bin/tsc", *options, "route.mts", cwd=self.folder)
        run("node", "route.mjs", cwd=self.folder)
