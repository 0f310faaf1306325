// Says what became of each column of a file, and lets the user choose otherwise.

import { address } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { computed, effect, untracked } from "../signals/signals.js";
import { warningItems } from "../summary.js";
import { capital, count } from "../words.js";
import { Control } from "./controls.js";
import { change, form, opening, subject } from "./state.js";

export function startReadings() {
  const box = byId("read", HTMLDetailsElement);
  const [summary, tables] = [el("summary", {}), el("div", {})];
  const controls = form.readers.map((setting) => new Control(setting, true));
  const options = el("details", {}, el("summary", {}, "How files are read"), el("div", { className: "fields" }, ...controls.map(({ label }) => label)));
  fill(box, [summary, tables, options]);

  const files = computed(() => JSON.stringify(Object.entries(subject.value).filter(([key]) => ["network", "file", "demands", "plan"].includes(key))));
  /** The last that could be read. They stay while a choice makes the same files fail, so that it can be undone. */
  const last = { files: "", readings: /** @type {Reading[]} */ ([]) };
  effect(() => {
    const before = last.files === files.value ? last.readings : [];
    const readings = (opening.reply.value ?? opening.refusal.value)?.readings?.map((reading) =>
      (reading.error ? { ...reading, ...before.find(({ key }) => key === reading.key), error: reading.error } : reading));
    if (readings?.some(({ error, columns }) => error && columns)) box.open = true;
    Object.assign(last, { files: files.value, readings: readings ?? before });
    box.hidden = !last.readings.length;
    if (!readings && opening.waiting.value) return;
    const notes = last.readings.flatMap(({ warnings = [] }) => warnings);
    const grave = notes.filter(({ level }) => level !== "notice").length;
    fill(summary, ["What was read", notes.length > 0 && el("span", { className: grave ? "badge is-unknown" : "badge" }, grave ? count(grave, "warning") : count(notes.length, "notice"))]);
    const focused = tables.contains(document.activeElement) && document.activeElement?.ariaLabel;
    fill(tables, untracked(() => last.readings.map(readingParts)));
    [...tables.querySelectorAll("select")].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
    options.hidden = last.readings.every(({ key }) => key === "network");
  });
  effect(() => controls.forEach((control) => control.show(address.value[control.setting.name], false)));
}

/** @param {Reading} reading */
function readingParts({ name, holds, error, columns = [], warnings = [], meanings = {} }) {
  const tables = [...new Set(columns.map(({ table }) => table))];
  return el("section", {},
    el("h3", {}, name, el("small", {}, error ? `cannot be read${columns.length ? ": say what its columns mean" : ""}` : holds)),
    warnings.length > 0 && el("ul", { className: "warnings" }, ...warningItems(warnings)),
    ...tables.map((table) => el("table", {},
      el("thead", {}, el("tr", {}, el("th", { scope: "col" }, `${capital(table)}: column`), el("th", { scope: "col" }, "Read as"))),
      el("tbody", {}, ...columns.filter((column) => column.table === table).map((column) => el("tr", {},
        el("td", { title: column.header }, column.header),
        el("td", {}, meanings[table]?.length ? meaningMenu(column, meanings[table]) : column.meaning ?? "not used",
          el("small", {}, [column.unit, column.halved && "round trip"].filter(Boolean).join(", ")))))))));
}

/** @param {ReadColumn} column @param {string[]} meanings */
function meaningMenu({ table, header, meaning = "ignore" }, meanings) {
  const start = `${table}:${header}=`;
  const lines = () => (address.peek().column ?? "").split("\n").filter(Boolean);
  const chosen = lines().findLast((line) => line.startsWith(start))?.slice(start.length) ?? meaning;
  const menu = el("select", { ariaLabel: `${table}: ${header}` },
    ...[...new Set([...meanings, chosen])].map((value) => el("option", { value, selected: value === chosen }, value === "ignore" ? "not used" : value)));
  menu.onchange = () => {
    // Only one column can have a meaning.
    const isOverruled = (/** @type {string} */ line) => line.startsWith(start) || (menu.value !== "ignore" && line.startsWith(`${table}:`) && line.endsWith(`=${menu.value}`));
    change({ column: [...lines().filter((line) => !isOverruled(line)), start + menu.value].join("\n") });
  };
  return menu;
}
