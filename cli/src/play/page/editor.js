// A text field with line numbers, colours and marks. Those are drawn behind it, and for the visible lines alone.

import { coloured } from "./colours.js";
import { make } from "./dom.js";

/** @import { Span } from "./protocol.js" */
/** @typedef {"chosen" | "pointed" | "warning" | "error"} MarkKind */

const LINE_HEIGHT = 20;
/** So that a mark shows where it holds no text. */
const NARROWEST_MARK = 8;
/** Measuring in a text node takes time in line with its length, so none is longer than this. */
const RULER_PIECE = 4096;

export class Editor {
  #numbers = make("div", "layer numbers");
  #boxes = make("div", "layer");
  #colours = make("div", "layer colours");
  /** An unseen copy of the visible lines, on which marks are measured. */
  #ruler = make("div", "layer ruler");
  #frame;
  /** @type {RegExp | null} */
  #syntax = null;
  /** @type {Map<MarkKind, Span[]>} */
  #marks = new Map();
  #text = "";
  #lineStarts = [0];
  /** The lines that the layers hold. */
  #drawn = { first: 0, end: 0, isCurrent: false };
  #isScheduled = false;

  /** @param {HTMLTextAreaElement} field */
  constructor(field) {
    this.field = field;
    this.#frame = field.parentElement ?? field;
    const behind = make("div", "behind", this.#boxes, this.#colours, this.#ruler);
    behind.ariaHidden = this.#numbers.ariaHidden = "true";
    field.before(this.#numbers, behind);
    field.addEventListener("input", () => this.#read());
    field.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#schedule()).observe(field);
  }

  get text() {
    return this.#text;
  }

  set text(text) {
    this.field.value = text;
    this.field.setSelectionRange(0, 0);
    this.field.scrollTo(0, 0);
    this.#read();
  }

  /** @param {RegExp} syntax */
  colourBy(syntax) {
    this.#syntax = syntax;
    this.#frame.classList.add("coloured");
    this.#drawn.isCurrent = false;
    this.#schedule();
  }

  /** Replaces the marks of one kind. @param {MarkKind} kind @param {Span[]} spans */
  mark(kind, spans) {
    this.#marks.set(kind, spans);
    this.#schedule();
  }

  /** @param {Span} span */
  select([start, end]) {
    this.field.setSelectionRange(start, end);
    this.field.focus();
    this.reveal(start);
  }

  /** Types `text` over `span`. @param {Span} span @param {string} text */
  replace(span, text) {
    this.select(span);
    // Only this way can it be undone.
    if (document.execCommand("insertText", false, text)) return;
    this.field.setRangeText(text, ...span, "end");
    this.field.dispatchEvent(new Event("input"));
  }

  /** Scrolls until `offset` shows. @param {number} offset */
  reveal(offset) {
    const { field } = this;
    const top = this.#lineOf(offset) * LINE_HEIGHT;
    if (top < field.scrollTop || top + 2 * LINE_HEIGHT > field.scrollTop + field.clientHeight) {
      field.scrollTop = top - field.clientHeight / 3;
    }
    this.#draw();
    const { left } = this.#measure(offset, offset);
    if (left < field.scrollLeft || left + 3 * NARROWEST_MARK > field.scrollLeft + field.clientWidth) {
      field.scrollLeft = left - field.clientWidth / 2;
    }
  }

  #read() {
    const text = (this.#text = this.field.value);
    this.#lineStarts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#lineStarts.push(at + 1);
    this.#frame.style.setProperty("--digits", `${Math.max(2, `${this.#lineStarts.length}`.length)}`);
    // The marks belong to the old text.
    this.#marks.clear();
    this.#drawn.isCurrent = false;
    this.#schedule();
  }

  #schedule() {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    requestAnimationFrame(() => {
      this.#isScheduled = false;
      this.#draw();
    });
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.field;
    const count = this.#lineStarts.length;
    const first = Math.min(count - 1, Math.max(0, Math.floor(scrollTop / LINE_HEIGHT) - 1));
    const end = Math.min(count, first + Math.ceil(clientHeight / LINE_HEIGHT) + 2);
    if (!this.#drawn.isCurrent || first !== this.#drawn.first || end !== this.#drawn.end) {
      this.#drawn = { first, end, isCurrent: true };
      this.#ruler.replaceChildren();
      this.#numbers.textContent = Array.from({ length: end - first }, (_, line) => first + line + 1).join("\n");
      if (this.#syntax) this.#colours.replaceChildren(coloured(this.#drawnText(), this.#syntax));
    }
    const top = first * LINE_HEIGHT - scrollTop;
    this.#numbers.style.translate = `0 ${top}px`;
    this.#boxes.style.translate = `0 ${top}px`;
    this.#colours.style.translate = `${-scrollLeft}px ${top}px`;
    const boxes = [...this.#marks].flatMap(([kind, spans]) => spans.flatMap((span) => this.#boxesOf(kind, span)));
    this.#boxes.replaceChildren(...boxes);
  }

  /** One for each visible line of `span`. @param {MarkKind} kind @param {Span} span */
  #boxesOf(kind, [start, end]) {
    const { scrollLeft, clientWidth } = this.field;
    const last = Math.min(this.#drawn.end - 1, this.#lineOf(Math.max(start, end - 1)));
    const boxes = [];
    for (let line = Math.max(this.#drawn.first, this.#lineOf(start)); line <= last; line++) {
      const [lineStart, lineEnd] = [this.#lineStarts[line], this.#lineEnd(line)];
      const { left, width } = this.#measure(Math.max(start, lineStart), Math.min(end, lineEnd));
      const from = Math.max(left - scrollLeft, -NARROWEST_MARK);
      const to = Math.min(left - scrollLeft + Math.max(width, NARROWEST_MARK), clientWidth);
      if (to <= from) continue;
      const box = make("div", `box ${kind}`);
      box.style.top = `${(line - this.#drawn.first) * LINE_HEIGHT}px`;
      box.style.left = `${from}px`;
      box.style.width = `${to - from}px`;
      boxes.push(box);
    }
    return boxes;
  }

  /** Where a part of one visible line stands in it, in pixels. @param {number} start @param {number} end */
  #measure(start, end) {
    const range = new Range();
    range.setStart(...this.#onRuler(start));
    range.setEnd(...this.#onRuler(end));
    const { left, width } = range.getBoundingClientRect();
    return { left: Math.max(0, left - this.#ruler.getBoundingClientRect().left), width };
  }

  /** @param {number} offset @returns {[Node, number]} */
  #onRuler(offset) {
    // A line may be a megabyte long, so it is laid out a second time only if it has to be.
    if (!this.#ruler.hasChildNodes()) {
      const text = this.#drawnText();
      for (let at = 0; at <= text.length; at += RULER_PIECE) this.#ruler.append(text.slice(at, at + RULER_PIECE));
    }
    const pieces = this.#ruler.childNodes;
    const at = Math.max(0, offset - this.#lineStarts[this.#drawn.first]);
    const index = Math.min(Math.floor(at / RULER_PIECE), pieces.length - 1);
    return [pieces[index], Math.min(at - index * RULER_PIECE, pieces[index].nodeValue?.length ?? 0)];
  }

  #drawnText() {
    return this.#text.slice(this.#lineStarts[this.#drawn.first], this.#lineEnd(this.#drawn.end - 1));
  }

  /** @param {number} line */
  #lineEnd(line) {
    return line + 1 < this.#lineStarts.length ? this.#lineStarts[line + 1] - 1 : this.#text.length;
  }

  /** @param {number} offset */
  #lineOf(offset) {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
