// Starts the page, and runs its header: starters, links and copying.

import { byId, debounced } from "./dom.js";
import { fromFragment, toFragment } from "./link.js";
import { Playground } from "./playground.js";
import { Channel, excuse, fetchStart } from "./protocol.js";
import { STARTERS, stateOf } from "./starters.js";

/** A longer state goes into a link only on request, since packing it takes a while. */
const LONGEST_KEPT = 100_000;
/** Chromium opens no longer address. */
const LONGEST_LINK = 2_000_000;
const CALL_SECONDS = 5;

const notice = byId("notice", HTMLElement);
const starters = byId("starter", HTMLSelectElement);
const calls = new Channel();
const clearNoticeSoon = debounced(() => notice.replaceChildren(), () => 6000);
const playground = new Playground(debounced(keepInAddress, () => 300));

/** @param {string} words */
function tell(words) {
  notice.textContent = words;
  clearNoticeSoon();
}

async function keepInAddress() {
  const { state } = playground;
  const isShort = state.grammar.length + state.input.length <= LONGEST_KEPT;
  history.replaceState(null, "", isShort ? await toFragment(state) : location.pathname);
}

/** @param {string} text @param {string} words What to say once it is done. */
async function copy(text, words) {
  try {
    await navigator.clipboard.writeText(text);
    tell(words);
  } catch {
    const field = byId("to-copy", HTMLTextAreaElement);
    field.value = text;
    byId("copy-by-hand", HTMLDialogElement).showModal();
    field.select();
  }
}

async function copyLink() {
  const link = `${location.origin}/${await toFragment(playground.state)}`;
  if (link.length > LONGEST_LINK) tell("This is too long for a link.");
  else await copy(link, "The link is copied.");
}

async function copyCall() {
  const answer = await calls.ask("call", { ...playground.state, input: "" }, CALL_SECONDS);
  if (answer.is === "text") await copy(answer.text, answer.note ?? "The call is copied.");
  else if (answer.is !== "superseded") tell(excuse(answer));
}

async function loadStarter() {
  const [starter, before] = [STARTERS[Number(starters.value)], playground.state];
  const state = await stateOf(starter);
  // So Back returns to what was there.
  history.replaceState(null, "", await toFragment(before));
  history.pushState(null, "", await toFragment(state));
  playground.state = state;
}

async function load() {
  const linked = await fromFragment(location.hash).catch(() => tell("This link is damaged, and was passed over."));
  starters.value = "";
  playground.state = linked ?? (await firstState());
}

/** @returns {Promise<import("./link.js").State>} */
async function firstState() {
  const { grammar, isRe, input, rule } = await fetchStart();
  if (grammar === null) return { ...(await stateOf(STARTERS[0])), rule: rule ?? "" };
  const isCrlf = input.includes("\r\n");
  if (isCrlf ? /\r(?!\n)|(?<!\r)\n/.test(input) : input.includes("\r")) {
    tell(`All line ends of the file are taken as ${isCrlf ? "CRLF" : "LF"}.`);
  }
  return { grammar, isRe, input, isCrlf, rule: rule ?? "", tab: "tree" };
}

/** `action` as a listener that tells of its failure. @param {() => Promise<void>} action */
function guarded(action) {
  return () => action().catch((error) => tell(`That failed: ${error}`));
}

starters.append(...STARTERS.map(({ name }, index) => new Option(name, `${index}`)));
starters.addEventListener("change", guarded(loadStarter));
byId("copy-link", HTMLElement).addEventListener("click", guarded(copyLink));
byId("copy-call", HTMLElement).addEventListener("click", guarded(copyCall));
window.addEventListener("hashchange", guarded(load));
await guarded(load)();
