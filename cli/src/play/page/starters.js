// The grammars to start from.

/** @typedef {{ name: string, file: string, input: string, tab?: import("./tabs.js").Tab }} Starter */

/** @type {Starter[]} */
export const STARTERS = [
  {
    name: "A small language",
    file: "script.grammar",
    input: 'let count = 3;\nwhile 0 < count {\n    print "T minus", count;\n    let count = count - 1;\n}\n',
  },
  { name: "Arithmetic", file: "arithmetic.grammar", input: "1 + 2 * (3 - 4) ^ 2" },
  {
    name: "JSON",
    file: "json.grammar",
    input: '{\n  "name": "Zoë",\n  "scores": [12, 7.5, -3e2],\n  "admin": false\n}\n',
  },
  {
    name: "A log, with captures",
    file: "log.grammar",
    input: "GET /index.html 12ms\nPOST /login 87.5ms\nDELETE /notes/7 3ms\n",
    tab: "captures",
  },
  { name: "CSV, in LPeg's re", file: "csv.peg", input: 'name,motto\nAda,"Count, then ""think"""' },
];

/** @param {Starter} starter @returns {Promise<import("./link.js").State>} */
export async function stateOf({ file, input, tab = "tree" }) {
  const grammar = await (await fetch(`starters/${file}`)).text();
  return { grammar, isRe: file.endsWith(".peg"), rule: "", input, isCrlf: false, tab };
}
