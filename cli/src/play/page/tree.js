// A syntax tree and which of its nodes are folded. A node is its index in the flat arrays.

/** @import { FlatTree, Span } from "./protocol.js" */

export class Tree {
  /** The nodes that no fold hides, in order. @type {number[]} */
  rows = [];

  /**
   * @param {FlatTree} flat
   * @param {string} text
   * @param {Tree | null} earlier Its folds are kept, where the nodes still look the same.
   */
  constructor(flat, text, earlier) {
    this.flat = flat;
    this.text = text;
    this.count = flat.size.length;
    this.parent = new Int32Array(this.count).fill(-1);
    this.depth = new Int32Array(this.count);
    /** @type {Uint8Array} */
    this.folded = new Uint8Array(this.count);
    for (let node = 0; node < this.count; node++) {
      for (let child = node + 1; child < this.#after(node); child = this.#after(child)) {
        this.parent[child] = node;
        this.depth[child] = this.depth[node] + 1;
      }
      if (earlier?.folded[node] && earlier.label(node).rule === this.label(node).rule) this.folded[node] = 1;
    }
    this.#listRows();
  }

  /** @param {number} node */
  label(node) {
    return this.flat.labels[this.flat.label[node]];
  }

  /** @param {number} node @returns {Span} */
  span(node) {
    return [this.flat.start[node], this.flat.end[node]];
  }

  /** @param {number} node */
  isLeaf(node) {
    return this.flat.size[node] === 1;
  }

  /** @param {number} node */
  isOpen(node) {
    return !this.isLeaf(node) && !this.folded[node];
  }

  /** @param {number} node */
  toggle(node) {
    this.folded[node] ^= 1;
    this.#listRows();
  }

  /** Folds or unfolds all below the root. @param {boolean} isFolded */
  foldAll(isFolded) {
    this.folded.fill(Number(isFolded))[0] = 0;
    this.#listRows();
  }

  /** Unfolds all around `node`. @param {number} node */
  expose(node) {
    if (this.rows.includes(node)) return;
    for (let above = this.parent[node]; above >= 0; above = this.parent[above]) this.folded[above] = 0;
    this.#listRows();
  }

  /**
   * The innermost node that holds the character after `offset`, or else a leaf that ends there.
   * @param {number} offset
   */
  nodeAt(offset) {
    const holder = this.#holder(offset);
    const before = this.#holder(offset - 1);
    return !this.isLeaf(holder) && this.isLeaf(before) ? before : holder;
  }

  /** @param {number} offset */
  #holder(offset) {
    let node = 0;
    for (let child = 1; child < this.#after(node); ) {
      if (this.flat.start[child] <= offset && offset < this.flat.end[child]) node = child++;
      else child = this.#after(child);
    }
    return node;
  }

  /** @param {number} node */
  #after(node) {
    return node + this.flat.size[node];
  }

  #listRows() {
    this.rows = [];
    for (let node = 0; node < this.count; node = this.folded[node] ? this.#after(node) : node + 1) this.rows.push(node);
  }
}
