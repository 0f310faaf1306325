// Shows the answer: its summary, tables and details, and the map.

import { address } from "../address.js";
import { Directory } from "../directory.js";
import { byId, dock, el, fill } from "../dom.js";
import { MapView } from "../map.js";
import { MOST_LABELLED } from "../painter.js";
import { PlanView, listenFor } from "../planview.js";
import { effect, signal, untracked } from "../signals/signals.js";
import { factItems, warningItems } from "../summary.js";
import { priceOfBound } from "./bound.js";
import { answer, asking, change, job, opening, savedPlan, served, server, wanting } from "./state.js";
import { fillEnd, marksOfQuestion, offerActions } from "./steering.js";

/** For so many milliseconds an outdated answer stays, faded and without its status, so that a quick one does not flicker. */
const LINGER = 300;
const ALTERNATIVES_OFFERED = "5";

export class Stage {
  constructor() {
    this.main = byId("bench", HTMLElement);
    this.details = byId("details", HTMLElement);
    /** @type {(Ground & {opened: Opened}) | undefined} that of the question's network */
    this.home = undefined;
    /** @type {Ground | undefined} that which is on screen */
    this.ground = undefined;
    /** @type {PlanView | undefined} */
    this.view = undefined;
    this.shown = signal(/** @type {Answer | undefined} */ (undefined));
    /** The ends that the map last went to. */
    this.ends = "";
    this.price = el("span", {});

    listenFor(() => this.view);
    dock(this.details);
    effect(() => {
      const [current, isComing] = [answer.value, asking.waiting.value || opening.waiting.value];
      const isOutdated = !current && isComing && this.shown.peek() !== undefined;
      this.details.ariaBusy = String(isOutdated);
      this.main.classList.toggle("outdated", isOutdated);
      if (!isOutdated) return void (this.shown.value = current);
      const timer = setTimeout(() => (this.shown.value = undefined), LINGER);
      return () => clearTimeout(timer);
    });
    effect(() => void this.main.classList.toggle("unconfirmed", Boolean(server.trouble.value && !address.value.file && !savedPlan.value)));
    effect(() => this.draw());
    effect(() => void (this.price.textContent = answer.value && job.value.pair ? priceOfBound(answer.value.report.results[0]?.cost) : ""));
    effect(() => {
      const cautions = [...(opening.reply.value?.cautions ?? [])];
      if (served.value?.stale && !savedPlan.value) {
        const message = `The source of ${served.value.name} has changed and cannot be read. Answers are for its last good version; the server's log says why.`;
        cautions.unshift({ level: "warning", message });
      }
      fill(byId("cautions", HTMLElement), warningItems(cautions)).hidden = !cautions.length;
    });
  }

  draw() {
    const [shown, current, params, opened, hint] = [this.shown.value, answer.value, address.value, opening.reply.value, wanting.value];
    const isLoading = opening.waiting.value;
    if (shown && shown !== current) return; // It is outdated, and about to go.
    untracked(() => {
      const isNew = shown?.report !== this.view?.report;
      if (!shown) this.clear(opened ? this.homeOf(opened) : isLoading && this.ground === this.home ? this.ground : undefined, hint);
      else if (isNew) this.present(shown, opened);
      const { ground, view } = this;
      if (ground) ground.map.overlay = params.plan ? { layers: [] } : marksOfQuestion(ground.directory, params, Boolean(shown));
      if (!view) return ground?.map.show({ layers: [] }, false);
      const ends = `${params.from} ${params.to}`;
      const isFar = ends !== this.ends && (ground?.map.map.nodes.length ?? 0) > MOST_LABELLED;
      this.ends = ends;
      if (this.isLone()) view.update(params, isFar);
      else view.update(params, isNew ? ground !== this.home : view.moves);
    });
  }

  /** Reports whether the answer is that of one pair, which needs no table. */
  isLone() {
    const shown = this.shown.peek();
    return savedPlan.peek() ? Boolean(shown?.question) : Boolean(job.peek().pair) && !shown?.report.plots;
  }

  /** Returns the ground of the question's network. If that has only been read again, the map stays where it was. @param {Opened & {directory: Directory}} opened */
  homeOf(opened) {
    if (this.home?.opened !== opened) {
      const [before, map] = [this.home?.map, new MapView(opened.map)];
      if (String(before?.map.box) === String(opened.map.box)) Object.assign(map, { view: before?.view, target: before?.target });
      this.home = { opened, directory: opened.directory, map };
    }
    return this.home;
  }

  /** @param {Ground | undefined} ground */
  stand(ground) {
    const box = byId("map", HTMLElement);
    if (ground !== this.ground || !box.firstChild) {
      fill(box, ground?.map.parts ?? [el("p", { className: "empty" }, "Open a network file, or drop it here.", el("small", {}, "For a network in CSV, choose links.csv and nodes.csv together."))]);
    }
    this.ground = ground;
    if (ground) ground.map.onChoose = (choice, at) => this.choose(ground, choice, at);
  }

  /** @param {Ground | undefined} ground @param {string} hint */
  clear(ground, hint) {
    this.view = undefined;
    this.stand(ground);
    this.main.classList.toggle("tabled", !job.peek().pair);
    for (const id of ["tabs", "summary", "warnings"]) byId(id, HTMLElement).hidden = true;
    for (const id of ["table", "plot"]) byId(id, HTMLElement).replaceChildren();
    fill(this.details, [el("p", { className: "hint" }, hint)]).hidden = false;
  }

  /** @param {Answer} shown @param {(Opened & {directory: Directory}) | undefined} opened */
  present({ report }, opened) {
    const ground = report.map ? { directory: new Directory(report.map), map: new MapView(report.map) } : opened && this.homeOf(opened);
    const isLone = this.isLone();
    this.stand(ground);
    this.main.classList.toggle("tabled", !isLone);
    byId("summary", HTMLElement).hidden = isLone;
    byId("title", HTMLElement).textContent = report.title;
    byId("reason", HTMLElement).textContent = report.reason ?? "";
    fill(byId("facts", HTMLElement), factItems(report.facts));
    // The readers' notices and the cautions have places of their own.
    const ofReaders = new Set(opened?.readings.flatMap(({ warnings = [] }) => warnings.filter(({ level }) => level === "notice").map(({ message }) => message)));
    const warnings = (report.warnings ?? []).filter(({ code, message }) => !ofReaders.has(message) && !opened?.cautions?.some((caution) => caution.code === code));
    fill(byId("warnings", HTMLElement), warningItems(warnings)).hidden = !warnings.length;

    const view = (this.view = new PlanView(report, ground?.directory, ground?.map, !isLone));
    if (!isLone || !ground || savedPlan.peek()) return;
    view.remarks = (result) => [el("p", { className: "hint" }, this.price, " ", result.cost !== undefined && !address.peek().alternatives &&
      el("button", { type: "button", className: "plain", onclick: () => change({ alternatives: ALTERNATIVES_OFFERED }) }, "Show alternatives"))];
    view.onName = (choice, button) => {
      const { left, bottom } = button.getBoundingClientRect();
      this.offer(ground, choice, [left - 8, bottom - 6]);
    };
  }

  /** Acts on a click on the map. @param {Ground} ground @param {Choice | undefined} choice @param {Point} at */
  choose(ground, choice, at) {
    if (choice?.kind === "node" && fillEnd(ground.directory.map.nodes[choice.index].id)) return;
    if (!choice || !this.isLone() || savedPlan.peek()) this.view?.choose(choice, false);
    if (choice && !savedPlan.peek()) this.offer(ground, choice, at);
  }

  /** @param {Ground} ground @param {Choice} choice @param {Point} at */
  offer({ directory }, choice, at) {
    const { kind, index } = choice;
    if (kind !== "result" && kind !== "failure") offerActions(directory, kind, index, at, this.isLone() ? () => this.view?.jump(choice) : undefined);
  }
}
