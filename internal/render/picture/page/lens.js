// Says where the nodes and links of a map fall on the screen.

/** How far beyond the screen lines are drawn, so that a drag can slide the picture before it is drawn again. */
export const OVERSCAN = 320;
/** A point of a cable that is nearer than this many pixels to the one before is not drawn. */
const FINEST = 2;
/** No link bows out further, and no pointer reaches further. */
const NEAR = 64;

/** @type {WeakMap<NetworkMap, Box[]>} */
const linkBoxes = new WeakMap();

/** Returns the box round each link. One that crosses the edge of the world may be anywhere. @param {NetworkMap} map */
export function boxesOf(map) {
  const boxes = linkBoxes.get(map) ?? map.links.map(({ from, to, course = [] }) => {
    const [a, b] = [map.nodes[from], map.nodes[to]];
    /** @type {Box} */
    const box = [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)];
    for (let i = 0; i < course.length; i++) {
      box[i % 2] = Math.min(box[i % 2], course[i]);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], course[i]);
    }
    if (map.world && box[2] - box[0] > (map.world[2] - map.world[0]) / 2) [box[0], box[2]] = [-Infinity, Infinity];
    return box;
  });
  linkBoxes.set(map, boxes);
  return boxes;
}

export class Lens {
  /** @param {NetworkMap} map @param {View} view @param {number} width @param {number} height */
  constructor(map, view, width, height) {
    this.map = map;
    this.boxes = boxesOf(map);
    this.zoom = view.zoom;
    this.width = width;
    this.height = height;
    this.left = width / 2 - view.x * view.zoom;
    this.top = height / 2 - view.y * view.zoom;
    /** The pixels in one turn of the globe. */
    this.turn = map.world ? (map.world[2] - map.world[0]) * view.zoom : Infinity;
  }

  /** @param {number} x @param {number} y @returns {Point} */
  pixel(x, y) {
    return [this.left + x * this.zoom, this.top + y * this.zoom];
  }

  /** @param {number} node */
  at(node) {
    return this.pixel(this.map.nodes[node].x, this.map.nodes[node].y);
  }

  /** @param {Point} point */
  isShown([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Reports whether the box with these corners is to be drawn. @param {Point} p @param {Point} q */
  mayShow(p, q) {
    return Math.max(p[0], q[0]) > -OVERSCAN && Math.min(p[0], q[0]) < this.width + OVERSCAN &&
      Math.max(p[1], q[1]) > -OVERSCAN && Math.min(p[1], q[1]) < this.height + OVERSCAN;
  }

  /** Returns the way between two nodes, straight or bowed. @param {number} a @param {number} b @returns {Way[]} */
  ways(a, b, bend = 0) {
    return this.cut([this.at(a), this.at(b)]).filter(([p, q]) => a !== b && this.mayShow(p, q)).map(([p, q]) => {
      const out = bend && bend * Math.min(0.14, 16 / Math.hypot(q[0] - p[0], q[1] - p[1]));
      /** @type {Point} */
      const middle = [(p[0] + q[0]) / 2 + out * (p[1] - q[1]), (p[1] + q[1]) / 2 + out * (q[0] - p[0])];
      return { points: bend ? [p, middle, q] : [p, q], middle, bowed: bend !== 0 };
    });
  }

  /** Returns what is to be drawn of a link. @param {number} link @returns {Way[]} */
  waysOf(link) {
    const { from, to, bend, course } = this.map.links[link];
    if (!course) return this.ways(from, to, bend);
    const [left, top, right, bottom] = this.boxes[link];
    if (!this.mayShow(this.pixel(left, top), this.pixel(right, bottom))) return [];
    const points = [this.at(from)];
    const least = FINEST / this.zoom;
    let { x, y } = this.map.nodes[from];
    for (let i = 0; i < course.length; i += 2) {
      if (Math.abs(course[i] - x) + Math.abs(course[i + 1] - y) < least) continue;
      x = course[i];
      y = course[i + 1];
      points.push(this.pixel(x, y));
    }
    points.push(this.at(to));
    return this.cut(points).map((part) => ({ points: part, middle: halfway(part), bowed: false }));
  }

  /** Is waysOf for a link that may pass near a point. @param {number} link @param {Point} point */
  waysNear(link, [x, y]) {
    const [left, top, right, bottom] = this.boxes[link];
    const [p, q] = [this.pixel(left, top), this.pixel(right, bottom)];
    return x > p[0] - NEAR && x < q[0] + NEAR && y > p[1] - NEAR && y < q[1] + NEAR ? this.waysOf(link) : [];
  }

  /** Cuts a line where it crosses the edge of the world. Both parts run on past that edge. @param {Point[]} points */
  cut(points) {
    const parts = [[points[0]]];
    for (let i = 1; i < points.length; i++) {
      const [p, q] = [points[i - 1], points[i]];
      if (Math.abs(p[0] - q[0]) > this.turn / 2) {
        const turn = Math.sign(p[0] - q[0]) * this.turn;
        parts[parts.length - 1].push([q[0] + turn, q[1]]);
        parts.push([[p[0] - turn, p[1]]]);
      }
      parts[parts.length - 1].push(q);
    }
    return parts;
  }
}

/** Returns a point on a line, about half of the way along. @param {Point[]} points @returns {Point} */
function halfway(points) {
  const [p, q] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
  return [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2];
}

/** @param {Point} point @param {Way} way */
export function distanceToWay([x, y], { points }) {
  let least = Infinity;
  for (let i = 1; i < points.length; i++) {
    const [[x1, y1], [x2, y2]] = [points[i - 1], points[i]];
    const [dx, dy] = [x2 - x1, y2 - y1];
    const share = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(x1 + share * dx - x, y1 + share * dy - y));
  }
  return least;
}
