// The description's prose, options, members and errors, as elements.

/** @import {Child} from "../dom.js" */
/** @import {Endpoint, Parameter, Schema} from "./description.js" */
import { element } from "../dom.js";
import { fold } from "../widgets.js";
import { formsOf, merged, resolved, typeName } from "./description.js";

/** @param {unknown} value */
export function code(value) {
  return element("code", {}, String(value));
}

/** @param {string} text With Markdown's `code` and *emphasis*. */
export function phrases(text) {
  return text.split(/(`[^`]+`|\*\S[^*]*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return element(part[0] === "`" ? "code" : "em", {}, part.slice(1, -1));
  });
}

/** @param {string} [text] Paragraphs, and lists whose items start with a dash. */
export function prose(text = "") {
  const blocks = text.split(/\n\s*\n/).filter((block) => block.trim());
  return blocks.flatMap((block) => {
    const [paragraph, ...items] = block.split(/^- /m);
    const list = items.map((item) => element("li", {}, ...phrases(item)));
    return [
      paragraph && element("p", {}, ...phrases(paragraph)),
      list.length > 0 && element("ul", {}, ...list),
    ];
  });
}

/**
 * @param {[Child[], Child[]][]} entries Each a term, and what is said of it.
 */
export function definitions(entries) {
  const groups = entries.map(([term, text]) =>
    element("div", {}, element("dt", {}, ...term), element("dd", {}, ...text)),
  );
  return element("dl", {}, ...groups);
}

/** @param {unknown[]} values */
function codes(values) {
  return values.flatMap((value, index) => [index > 0 && ", ", code(value)]);
}

/** @param {Schema} schema */
function allowedValues(schema) {
  const values = "const" in schema ? [schema.const] : schema.enum;
  const parts = [
    ...(values ? [values.length > 1 ? "One of " : "Always ", ...codes(values), ". "] : []),
    ...("default" in schema ? ["Default ", code(schema.default), "."] : []),
  ];
  return parts.length > 0 && element("p", { class: "hint" }, ...parts);
}

/**
 * The members of an object, or of the objects in a list, if it has only one form.
 * @param {Schema} schema
 * @returns {Child}
 */
function innerMembers(schema) {
  if (schema.items) return innerMembers(merged(schema.items));
  const count = Object.keys(schema.properties ?? {}).length;
  return count > 0 && fold(count === 1 ? "1 member" : `${count} members`, memberList(schema));
}

/**
 * @param {string} name
 * @param {Schema} schema
 * @param {string} [remark]
 * @returns {[Child[], Child[]]}
 */
function entry(name, schema, remark = "") {
  const whole = merged(schema);
  return [
    [code(name), " ", element("small", {}, typeName(schema), remark)],
    [...prose(whole.description), allowedValues(whole), innerMembers(whole)],
  ];
}

/**
 * @param {Schema} schema
 * @param {string[]} [leftOut]
 */
export function memberList(schema, leftOut = []) {
  const [{ properties = {}, required = [] }] = formsOf(schema);
  const names = Object.keys(properties).filter((name) => !leftOut.includes(name));
  names.sort((x, y) => Number(required.includes(y)) - Number(required.includes(x)));
  return definitions(
    names.map((name) => entry(name, properties[name], required.includes(name) ? "" : ", optional")),
  );
}

/** @param {Parameter[]} parameters */
export function optionList(parameters) {
  return definitions(
    parameters.map(({ name, schema, description }) =>
      entry(name, description ? { ...schema, description } : schema),
    ),
  );
}

/** @param {Endpoint} endpoint */
export function errorsOf({ responses }) {
  const errors = Object.entries(responses).filter(([status]) => Number(status) >= 400);
  const list = definitions(
    errors.map(([status, reply]) => {
      const { description, content = {} } = resolved(reply);
      const [problem] = formsOf(Object.values(content)[0].schema);
      const names = merged(problem.properties?.code ?? {}).enum ?? [];
      return [[element("b", {}, status), " ", ...codes(names)], prose(description)];
    }),
  );
  return fold(`Errors: ${errors.map(([status]) => status).join(", ")}`, list);
}
