// Small helpers for the document.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * A new element. Strings among its `children` stay text, whatever they hold.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Lets the arrow keys, Home and End move the focus among the children of `bar`.
 * @param {HTMLElement} bar
 * @param {(child: HTMLElement) => void} [onMove]
 */
export function moveByArrows(bar, onMove) {
  bar.addEventListener("keydown", (event) => {
    const children = [...bar.children];
    const at = children.findIndex((child) => child === event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    const child = to === undefined ? undefined : children.at(to % children.length);
    if (!(child instanceof HTMLElement)) return;
    event.preventDefault();
    child.focus();
    onMove?.(child);
  });
}

/**
 * `action`, put off until it has not been asked for in a while.
 * @param {() => unknown} action
 * @param {() => number} milliseconds
 */
export function debounced(action, milliseconds) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds());
  };
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
