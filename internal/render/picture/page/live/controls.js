// A control for each sort of setting. It writes to the address, and shows what the address holds.

import { fold } from "../cells.js";
import { el, fill } from "../dom.js";
import { capital } from "../words.js";
import { change, opening } from "./state.js";

/** A browser is slow with a list of thousands. */
const MOST_SUGGESTED = 200;

/** @param {string} name */
export function titleOf(name) {
  return capital(name.replaceAll("_", " ").replace("srlgs", "risk groups").replace(/^(max|min) /, "$1. "));
}

export class Control {
  /** @param {Setting} setting @param {boolean} explained whether its help is in view */
  constructor(setting, explained) {
    const { name, type, unit, help, choices } = setting;
    this.setting = setting;
    this.suggestions = el("datalist", { id: `${name}-names` });
    this.input = type === "bool" ? this.checkbox() : choices && (type === "text" || setting.field) ? this.menu(choices) : this.textBox();
    Object.assign(this.input, { id: name, name });
    const title = el("span", {}, titleOf(name), unit && el("small", {}, `, ${unit}`));
    this.label = el("label", { className: `is-${type}`, title: capital(help) },
      ...(type === "bool" ? [this.input, title] : [title, this.input]), explained && el("small", { className: "help" }, capital(help)), this.suggestions);
  }

  checkbox() {
    const { name, default: usual } = this.setting;
    const input = el("input", { type: "checkbox" });
    input.onchange = () => change({ [name]: input.checked === (usual === "true") ? undefined : String(input.checked) });
    return input;
  }

  /** @param {string[]} choices */
  menu(choices) {
    const { name, default: usual = "default" } = this.setting;
    const option = (/** @type {string} */ value, text = value) => el("option", { value }, text.replace("srlg", "SRLG").replace(",", ", "));
    const input = el("select", {}, !choices.includes(usual) && option("", usual), ...choices.map((choice) => option(choice)));
    input.onchange = () => change({ [name]: input.value });
    return input;
  }

  /** A number is text too: a box for numbers would drop the comma of 9,9. */
  textBox() {
    const { name, type, names, default: placeholder = "" } = this.setting;
    const input = el("input", { type: "text", placeholder, autocomplete: "off", spellcheck: false, inputMode: type === "number" ? "decimal" : "text" });
    if (names) input.setAttribute("list", this.suggestions.id);
    input.onfocus = () => this.suggest();
    input.oninput = () => {
      change({ [name]: input.value.trim() }, name);
      this.suggest();
    };
    return input;
  }

  /** Offers the names that hold what is being typed: of a list, its last item. */
  suggest() {
    const { setting: { names, type }, input: { value } } = this;
    const directory = opening.reply.peek()?.directory;
    if (!names || !directory) return;
    const done = type === "list" ? value.slice(0, value.lastIndexOf(",") + 1) : "";
    const wanted = fold(value.slice(done.length).trim());
    const found = directory.all(names).map(({ id }) => id).filter((id) => fold(id).includes(wanted)).slice(0, MOST_SUGGESTED);
    fill(this.suggestions, found.sort().map((id) => el("option", { value: done + (type === "list" && id.includes(",") ? `"${id}"` : id) })));
  }

  /** @param {string | undefined} value @param {boolean} refused */
  show(value, refused) {
    const { input, setting: { type, choices, default: usual = "" } } = this;
    input.ariaInvalid = refused ? "true" : null;
    if (input instanceof HTMLSelectElement) {
      const shown = value ?? (choices?.includes(usual) ? usual : "");
      if (![...input.options].some((option) => option.value === shown)) input.add(el("option", { value: shown }, shown));
      input.value = shown;
    } else if (type === "bool") {
      input.checked = /^(true|yes|y|on|1)$/i.test(value ?? usual);
    } else if (input.value.trim() !== (value ?? "")) {
      input.value = value ?? "";
    }
  }
}
