// Shows one result: its figure and status, its paths and their margins, or the reason that it has none.

import { badge, el, joined, linkButton } from "./dom.js";
import { swatch } from "./symbols.js";
import { capital, number } from "./words.js";

/** @import { Directory } from "./directory.js" */

const MOST_STOPS_UNFOLDED = 12;
/** @type {Record<string, string>} */
const NO_FIGURE = { infeasible: "No route", rejected: "Not placed", invalid: "Not understood" };

export class ResultView {
  /** @param {Directory} directory @param {Result} result @param {OnName} onName is told of a click on a name */
  constructor(directory, result, onName) {
    this.directory = directory;
    this.result = result;
    this.routes = result.routes ?? [];
    this.onName = onName;
    this.answered = result.cost !== undefined;
    /** @type {Layer[]} */
    this.pathLayers = this.routes.map(({ role, links }, i) => ({ class: `path${(i % 4) + 1}`, label: role, links }));
  }

  /** Draws some paths as broken. @param {boolean[]} hit */
  breakPaths(hit) {
    this.pathLayers.forEach((layer, i) => hit[i] && Object.assign(layer, { class: "broken", label: `${layer.label}, broken` }));
  }

  /** @returns {Scene} */
  scene() {
    const { directory, result, answered } = this;
    const stops = this.routes.map((route) => directory.nodesOn(route));
    const ends = [...new Set([...directory.find("node", [result.from, result.to]), ...stops.flatMap((nodes) => [nodes[0], nodes[nodes.length - 1]])])];
    const shared = directory.locate(result.shared);
    const blocking = directory.locate(answered ? undefined : result.reason);
    return {
      close: true,
      named: [...ends, ...blocking.nodes, ...shared.nodes, ...directory.endsOf(blocking.links), ...stops.flat()],
      layers: [
        ...(result.vacated ? [result.vacated] : []),
        { class: "shared", label: "Shared", shape: "ring", ...shared },
        ...this.pathLayers,
        { class: "stop", shape: "dot", nodes: stops.flat() },
        { class: "wanted", label: "No route", lines: !answered && ends.length === 2 ? [[ends[0], ends[1]]] : [] },
        { class: "cut", label: result.reason?.code === "capacity" ? "Full" : "Blocks the route", shape: "cross", ...blocking },
        { class: "end", shape: "ring", nodes: ends },
        { class: "closest", label: "Closest approach", shape: "square", pins: result.closest && [result.closest] },
      ],
    };
  }

  /** Returns the figure, the status, and what is proven. @returns {Child[]} */
  headline() {
    const { measure, figure, status = "", proven, verdict } = this.result;
    const provable = status === "optimal" || status === "infeasible";
    return [
      el("p", { className: "price" }, measure && el("small", {}, measure), el("strong", { id: "price" }, figure ?? NO_FIGURE[status] ?? "No answer"), badge(status)),
      el("p", { className: "hint meaning" }, verdict, " ",
        proven ? el("b", { className: "proven" }, "Proof checked.") : provable && el("span", {}, "No proof was checked.")),
    ];
  }

  /** @returns {Child[]} */
  details() {
    const { reason, caution, shared, facts = [] } = this.result;
    return [
      reason && el("p", { className: "reason" }, reason.message),
      caution && el("p", { className: "reason" }, caution),
      this.elements(this.answered ? "Concerns" : "Blocked by", reason),
      this.elements("The paths share", shared),
      facts.length > 0 && el("dl", { className: "figures" }, ...facts.map(({ label, value }) => el("div", {}, el("dt", {}, capital(label)), el("dd", {}, value)))),
      ...this.routes.map((route, i) => this.path(route, i)),
    ];
  }

  /** @param {ElementKind} kind @param {number} index */
  name(kind, index) {
    const button = linkButton(this.directory.all(kind)[index].id, () => this.onName({ kind, index }, button));
    return button;
  }

  /** @param {string} lead @param {Elements} elements */
  elements(lead, { srlgs, nodes, links } = {}) {
    /** @type {[ElementKind, string[] | undefined][]} */
    const lists = [["group", srlgs], ["node", nodes], ["link", links]];
    const items = lists.flatMap(([kind, names]) => this.directory.find(kind, names).map((i) => el("span", {}, `${kind} `, this.name(kind, i))));
    return items.length > 0 && el("p", {}, `${lead} `, ...joined(items, ", "), ".");
  }

  /** @param {Route} route @param {number} i */
  path(route, i) {
    const layer = this.pathLayers[i];
    const stops = this.directory.nodesOn(route).map((node) => this.name("node", node));
    const chain = el("p", { className: "chain" }, ...joined(stops, " › "));
    const links = el("p", { className: "chain links" }, "Links: ", ...joined(route.links.map((link) => this.name("link", link)), ", "));
    return el("section", { className: "route" },
      el("h3", {}, swatch(layer), layer.label, el("span", {}, route.figures)),
      marginOf(route),
      el("p", { className: "hint note" }, route.note),
      ...(stops.length <= MOST_STOPS_UNFOLDED ? [chain, stops.length > 1 && links] : [el("details", {}, el("summary", {}, "Nodes and links"), chain, links)]));
  }
}

/** Draws a path's delay as a share of its bound. @param {Route} route */
function marginOf({ delay, bound }) {
  if (delay === undefined || bound === undefined) return undefined;
  const margin = Math.round((bound - delay) * 1000) / 1000;
  const used = el("span", {});
  used.style.width = `${bound ? Math.min(100, (100 * delay) / bound) : 100}%`;
  const words = margin < 0 ? `${number(-margin)} ms over the bound` : `${number(margin)} ms to spare`;
  return el("div", { className: margin < 0 ? "margin over" : "margin" }, el("span", { className: "meter" }, used), words);
}
