// What may be typed at the cursor.

import { make, moveByArrows } from "./dom.js";

/** @import { Editor } from "./editor.js" */
/** @import { Suggestion } from "./protocol.js" */

const MOST_SHOWN = 200;

export class Completions {
  #bar;
  #editor;

  /** @param {HTMLElement} bar @param {Editor} editor */
  constructor(bar, editor) {
    this.#bar = bar;
    this.#editor = editor;
    moveByArrows(bar);
    bar.addEventListener("keydown", (event) => {
      if (event.key === "Escape") editor.field.focus();
    });
    editor.field.addEventListener("keydown", (event) => {
      if (event.key !== " " || !event.ctrlKey) return;
      event.preventDefault();
      bar.querySelector("button")?.focus();
    });
  }

  /** @param {Suggestion[]} suggestions @param {number} cursor */
  show(suggestions, cursor) {
    // The same text may be suggested by several rules.
    const alike = new Map(suggestions.map((each) => [JSON.stringify([each.literal, each.token]), each]));
    const sorted = [...alike.values()].sort((a, b) => Number(a.literal === null) - Number(b.literal === null));
    const chips = sorted.slice(0, MOST_SHOWN).map((suggestion) => this.#chip(suggestion, cursor));
    if (chips.length === 0) return this.say("no suggestions");
    chips[0].tabIndex = 0;
    this.#bar.replaceChildren(...chips, sorted.length > MOST_SHOWN ? "and more" : "");
  }

  /** @param {string} words */
  say(words) {
    this.#bar.replaceChildren(words);
  }

  /** @param {Suggestion} suggestion @param {number} cursor */
  #chip({ start, literal, token, rules }, cursor) {
    const chip = literal === null ? make("button", "token", token ?? "") : make("button", "", legible(literal));
    const text = this.#editor.text;
    chip.tabIndex = -1;
    chip.title = rules.slice(-8).join(" › ");
    chip.addEventListener("click", () => {
      if (literal !== null && text === this.#editor.text) this.#editor.replace([start, cursor], literal);
      else this.#editor.field.focus();
    });
    return chip;
  }
}

/** @param {string} literal */
function legible(literal) {
  return /[\s\p{C}]/u.test(literal) ? JSON.stringify(literal) : literal;
}
