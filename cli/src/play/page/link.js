// The page's state as the fragment of a link, which a browser sends to no server.

import { TABS } from "./tabs.js";

/** @typedef {import("./protocol.js").Subject & { tab: import("./tabs.js").Tab }} State */

const PREFIX = "#state=";
/** A short link may unpack to far more than any state. */
const LARGEST_STATE = 16 << 20;

/** @param {State} state */
export async function toFragment(state) {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * The state in `fragment`, if it is meant to hold one. Throws if that is damaged.
 * @param {string} fragment
 * @returns {Promise<State | null>}
 */
export async function fromFragment(fragment) {
  if (!fragment.startsWith(PREFIX)) return null;
  const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let json = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    json += decoder.decode(read.value, { stream: true });
    if (json.length > LARGEST_STATE) throw new Error("the state is too large");
  }
  const { grammar, isRe, rule, input, isCrlf, tab } = JSON.parse(json);
  if ([grammar, rule, input].some((text) => typeof text !== "string")) throw new Error("the state lacks a text");
  return { grammar, rule, input, isRe: isRe === true, isCrlf: isCrlf === true, tab: TABS.includes(tab) ? tab : "tree" };
}
