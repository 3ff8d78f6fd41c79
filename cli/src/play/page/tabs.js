// The tabs over the results.

import { byId, moveByArrows } from "./dom.js";

export const TABS = /** @type {const} */ (["tree", "captures", "trace", "diagrams"]);
/** @typedef {typeof TABS[number]} Tab */

export class Tabs {
  /** @type {Tab} */
  current = "tree";

  /** @param {() => void} onChange */
  constructor(onChange) {
    for (const tab of TABS) {
      byId(`${tab}-tab`, HTMLElement).addEventListener("click", () => {
        this.open(tab);
        onChange();
      });
    }
    moveByArrows(byId("tabs", HTMLElement), (button) => button.click());
  }

  /** @param {Tab} opened */
  open(opened) {
    this.current = opened;
    for (const tab of TABS) {
      const button = byId(`${tab}-tab`, HTMLElement);
      button.ariaSelected = `${tab === opened}`;
      button.tabIndex = tab === opened ? 0 : -1;
      byId(tab, HTMLElement).hidden = tab !== opened;
    }
    byId("tree-tools", HTMLElement).hidden = opened !== "tree";
  }
}
