// The form of the question, made from the server's list of jobs and their settings.

import { address } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { computed, effect, untracked } from "../signals/signals.js";
import { boundSlider } from "./bound.js";
import { Control, titleOf } from "./controls.js";
import { fileSlot } from "./sources.js";
import { asking, change, form, job, opening, savedPlan, turnTo } from "./state.js";

/** The key that the server has refused. Its message begins with it. */
export const refusedKey = computed(() => {
  const key = (opening.refusal.value ?? asking.refusal.value)?.message.split(":")[0];
  return key && Object.hasOwn(address.value, key) ? key : undefined;
});

export function startForm() {
  const box = byId("ask", HTMLFormElement);
  box.onsubmit = (event) => event.preventDefault();
  const buttons = form.jobs.map((each) => el("button", { type: "button", title: each.summary, onclick: () => change(turnTo(each)) }, each.title));
  fill(byId("jobs", HTMLElement), buttons);
  effect(() => {
    box.hidden = Boolean(savedPlan.value);
    buttons.forEach((button, i) => (button.ariaPressed = String(form.jobs[i] === job.value && !savedPlan.value)));
  });
  const shared = { bound: boundSlider(), demands: fileSlot("demands", "Order book"), deployed: fileSlot("deployed", "Deployed") };
  effect(() => {
    const chosen = job.value;
    return untracked(() => fillForm(box, chosen, shared));
  });
}

/**
 * Returns what stops the form from following the address.
 * @param {HTMLElement} box @param {Job} chosen @param {{bound: Element, demands: Element, deployed: Element}} shared
 */
function fillForm(box, { pair, book, deployed, summary, settings }, shared) {
  /** @type {Setting[]} */
  const ends = ["from", "to"].map((name) => ({ name, type: "text", help: "a node; or click it on the map", names: "node" }));
  const controls = [...(pair ? ends : []), ...settings].map((setting) => new Control(setting, setting.section !== undefined || !(pair || setting.field)));
  const fieldsUnder = (/** @type {string | undefined} */ section) => el("div", { className: "fields" },
    ...controls.filter(({ setting }) => setting.section === section)
      .map(({ label, setting }) => (pair && setting.name === "max_delay" ? el("div", { className: "bound" }, label, shared.bound) : label)));
  const sections = [...new Set(settings.flatMap(({ section }) => section ?? []))];
  const more = el("details", { id: "more", hidden: !sections.length }, el("summary", {}, "More settings"),
    ...sections.map((title) => el("details", {}, el("summary", {}, title), fieldsUnder(title))));
  const inForce = el("p", { id: "in-force" });
  fill(box, [
    !pair && el("p", { className: "hint" }, `${summary}.`, book && " A field here holds for the rows that leave it empty."),
    deployed && shared.deployed, book && shared.demands, fieldsUnder(undefined), inForce, more,
  ]);
  return effect(() => {
    const params = address.value;
    for (const control of controls) control.show(params[control.setting.name], control.setting.name === refusedKey.value);
    // No setting that shapes the answer may lie hidden in a folded section.
    const folded = settings.filter(({ name, section }) => section && params[name]).map(({ name }) => name);
    fill(inForce, [...folded, ...(params.fail ? ["fail"] : [])].map((name) => el("button", {
      type: "button", className: "chip", title: "Remove this setting", onclick: () => change({ [name]: undefined }),
    }, `${titleOf(name)}${params[name] === "true" ? "" : `: ${params[name]?.replaceAll(",", ", ")}`} ×`)));
  });
}
