// The panels under the tabs.

import { TRACE, VALUES, coloured } from "./colours.js";
import { byId, counted } from "./dom.js";
import { TreeView } from "./tree-view.js";

/** @import { Editor } from "./editor.js" */
/** @import { FlatTree } from "./protocol.js" */

export class Views {
  #diagrams = byId("diagrams", HTMLElement);
  #tree;

  /** @param {Editor} input */
  constructor(input) {
    this.#tree = new TreeView(byId("nodes", HTMLElement), input);
    const find = () => this.#tree.find(input.field.selectionStart);
    input.field.addEventListener("click", find);
    input.field.addEventListener("keyup", (event) => {
      if (/^(Arrow|Page|Home|End)/.test(event.key)) find();
    });
    byId("fold", HTMLElement).addEventListener("click", () => this.#tree.foldAll(true));
    byId("unfold", HTMLElement).addEventListener("click", () => this.#tree.foldAll(false));
    this.#diagrams.addEventListener("click", (event) => this.#follow(event));
  }

  /** @param {FlatTree} tree @param {string} input */
  showTree(tree, input) {
    this.#note(null, false);
    this.#tree.show(tree, input);
    byId("node-count", HTMLElement).textContent = counted(tree.size.length, "node");
  }

  /** @param {"captures" | "trace" | "diagrams"} tab @param {string} text @param {string | null} note */
  showText(tab, text, note) {
    this.#note(note, false);
    // The program has escaped all that the diagrams quote. Nothing else on the page is set as HTML.
    if (tab === "diagrams") this.#diagrams.innerHTML = text;
    else byId(tab, HTMLElement).replaceChildren(coloured(text, tab === "trace" ? TRACE : VALUES));
  }

  /** Dims what is shown, since it is out of date. @param {string | null} reason */
  dim(reason) {
    this.#note(reason, true);
  }

  /** @param {string | null} words @param {boolean} isStale */
  #note(words, isStale) {
    byId("view-note", HTMLElement).textContent = words;
    byId("views", HTMLElement).classList.toggle("stale", isStale);
  }

  /** Goes to a rule's diagram without the address, whose fragment holds the state. @param {MouseEvent} event */
  #follow(event) {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    const fragment = link.getAttribute("href") ?? link.getAttribute("xlink:href") ?? "";
    const figure = document.getElementById(fragment.slice(1));
    if (!figure) return;
    figure.tabIndex = -1;
    figure.focus();
  }
}
