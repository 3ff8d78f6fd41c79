// Questions to the program, and its answers. protocol.rs has the other side.

/**
 * @typedef {[start: number, end: number]} Span
 * @typedef {{ grammar: string, isRe: boolean, rule: string, input: string, isCrlf: boolean }} Subject
 * @typedef {{ grammar: string | null, isRe: boolean, input: string, rule: string | null }} Start
 * @typedef {"grammar" | "diagrams" | "call" | "errors" | "tree" | "captures" | "trace" | "completions"} Topic
 *
 * @typedef {{ severity: "error" | "warning", message: string, line: number, column: number, span: Span | null,
 *   file: string | null }} Problem
 * @typedef {{ start: number, literal: string | null, token: string | null, rules: string[] }} Suggestion
 * @typedef {{ kind: string, rule: string | null, field: string | null }} Label
 * @typedef {{ labels: Label[], label: number[], start: number[], end: number[], size: number[] }} FlatTree
 *
 * @typedef {{ is: "grammar", problems: Problem[], rules: string[], entry: string, note: string | null }
 *   | { is: "parse", problems: Problem[], count: number, tree: FlatTree | null }
 *   | { is: "text", text: string, note: string | null }
 *   | { is: "completions", suggestions: Suggestion[] }
 *   | { is: "failure", message: string }
 *   | { is: "timeout" }
 *   | { is: "superseded" }} Answer
 */

/** A line of questions, of which only the latest matters. The program stops working on the others. */
export class Channel {
  #name = crypto.randomUUID();
  #serial = 0;

  /**
   * @param {Topic} topic
   * @param {Subject} subject
   * @param {number} seconds
   * @returns {Promise<Answer>}
   */
  async ask(topic, subject, seconds) {
    const serial = ++this.#serial;
    // Half a surrogate pair has no UTF-8.
    const texts = { grammar: subject.grammar.toWellFormed(), input: subject.input.toWellFormed() };
    const body = JSON.stringify({ ...subject, ...texts, topic, seconds, serial, channel: this.#name });
    try {
      const response = await fetch("ask", { method: "POST", body });
      const text = await response.text();
      if (serial === this.#serial) return response.ok ? JSON.parse(text) : { is: "failure", message: text };
    } catch {
      if (serial === this.#serial) return { is: "failure", message: "`pegsmith play` does not answer; is it running?" };
    }
    return { is: "superseded" };
  }

  /** Makes the answer that is on its way count as superseded. */
  forget() {
    this.#serial++;
  }
}

/** @returns {Promise<Start>} */
export async function fetchStart() {
  return (await fetch("start")).json();
}

/** Why an `answer` is not what was asked for. @param {Answer} answer */
export function excuse(answer) {
  return answer.is === "failure" ? answer.message : "This took too long, and was stopped.";
}
