// Keeps the results in step with what is typed.

import { RE, TOKENS } from "./colours.js";
import { Completions } from "./completions.js";
import { byId, debounced } from "./dom.js";
import { Editor } from "./editor.js";
import { Problems } from "./problems.js";
import { Channel, excuse } from "./protocol.js";
import { Tabs } from "./tabs.js";
import { Views } from "./views.js";

/** @import { State } from "./link.js" */

const SECONDS = 5;
const PATIENT_SECONDS = 60;

export class Playground {
  #grammar = new Editor(byId("grammar", HTMLTextAreaElement));
  #input = new Editor(byId("input", HTMLTextAreaElement));
  #spelling = byId("spelling", HTMLSelectElement);
  #rules = byId("rule", HTMLSelectElement);
  #crlf = byId("crlf", HTMLInputElement);
  #wait = byId("wait", HTMLButtonElement);
  #grammarProblems = new Problems(this.#grammar);
  #inputProblems = new Problems(this.#input);
  #completions = new Completions(byId("completions", HTMLElement), this.#input);
  #views = new Views(this.#input);
  #channels = { grammar: new Channel(), parse: new Channel(), view: new Channel(), cursor: new Channel() };
  #tabs;
  /** The user's choice, which is kept while the grammar lacks it, as it will while being edited. */
  #wantedRule = "";
  /** @type {"unchecked" | "sound" | "broken"} */
  #verdict = "unchecked";
  #seconds = SECONDS;
  /** Where completions were last asked for. */
  #cursor = -1;

  /** @param {() => void} onChange Called when the user changes the state. */
  constructor(onChange) {
    // Long texts wait for a longer pause in the typing.
    const pause = () => Math.min(400, 40 + (this.#grammar.text.length + this.#input.text.length) / 2000);
    const [checkSoon, parseSoon] = [debounced(() => this.#check(), pause), debounced(() => this.#parse(), pause)];
    const completeSoon = debounced(() => this.#complete(), pause);
    const grammarChanged = () => {
      this.#outdate(true);
      checkSoon();
      onChange();
    };
    const inputChanged = () => {
      this.#outdate(false);
      parseSoon();
      onChange();
    };
    this.#tabs = new Tabs(() => {
      this.#views.dim(null);
      if (this.#verdict === "broken") this.#refuse();
      else inputChanged();
    });
    this.#grammar.field.addEventListener("input", grammarChanged);
    this.#spelling.addEventListener("change", grammarChanged);
    this.#input.field.addEventListener("input", inputChanged);
    this.#crlf.addEventListener("change", inputChanged);
    this.#rules.addEventListener("change", () => {
      this.#wantedRule = this.#rules.value;
      inputChanged();
    });
    this.#wait.addEventListener("click", () => {
      this.#seconds = PATIENT_SECONDS;
      this.#input.field.focus();
      grammarChanged();
    });
    document.addEventListener("selectionchange", completeSoon);
  }

  /** @returns {State} */
  get state() {
    return {
      grammar: this.#grammar.text,
      isRe: this.#spelling.value === "re",
      rule: this.#wantedRule,
      input: this.#input.text,
      isCrlf: this.#crlf.checked,
      tab: this.#tabs.current,
    };
  }

  set state({ grammar, isRe, rule, input, isCrlf, tab }) {
    this.#grammar.text = grammar;
    this.#spelling.value = isRe ? "re" : "tokens";
    this.#wantedRule = rule;
    this.#input.text = input;
    this.#crlf.checked = isCrlf;
    this.#tabs.open(tab);
    this.#seconds = SECONDS;
    this.#outdate(true);
    void this.#check();
  }

  /** Drops the answers that are on their way. @param {boolean} isGrammarNew */
  #outdate(isGrammarNew) {
    const { grammar, parse, view, cursor } = this.#channels;
    for (const channel of [parse, view, cursor]) channel.forget();
    if (isGrammarNew) {
      grammar.forget();
      this.#verdict = "unchecked";
      this.#grammar.colourBy(this.state.isRe ? RE : TOKENS);
    }
    this.#cursor = -1;
    if (this.#verdict === "broken") return;
    this.#wait.hidden = true;
    setBusy(true);
  }

  /** @param {Channel} channel @param {import("./protocol.js").Topic} topic @param {string} input */
  async #ask(channel, topic, input) {
    const answer = await channel.ask(topic, { ...this.state, rule: this.#rules.value, input }, this.#seconds);
    if (answer.is === "timeout") this.#wait.hidden = this.#seconds === PATIENT_SECONDS;
    return answer;
  }

  async #check() {
    const answer = await this.#ask(this.#channels.grammar, "grammar", "");
    if (answer.is === "superseded") return;
    byId("grammar-note", HTMLElement).textContent = answer.is === "grammar" ? answer.note : null;
    if (answer.is === "grammar") this.#grammarProblems.show(answer.problems, answer.problems.length, "No mistakes");
    else this.#grammarProblems.say("error", "Not checked", excuse(answer));
    if (answer.is !== "grammar" || answer.rules.length === 0) return this.#refuse();

    this.#rules.replaceChildren();
    for (const rule of answer.rules) this.#rules.add(new Option(rule, rule));
    this.#rules.value = answer.rules.includes(this.#wantedRule) ? this.#wantedRule : answer.entry;
    this.#verdict = "sound";
    await this.#parse();
  }

  #refuse() {
    this.#verdict = "broken";
    this.#inputProblems.say("idle", "Not parsed");
    this.#completions.say("");
    this.#views.dim("This waits for a grammar that runs.");
    setBusy(false);
  }

  async #parse() {
    if (this.#verdict !== "sound") return;
    const areCurrent = await Promise.all([this.#findErrors(), this.#fillView(), this.#complete()]);
    if (areCurrent[0] && areCurrent[1]) setBusy(false);
  }

  /** Shows the input's errors, and its tree if that tab is open. Tells whether the answer was still wanted. */
  async #findErrors() {
    const [input, wantsTree] = [this.#input.text, this.#tabs.current === "tree"];
    const answer = await this.#ask(this.#channels.parse, wantsTree ? "tree" : "errors", input);
    if (answer.is === "superseded") return false;
    if (answer.is === "parse") {
      this.#inputProblems.show(answer.problems, answer.count, "Matches");
      if (answer.tree) this.#views.showTree(answer.tree, input);
      else if (wantsTree) this.#views.dim("This tree is too large to show; `pegsmith parse` prints it.");
    } else {
      this.#inputProblems.say("warning", "Stopped", excuse(answer));
      if (wantsTree) this.#views.dim(null);
    }
    return true;
  }

  /** The same for any other tab. */
  async #fillView() {
    const tab = this.#tabs.current;
    if (tab === "tree") return true;
    const answer = await this.#ask(this.#channels.view, tab, tab === "diagrams" ? "" : this.#input.text);
    if (answer.is === "superseded") return false;
    if (answer.is === "text") this.#views.showText(tab, answer.text, answer.note);
    else this.#views.dim(excuse(answer));
    return true;
  }

  async #complete() {
    const cursor = this.#input.field.selectionStart;
    if (this.#verdict !== "sound" || cursor === this.#cursor) return;
    this.#cursor = cursor;
    const answer = await this.#ask(this.#channels.cursor, "completions", this.#input.text.slice(0, cursor));
    if (answer.is === "completions") this.#completions.show(answer.suggestions, cursor);
    else if (answer.is !== "superseded") this.#completions.say("unknown");
  }
}

/** @param {boolean} isBusy */
function setBusy(isBusy) {
  byId("input-pane", HTMLElement).ariaBusy = `${isBusy}`;
}
