// The map that pans and zooms, by mouse, touch and keyboard.

const MAP_PADDING = 44;
const MOST_ZOOM = 400;

class MapView {
  /**
   * @param {HTMLElement} root
   * @param {NetworkMap} map
   * @param {(choice: Choice | undefined) => void} onChoose
   */
  constructor(root, map, onChoose, nodesOnly = false) {
    this.map = map;
    this.onChoose = onChoose;
    this.nodesOnly = nodesOnly;
    /** @type {Scene} */
    this.scene = { layers: [] };
    this.view = { x: 0, y: 0, zoom: 1 };
    /** @type {Box | undefined} what the view follows, until the user moves it */
    this.target = map.box;
    /** @type {Painter | undefined} */
    this.painter = undefined;
    /** @type {Map<number, Point>} */
    this.pointers = new Map();
    this.travel = 0;
    this.waiting = false;

    this.ground = svgEl("g", { class: "ground" }, svgPath("land", map.land ?? ""), svgPath("border", map.borders ?? ""));
    this.marks = svgEl("g", { class: "marks" });
    this.edges = svgEl("path", { class: "beyond" });
    this.svg = svgEl("svg", { "aria-hidden": "true" },
      svgEl("rect", { class: map.land ? "sea" : "blank", width: "100%", height: "100%" }), this.ground, this.marks, this.edges);
    this.tip = el("div", { className: "tip", hidden: true });
    this.surface = el("div", { className: "surface", tabIndex: 0, role: "application", ariaLabel: "Map. Arrow keys pan, plus and minus zoom, and 0 shows all." }, this.svg, this.tip);
    this.legend = el("ul", { className: "legend" });
    const button = (/** @type {string} */ text, /** @type {string} */ title, /** @type {() => void} */ onclick) =>
      el("button", { type: "button", title, ariaLabel: title, onclick }, text);
    this.buttons = el("div", { className: "zoom" },
      button("+", "Zoom in", () => this.zoomBy(1.6)),
      button("−", "Zoom out", () => this.zoomBy(1 / 1.6)),
      button("All", "Show the whole network", () => this.follow(this.whole())));
    fill(root, [this.surface, el("div", { className: "under" }, this.legend, el("small", {}, map.caption), this.buttons)]);
    this.listen();
    new ResizeObserver(() => {
      if (this.painter?.width !== this.surface.clientWidth || this.painter.height !== this.surface.clientHeight) this.draw();
    }).observe(this.surface);
  }

  /** @param {Scene} scene @param {boolean} move whether the view goes to the scene */
  show(scene, move) {
    this.scene = { ...scene, layers: scene.layers.filter((l) => l.links?.length || l.nodes?.length || l.lines?.length || l.discs?.length) };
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
      for (const { x, y } of [...(layer.nodes ?? []), ...pairs.flat()].map((node) => nodes[node])) {
        marked = [Math.min(marked[0], x), Math.min(marked[1], y), Math.max(marked[2], x), Math.max(marked[3], y)];
      }
    }
    const pad = Math.max(box[2], box[3]) / Math.sqrt(nodes.length) * (hasBackdrop ? 1.5 : 0.5);
    return marked[0] === Infinity ? undefined : [marked[0] - pad, marked[1] - pad, marked[2] + pad, marked[3] + pad];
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

  /** Zooms about a point, given from the middle of the map. @param {number} factor */
  zoomBy(factor, dx = 0, dy = 0) {
    const [before, least] = [this.view.zoom, this.zoomFor(this.whole())];
    this.view.zoom = Math.max(Math.min(before, least), Math.min(least * MOST_ZOOM, before * factor));
    const change = this.view.zoom / before - 1;
    this.panBy(dx * change, dy * change);
  }

  /** Moves the view by pixels. @param {number} dx @param {number} dy */
  panBy(dx, dy) {
    const { view } = this;
    const [left, top, right, bottom] = this.whole();
    view.x = Math.max(left, Math.min(right, view.x + dx / view.zoom));
    view.y = Math.max(top, Math.min(bottom, view.y + dy / view.zoom));
    this.target = undefined;
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
    });
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (!width || !height) return;
    const box = this.target;
    if (box) this.view = { x: (box[0] + box[2]) / 2, y: (box[1] + box[3]) / 2, zoom: this.zoomFor(box) };
    const painter = (this.painter = new Painter(this.map, this.view, width, height));
    if (this.buttons.offsetTop < height) painter.ink.fill([width - 56, 0, width, 124], TAKEN);
    this.svg.style.setProperty("--aspect", String(width / height));
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.ground.setAttribute("transform", `matrix(${painter.zoom} 0 0 ${painter.zoom} ${painter.left} ${painter.top})`);
    if (this.map.world) {
      const [west, north, east, south] = this.map.world.map((value, i) =>
        Math.max(0, i % 2 ? Math.min(height, painter.top + value * painter.zoom) : Math.min(width, painter.left + value * painter.zoom)));
      this.edges.setAttribute("d", `M0,0H${width}V${height}H0ZM${west},${north}V${south}H${east}V${north}Z`);
    }
    fill(this.marks, painter.paint(this.scene));
  }

  /** @param {MouseEvent} event @returns {Point} */
  pointOf(event) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {number} factor @param {Point} point */
  zoomAt(factor, [x, y]) {
    this.zoomBy(factor, x - this.surface.clientWidth / 2, y - this.surface.clientHeight / 2);
  }

  /** @param {PointerEvent} event */
  under(event) {
    return this.painter?.find(this.pointOf(event), event.pointerType === "touch" ? 22 : 12, this.nodesOnly);
  }

  listen() {
    const { surface, pointers } = this;
    surface.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.travel = pointers.size ? Infinity : 0;
      pointers.set(event.pointerId, this.pointOf(event));
      surface.setPointerCapture(event.pointerId);
    };
    surface.onpointermove = (event) => (pointers.has(event.pointerId) ? this.drag(event) : this.hover(event));
    surface.onpointerup = (event) => {
      if (pointers.delete(event.pointerId) && this.travel < 6) this.onChoose(this.under(event));
    };
    surface.onpointercancel = (event) => pointers.delete(event.pointerId);
    surface.onpointerleave = () => (this.tip.hidden = true);
    surface.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.tip.hidden = true;
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomAt(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), this.pointOf(event));
    }, { passive: false });
    surface.onkeydown = (event) => this.press(event);
  }

  /** One pointer pans, and two pinch. @param {PointerEvent} event */
  drag(event) {
    const now = this.pointOf(event);
    const before = this.pointers.get(event.pointerId) ?? now;
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, now);
    this.tip.hidden = true;
    this.travel += Math.hypot(now[0] - before[0], now[1] - before[1]);
    if (other) {
      const spread = (/** @type {Point} */ p) => Math.hypot(p[0] - other[0], p[1] - other[1]) || 1;
      this.zoomAt(spread(now) / spread(before), other);
    } else if (this.travel >= 6) {
      this.panBy(before[0] - now[0], before[1] - now[1]);
    }
  }

  /** @param {PointerEvent} event */
  hover(event) {
    const found = this.under(event);
    this.surface.classList.toggle("over", Boolean(found));
    this.tip.hidden = !found;
    if (!found) return;
    const { nodes, links } = this.map;
    const link = links[found.index];
    this.tip.textContent = found.kind === "node" ? nodes[found.index].id : `${link.id}: ${nodes[link.from].id} – ${nodes[link.to].id}`;
    const [x, y] = this.pointOf(event);
    this.tip.style.left = `${Math.max(0, Math.min(x + 12, this.surface.clientWidth - this.tip.offsetWidth - 4))}px`;
    this.tip.style.top = `${y < 40 ? y + 20 : y - 32}px`;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = 80;
    const action = {
      ArrowLeft: () => this.panBy(-step, 0),
      ArrowRight: () => this.panBy(step, 0),
      ArrowUp: () => this.panBy(0, -step),
      ArrowDown: () => this.panBy(0, step),
      "+": () => this.zoomBy(1.6),
      "=": () => this.zoomBy(1.6),
      "-": () => this.zoomBy(1 / 1.6),
      0: () => this.follow(this.whole()),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
