// An endpoint's examples, which can be edited, run and copied as code.

/** @import {Endpoint, Example} from "./description.js" */
/** @import {Call} from "./snippets.js" */
import { endpointUrl, requestHeaders, setKey } from "../api.js";
import { element, fill } from "../dom.js";
import { button, segmented } from "../widgets.js";
import { examplesOf, resolved } from "./description.js";
import { LANGUAGES, prettyJson } from "./snippets.js";

/** More of a reply than anyone reads here. */
const MOST_CHARACTERS = 20_000;
const PLAIN_TEXT = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };

/**
 * @param {string} name
 * @param {HTMLElement} control
 */
function field(name, control) {
  return element("label", { class: "field" }, name, control);
}

/** @param {string} name */
function listing(name) {
  return element("pre", { tabindex: "0", role: "group", "aria-label": name });
}

/** @param {Response} response */
async function textOf(response) {
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const text = isJson ? prettyJson(await response.json()) : await response.text();
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n…` : text;
}

export class ExamplePanel {
  #body = element("textarea", { ...PLAIN_TEXT, wrap: "off" });
  #query = element("input", { ...PLAIN_TEXT, type: "text", placeholder: "name=value&name=value" });
  #key = element("input", { type: "password", autocomplete: "off" });
  #keyField = field("API key", this.#key);
  #status = element("p", { role: "status", class: "hint" });
  #reply = listing("Reply");
  #snippet = listing("Code");
  #copy = button({ class: "link" }, () => this.#copySnippet(), "Copy");
  #language = 0;
  #running = new AbortController();
  #endpoint;

  /** @param {Endpoint} endpoint */
  constructor(endpoint) {
    this.#endpoint = endpoint;
    const examples = examplesOf(endpoint);
    const menu = element(
      "select",
      {},
      ...examples.map(({ title }) => element("option", {}, title)),
    );
    menu.addEventListener("change", () => this.#load(examples[menu.selectedIndex]));
    const names = LANGUAGES.map(([name]) => name);
    const languages = segmented("Language", names, (index) => {
      this.#language = index;
      this.#write();
    });
    const isPosted = endpoint.method === "POST";
    const run = button({ class: "primary" }, () => this.#run(), "Run");
    this.node = element(
      "div",
      { class: "example stack" },
      isPosted && field("Example", menu),
      isPosted && field("Body", this.#body),
      isPosted && field("Query string", this.#query),
      this.#keyField,
      element("div", { class: "bar" }, run, this.#status),
      this.#reply,
      element("div", { class: "bar apart" }, languages, this.#copy),
      this.#snippet,
    );
    this.#keyField.hidden = true;
    this.#key.addEventListener("input", () => setKey(this.#key.value.trim()));
    this.node.addEventListener("input", () => this.#write());
    for (const text of [this.#body, this.#query]) {
      text.addEventListener("input", () => this.#outdate());
    }
    this.#load(examples[0]);
  }

  /** @param {Example} example */
  #load({ body = "", query, reply }) {
    this.#running.abort();
    this.#body.value = body;
    this.#body.rows = body.split("\n").length + 1;
    this.#query.value = query;
    this.#show(reply ? "The reply to expect:" : "", reply ? prettyJson(reply) : "");
    this.#write();
  }

  /** The old reply stays, as it may say what to mend. */
  #outdate() {
    this.#running.abort();
    const reply = this.#reply.textContent ?? "";
    this.#show(reply && "The reply before your edit:", reply);
  }

  /** @returns {Call} */
  #call() {
    const { path, method, responses } = this.#endpoint;
    return {
      endpoint: `.${path}`,
      options: Object.fromEntries(new URLSearchParams(this.#query.value.trim())),
      body: method === "POST" ? this.#body.value : undefined,
      repliesInJson: "application/json" in (resolved(responses[200]).content ?? {}),
    };
  }

  #write() {
    fill(this.#snippet, LANGUAGES[this.#language][1](this.#call()));
    fill(this.#copy, "Copy");
  }

  /**
   * @param {string} status
   * @param {string} reply
   * @param {boolean} [failed]
   */
  #show(status, reply, failed = false) {
    fill(this.#status, status);
    this.#status.classList.toggle("failed", failed);
    fill(this.#reply, reply);
    this.#reply.hidden = !reply;
  }

  async #run() {
    this.#running.abort();
    const { signal } = (this.#running = new AbortController());
    const { endpoint, options, body } = this.#call();
    fill(this.#status, "Running…");
    this.#write(); // A key may have been given at another endpoint.
    try {
      const settings = { method: this.#endpoint.method, headers: requestHeaders(), body, signal };
      const response = await fetch(endpointUrl(endpoint, options), settings);
      this.#show(`${response.status} ${response.statusText}`, await textOf(response), !response.ok);
      if (response.status === 401) {
        this.#keyField.hidden = false;
        this.#key.focus();
      }
    } catch {
      if (!signal.aborted) this.#show("No reply could be read from the service.", "", true);
    }
  }

  /** Over plain HTTP browsers withhold the clipboard, so the code is then selected. */
  async #copySnippet() {
    try {
      await navigator.clipboard.writeText(this.#snippet.innerText);
      fill(this.#copy, "Copied");
    } catch {
      getSelection()?.selectAllChildren(this.#snippet);
    }
  }
}
