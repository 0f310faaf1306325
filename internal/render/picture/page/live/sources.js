// Chooses what is asked about: a served network, or the user's own files.

import { address, navigate, without } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { VIEW_KEYS } from "../planview.js";
import { batch, effect } from "../signals/signals.js";
import { count, splitList } from "../words.js";
import { snapshots } from "./files.js";
import { Refusal } from "./server.js";
import { READER_KEYS, change, columnLines, form, job, mishap, networkKeys, opening, pose, server, shelf, subject, turnTo } from "./state.js";

/** It is stopped by any later choice, so that a slow file cannot take the place of that. */
let sorting = new AbortController();
/** Whether the user has turned to a network that is not open yet. */
let turning = false;

export function startSources() {
  const menu = byId("networks", HTMLSelectElement);
  menu.onchange = () => {
    const at = menu.value.indexOf("=");
    sorting.abort();
    use(menu.value.slice(0, at), menu.value.slice(at + 1));
  };
  effect(() => fillMenu(menu));
  byId("open", HTMLElement).onclick = chooser(byId("file", HTMLInputElement), "");

  const hasFiles = (/** @type {DragEvent} */ event) => Boolean(event.dataTransfer?.types.includes("Files"));
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const slot = event.target instanceof Element ? event.target.closest("[data-key]") : undefined;
    openFiles([...(event.dataTransfer?.files ?? [])], slot?.getAttribute("data-key") ?? "");
  });

  effect(() => {
    const { network, file, plan } = address.value;
    const first = server.networks.value?.[0];
    if (first && !network && !file && !plan) navigate({ network: first.name }, "correction");
  });
  effect(() => {
    const directory = opening.reply.value?.directory;
    if (!directory || !turning) return;
    turning = false; // The ends of the last network are no question about this one. The rest is kept.
    navigate(without(["from", "to"].filter((end) => !directory.find("node", [address.peek()[end]]).length)), "correction");
  });
}

/** The menu shows what the address names, and so always the network that answers. @param {HTMLSelectElement} menu */
function fillMenu(menu) {
  const { plan, file, network } = address.value;
  const namesOf = (/** @type {string} */ names) => splitList(names).join(", ");
  /** @type {Map<string, string>} */
  const titles = new Map([
    ...(server.networks.value ?? []).map(({ name, nodes }) => /** @type {[string, string]} */ ([`network=${name}`, `${name} (${count(nodes, "node")})`])),
    ...shelf.under("file").map((names) => /** @type {[string, string]} */ ([`file=${names}`, namesOf(names)])),
    ...shelf.under("plan").map((names) => /** @type {[string, string]} */ ([`plan=${names}`, `${namesOf(names)} (saved plan)`])),
  ]);
  const chosen = plan ? `plan=${plan}` : file ? `file=${file}` : network ? `network=${network}` : "";
  if (chosen && !titles.has(chosen)) titles.set(chosen, `${namesOf(plan ?? file ?? network ?? "")}${server.networks.value ? " (not here)" : ""}`);
  const isSame = menu.length === titles.size && [...menu.options].every(({ value, textContent }) => titles.get(value) === textContent);
  if (!isSame) fill(menu, [...titles].map(([value, title]) => el("option", { value }, title))); // To fill it closes it.
  menu.value = chosen;
  menu.hidden = !titles.size;
}

/** Returns a function that lets the user choose files. @param {HTMLInputElement} input @param {string} key */
function chooser(input, key) {
  input.onchange = () => {
    openFiles([...(input.files ?? [])], key);
    input.value = ""; // The same file may be chosen again after an edit.
  };
  return () => input.click();
}

/** Has the server tell what some files are, and turns to them if they can be read. @param {File[]} chosen @param {string} as a key, if it is known */
async function openFiles(chosen, as) {
  if (!chosen.length) return;
  sorting.abort();
  const { signal: stop } = (sorting = new AbortController());
  const names = chosen.map(({ name }) => name);
  try {
    const files = await snapshots(chosen);
    const awaited = shelf.lacking(subject.peek());
    const isAwaited = awaited && splitList(address.peek()[awaited]).toSorted().join() === names.toSorted().join();
    const open = pose({ ...networkKeys.peek(), version: undefined });
    const dropped = files.map((each) => /** @type {[string, File]} */ (["dropped", each]));
    // The columns that an address names may be needed to read the files that it names.
    const { key } = isAwaited ? { key: awaited } : await server.call("sort", { params: { ...open?.params, job: job.peek().name, as }, files: [...(open?.files ?? []), ...dropped] }, stop);
    if (stop.aborted) return;
    const { deployed } = job.peek();
    batch(() => {
      const place = key === "plan" && !as && !isAwaited && deployed && !address.peek().plan ? "deployed" : key;
      const value = shelf.put(place, files);
      if (isAwaited || address.peek()[place] === value) change({ [place]: value, ...(place === "plan" ? {} : { plan: undefined }) });
      else use(place, value);
    });
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof DOMException)) throw error;
    if (!stop.aborted) mishap.value = `${names.join(" and ")} could not be opened: ${error.message}`;
  }
}

/** Turns to a network or a file, and to a job that reads it. @param {string} key @param {string} value */
export function use(key, value) {
  const fresh = without([...VIEW_KEYS, "plan"]);
  if (key === "network" || key === "file") {
    turning = true;
    change({ ...fresh, ...without(["network", "file", ...READER_KEYS]), column: columnLines(true), [key]: value });
  } else if (key === "plan") {
    change({ ...fresh, plan: value });
  } else {
    const reader = [job.peek(), ...form.jobs].find((each) => (key === "demands" ? each.book : each.deployed));
    change({ ...fresh, ...(reader && turnTo(reader)), ...(key === "demands" && { column: columnLines(false) }), [key]: value });
  }
}

/** Returns the part of the form that names the file under a key. @param {"demands" | "deployed"} key @param {string} title */
export function fileSlot(key, title) {
  const input = el("input", { type: "file", id: `${key}-file`, hidden: true });
  const name = el("b", {});
  const remove = el("button", { type: "button", ariaLabel: `Remove: ${title}`, onclick: () => use(key, "") }, "×");
  const slot = el("div", { className: "slot" }, el("span", {}, el("small", {}, title), name),
    el("button", { type: "button", ariaLabel: `Open: ${title}`, onclick: chooser(input, key) }, "Open…"), remove, input);
  slot.dataset.key = key;
  effect(() => {
    const [file, own] = [address.value[key], key === "demands" && opening.reply.value?.demands];
    name.textContent = file ? splitList(file).join(", ") : own ? `The network's own ${count(own, "demand")}` : "None yet";
    remove.hidden = !file;
  });
  return slot;
}
