// Shows a tree. Only the rows in sight are in the document.

import { make } from "./dom.js";
import { Tree } from "./tree.js";

/** @import { Editor } from "./editor.js" */
/** @import { FlatTree } from "./protocol.js" */

const ROW_HEIGHT = 22;
/** Browsers make no element much taller. Past this, a pixel of scrolling moves the rows by more than one. */
const TALLEST = 8_000_000;
const DEEPEST_INDENT = 60;
const LONGEST_EXCERPT = 60;

export class TreeView {
  #rows = make("div", "rows");
  #extent = make("div", "extent", this.#rows);
  #list;
  #editor;
  /** @type {Tree | null} */
  #tree = null;
  #chosen = -1;

  /** @param {HTMLElement} list @param {Editor} editor The input's. */
  constructor(list, editor) {
    this.#list = list;
    this.#editor = editor;
    this.#rows.role = this.#extent.role = "none";
    list.append(this.#extent);
    list.addEventListener("scroll", () => this.#draw());
    list.addEventListener("keydown", (event) => this.#press(event));
    list.addEventListener("click", (event) => this.#click(event));
    list.addEventListener("pointerover", (event) => this.#mark("pointed", nodeOf(event)));
    list.addEventListener("pointerleave", () => this.#mark("pointed", -1));
    list.addEventListener("focus", () => {
      if (this.#chosen < 0 && list.matches(":focus-visible")) this.#choose(0);
    });
    new ResizeObserver(() => this.#draw()).observe(list);
  }

  /** @param {FlatTree} flat @param {string} text */
  show(flat, text) {
    this.#tree = new Tree(flat, text, this.#tree);
    this.#chosen = -1;
    this.#mark("chosen", -1);
    this.#draw();
  }

  /** Chooses the node at an `offset` of the input. @param {number} offset */
  find(offset) {
    if (this.#tree?.text === this.#editor.text) this.#choose(this.#tree.nodeAt(offset));
  }

  /** @param {boolean} isFolded */
  foldAll(isFolded) {
    this.#tree?.foldAll(isFolded);
    this.#chosen = -1;
    this.#mark("chosen", -1);
    this.#draw();
  }

  /** @param {"chosen" | "pointed"} kind @param {number} node */
  #mark(kind, node) {
    const tree = this.#tree;
    this.#editor.mark(kind, node >= 0 && tree?.text === this.#editor.text ? [tree.span(node)] : []);
  }

  /** @param {number} node */
  #choose(node) {
    const tree = this.#tree;
    if (!tree) return;
    this.#chosen = node;
    tree.expose(node);
    this.#mark("chosen", node);
    const scale = this.#resize(tree);
    const { scrollTop, clientHeight } = this.#list;
    const top = tree.rows.indexOf(node) * ROW_HEIGHT;
    if (top < scrollTop * scale || top + ROW_HEIGHT > scrollTop * scale + clientHeight) {
      this.#list.scrollTop = (top - clientHeight / 2) / scale;
    }
    this.#draw();
  }

  /** Chooses `node`, and scrolls the input to it. @param {Tree} tree @param {number} node */
  #visit(tree, node) {
    this.#choose(node);
    this.#editor.reveal(tree.span(node)[0]);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const [tree, node] = [this.#tree, nodeOf(event)];
    if (!tree || node < 0) return;
    const isOnTwist = event.target instanceof Element && event.target.matches(".twist");
    if (isOnTwist || event.detail === 2) tree.toggle(node);
    this.#visit(tree, node);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const tree = this.#tree;
    if (!tree || event.altKey || event.ctrlKey || event.metaKey) return;
    let node = Math.max(0, this.#chosen);
    const page = Math.floor(this.#list.clientHeight / ROW_HEIGHT);
    const all = tree.count;
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -all, End: all }[event.key];
    if (steps !== undefined) {
      node = tree.rows[Math.max(0, Math.min(tree.rows.length - 1, tree.rows.indexOf(node) + steps))];
    } else if (event.key === "ArrowLeft") {
      if (tree.isOpen(node)) tree.toggle(node);
      else node = Math.max(0, tree.parent[node]);
    } else if (event.key === "ArrowRight") {
      if (tree.isOpen(node)) node++;
      else tree.toggle(node);
    } else if (event.key === " ") {
      tree.toggle(node);
    } else if (event.key === "Enter") {
      this.#editor.select(tree.span(node));
    } else {
      return;
    }
    event.preventDefault();
    this.#visit(tree, node);
  }

  /** Makes room for all rows, and gives the pixels of rows in one pixel of scrolling. @param {Tree} tree */
  #resize(tree) {
    const [height, visible] = [tree.rows.length * ROW_HEIGHT, this.#list.clientHeight];
    this.#extent.style.height = `${Math.min(height, TALLEST)}px`;
    return height > TALLEST ? (height - visible) / (TALLEST - visible) : 1;
  }

  #draw() {
    const tree = this.#tree;
    if (!tree) return;
    const scale = this.#resize(tree);
    const { scrollTop, clientHeight } = this.#list;
    const first = Math.max(0, Math.floor((scrollTop * scale) / ROW_HEIGHT));
    const nodes = tree.rows.slice(first, first + Math.ceil(clientHeight / ROW_HEIGHT) + 1);
    // In a deep place the rows move left, or they would all be out of sight.
    const hidden = Math.max(0, Math.min(...nodes.map((node) => tree.depth[node])) - DEEPEST_INDENT / 4);
    this.#rows.style.top = `${scrollTop + first * ROW_HEIGHT - scrollTop * scale}px`;
    this.#rows.replaceChildren(...nodes.map((node) => row(tree, node, hidden, node === this.#chosen)));
    if (nodes.includes(this.#chosen)) this.#list.setAttribute("aria-activedescendant", `node-${this.#chosen}`);
    else this.#list.removeAttribute("aria-activedescendant");
  }
}

/** That of the row on which `event` happened, or -1. @param {Event} event */
function nodeOf({ target }) {
  return Number((target instanceof Element && target.closest(".row")?.getAttribute("data-node")) || -1);
}

/** @param {Tree} tree @param {number} node @param {number} hiddenLevels @param {boolean} isChosen */
function row(tree, node, hiddenLevels, isChosen) {
  const { kind, rule, field } = tree.label(node);
  const [start, end] = tree.span(node);
  const element = make("div", "row", make("span", "indent"), make("span", "twist"));
  if (field) element.append(make("span", "field", `${field}:`));
  if (kind === "error") element.append(make("span", "error", "ERROR"));
  else if (rule) element.append(make("span", "rule", rule));

  const text = tree.text.slice(start, Math.min(end, start + LONGEST_EXCERPT)).toWellFormed();
  const cut = end - start > LONGEST_EXCERPT ? "…" : "";
  if (kind === "error" && start === end) element.append(make("span", "excerpt", "something is missing"));
  else if (tree.isLeaf(node)) element.append(make("span", "leaf", JSON.stringify(text), cut));
  else if (!tree.isOpen(node)) element.append(make("span", "excerpt", text.replace(/\s+/g, " "), cut));

  element.id = `node-${node}`;
  element.dataset.node = `${node}`;
  element.role = "treeitem";
  element.ariaLevel = `${tree.depth[node] + 1}`;
  element.ariaSelected = `${isChosen}`;
  element.ariaExpanded = tree.isLeaf(node) ? null : `${tree.isOpen(node)}`;
  element.style.setProperty("--depth", `${Math.min(tree.depth[node] - hiddenLevels, DEEPEST_INDENT)}`);
  return element;
}
