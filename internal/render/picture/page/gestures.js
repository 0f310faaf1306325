// Turns the mouse, fingers and keys into moves of a map.

/** @import { MapView } from "./map.js" */

/** A press that travels fewer pixels is a click. */
const CLICK_TRAVEL = 6;
const KEY_STEP = 80;
export const ZOOM_STEP = 1.6;

export class Gestures {
  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    /** @type {Map<number, Point>} */
    this.pointers = new Map();
    this.travel = 0;
    /** How far a click may be from what it means. */
    this.reach = 12;

    const { surface } = map;
    surface.onpointerdown = (event) => this.press(event);
    surface.onpointermove = (event) => (this.pointers.has(event.pointerId) ? this.drag(event) : map.hover(this.pointOf(event)));
    surface.onpointerup = surface.onpointercancel = (event) => {
      this.pointers.delete(event.pointerId);
      map.settle();
    };
    surface.onclick = (event) => {
      if (this.travel < CLICK_TRAVEL) map.choose(this.pointOf(event), this.reach);
    };
    surface.onpointerleave = () => map.hover();
    surface.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      map.zoomBy(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), this.pointOf(event));
    }, { passive: false });
    surface.onkeydown = (event) => this.type(event);
  }

  /** @param {MouseEvent} event @returns {Point} */
  pointOf(event) {
    const { left, top } = this.map.surface.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (event.button !== 0) return;
    this.travel = this.pointers.size ? Infinity : 0;
    this.reach = event.pointerType === "touch" ? 22 : 12;
    this.pointers.set(event.pointerId, this.pointOf(event));
    this.map.surface.setPointerCapture(event.pointerId);
  }

  /** One pointer pans, and two pinch. @param {PointerEvent} event */
  drag(event) {
    const now = this.pointOf(event);
    const before = this.pointers.get(event.pointerId) ?? now;
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, now);
    this.travel += Math.hypot(now[0] - before[0], now[1] - before[1]);
    if (other) {
      const apart = (/** @type {Point} */ p) => Math.hypot(p[0] - other[0], p[1] - other[1]) || 1;
      this.map.zoomBy(apart(now) / apart(before), other);
    } else if (this.travel >= CLICK_TRAVEL) {
      this.map.panBy(before[0] - now[0], before[1] - now[1]);
    }
  }

  /** @param {KeyboardEvent} event */
  type(event) {
    const { map } = this;
    const step = event.shiftKey ? KEY_STEP / 8 : KEY_STEP;
    const action = {
      ArrowLeft: () => map.panBy(-step, 0),
      ArrowRight: () => map.panBy(step, 0),
      ArrowUp: () => map.panBy(0, -step),
      ArrowDown: () => map.panBy(0, step),
      "+": () => map.zoomBy(ZOOM_STEP),
      "=": () => map.zoomBy(ZOOM_STEP),
      "-": () => map.zoomBy(1 / ZOOM_STEP),
      0: () => map.follow(map.whole()),
      Enter: () => map.choose(map.middle(), KEY_STEP / 2),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    map.settle();
  }
}
