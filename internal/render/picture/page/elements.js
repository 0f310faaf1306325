// Shows a link, a node, a risk group or a failure of several: what it is, who uses it, and who goes down with it.

import { el, joined, linkButton, upTo } from "./dom.js";
import { cutFromBackbone, cutFromBroadcast } from "./failure.js";
import { unknownNames } from "./resultpane.js";
import { capital, count, number, percent } from "./words.js";

/** @import { Directory } from "./directory.js" */
/** @import { PlanView } from "./planview.js" */

const MOST_LISTED = 12;
const MANY_LINKS = 500;

/** The lists of the details. All but the last are those of the command "failures". @type {Record<Outcome | "blocked", string>} */
const LISTS = {
  down: "Down",
  end_down: "Down because their own end fails",
  degraded: "Lose part of their traffic",
  switched: "Switch to a backup",
  unprotected: "Left unprotected",
  blocked: "Have no route because of it",
};

export class ElementView {
  /** @param {PlanView} page @param {Directory} directory @param {Subject} subject */
  constructor(page, directory, subject) {
    this.page = page;
    this.directory = directory;
    this.subject = subject;
    /** @type {Elements | undefined} those of a failure of several */
    this.several = undefined;
    /** @type {string[]} */
    this.unknown = [];
    if (subject.kind === "set") {
      ({ elements: this.several, unknown: this.unknown } = directory.locateTagged(subject.names));
      this.name = `failure of ${Object.values(this.several).flat().join(", ") || "nothing"}`;
    } else if (subject.kind === "failure") {
      this.several = page.report.failures?.[subject.index];
      this.name = `failure of ${page.report.failures?.[subject.index].name}`;
    } else {
      this.name = `${subject.kind} ${directory.all(subject.kind)[subject.index].id}`;
    }
    const { kind, index = 0 } = subject;
    /** @type {Located} */
    this.failed = this.several ? directory.locate(this.several)
      : kind === "group" ? directory.groups[index] : { nodes: kind === "node" ? [index] : [], links: kind === "link" ? [index] : [] };
  }

  /** Returns each service of one of the lists, as its results. @param {string} list @returns {number[][]} */
  services(list, { outcomes } = this.page.failures(this.directory).effect(this.failed)) {
    const { directory, page, subject } = this;
    if (list !== "blocked") return Object.entries(outcomes).find(([name]) => name === list)?.[1] ?? [];
    return subject.kind === "set" || subject.kind === "failure" ? [] : (page.blocked(directory, subject.kind).get(subject.index) ?? []).map((i) => [i]);
  }

  /** Returns one of the lists for the table of results. @param {string} list */
  listed(list) {
    return { rows: this.services(list).flat(), label: `${Object.entries(LISTS).find(([name]) => name === list)?.[1]}, ${this.name}` };
  }

  /** @returns {Shown} */
  show() {
    const { directory, failed, page } = this;
    const { layers, details: [verdict, ...lists] } = page.hasPaths ? this.lostPaths() : this.lostNodes();
    const ends = directory.endsOf(failed.links);
    return {
      details: [el("h2", {}, capital(this.name)), this.unknown.length > 0 && unknownNames(this.unknown), verdict, ...this.about(), ...lists],
      scene: {
        close: true,
        named: [...failed.nodes, ...ends],
        layers: [
          ...layers,
          { class: "stop", shape: "dot", nodes: ends },
          { class: "cut", label: "Failed", shape: "cross", nodes: failed.nodes, links: failed.links },
        ],
      },
    };
  }

  /** @param {ElementKind} kind @param {number[]} list */
  names(kind, list, most = 40) {
    const buttons = list.slice(0, most).map((index) => linkButton(this.directory.all(kind)[index].id, () => this.page.jump({ kind, index })));
    return [...joined(buttons, ", "), list.length > most && ` and ${number(list.length - most)} more`];
  }

  /** @param {string} lead @param {ElementKind} kind @param {number[]} list */
  line(lead, kind, list) {
    return list.length > 0 && el("p", { className: "chain" }, `${lead}: `, ...this.names(kind, list));
  }

  /** @returns {Child[]} */
  about() {
    const { directory, subject: { kind, index = 0 }, failed, page: { report } } = this;
    const { nodes, links } = directory.map;
    if (kind === "group" || this.several) {
      const groups = directory.find("group", this.several?.srlgs);
      return [this.line("Risk groups", "group", groups), this.line("Links", "link", failed.links), this.line("Nodes", "node", failed.nodes)];
    }
    if (kind === "node") {
      const sent = report.results[0]?.transmissions?.find(({ node }) => node === nodes[index].id);
      return [
        sent && el("p", {}, `Sends to ${number(sent.radius)} m, for an energy of ${number(sent.energy)} ${report.energyUnit}.`),
        this.line("Links", "link", upTo(links.length).filter((link) => links[link].from === index || links[link].to === index)),
        this.line("Risk groups", "group", directory.find("group", nodes[index].srlg)),
      ];
    }
    const { id, from, to, cost, delay, capacity, srlg, directed } = links[index];
    const figures = [`cost ${number(cost)}`, delay !== undefined && `${number(delay)} ms`, capacity !== undefined && `capacity ${number(capacity)}`];
    return [
      el("p", {}, ...this.names("node", [from]), directed ? " → " : " – ", ...this.names("node", [to]), ` · ${figures.filter(Boolean).join(" · ")}`),
      ...(report.loads ?? []).filter(({ link }) => link === id).map((load) =>
        el("p", { className: "chain" }, `${load.from} to ${load.to} carries ${number(load.load)}`, load.utilisation !== undefined && ` (${percent(load.utilisation)} full)`)),
      this.line("Risk groups", "group", directory.find("group", srlg)),
    ];
  }

  /** @returns {{layers: Layer[], details: Child[]}} */
  lostPaths() {
    const { directory, page } = this;
    const effect = page.failures(directory).effect(this.failed);
    const { outcomes, spared, broken, takeOver } = effect;
    const blocked = this.services("blocked", effect);
    const joining = (/** @type {number[][]} */ services) => (services.length > 60 ? [] : services.flat())
      .map((i) => directory.find("node", [page.report.results[i].from, page.report.results[i].to])).filter((ends) => ends.length === 2)
      .map(([a, b]) => /** @type {[number, number]} */ ([a, b]));
    const lost = [...outcomes.down, ...outcomes.end_down];
    const width = broken.length > MANY_LINKS ? " thin" : "";
    const buttons = spared.slice(0, MOST_LISTED).map((service) => this.serviceButton(service));
    return {
      layers: [
        { class: `broken${width}`, label: "Paths that break", links: broken },
        { class: `takeover${width}`, label: "Paths that take over", links: takeOver },
        { class: "wanted", label: blocked.length ? `No route${lost.length ? ", or goes down" : ""}` : "Goes down", lines: joining([...lost, ...blocked]) },
      ],
      details: [
        el("p", { className: `verdict ${outcomes.down.length ? "bad" : lost.length || blocked.length ? "fair" : ""}` }, this.verdict(effect, blocked.length)),
        ...Object.entries(LISTS).map(([list, heading]) => this.list(list, heading, this.services(list, effect))),
        spared.length > 0 && el("p", { className: "chain" }, "Not affected, with the primary and a backup still up: ", ...joined(buttons, ", "), spared.length > MOST_LISTED && ", …"),
      ],
    };
  }

  /** @param {{outcomes: Record<Outcome, number[][]>, spared: number[][]}} effect @param {number} blocked */
  verdict({ outcomes, spared }, blocked) {
    const { noun } = this.page;
    const [atEnds, affected] = [outcomes.end_down.length, Object.values(outcomes).flat().length];
    const lost = outcomes.down.length + atEnds;
    const blocks = blocked ? `It leaves ${count(blocked, noun)} without a route. ` : "";
    if (affected === 0 && spared.length === 0 && !this.several) return blocks ? blocks.trim() : `No ${noun} uses it.`;
    const cause = atEnds === 0 ? "" : `, ${atEnds === lost ? "" : `${number(atEnds)} of them `}because ${atEnds === 1 ? "its" : "their"} own end fails`;
    const fate = affected === 0 ? "nothing is affected" : lost === 0 ? `no ${noun} goes down` : `${count(lost, noun)} ${lost === 1 ? "goes" : "go"} down${cause}`;
    return `${blocks}${this.several ? "While it lasts" : "If it fails"}, ${fate}.`;
  }

  /** @param {number[]} service */
  serviceButton([index]) {
    const { page } = this;
    return linkButton(page.report.results[index].group ?? page.nameOf(index), () => page.jump({ kind: "result", index }));
  }

  /** @param {string} list @param {string} heading @param {number[][]} services */
  list(list, heading, services) {
    const buttons = services.slice(0, MOST_LISTED).map((service) => this.serviceButton(service));
    return services.length > 0 && el("section", { className: "route" },
      el("h3", {}, `${heading}: ${number(services.length)}`, this.page.tabs.length > 0 && linkButton("List in the table", () => this.page.list(list))),
      el("p", { className: "chain" }, ...joined(buttons, ", "), services.length > MOST_LISTED && ", …"));
  }

  /** @returns {{layers: Layer[], details: Child[]}} */
  lostNodes() {
    const { directory, failed, page: { report } } = this;
    const layers = (report.base ?? report.scene)?.layers ?? [];
    if (!report.radio && report.results[0]?.cost === undefined) return { layers, details: [] };
    const lost = report.radio ? cutFromBroadcast(directory, report, failed.nodes) : cutFromBackbone(directory.map, report, failed);
    const verdict = `${this.several ? "While it lasts" : "If it fails"}, ${lost.length ? count(lost.length, "node") : "no node"} ${lost.length > 1 ? "are" : "is"} cut off.`;
    const discs = layers.flatMap((layer) => layer.discs ?? []).filter(({ node }) => failed.nodes.includes(node));
    return {
      layers: [
        ...layers.map((layer) => ({ ...layer, discs: layer.discs && discs, backdrop: true })),
        { class: "lost", label: "Cut off", shape: lost.length > 150 ? "small-dot" : "square", nodes: lost },
      ],
      details: [el("p", { className: lost.length ? "verdict bad" : "verdict" }, verdict), el("p", { className: "chain" }, ...this.names("node", lost))],
    };
  }
}
