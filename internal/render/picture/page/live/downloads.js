// Saves the answer that is on screen. The server turns its plan into each format, and solves nothing again.

import { address } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { effect } from "../signals/signals.js";
import { Refusal } from "./server.js";
import { answer, asking, form, mishap, server } from "./state.js";

/** Those that a planner wants most, in order. The others follow under their extensions. @type {Record<string, string>} */
const FORMAT_TITLES = { json: "Plan", xlsx: "Workbook", html: "Report", kml: "Google Earth", csv: "Table", svg: "Picture" };

export function startDownloads() {
  const [opener, menu] = [byId("download", HTMLButtonElement), byId("downloads", HTMLElement)];
  const rank = (/** @type {string} */ name) => Object.keys(FORMAT_TITLES).indexOf(name) >>> 0;
  const formats = form.formats.toSorted((a, b) => rank(a.name) - rank(b.name));
  const group = (/** @type {string} */ title, /** @type {typeof formats} */ list, /** @type {string | undefined} */ customer) =>
    el("div", { role: "group", ariaLabel: title }, el("b", {}, title), ...list.map(({ name }) => el("button", { type: "button", onclick: () => download(name, customer) },
      (customer && name === "html" ? "Page" : FORMAT_TITLES[name]) ?? "", " ", el("small", {}, `.${name}`))));
  menu.onclick = ({ target }) => target instanceof Element && target.closest("button") && menu.hidePopover();
  effect(() => {
    opener.disabled = !answer.value;
    if (!answer.value) menu.togglePopover(false);
  });
  menu.addEventListener("beforetoggle", () => {
    const report = answer.value?.report;
    const { result, other } = address.value;
    const chosen = report && report.results.length > 1 ? report.results[Number(result) - 1] : undefined;
    const forCustomers = formats.filter(({ customer }) => customer);
    fill(menu, [
      other && el("p", { className: "hint" }, "These hold the best answer, and not the one that you have stepped to."),
      group("With costs and the whole network", formats, undefined),
      Boolean(report?.noun) && !report?.steps && group(`The customer's copy${chosen ? ` of ${chosen.id}` : ""}, without costs`, forCustomers, chosen ? result : "all"),
    ]);
  });
}

/** @param {string} format @param {string | undefined} customer the number of a result, or "all" */
async function download(format, customer) {
  const [shown, question] = [answer.peek(), asking.question.peek()];
  if (!shown || !question) return;
  const packed = new Response(new Blob(shown.plan).stream().pipeThrough(new CompressionStream("gzip")));
  const plan = new File([await packed.blob()], "answer");
  const { from, to } = question.params;
  const stem = [customer ? "routes" : shown.kind, from, to].filter(Boolean).join("-");
  try {
    const reply = await server.post("download", { params: { ...question.params, format, customer }, files: [...question.files, ["answer", plan]] });
    const href = URL.createObjectURL(await reply.blob());
    el("a", { href, download: `${stem}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof TypeError)) throw error;
    mishap.value = `The download failed: ${error.message}`;
  }
}
