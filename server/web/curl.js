// A request as a command for a POSIX shell.

/** @import {Options} from "./api.js" */
import { endpointUrl, hasKey } from "./api.js";

/**
 * Between single quotes nothing is special but the quote itself.
 * @param {string} text
 */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * A terminal acts on control characters before the shell sees any quotes, and invisible ones can
 * disguise a command. JSON can spell both out, and has no raw line end or tab in its strings.
 * @param {string} json
 */
function visible(json) {
  return json.replace(/(?![\n\t])[\p{Cc}\p{Cf}]/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

/** @param {{endpoint: string, options: Options, body?: string | File}} request A GET has no body. */
export function curlCommand({ endpoint, options, body }) {
  const lines = [`curl ${quoted(endpointUrl(endpoint, options))}`];
  if (hasKey()) lines.push('-H "Authorization: Bearer $SADDLE_API_KEY"');
  if (body instanceof File) {
    lines.push(`--data-binary ${quoted(`@./${body.name.replace(/\p{Cc}/gu, "?")}`)}`);
  } else if (body !== undefined) {
    lines.push(`--data-raw ${quoted(visible(body))}`);
  }
  return lines.join(" \\\n  ");
}
