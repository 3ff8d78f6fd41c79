// The verdict on one editor's text: a status, a list of problems, and their underlines.

import { byId, counted, make } from "./dom.js";

/** @import { Editor } from "./editor.js" */
/** @import { Problem } from "./protocol.js" */

export class Problems {
  #editor;
  #status;
  #list;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#status = byId(`${editor.field.id}-status`, HTMLElement);
    this.#list = byId(`${editor.field.id}-problems`, HTMLElement);
  }

  /**
   * @param {Problem[]} problems The first of `count`, all of one severity.
   * @param {number} count
   * @param {string} ifNone
   */
  show(problems, count, ifNone) {
    const severity = problems.at(0)?.severity;
    this.say(severity ?? "fine", severity ? counted(count, severity) : ifNone);
    if (severity) this.#editor.mark(severity, problems.flatMap(({ span }) => (span ? [span] : [])));
    this.#list.append(...problems.map((problem) => this.#item(problem)));
    if (count > problems.length) this.#list.append(make("li", "more", `Only the first ${problems.length} are shown.`));
  }

  /**
   * Shows a status in place of any problems.
   * @param {"fine" | "warning" | "error" | "idle"} tone
   * @param {string} words
   * @param {string} [detail]
   */
  say(tone, words, detail) {
    this.#status.className = `status ${tone}`;
    this.#status.textContent = words;
    this.#list.replaceChildren(...(detail ? [make("li", "more", detail)] : []));
    this.#editor.mark("error", []);
    this.#editor.mark("warning", []);
  }

  /** @param {Problem} problem */
  #item({ severity, message, line, column, span, file }) {
    const place = `${file ? `${file}:` : ""}${line}:${column}`;
    const button = make("button", "", make("span", `place ${severity}`, place), make("span", "", message));
    if (span) button.addEventListener("click", () => this.#editor.select(span));
    return make("li", "", button);
  }
}
