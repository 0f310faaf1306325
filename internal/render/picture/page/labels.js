// Finds room for labels, as labels.go does for a picture.

export const FAINT_INK = 1;
const NEAR_INK = 5;
export const STRONG_INK = 16;
export const TAKEN = 255;
export const CROWDED_INK = 14 * STRONG_INK;
const INK_CELL = 3;

/** Remembers what has been drawn, so that labels can keep clear of it. */
export class InkMap {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    /** The most that a label may cost. */
    this.most = Infinity;
    this.columns = Math.floor(width / INK_CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.floor(height / INK_CELL) + 1));
  }

  /** @param {Box} box @param {(cell: number) => void} visit */
  each([left, top, right, bottom], visit) {
    const first = Math.floor(Math.max(0, left) / INK_CELL);
    const last = Math.floor(Math.min(this.width, right) / INK_CELL);
    const lastRow = Math.floor(Math.min(this.height, bottom) / INK_CELL);
    for (let row = Math.floor(Math.max(0, top) / INK_CELL); row <= lastRow; row++) {
      for (let column = first; column <= last; column++) visit(row * this.columns + column);
    }
  }

  /** @param {Box} box @param {number} ink */
  fill(box, ink) {
    this.each(box, (cell) => (this.cells[cell] = Math.max(this.cells[cell], ink)));
  }

  /** @param {Point} at @param {number} radius */
  take([x, y], radius) {
    this.fill([x - radius - 8, y - radius - 8, x + radius + 8, y + radius + 8], NEAR_INK);
    this.fill([x - radius, y - radius, x + radius, y + radius], TAKEN);
  }

  /** @param {Point} from @param {Point} to @param {number} ink */
  stroke([x1, y1], [x2, y2], ink) {
    const steps = Math.min(1000, Math.hypot(x2 - x1, y2 - y1) / INK_CELL + 1);
    for (let i = 0; i < steps; i++) {
      const x = x1 + ((x2 - x1) * i) / steps;
      const y = y1 + ((y2 - y1) * i) / steps;
      if (x < 0 || y < 0 || x > this.width || y > this.height) continue;
      const cell = Math.floor(y / INK_CELL) * this.columns + Math.floor(x / INK_CELL);
      this.cells[cell] = Math.max(this.cells[cell], ink);
    }
  }

  /** Keeps all later labels off the marked links. */
  harden() {
    this.cells = this.cells.map((ink) => (ink === STRONG_INK ? TAKEN : ink));
  }

  /** @param {Box} box */
  cost(box) {
    if (box[0] < 0 || box[1] < 0 || box[2] > this.width || box[3] > this.height) return Infinity;
    let sum = 0;
    this.each(box, (cell) => (sum += this.cells[cell] === TAKEN ? Infinity : this.cells[cell]));
    return sum;
  }

  /**
   * Takes the clearest box beside a symbol, and returns its middle.
   * @param {Point} at @param {number} radius @param {number} width @param {number} height
   * @returns {Point | undefined}
   */
  place([x, y], radius, width, height) {
    let least = this.most;
    let best;
    const gap = radius + INK_CELL + 0.5;
    const [right, left, above, below] = [gap, -gap - width, -gap - height, gap];
    const offsets = [
      [right, -height / 2], [left, -height / 2], [-width / 2, above], [-width / 2, below],
      [0, above], [0, below], [-width, above], [-width, below],
      [right, -height - 2], [right, 2], [left, -height - 2], [left, 2],
    ];
    for (const [i, [dx, dy]] of offsets.entries()) {
      /** @type {Box} */
      const box = [x + dx, y + dy, x + dx + width, y + dy + height];
      const cost = this.cost(box) + 4 * i;
      if (cost < least) [least, best] = [cost, box];
    }
    if (!best) return undefined;
    this.fill([best[0] - 2, best[1], best[2] + 2, best[3]], TAKEN); // Two names side by side must not read as one.
    return [best[0] + width / 2, best[1] + height / 2];
  }
}

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = '12px Helvetica, Arial, "Liberation Sans", sans-serif';

/** @param {string} text */
export function labelWidth(text) {
  return ruler ? ruler.measureText(text).width : 8 * text.length;
}
