// The shapes of the map and of its legend.

import { svgEl } from "./dom.js";

/** @type {Record<Shape, number>} */
export const SYMBOL_RADIUS = { ring: 7, cross: 7, square: 5, "small-cross": 4, dot: 3.5, "small-dot": 2.5, "small-square": 2.5 };
const SQUARE_CORNERS = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
const CROSS_CORNERS = [
  [0, -0.4], [0.6, -1], [1, -0.6], [0.4, 0], [1, 0.6], [0.6, 1],
  [0, 0.4], [-0.6, 1], [-1, 0.6], [-0.4, 0], [-1, -0.6], [-0.6, -1],
];

/** @param {number} x @param {number} y */
export function xy(x, y) {
  return `${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;
}

/** @param {Point} at @param {number} r */
export function circlePath([x, y], r) {
  return `M${xy(x - r, y)}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
}

/** @param {Shape} shape @param {Point} at */
export function symbolPath(shape, at) {
  const r = SYMBOL_RADIUS[shape];
  const corners = shape.endsWith("square") ? SQUARE_CORNERS : shape.endsWith("cross") ? CROSS_CORNERS : undefined;
  return corners ? `M${corners.map(([x, y]) => xy(at[0] + r * x, at[1] + r * y)).join(" ")}Z` : circlePath(at, r);
}

/** @param {string} className @param {string} d */
export function svgPath(className, d) {
  return d !== "" && svgEl("path", { class: className, d });
}

/** Returns a sample of a layer's marks. @param {Layer} layer */
export function swatch(layer) {
  const symbol = layer.shape && (layer.nodes?.length || layer.pins?.length || layer.shape.endsWith("cross")) ? symbolPath(layer.shape, [17, 9]) : "";
  return svgEl("svg", { class: "swatch", viewBox: "0 0 34 18", "aria-hidden": "true" },
    svgPath(layer.class, layer.links?.length || layer.lines?.length ? "M5,9H29" : layer.discs ? circlePath([17, 9], 8) : ""),
    svgPath(`${layer.class} symbol`, symbol));
}
