// Shows a plan. It ties the tables, the map and the details to the choice that the address holds.

import { address, navigate, pick, queryOf, without } from "./address.js";
import { byId, el, fill } from "./dom.js";
import { ElementView } from "./elements.js";
import { PathFailures } from "./failure.js";
import { showResult } from "./resultpane.js";
import { TABLE_KEYS, Table } from "./table.js";
import { tabsOf } from "./tables.js";
import { number, splitList } from "./words.js";

/** @import { Directory } from "./directory.js" */
/** @import { MapView } from "./map.js" */

/** The key that names each sort of choice. Results and failures count from 1. @type {Record<Choice["kind"], string>} */
const KEY_OF = { result: "result", failure: "failure", link: "link", node: "node", group: "srlg" };
/** "other" counts the answers beside a result. */
export const CHOICE_KEYS = [...Object.values(KEY_OF), "other"];
/** All the keys that say how a plan is looked at. "fail" lists what is down meanwhile. */
export const VIEW_KEYS = [...CHOICE_KEYS, "fail", "tab", ...TABLE_KEYS];

export class PlanView {
  /**
   * It takes over the page's #tabs, #table, #details and #plot.
   * @param {PlanReport} report @param {Directory | undefined} directory @param {MapView | undefined} map
   */
  constructor(report, directory, map, hasTables = true) {
    this.report = report;
    this.directory = directory;
    this.map = map;
    this.hasPaths = Boolean(report.noun);
    this.noun = report.noun ?? "";
    /** @type {OnName} */
    this.onName = (choice) => this.jump(choice);
    /** @type {(result: Result) => Child[]} gives more to say under a result's figure */
    this.remarks = () => [];
    /** Whether the map goes to the next choice. */
    this.moves = true;
    /** @type {PathFailures | undefined} */
    this.replay = undefined;
    /** @type {string | undefined} the keys of the choice that is shown */
    this.shownKeys = undefined;

    this.tabs = hasTables ? tabsOf(this) : [];
    /** @type {Table[]} those made so far, by tab */
    this.tables = [];
    this.tab = -1;
    this.buttons = this.tabs.map(({ title }, i) => el("button", { type: "button", onclick: () => this.open(i) }, title));
    fill(byId("tabs", HTMLElement), this.buttons).hidden = this.tabs.length < 2;
    byId("table", HTMLElement).replaceChildren();
    this.details = byId("details", HTMLElement);
    this.details.hidden = !map;
    this.plot = byId("plot", HTMLElement);
    this.plot.innerHTML = report.plots ?? ""; // The Go side has escaped its text.
    this.plot.onclick = ({ target }) => {
      const index = target instanceof Element && target.closest("[data-result]")?.getAttribute("data-result");
      if (index) this.choose({ kind: "result", index: Number(index) });
    };
  }

  /** @param {Directory} directory */
  failures(directory) {
    return (this.replay ??= new PathFailures(directory, this.report));
  }

  /** Returns, by element, the results that have no answer and name it, or a group of it, as the cause. @param {Directory} directory @param {ElementKind} kind */
  blocked(directory, kind) {
    /** @type {Map<number, number[]>} */
    const results = new Map();
    this.report.results.forEach(({ cost, reason }, i) => {
      if (cost !== undefined || !reason) return;
      const elements = kind === "group" ? directory.find(kind, reason.srlgs) : directory.locate(reason)[`${kind}s`];
      for (const element of new Set(elements)) results.get(element)?.push(i) ?? results.set(element, [i]);
    });
    return results;
  }

  /** @param {number} index */
  nameOf(index) {
    const { id, title = "", step } = this.report.results[index];
    return step !== undefined ? `${number(step)} ms` : id || title;
  }

  /** Returns what some keys choose. @param {Params} params @returns {Choice | undefined} */
  choiceIn(params) {
    const { results, failures = [] } = this.report;
    const [result, failure] = [Number(params.result) - 1, Number(params.failure) - 1];
    if (this.hasPaths && result in results) return { kind: "result", index: result };
    if (failure in failures) return { kind: "failure", index: failure };
    for (const kind of /** @type {const} */ (["link", "node", "group"])) {
      const [index] = this.directory?.find(kind, [params[KEY_OF[kind]]]) ?? [];
      if (index !== undefined) return { kind, index };
    }
    return undefined;
  }

  /** Returns what shows when nothing is chosen. @returns {Choice | undefined} */
  home() {
    const { results, failures, steps } = this.report;
    if (failures) return failures.length === 1 ? { kind: "failure", index: 0 } : undefined;
    return this.hasPaths && results.length && (results.length === 1 || steps) ? { kind: "result", index: 0 } : undefined;
  }

  /** Returns the element or the failure that some keys show. @param {Params} params @returns {Subject | undefined} */
  subjectIn(params) {
    const choice = this.choiceIn(params) ?? this.home();
    if (!choice) return params.fail ? { kind: "set", names: splitList(params.fail) } : undefined;
    return choice.kind === "result" ? undefined : { kind: choice.kind, index: choice.index };
  }

  /** @param {Choice | undefined} choice @param {boolean} move whether the map goes there */
  choose(choice, move = true, gesture = "") {
    const changes = without(CHOICE_KEYS);
    if (choice?.kind === "result" || choice?.kind === "failure") changes[choice.kind] = String(choice.index + 1);
    else if (choice) changes[KEY_OF[choice.kind]] = this.directory?.all(choice.kind)[choice.index].id;
    this.moves = move;
    navigate(changes, gesture);
    this.moves = true;
  }

  /** Follows a name in the details. Its button is about to go, so the details take the focus. @param {Choice} choice */
  jump(choice) {
    this.choose(choice);
    this.details.focus({ preventScroll: true });
  }

  /** Goes to a table, as it was left. @param {number} tab */
  open(tab) {
    navigate({ ...without(TABLE_KEYS), ...this.tables[tab]?.state, tab: tab ? this.tabs[tab].title : undefined });
  }

  /** Keeps the table of results to one of the lists in the details. @param {string} list */
  list(list) {
    const tab = this.tabs.findIndex(({ kind }) => kind === "result");
    const only = queryOf({ list, ...pick(address.peek(), [...CHOICE_KEYS, "fail"]) });
    navigate({ ...without(TABLE_KEYS), only, tab: tab ? this.tabs[tab].title : undefined });
  }

  /** Shows what the address holds. It redraws only what has changed. @param {Params} params */
  update(params, move = this.moves) {
    const choice = this.choiceIn(params) ?? this.home();
    const table = this.updateTable(params);
    table?.rows.mark(choice && choice.kind === this.tabs[this.tab].kind ? choice.index : -1);
    const keys = queryOf(pick(params, [...CHOICE_KEYS, "fail"]));
    if (keys === this.shownKeys) return;
    this.shownKeys = keys;
    this.showChoice(params, choice, move);
    table?.rows.reveal();
  }

  /** @param {Params} params */
  updateTable(params) {
    if (!this.tabs.length) return undefined;
    const tab = Math.max(0, this.tabs.findIndex(({ title }) => title === params.tab));
    const { title, kind, make } = this.tabs[tab];
    const table = (this.tables[tab] ??= new Table({ title, ...make() }, kind && ((index, stepping) => this.choose({ kind, index }, true, stepping ? "step" : ""))));
    if (tab !== this.tab) fill(byId("table", HTMLElement), table.parts);
    this.tab = tab;
    this.buttons.forEach((button, i) => (button.ariaPressed = String(i === tab)));
    table.update(pick(params, TABLE_KEYS), () => {
      const only = Object.fromEntries(new URLSearchParams(params.only));
      const subject = only.list && kind === "result" ? this.subjectIn(only) : undefined;
      return subject && this.directory && new ElementView(this, this.directory, subject).listed(only.list);
    });
    return table;
  }

  /** @param {Params} params @param {Choice | undefined} choice @param {boolean} move */
  showChoice(params, choice, move) {
    const { directory, map } = this;
    if (!directory || !map) return;
    const subject = this.subjectIn(params);
    const { scene, details } = subject ? new ElementView(this, directory, subject).show()
      : choice ? showResult(this, directory, choice.index, params) : this.overview();
    const clear = this.choiceIn(params) && el("button", { type: "button", className: "clear", title: "Escape", onclick: () => this.choose(undefined) }, "Clear");
    fill(this.details, [clear, ...details]).scrollTop = 0;
    map.show(scene, move);
    for (const point of this.plot.querySelectorAll("[data-result]")) {
      point.classList.toggle("current", choice?.kind === "result" && point.getAttribute("data-result") === String(choice.index));
    }
  }

  /** @returns {Shown} */
  overview() {
    const hint = this.report.failures ? "Choose a failure to see what it does."
      : this.hasPaths ? `Choose a ${this.noun} to see its paths, or a link or node to see what its failure does.`
      : !this.report.results.length ? "Choose a link or node to find it on the map."
      : `Choose a ${this.report.radio ? "node" : "link or node"} to see what its failure does.`;
    return { scene: this.report.scene ?? { layers: [] }, details: [el("p", { className: "hint" }, hint)] };
  }
}

/** Gives the Escape key and printing to the plan that is shown. @param {() => PlanView | undefined} shown */
export function listenFor(shown) {
  addEventListener("keydown", ({ key, target }) => {
    const isTaken = target instanceof HTMLInputElement || document.querySelector("dialog[open], :popover-open");
    if (key === "Escape" && !isTaken) shown()?.choose(undefined);
  });
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      const view = shown();
      view?.tables[view.tab]?.rows.print(event === "beforeprint");
      for (const folded of view?.details.querySelectorAll("details") ?? []) folded.open = true;
    });
  }
}
