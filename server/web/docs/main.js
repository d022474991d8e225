// Builds the API reference from /openapi.json.

/** @import {Child} from "../dom.js" */
/** @import {Endpoint} from "./description.js" */
import { byId, element, fill } from "../dom.js";
import { fold } from "../widgets.js";
import { DESCRIPTION, ENDPOINTS, formsOf, resolved } from "./description.js";
import { ExamplePanel } from "./example.js";
import { code, definitions, errorsOf, memberList, optionList, phrases, prose } from "./members.js";

const POSTS = ENDPOINTS.filter(({ requestBody }) => requestBody);

/** The options that every POST takes, which would bury each endpoint's own. */
const COMMON_OPTIONS = (POSTS[0].parameters ?? []).filter(({ name }) =>
  POSTS.every(({ parameters }) => parameters?.some((other) => other.name === name)),
);
const COMMON_NAMES = COMMON_OPTIONS.map(({ name }) => name);

/**
 * @param {string} id
 * @param {Child[]} title
 * @param {Child[]} children
 */
function section(id, title, ...children) {
  const heading = element("h2", { id: `${id}-heading` }, ...title);
  const attributes = { id, class: "card stack", "aria-labelledby": heading.id };
  return element("section", attributes, heading, ...children);
}

/**
 * @param {string} address
 * @param {Child[]} children
 */
function link(address, ...children) {
  return element("a", { href: address }, ...children);
}

function overview() {
  const { info, components } = DESCRIPTION;
  const keys = Object.values(components.securitySchemes).map(({ description }) => description);
  return section(
    "overview",
    [info.summary.replace(/\.$/, "")],
    ...prose(info.description),
    ...prose(`A key goes in the header \`Authorization: Bearer KEY\`. ${keys.join(" ")}`),
    element(
      "p",
      {},
      `This is version ${info.version}. For tools, the same description is in `,
      ...[link("openapi.json", "openapi.json"), " and ", link("openapi.yaml", "openapi.yaml"), "."],
    ),
  );
}

function bodies() {
  const { Game } = DESCRIPTION.components.schemas;
  const formats = Object.entries(POSTS[0].requestBody?.content ?? {});
  const list = definitions(
    formats.map(([type, { schema }]) => {
      const isJson = type === "application/json";
      const { description } = isJson ? Game : formsOf(schema)[0];
      const members = isJson && fold("Members", memberList(Game, COMMON_NAMES));
      return [[code(type)], [...prose(description), members]];
    }),
  );
  return section("sending", ["Sending a game"], list);
}

function problems() {
  const { Problem } = DESCRIPTION.components.schemas;
  return section("errors", ["Errors"], ...prose(Problem.description), memberList(Problem));
}

/** @param {Endpoint} endpoint */
function referenceOf(endpoint) {
  const { description, parameters = [], responses } = endpoint;
  const own = parameters.filter(({ name }) => !COMMON_NAMES.includes(name));
  const reply = resolved(responses[200]);
  const [usual, ...others] = formsOf(Object.values(reply.content ?? {})[0].schema);
  const members = memberList(usual);
  return element(
    "div",
    { class: "stack" },
    ...prose(description),
    parameters.length > 0 && element("h3", {}, "Options"),
    own.length > 0 && optionList(own),
    parameters.length > 0 &&
      fold(`${COMMON_OPTIONS.length} options that all endpoints take`, optionList(COMMON_OPTIONS)),
    element("h3", {}, "Reply"),
    ...prose(reply.description),
    members.hasChildNodes() && members,
    ...others.map((form) =>
      fold(element("span", {}, ...phrases(form.description ?? "")), memberList(form)),
    ),
    errorsOf(endpoint),
  );
}

/** @param {Endpoint} endpoint */
function endpointSection(endpoint) {
  const { operationId, method, path, summary } = endpoint;
  return section(
    operationId,
    [element("span", { class: "method" }, method), " ", code(path)],
    element("p", { class: "lead" }, summary),
    element("div", { class: "halves" }, referenceOf(endpoint), new ExamplePanel(endpoint).node),
  );
}

/**
 * @param {string} title
 * @param {[string, string][]} entries Each a section's id, and its name.
 */
function contents(title, entries) {
  const items = entries.map(([id, name]) => element("li", {}, link(`#${id}`, name)));
  return element("div", {}, element("b", {}, title), element("ul", {}, ...items));
}

const groups = DESCRIPTION.tags.map(({ name }) => ({
  name,
  endpoints: ENDPOINTS.filter(({ tags }) => tags[0] === name),
}));

fill(
  byId("contents", HTMLElement),
  contents("Basics", [
    ["overview", "Overview"],
    ["sending", "Sending a game"],
    ["errors", "Errors"],
  ]),
  ...groups.map(({ name, endpoints }) =>
    contents(
      name,
      endpoints.map(({ operationId, path }) => [operationId, path]),
    ),
  ),
);
fill(
  byId("sections", HTMLElement),
  overview(),
  bodies(),
  ...groups.flatMap(({ endpoints }) => endpoints.map(endpointSection)),
  problems(),
);
// The browser looked for the address's section before there was one.
document.getElementById(location.hash.slice(1))?.scrollIntoView();
