// The page of a saved plan.

import { address, navigate } from "./address.js";
import { Directory } from "./directory.js";
import { byId, dock, fill } from "./dom.js";
import { MapView } from "./map.js";
import { PlanView, listenFor } from "./planview.js";
import { effect } from "./signals/signals.js";
import { factItems, warningItems } from "./summary.js";

/** @param {PlanReport} report */
function startReport(report) {
  const { title, facts, reason = "", warnings = [] } = report;
  byId("title", HTMLElement).textContent = title;
  byId("reason", HTMLElement).textContent = reason;
  fill(byId("facts", HTMLElement), factItems(facts));
  fill(byId("warnings", HTMLElement), warningItems(warnings)).hidden = warnings.length === 0;

  const map = report.map && new MapView(report.map);
  fill(byId("map", HTMLElement), map?.parts ?? []).hidden = !map;
  const view = new PlanView(report, report.map && new Directory(report.map), map);
  if (map) map.onChoose = (choice) => view.choose(choice, false);
  listenFor(() => view);
  dock(view.details);
  effect(() => {
    const { group } = address.value; // It is a report's other name for srlg. On the live page it is a demand's field.
    if (group) navigate({ group: undefined, srlg: group }, "correction");
    else view.update(address.value);
  });
}

startReport(JSON.parse(byId("data", HTMLScriptElement).text));
