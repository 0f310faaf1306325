// Draws a scene in screen pixels, as svgmap.go does for a picture.

import { svgEl, upTo } from "./dom.js";
import { CROWDED_INK, FAINT_INK, InkMap, STRONG_INK, TAKEN, labelWidth } from "./labels.js";
import { SYMBOL_RADIUS, circlePath, svgPath, symbolPath, xy } from "./symbols.js";
import { Lens, distanceToWay } from "./lens.js";

export const MOST_LABELLED = 150;
const MOST_NAMED = 60;

/** Draws one frame. */
export class Painter extends Lens {
  /** @param {NetworkMap} map @param {View} view @param {number} width @param {number} height */
  constructor(map, view, width, height) {
    super(map, view, width, height);
    this.ink = new InkMap(width, height);
    /** @type {Map<number, number>} the radius of the symbol on each marked node */
    this.marked = new Map();
    /** @type {number[]} */
    this.markedLinks = [];
    this.shown = upTo(map.nodes.length).filter((node) => this.isShown(this.at(node)));
    this.roomy = this.shown.length <= Math.min(MOST_LABELLED, (width * height) / 2000);
    this.nodeRadius = this.roomy ? 3 : this.shown.length <= Math.min(1200, (width * height) / 400) ? 1.7 : 0;
  }

  /** @param {Way[]} ways @param {number} ink */
  lines(ways, ink) {
    let d = "";
    for (const { points, middle, bowed } of ways) {
      const [p, q] = [points[0], points[points.length - 1]];
      d += bowed ? `M${xy(...p)}Q${xy(2 * middle[0] - (p[0] + q[0]) / 2, 2 * middle[1] - (p[1] + q[1]) / 2)} ${xy(...q)}`
        : `M${points.map(([x, y]) => xy(x, y)).join(" ")}`;
      for (let i = 1; ink && i < points.length; i++) this.ink.stroke(points[i - 1], points[i], ink);
    }
    return d;
  }

  /** @param {number[]} links @param {number} ink */
  links(links, ink) {
    return links.map((link) => this.lines(this.waysOf(link), ink)).join("");
  }

  /** Returns what is drawn, from the bottom up. @param {Scene} scene */
  paint(scene) {
    const { nodes, links } = this.map;
    this.markedLinks = scene.layers.flatMap((layer) => layer.links ?? []);
    const plainClass = links.length > 4 * nodes.length ? "link dense mesh" : this.shown.length > 1000 ? "link dense" : "link";
    const plain = svgPath(plainClass, this.links(upTo(links.length), this.roomy ? FAINT_INK : 0));
    const lines = scene.layers.flatMap((layer) => this.layerLines(layer));
    const symbols = scene.layers.map((layer) => svgPath(`${layer.class} symbol`, this.layerSymbols(layer)));
    const unmarked = this.nodeRadius ? this.shown.filter((node) => !this.marked.has(node)) : [];
    if (this.roomy) for (const node of unmarked) this.ink.take(this.at(node), this.nodeRadius);
    const dots = svgPath("node", unmarked.map((node) => circlePath(this.at(node), this.nodeRadius)).join(""));
    return { network: [plain, !this.roomy && dots], lines, symbols: [this.roomy && dots, ...symbols], labels: this.labels(scene) };
  }

  /** @param {Layer} layer */
  layerLines(layer) {
    const discs = (layer.discs ?? []).flatMap(({ node, radius }) => {
      const [[x, y], r] = [this.at(node), radius * this.zoom];
      return r >= 1 && this.mayShow([x - r, y - r], [x + r, y + r]) ? [circlePath([x, y], r)] : [];
    });
    const between = (layer.lines ?? []).map(([a, b]) => this.lines(this.ways(a, b), STRONG_INK));
    return [
      ...(discs.length > 2000 ? [discs.join("")] : discs).map((d) => svgPath(layer.class, d)),
      svgPath(layer.class, this.links(layer.links ?? [], STRONG_INK) + between.join("")),
    ];
  }

  /** @param {Layer} layer */
  layerSymbols({ class: className, shape, nodes = [], links = [], pins = [] }) {
    if (!shape || (className === "stop" && !this.roomy && nodes.length > MOST_NAMED)) return "";
    const radius = SYMBOL_RADIUS[shape];
    for (const node of nodes) this.marked.set(node, Math.max(radius, this.marked.get(node) ?? 0));
    const points = [...nodes.map((node) => this.at(node)), ...pins.map((pin) => this.pixel(...pin))];
    if (shape.endsWith("cross")) for (const link of links) points.push(...this.waysOf(link).map((way) => way.middle));
    for (const at of points) this.ink.take(at, radius);
    return points.filter((at) => this.mayShow(at, at)).map((at) => symbolPath(shape, at)).join("");
  }

  /** @param {string} className @param {Point} at @param {number} radius @param {string} text */
  label(className, at, radius, text) {
    const short = text.length > 40 ? `${[...text].slice(0, 38).join("")}…` : text;
    const scale = className === "strong" ? 1.2 : 1;
    const middle = this.ink.place(at, radius, scale * labelWidth(short), scale * 13);
    return middle && svgEl("text", { class: `label middle ${className}`, x: middle[0], y: middle[1] + 4.2 }, short);
  }

  /** Writes on a link or else beside it, if there is room. @param {Point} at @param {string} text */
  tag([x, y], text) {
    const half = labelWidth(text) / 2 + 2;
    /** @type {Box} */
    const box = [x - half, y - 7, x + half, y + 7];
    if (this.ink.cost(box) === Infinity) return this.label("tag", [x, y], 1, text);
    this.ink.fill(box, TAKEN);
    return svgEl("text", { class: "label middle tag", x, y: y + 4 }, text);
  }

  /** Labels as many nodes as fit, those that matter most first. @param {Scene} scene */
  labels({ layers, named = [], tags = [], close }) {
    const waiting = new Set(this.shown);
    const write = (/** @type {string} */ className, /** @type {number} */ node) => {
      if (!waiting.delete(node)) return undefined;
      const [at, text] = [this.at(node), this.map.nodes[node].id];
      const radius = this.marked.get(node) ?? this.nodeRadius;
      if (radius < SYMBOL_RADIUS.ring) return this.label(className, at, radius, text);
      return this.label("strong", at, radius, text) ?? this.label("strong", at, 2 * radius, text) ?? this.label("strong", at, 4 * radius, text);
    };
    const room = Math.min(MOST_NAMED, (this.width * this.height) / 9000);
    const fit = this.roomy || named.length <= room;
    const written = named.filter((node) => fit || (this.marked.get(node) ?? 0) >= SYMBOL_RADIUS.ring).map((node) => write("", node));
    for (const { link, text } of tags) {
      const ways = this.waysOf(link).filter(({ middle }) => this.isShown(middle));
      const texts = ways.map(({ middle }) => this.tag(middle, text));
      written.push(...texts);
      if (texts.includes(undefined)) break; // To tag emptier links would say that this one is less full.
    }
    if (!this.roomy) return written;
    if (this.shown.length > room) this.ink.most = CROWDED_INK;
    if (close) {
      for (const link of layers.flatMap((layer) => layer.links ?? [])) {
        written.push(write("", this.map.links[link].from), write("", this.map.links[link].to));
      }
      this.ink.harden(); // A bystander's name is not worth hiding a path.
    }
    return [...written, ...this.shown.map((node) => write(named.length ? "quiet" : "", node))];
  }

  /**
   * Returns the node or else the link nearest to a point, if one is within reach.
   * A marked link is drawn wide, and so comes before a plain one that is a little nearer.
   * @param {Point} point @param {number} reach
   * @returns {Choice | undefined}
   */
  find(point, reach) {
    const nearest = (/** @type {number[]} */ items, /** @type {(item: number) => number} */ distanceTo) =>
      items.reduce((best, index) => {
        const distance = distanceTo(index);
        return distance < best.distance ? { index, distance } : best;
      }, { index: -1, distance: reach });
    const toLink = (/** @type {number} */ link) => Math.min(...this.waysNear(link, point).map((way) => distanceToWay(point, way)));
    const node = nearest(this.shown, (v) => Math.hypot(this.at(v)[0] - point[0], this.at(v)[1] - point[1]));
    const marked = nearest(this.markedLinks, toLink);
    const link = marked.distance <= reach * 0.6 ? marked : nearest(upTo(this.map.links.length), toLink);
    if (node.index >= 0 && (link.index < 0 || node.distance <= link.distance + reach / 2)) return { kind: "node", index: node.index };
    return link.index >= 0 ? { kind: "link", index: link.index } : undefined;
  }
}
