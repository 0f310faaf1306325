// The slider of the bound on delay, under a plot of what each bound costs.

import { address } from "../address.js";
import { el, fill, linkButton, svgEl } from "../dom.js";
import { computed, effect } from "../signals/signals.js";
import { number, percent } from "../words.js";
import { change, pricing } from "./state.js";

const PLOT = { width: 1000, height: 100 };

/** The bound in milliseconds, or Infinity without one. It is NaN where only the server can read it. */
const boundAsked = computed(() => {
  const [, digits = "", unit = "ms"] = /^([\d.,]+)\s*(s|ms|us|µs)?$/.exec(address.value.max_delay ?? "") ?? [];
  return address.value.max_delay ? parseFloat(digits.replace(",", ".")) * (unit === "s" ? 1e3 : unit === "ms" ? 1 : 1e-3) : Infinity;
});

/** Returns a range from a little under the least bound that works to a little over that of the best answer. @param {Frontier["steps"]} steps */
function rangeOf(steps) {
  const [least, loosest] = [steps[0].bound, steps[steps.length - 1].bound];
  const room = Math.max(loosest - least, loosest / 5, 0.008) / 8;
  const step = Math.max(0.001, 10 ** Math.floor(Math.log10(room / 4)));
  return { step, min: Math.floor(Math.max(0, least - room) / step) * step, max: Math.ceil((loosest + room) / step) * step };
}

export function boundSlider() {
  const slider = el("input", { id: "slider", type: "range", ariaLabel: "Bound on each path's delay, ms" });
  slider.oninput = () => change({ max_delay: slider.value }, "slider");
  const plot = svgEl("svg", { id: "frontier", viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, preserveAspectRatio: "none", "aria-hidden": "true" });
  const scale = el("div", { id: "scale", className: "hint" });
  const box = el("div", {}, plot, slider, scale);

  effect(() => {
    const { steps = [], measure = "", whole = true } = pricing.reply.value ?? {};
    slider.disabled = !steps.length;
    box.hidden = !pricing.question.value;
    const preset = (/** @type {string} */ title, /** @type {Frontier["steps"][0]} */ { bound, cost }) =>
      el("span", {}, linkButton(`${title}: ${number(bound)} ms`, () => change({ max_delay: String(bound) })), el("small", {}, `${measure} ${number(cost)}`));
    const lastTitle = !whole ? "Best found" : measure === "cost" ? "Cheapest" : `Least ${measure.split(" ")[0]}`;
    fill(scale, steps.length ? [preset(whole ? "Fastest" : "Fastest found", steps[0]), preset(lastTitle, steps[steps.length - 1])]
      : [pricing.reply.value ? (whole ? "No bound has a route." : "No route was found at any bound.") : pricing.refusal.value && "The price of delay is not known for this question."]);
    if (steps.length) Object.assign(slider, Object.fromEntries(Object.entries(rangeOf(steps)).map(([key, value]) => [key, value.toFixed(3)])));
  });
  effect(() => {
    const steps = pricing.reply.value?.steps ?? [];
    slider.value = Number.isFinite(boundAsked.value) && steps.length ? String(boundAsked.value) : slider.max || "100";
    fill(plot, steps.length ? stairs(steps, pricing.reply.value?.measure ?? "") : []);
  });
  return box;
}

/** Draws a column for each step, as tall as its cost. @param {Frontier["steps"]} steps @param {string} measure */
function stairs(steps, measure) {
  const { min, max } = rangeOf(steps);
  const xOf = (/** @type {number} */ bound) => (PLOT.width * (bound - min)) / (max - min);
  const [dearest, cheapest] = [steps[0].cost, steps[steps.length - 1].cost];
  return steps.map(({ bound, cost }, i) => {
    const next = steps[i + 1]?.bound;
    const height = PLOT.height * (0.25 + (0.75 * (cost - cheapest)) / (dearest - cheapest || 1));
    const isCurrent = boundAsked.value >= bound && (next === undefined || boundAsked.value < next);
    const column = svgEl("rect", { class: isCurrent ? "current" : "", x: xOf(bound), y: PLOT.height - height, width: xOf(next ?? max) - xOf(bound), height },
      svgEl("title", {}, `From ${number(bound)} ms: ${measure} ${number(cost)}`));
    column.addEventListener("click", () => change({ max_delay: String(bound) }));
    return column;
  });
}

/** Says what the bound adds to a figure, if the frontier shows that. @param {number | undefined} cost */
export function priceOfBound(cost) {
  const frontier = pricing.reply.value;
  const least = frontier?.whole && frontier.steps.at(-1)?.cost;
  return least && cost !== undefined && cost > least && address.value.max_delay ? `${percent(cost / least - 1)} more than with no bound.` : "";
}
