// The few figures and the warnings of a plan as a whole.

import { badge, el } from "./dom.js";

/** @param {Fact[]} facts */
export function factItems(facts) {
  return facts.map(({ label, value, help }) =>
    el("div", {}, el("dt", {}, label), el("dd", {}, label === "status" ? badge(value) : value), help && el("dd", { className: "help" }, help)));
}

/** @param {Warning[]} warnings */
export function warningItems(warnings) {
  return warnings.map(({ level, message }) => el("li", { className: level }, el("b", {}, level === "notice" ? "Notice: " : "Warning: "), message));
}
