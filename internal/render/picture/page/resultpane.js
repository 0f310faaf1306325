// Shows a result in its plan: beside its alternatives, its group, and whatever the user has failed.

import { navigate } from "./address.js";
import { el, joined, linkButton, upTo } from "./dom.js";
import { ResultView } from "./result.js";
import { number, splitList } from "./words.js";

/** @import { Directory } from "./directory.js" */
/** @import { PlanView } from "./planview.js" */

/** @type {Record<Outcome, [className: string, words: string]>} */
const FATES = {
  down: ["bad", "it goes down"],
  end_down: ["bad", "it goes down, because its own end fails"],
  degraded: ["fair", "it loses part of its traffic"],
  switched: ["fair", "it switches to a backup"],
  unprotected: ["fair", "it is left unprotected"],
};

/** @param {PlanView} page @param {Directory} directory @param {number} index @param {Params} params @returns {Shown} */
export function showResult(page, directory, index, params) {
  const { results } = page.report;
  const best = results[index];
  const other = best.others?.[Number(params.other) - 1];
  const view = new ResultView(directory, other ?? best, page.onName);
  const partners = upTo(best.group ? results.length : 0).filter((i) => i !== index && results[i].group === best.group);
  const linksOf = (/** @type {Result} */ { routes = [] }) => routes.flatMap(({ links }) => links);
  const outage = params.fail ? outageOf(page, directory, index, view, splitList(params.fail)) : undefined;
  const scene = view.scene();
  const used = new Set(linksOf(view.result));
  scene.layers.unshift(
    { class: "path2", label: "Others of its group", links: partners.flatMap((i) => linksOf(results[i])) },
    { class: "former", label: "Only in the best", links: linksOf(best).filter((link) => !used.has(link)) });
  if (outage) scene.layers.push(outage.layer);
  return {
    scene,
    details: [
      el("h2", {}, best.title, (results.length > 1 || best.step !== undefined) && el("small", {}, page.nameOf(index))),
      ...view.headline(),
      outage?.verdict,
      stepper(best, other),
      ...(other ? [] : page.remarks(best)),
      ...view.details(),
      partners.length > 0 && el("p", {}, "In one group with ",
        ...joined(partners.map((i) => linkButton(page.nameOf(i), () => page.jump({ kind: "result", index: i }))), ", "), "."),
      best.asked && el("p", { className: "hint asked" }, `Asked: ${best.asked}`),
    ],
  };
}

/** Steps through the answers that stand beside a result. @param {Result} best @param {Result} [shown] */
function stepper(best, shown) {
  const all = [best, ...(best.others ?? [])];
  const at = all.indexOf(shown ?? best);
  const button = (/** @type {string} */ text, /** @type {string} */ id, /** @type {number} */ step) => el("button", {
    type: "button", id, ariaLabel: step < 0 ? "Previous answer" : "Next answer",
    onclick: () => {
      navigate({ other: String((at + step + all.length) % all.length || "") }, "other");
      document.getElementById(id)?.focus({ preventScroll: true }); // This button has been made anew.
    },
  }, text);
  return all.length > 1 && el("p", { className: "stepper" },
    button("‹", "previous", -1), el("span", {}, all[at].label ?? "Best", el("small", {}, `${at + 1} of ${all.length}`)), button("›", "next", 1));
}

/**
 * Says what a failure does to the result that a view shows, and breaks its paths there.
 * @param {PlanView} page @param {Directory} directory @param {number} index @param {ResultView} view @param {string[]} names
 */
function outageOf(page, directory, index, view, names) {
  const { elements, unknown } = directory.locateTagged(names);
  const failed = directory.locate(elements);
  const failures = page.failures(directory);
  const judge = failures.judge(failed);
  const service = view.result === page.report.results[index] ? failures.services.find(({ results }) => results.includes(index)) : undefined;
  const routes = service?.routes ?? view.routes;
  const { outcome, hit } = judge(routes, service?.split);
  view.breakPaths(judge(view.routes).hit);
  const [className, fate] = outcome ? FATES[outcome] : ["", hit.includes(true) ? "it keeps its primary and a backup" : "its paths are not touched"];
  const delay = outcome === "switched" ? routes[hit.indexOf(false)].delay : undefined;
  const down = Object.values(elements).flat();
  const words = `While ${down.join(", ")} ${down.length > 1 ? "are" : "is"} down, ${fate}${delay === undefined ? "" : ` of ${number(delay)} ms`}.`;
  return {
    /** @type {Layer} */
    layer: { class: "cut", label: "Failed", shape: "cross", ...failed },
    verdict: unknown.length ? unknownNames(unknown) : routes.length > 0 && el("p", { className: `verdict ${className}` }, words),
  };
}

/** @param {string[]} names */
export function unknownNames(names) {
  return el("p", { className: "reason" }, `The network has no link, node or risk group named ${names.join(", ")}, so it cannot fail.`);
}
