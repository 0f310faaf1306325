// Draws a scene in screen pixels, as svgmap.go does for a picture.

/** @type {Record<Shape, number>} */
const SYMBOL_RADIUS = { ring: 7, cross: 7, square: 5, "small-cross": 4, dot: 3.5, "small-dot": 2.5, "small-square": 2.5 };
const SQUARE_CORNERS = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
const CROSS_CORNERS = [
  [0, -0.4], [0.6, -1], [1, -0.6], [0.4, 0], [1, 0.6], [0.6, 1],
  [0, 0.4], [-0.6, 1], [-1, 0.6], [-0.4, 0], [-1, -0.6], [-0.6, -1],
];
const MOST_LABELLED = 150;
const MOST_NAMED = 60;

/** @param {number} x @param {number} y */
function xy(x, y) {
  return `${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;
}

/** @param {Point} at @param {number} r */
function circlePath([x, y], r) {
  return `M${xy(x - r, y)}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
}

/** @param {Shape} shape @param {Point} at */
function symbolPath(shape, at) {
  const r = SYMBOL_RADIUS[shape];
  const corners = shape.endsWith("square") ? SQUARE_CORNERS : shape.endsWith("cross") ? CROSS_CORNERS : undefined;
  return corners ? `M${corners.map(([x, y]) => xy(at[0] + r * x, at[1] + r * y)).join(" ")}Z` : circlePath(at, r);
}

/** @param {string} className @param {string} d */
function svgPath(className, d) {
  return d !== "" && svgEl("path", { class: className, d });
}

/** Returns a sample of a layer's marks. @param {Layer} layer */
function swatch(layer) {
  const symbol = layer.shape && (layer.nodes?.length || layer.shape.endsWith("cross")) ? symbolPath(layer.shape, [17, 9]) : "";
  return svgEl("svg", { class: "swatch", viewBox: "0 0 34 18", "aria-hidden": "true" },
    svgPath(layer.class, layer.links?.length || layer.lines?.length ? "M5,9H29" : layer.discs ? circlePath([17, 9], 8) : ""),
    svgPath(`${layer.class} symbol`, symbol));
}

/** Draws one frame. */
class Painter {
  /**
   * @param {NetworkMap} map
   * @param {{x: number, y: number, zoom: number}} view the point at the middle, and pixels per unit
   * @param {number} width @param {number} height
   */
  constructor(map, view, width, height) {
    this.map = map;
    this.zoom = view.zoom;
    this.width = width;
    this.height = height;
    this.left = width / 2 - view.x * view.zoom;
    this.top = height / 2 - view.y * view.zoom;
    this.ink = new InkMap(width, height);
    /** @type {Map<number, number>} the radius of the symbol on each marked node */
    this.marked = new Map();
    this.shown = upTo(map.nodes.length).filter((node) => this.isShown(this.at(node)));
    this.roomy = this.shown.length <= Math.min(MOST_LABELLED, (width * height) / 2000);
    this.nodeRadius = this.roomy ? 3 : this.shown.length <= Math.min(1200, (width * height) / 400) ? 1.7 : 0;
  }

  /** @param {number} node @returns {Point} */
  at(node) {
    const { x, y } = this.map.nodes[node];
    return [this.left + x * this.zoom, this.top + y * this.zoom];
  }

  /**
   * Returns the start, middle and end of what shows of the way between two
   * nodes. One that crosses the edge of the world comes in two parts.
   * @param {number} a @param {number} b
   * @returns {[Point, Point, Point][]}
   */
  ways(a, b, bend = 0) {
    const [p, q] = [this.at(a), this.at(b)];
    const world = this.map.world;
    const turn = world ? Math.sign(p[0] - q[0]) * (world[2] - world[0]) * this.zoom : 0;
    /** @type {[Point, Point][]} */
    const parts = turn && Math.abs(p[0] - q[0]) > Math.abs(turn) / 2
      ? [[p, [q[0] + turn, q[1]]], [[p[0] - turn, p[1]], q]]
      : [[p, q]];
    return parts.filter(([from, to]) => a !== b && this.mayShow(from, to)).map(([from, to]) => {
      const out = bend && bend * Math.min(0.14, 16 / Math.hypot(to[0] - from[0], to[1] - from[1]));
      return [from, [(from[0] + to[0]) / 2 + out * (from[1] - to[1]), (from[1] + to[1]) / 2 + out * (to[0] - from[0])], to];
    });
  }

  /** @param {Point} point */
  isShown([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** @param {Point} p @param {Point} q */
  mayShow(p, q) {
    const pad = 40;
    return Math.max(p[0], q[0]) > -pad && Math.min(p[0], q[0]) < this.width + pad &&
      Math.max(p[1], q[1]) > -pad && Math.min(p[1], q[1]) < this.height + pad;
  }

  /** @param {number} link */
  waysOf(link) {
    const { from, to, bend } = this.map.links[link];
    return this.ways(from, to, bend);
  }

  /** @param {[Point, Point, Point][]} ways @param {number} ink @param {boolean} bent */
  lines(ways, ink, bent) {
    let d = "";
    for (const [p, middle, q] of ways) {
      const control = bent ? `Q${xy(2 * middle[0] - (p[0] + q[0]) / 2, 2 * middle[1] - (p[1] + q[1]) / 2)}` : "";
      d += `M${xy(...p)}${control} ${xy(...q)}`;
      if (ink) {
        this.ink.stroke(p, middle, ink);
        this.ink.stroke(middle, q, ink);
      }
    }
    return d;
  }

  /** @param {number[]} links @param {number} ink */
  links(links, ink) {
    return links.map((link) => this.lines(this.waysOf(link), ink, Boolean(this.map.links[link].bend))).join("");
  }

  /** Returns all lines first, so that none covers a symbol. @param {Scene} scene */
  paint(scene) {
    const { nodes, links } = this.map;
    const plainClass = links.length > 4 * nodes.length ? "link dense mesh" : this.shown.length > 1000 ? "link dense" : "link";
    const plain = svgPath(plainClass, this.links(upTo(links.length), this.roomy ? FAINT_INK : 0));
    const lines = scene.layers.flatMap((layer) => this.layerLines(layer));
    const symbols = scene.layers.map((layer) => svgPath(`${layer.class} symbol`, this.layerSymbols(layer)));
    const unmarked = this.nodeRadius ? this.shown.filter((node) => !this.marked.has(node)) : [];
    if (this.roomy) for (const node of unmarked) this.ink.take(this.at(node), this.nodeRadius);
    const dots = svgPath("node", unmarked.map((node) => circlePath(this.at(node), this.nodeRadius)).join(""));
    return [plain, !this.roomy && dots, ...lines, this.roomy && dots, ...symbols, ...this.labels(scene)];
  }

  /** @param {Layer} layer */
  layerLines(layer) {
    const discs = (layer.discs ?? []).flatMap(({ node, radius }) => {
      const [[x, y], r] = [this.at(node), radius * this.zoom];
      return r >= 1 && this.mayShow([x - r, y - r], [x + r, y + r]) ? [circlePath([x, y], r)] : [];
    });
    const between = (layer.lines ?? []).map(([a, b]) => this.lines(this.ways(a, b), STRONG_INK, false));
    return [
      ...(discs.length > 2000 ? [discs.join("")] : discs).map((d) => svgPath(layer.class, d)),
      svgPath(layer.class, this.links(layer.links ?? [], STRONG_INK) + between.join("")),
    ];
  }

  /** @param {Layer} layer */
  layerSymbols({ class: className, shape, nodes = [], links = [] }) {
    if (!shape || (className === "stop" && !this.roomy && nodes.length > MOST_NAMED)) return "";
    const radius = SYMBOL_RADIUS[shape];
    for (const node of nodes) this.marked.set(node, Math.max(radius, this.marked.get(node) ?? 0));
    const points = nodes.map((node) => this.at(node));
    if (shape.endsWith("cross")) for (const link of links) points.push(...this.waysOf(link).map((way) => way[1]));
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
      const ways = this.waysOf(link).filter(([, middle]) => this.isShown(middle));
      const texts = ways.map(([, middle]) => this.tag(middle, text));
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
   * @param {Point} point @param {number} reach @param {boolean} nodesOnly
   * @returns {Choice | undefined}
   */
  find(point, reach, nodesOnly) {
    const nearest = (/** @type {number[]} */ items, /** @type {(item: number) => number} */ distanceTo) =>
      items.reduce((best, index) => {
        const distance = distanceTo(index);
        return distance < best.distance ? { index, distance } : best;
      }, { index: -1, distance: reach });
    const node = nearest(this.shown, (v) => distanceToSegment(point, this.at(v), this.at(v)));
    const link = nearest(nodesOnly ? [] : upTo(this.map.links.length), (e) =>
      Math.min(...this.waysOf(e).flatMap(([p, middle, q]) => [distanceToSegment(point, p, middle), distanceToSegment(point, middle, q)])));
    if (node.index >= 0 && (link.index < 0 || node.distance <= link.distance + reach / 2)) return { kind: "node", index: node.index };
    return link.index >= 0 ? { kind: "link", index: link.index } : undefined;
  }
}

/** @param {Point} point @param {Point} from @param {Point} to */
function distanceToSegment([x, y], [x1, y1], [x2, y2]) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const share = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x1 + share * dx - x, y1 + share * dy - y);
}
