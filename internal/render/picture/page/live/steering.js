// Lets a click on a node, a link or a risk group change the question.

import { address } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { joinList, splitList } from "../words.js";
import { titleOf } from "./controls.js";
import { change, job, savedPlan } from "./state.js";

/** @import { Directory } from "../directory.js" */

/** @type {Record<string, string>} */
const VERBS = { from: "Start here", to: "End here", via: "Waypoint", avoid_nodes: "Avoid", avoid_links: "Avoid", avoid_srlgs: "Avoid", fail: "Fail" };
/** These are offered on the map only once they are in use. */
const SELDOM = ["from_any", "to_any", "keep"];
/** @type {Record<ElementKind, string>} */
const FAIL_TAGS = { link: "link:", node: "node:", group: "srlg:" };

/** Fills the first empty end of a pair, and reports whether there was one. @param {string} node */
export function fillEnd(node) {
  const params = address.peek();
  const end = ["from", "to"].find((key) => !params[key] && !params[`${key}_any`]);
  if (!end || !job.peek().pair || savedPlan.peek() || [params.from, params.to].includes(node)) return false;
  change({ [end]: node });
  return true;
}

/** @param {string} key @param {string} item @param {boolean} isList */
function toggle(key, item, isList) {
  const params = address.peek();
  const items = isList ? splitList(params[key]) : [params[key] ?? ""];
  const isOn = items.includes(item);
  const value = !isList ? (isOn ? "" : item) : joinList(isOn ? items.filter((other) => other !== item) : [...items, item]);
  const isEnd = key === "from" || key === "to";
  const otherEnd = key === "from" ? "to" : "from";
  const along = !isEnd ? {} : { [`${key}_any`]: undefined, ...(params[otherEnd] === item && { [otherEnd]: params[key] }) };
  return el("button", { type: "button", ariaPressed: String(isOn), onclick: () => change({ ...along, [key]: value }) }, VERBS[key] ?? titleOf(key));
}

/** Returns the buttons for one element. @param {ElementKind} kind @param {string} id */
function actionsOn(kind, id) {
  const { pair, settings } = job.peek();
  const naming = settings.filter(({ name, names }) => names === kind && (!SELDOM.includes(name) || address.peek()[name]));
  return [
    ...(pair && kind === "node" ? ["from", "to"] : []).map((end) => toggle(end, id, false)),
    ...naming.toSorted((a, b) => Number(b.name === "via") - Number(a.name === "via")).map(({ name, type }) => toggle(name, id, type === "list")),
    toggle("fail", FAIL_TAGS[kind] + id, true),
  ];
}

/**
 * Opens the menu of an element at a point of the window.
 * @param {Directory} directory @param {ElementKind} kind @param {number} index @param {Point} at @param {(() => void) | undefined} examine
 */
export function offerActions(directory, kind, index, [x, y], examine) {
  const menu = byId("steer", HTMLElement);
  const { id } = directory.all(kind)[index];
  const groups = kind === "link" ? directory.map.links[index].srlg ?? [] : [];
  const row = (/** @type {string} */ title, /** @type {Child[]} */ buttons) => el("div", { role: "group", ariaLabel: title }, el("b", {}, title), ...buttons);
  fill(menu, [
    row(kind === "node" ? id : `${kind === "link" ? "Link" : "Risk group"} ${id}`, [...actionsOn(kind, id), examine && el("button", { type: "button", onclick: examine }, "Details")]),
    ...groups.slice(0, 3).map((group) => row(`Risk group ${group}`, actionsOn("group", group))),
  ]);
  menu.onclick = ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    menu.hidePopover();
    const details = byId("details", HTMLElement);
    if (details.contains(document.activeElement)) details.focus({ preventScroll: true }); // The name that had it is about to go.
  };
  menu.togglePopover(true);
  const [width, height] = [document.documentElement.clientWidth, innerHeight];
  menu.style.left = `${Math.max(4, Math.min(x + 8, width - menu.offsetWidth - 4))}px`;
  menu.style.top = `${Math.max(4, Math.min(y + 8, height - menu.offsetHeight - 4))}px`;
  menu.querySelector("button")?.focus({ preventScroll: true });
}

/** Returns the marks of what the question names. @param {Directory} directory @param {Params} params @param {boolean} answered @returns {Scene} */
export function marksOfQuestion(directory, params, answered) {
  const listed = (/** @type {string} */ key) => splitList(params[key]);
  const ends = directory.find("node", [params.from, params.to, ...listed("from_any"), ...listed("to_any")]);
  const via = directory.find("node", listed("via"));
  const avoided = directory.locate({ nodes: listed("avoid_nodes"), links: listed("avoid_links"), srlgs: listed("avoid_srlgs") });
  const failed = directory.locate(directory.locateTagged(answered ? [] : listed("fail")).elements);
  return {
    named: [...ends, ...via, ...avoided.nodes],
    layers: [
      { class: "avoided", label: "Avoided", shape: "cross", ...avoided },
      { class: "via", label: "Waypoint", shape: "square", nodes: via },
      { class: "cut", label: "Failed", shape: "cross", ...failed },
      { class: "end", shape: "ring", nodes: ends },
    ],
  };
}
