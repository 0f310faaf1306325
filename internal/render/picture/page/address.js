// The page's address, which holds all that the user has asked and chosen. Every control writes
// here and every view reads from here, so Back, reload and a link that is sent on all work.

import { signal } from "./signals/signals.js";

/** Changes by one gesture, such as typing, are one step of the history unless there is a longer pause. */
const GESTURE_PAUSE = 1500;
/** Browsers refuse a page that changes its address much more often. */
const WRITE_EVERY = 150;

/** @returns {Params} */
function readAddress() {
  const params = new URLSearchParams(location.hash.slice(1));
  // A key that is given twice grows, as a flag does.
  return Object.fromEntries([...params.keys()].map((key) => [key, params.getAll(key).join(key === "column" ? "\n" : ",")]).filter(([, value]) => value));
}

export const address = signal(readAddress());

/** Leaves commas and colons as they are, so that the address can be read. @param {Params} params */
export function queryOf(params) {
  const encode = (/** @type {string} */ text) => encodeURIComponent(text).replaceAll("%2C", ",").replaceAll("%3A", ":");
  return Object.entries(params).flatMap(([key, value]) => (value ? [`${encode(key)}=${encode(value)}`] : [])).join("&");
}

const lastChange = { gesture: "", time: -Infinity, timer: 0, hash: location.hash };

/** @param {"pushState" | "replaceState"} how @param {Params} params */
function writeAddress(how, params) {
  clearTimeout(lastChange.timer);
  lastChange.timer = 0;
  const query = queryOf(params);
  try {
    history[how](null, "", location.href.split("#")[0] + (query && `#${query}`));
  } catch {
    // A preview in a mail program may forbid it; only the address is lost.
  }
  lastChange.hash = location.hash;
}

/**
 * Changes some keys. An empty value removes one.
 * @param {Params} changes
 * @param {string} gesture names a run of changes; "correction" is no step of the history at all
 */
export function navigate(changes, gesture = "") {
  const before = address.peek();
  const params = Object.fromEntries(Object.entries({ ...before, ...changes }).filter(([, value]) => value));
  if (queryOf(params) === queryOf(before)) return;
  const now = performance.now();
  if (gesture === "correction") {
    if (location.hash !== lastChange.hash) return; // The user has gone on, and the news is on its way.
    writeAddress("replaceState", params);
  } else if (gesture && gesture === lastChange.gesture && now - lastChange.time < GESTURE_PAUSE) {
    lastChange.timer ||= setTimeout(() => writeAddress("replaceState", address.peek()), WRITE_EVERY);
  } else {
    if (lastChange.timer) writeAddress("replaceState", before);
    writeAddress("pushState", params);
  }
  Object.assign(lastChange, { gesture, time: now });
  address.value = params;
}

/** Returns the changes that remove some keys. @param {string[]} keys @returns {Params} */
export function without(keys) {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

/** @param {Params} params @param {string[]} keys @returns {Params} */
export function pick(params, keys) {
  return Object.fromEntries(keys.map((key) => [key, params[key]]));
}

addEventListener("hashchange", () => {
  clearTimeout(lastChange.timer);
  Object.assign(lastChange, { gesture: "", timer: 0, hash: location.hash });
  address.value = readAddress();
});
