// Colours for grammars, captures and traces. They only guess at the syntax; each group names a CSS class.

import { make } from "./dom.js";

/** @param {...RegExp} parts */
const anyOf = (...parts) => new RegExp(parts.map((part) => part.source).join("|"), "gm");

const COMMON = [
  /(?<keyword>\b(?:pub|struct)\b)/,
  /(?<rule>\b[A-Za-z_]\w{0,80}(?=(?:<[\w, ]{1,80}>|:.{1,80}?)?\s{0,80}<-))/,
  /(?<sign><-|->[?>]?|=>|[/*+?!&^])/,
];

export const TOKENS = anyOf(
  /(?<comment>\/\/.*)/,
  /(?<attribute>#\[\w+\]?)/,
  /(?<literal>"(?:\\.|[^"\\\n])*"i?|'(?:\\.[^'\n]{0,9}|[^'\\\n]{1,2})')/,
  /(?<class>%\{?\w+\}?|\[(?:'(?:\\.[^'\n]{0,9}|[^'\\\n])'|[^'[\]\n])*\])/,
  ...COMMON,
);

export const RE = anyOf(
  /(?<comment>--.*)/,
  /(?<literal>"[^"\n]*"|'[^'\n]*')/,
  /(?<class>%\w+|\[.[^\]\n]*\])/,
  ...COMMON,
);

export const VALUES = anyOf(
  /(?<rule>"(?:\\.|[^"\\])*"(?=:))/,
  /(?<literal>"(?:\\.|[^"\\])*"?)/,
  /(?<class>[-\w][-+.\w]*)/,
);

export const TRACE = anyOf(/(?<comment> at \d+:\d+)/, /(?<literal>matched .*)/, /(?<failed>failed$|ended the parse$)/);

/** Longer text stays plain, to keep the page quick. */
const MOST_COLOURED = 30_000;

/** @param {string} text @param {RegExp} syntax */
export function coloured(text, syntax) {
  const fragment = document.createDocumentFragment();
  let done = 0;
  for (const match of text.slice(0, MOST_COLOURED).matchAll(syntax)) {
    const kind = Object.entries(match.groups ?? {}).find(([, part]) => part !== undefined)?.[0];
    fragment.append(text.slice(done, match.index), make("span", `is-${kind}`, match[0]));
    done = match.index + match[0].length;
  }
  fragment.append(text.slice(done));
  return fragment;
}
