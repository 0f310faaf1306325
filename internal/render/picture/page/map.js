// The map that pans and zooms.

import { el, fill, patch, svgEl } from "./dom.js";
import { Gestures, ZOOM_STEP } from "./gestures.js";
import { TAKEN } from "./labels.js";
import { OVERSCAN, boxesOf } from "./lens.js";
import { MOST_LABELLED, Painter } from "./painter.js";
import { svgPath, swatch } from "./symbols.js";

const MAP_PADDING = 44;
/** How long after a move the picture is drawn again, in milliseconds. */
const SETTLING = 140;

export class MapView {
  /** @param {NetworkMap} map */
  constructor(map) {
    this.map = map;
    /** @type {(choice: Choice | undefined, at: Point) => void} is told what a click chose, and where in the window */
    this.onChoose = () => {};
    /** @type {Scene} */
    this.scene = { layers: [] };
    /** @type {Scene} marks that go over any scene */
    this.overlay = { layers: [] };
    /** @type {View} */
    this.view = { x: 0, y: 0, zoom: 1 };
    /** @type {Box | undefined} what the view follows, until the user moves it */
    this.target = map.box;
    /** @type {Painter | undefined} */
    this.painter = undefined;
    /** The timer that draws a picture which has only been slid so far. */
    this.settling = 0;
    this.mostZoom = map.links.some(({ course }) => course) ? 20000 : 400;

    this.ground = svgEl("g", { class: "ground" }, svgPath("land", map.land ?? ""), svgPath("border", map.borders ?? ""));
    const [network, lines, symbols, labels] = [1, 2, 3, 4].map(() => svgEl("g", { class: "marks" }));
    this.marks = { network, lines, symbols, labels };
    this.edges = svgEl("path", { class: "beyond" });
    // The coasts and the network are dear to paint, so they have a sheet that a new answer leaves alone.
    this.sheets = [svgEl("svg", {}, this.ground, network), svgEl("svg", {}, lines, symbols, labels, this.edges)];
    for (const sheet of this.sheets) sheet.style.clipPath = `inset(-${OVERSCAN}px)`;
    this.picture = el("div", { className: "picture", ariaHidden: "true" }, ...this.sheets);
    this.tip = el("div", { className: "tip", hidden: true });
    const ariaLabel = "Map. Arrow keys pan, plus and minus zoom, 0 shows all, and Enter chooses what is in the middle.";
    this.surface = el("div", { className: map.land ? "surface at-sea" : "surface", tabIndex: 0, role: "application", ariaLabel }, this.picture, this.tip);
    this.legend = el("ul", { className: "legend" });
    const button = (/** @type {string} */ text, /** @type {string} */ title, /** @type {() => void} */ move) =>
      el("button", { type: "button", title, ariaLabel: title, onclick: () => (move(), this.settle()) }, text);
    this.buttons = el("div", { className: "zoom" },
      button("+", "Zoom in", () => this.zoomBy(ZOOM_STEP)),
      button("−", "Zoom out", () => this.zoomBy(1 / ZOOM_STEP)),
      button("All", "Show the whole network", () => this.follow(this.whole())));
    this.parts = [this.surface, el("div", { className: "under" }, this.legend, el("small", {}, map.caption), this.buttons)];
    new Gestures(this);
    new ResizeObserver(() => {
      if (this.painter?.width !== this.surface.clientWidth || this.painter.height !== this.surface.clientHeight) this.draw();
    }).observe(this.surface);
  }

  /** @param {Scene} scene @param {boolean} move whether the view goes to the scene */
  show(scene, move) {
    const hasMarks = (/** @type {Layer} */ l) => l.links?.length || l.nodes?.length || l.lines?.length || l.discs?.length || l.pins?.length;
    const named = [...new Set([...(scene.named ?? []), ...(this.overlay.named ?? [])])];
    this.scene = { ...scene, named, layers: [...scene.layers, ...this.overlay.layers].filter(hasMarks) };
    fill(this.legend, this.scene.layers.map((layer) => layer.label !== undefined && el("li", {}, swatch(layer), layer.label)));
    if (move) this.target = (scene.close && this.map.nodes.length > 30 && this.around()) || this.whole();
    this.draw();
  }

  /** Returns the box of the network and the scene's discs. */
  whole() {
    let box = this.map.box;
    for (const { node, radius } of this.scene.layers.flatMap((layer) => layer.discs ?? [])) {
      const { x, y } = this.map.nodes[node];
      box = [Math.min(box[0], x - radius), Math.min(box[1], y - radius), Math.max(box[2], x + radius), Math.max(box[3], y + radius)];
    }
    return box;
  }

  /** Returns a box round the scene's marks, with some of their surroundings. @returns {Box | undefined} */
  around() {
    const { nodes, links, box, world } = this.map;
    /** @type {Box} */
    let marked = [Infinity, Infinity, -Infinity, -Infinity];
    const hasBackdrop = this.scene.layers.some((layer) => layer.backdrop);
    if (hasBackdrop && nodes.length <= MOST_LABELLED) return undefined;
    for (const layer of this.scene.layers.filter(({ backdrop }) => !backdrop)) {
      const pairs = [...(layer.lines ?? []), ...(layer.links ?? []).map((e) => [links[e].from, links[e].to])];
      if (world && pairs.some(([a, b]) => Math.abs(nodes[a].x - nodes[b].x) > (world[2] - world[0]) / 2)) return undefined;
      const corners = (layer.links ?? []).map((e) => boxesOf(this.map)[e]).flatMap(([x, y, right, bottom]) => [{ x, y }, { x: right, y: bottom }]);
      for (const { x, y } of [...[...(layer.nodes ?? []), ...pairs.flat()].map((node) => nodes[node]), ...corners]) {
        marked = [Math.min(marked[0], x), Math.min(marked[1], y), Math.max(marked[2], x), Math.max(marked[3], y)];
      }
    }
    const pad = Math.max(box[2], box[3]) / Math.sqrt(nodes.length) * (hasBackdrop ? 1.5 : 0.5);
    return !marked.every(Number.isFinite) ? undefined : [marked[0] - pad, marked[1] - pad, marked[2] + pad, marked[3] + pad];
  }

  /** @param {Box} box */
  follow(box) {
    this.target = box;
    this.draw();
  }

  /** @param {Box} box */
  zoomFor([left, top, right, bottom]) {
    const { clientWidth, clientHeight } = this.surface;
    const pad = Math.min(MAP_PADDING, clientWidth / 14, clientHeight / 14);
    const spansWorld = this.map.world && right - left >= this.map.world[2] - this.map.world[0];
    return Math.min((clientWidth - (spansWorld ? 0 : 2 * pad)) / (right - left), (clientHeight - 2 * pad) / (bottom - top));
  }

  /** @returns {Point} */
  middle() {
    return [this.surface.clientWidth / 2, this.surface.clientHeight / 2];
  }

  /** @param {number} factor @param {Point} about */
  zoomBy(factor, [x, y] = this.middle()) {
    const [before, least] = [this.view.zoom, this.zoomFor(this.whole())];
    this.view.zoom = Math.max(Math.min(before, least), Math.min(least * this.mostZoom, before * factor));
    const [change, middle] = [this.view.zoom / before - 1, this.middle()];
    this.panBy((x - middle[0]) * change, (y - middle[1]) * change);
  }

  /** Moves the view by pixels. @param {number} dx @param {number} dy */
  panBy(dx, dy) {
    const { view } = this;
    const [left, top, right, bottom] = this.whole();
    view.x = Math.max(left, Math.min(right, view.x + dx / view.zoom));
    view.y = Math.max(top, Math.min(bottom, view.y + dy / view.zoom));
    this.target = undefined;
    this.slide();
  }

  /** Moves the picture as it is, which costs the same for any network, until its edge would show or it would blur. */
  slide() {
    const { painter, view } = this;
    if (!painter) return;
    const { width, height } = painter;
    const scale = view.zoom / painter.zoom;
    const [x, y] = [width / 2 - view.x * view.zoom - painter.left * scale, height / 2 - view.y * view.zoom - painter.top * scale];
    const uncovered = Math.max(x, y, width - x - width * scale, height - y - height * scale);
    this.tip.hidden = true;
    if (uncovered > OVERSCAN * scale || scale > 2.5) return this.draw();
    this.picture.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.draw(), SETTLING);
  }

  settle() {
    if (this.settling) this.draw();
  }

  draw() {
    clearTimeout(this.settling);
    this.settling = 0;
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (!width || !height) return;
    const box = this.target;
    if (box) this.view = { x: (box[0] + box[2]) / 2, y: (box[1] + box[3]) / 2, zoom: this.zoomFor(box) };
    const painter = (this.painter = new Painter(this.map, this.view, width, height));
    if (this.buttons.offsetTop < height) painter.ink.fill([width - 56, 0, width, 124], TAKEN);
    this.picture.style.transform = "";
    this.picture.style.setProperty("--aspect", String(width / height));
    for (const sheet of this.sheets) setIfNew(sheet, "viewBox", `0 0 ${width} ${height}`);
    setIfNew(this.ground, "transform", `matrix(${painter.zoom} 0 0 ${painter.zoom} ${painter.left} ${painter.top})`);
    if (this.map.world) {
      const [left, top, right, bottom] = [-OVERSCAN, -OVERSCAN, width + OVERSCAN, height + OVERSCAN];
      const [west, north, east, south] = this.map.world.map((value, i) =>
        Math.max(-OVERSCAN, i % 2 ? Math.min(bottom, painter.top + value * painter.zoom) : Math.min(right, painter.left + value * painter.zoom)));
      setIfNew(this.edges, "d", `M${left},${top}H${right}V${bottom}H${left}ZM${west},${north}V${south}H${east}V${north}Z`);
    }
    const painted = painter.paint(this.scene);
    for (const part of /** @type {const} */ (["network", "lines", "symbols", "labels"])) patch(this.marks[part], painted[part]);
  }

  /** @param {Point} point @param {number} reach */
  choose(point, reach) {
    this.settle();
    this.tip.hidden = true;
    const { left, top } = this.surface.getBoundingClientRect();
    this.onChoose(this.painter?.find(point, reach), [left + point[0], top + point[1]]);
  }

  /** Names what is under the pointer. @param {Point} [point] */
  hover(point) {
    const found = point && !this.settling ? this.painter?.find(point, 12) : undefined;
    this.surface.classList.toggle("over", Boolean(found));
    this.tip.hidden = !found;
    if (!found || !point) return;
    const { nodes, links } = this.map;
    const link = links[found.index];
    this.tip.textContent = found.kind === "node" ? nodes[found.index].id : `${link.id}: ${nodes[link.from].id} – ${nodes[link.to].id}`;
    const [x, y] = point;
    this.tip.style.left = `${Math.max(0, Math.min(x + 12, this.surface.clientWidth - this.tip.offsetWidth - 4))}px`;
    this.tip.style.top = `${y < 40 ? y + 20 : y - 32}px`;
  }
}

/** Even the same value has an element painted again. @param {Element} element @param {string} name @param {string} value */
function setIfNew(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}
