// A table to sort and filter. The address holds its order and its filters.

import { navigate, without } from "./address.js";
import { Cells, fold, matcher } from "./cells.js";
import { el, upTo } from "./dom.js";
import { Rows } from "./rows.js";
import { number } from "./words.js";

/** "sort" is a column's title, after a minus if the largest come first. "only" names a list that the details gave. */
export const TABLE_KEYS = ["sort", "filter", "facet", "only"];

export class Table {
  /** @param {Tab} tab @param {(row: number, stepping: boolean) => void} [onChoose] */
  constructor(tab, onChoose) {
    this.tab = tab;
    this.all = upTo(tab.rows);
    this.columns = tab.columns.map((column) => new Cells(column, tab.rows)).filter(({ values }, i) => i === 0 || values.some((cell) => cell !== undefined));
    this.facet = this.columns.find(({ title }) => title === tab.facet);
    /** @type {Params | undefined} what it shows */
    this.state = undefined;
    this.sorted = this.all;
    /** @type {string[] | undefined} each row's folded text */
    this.texts = undefined;

    const placeholder = `Filter ${tab.title.toLowerCase()}`;
    this.search = el("input", { type: "search", placeholder, ariaLabel: placeholder, onfocus: () => this.textOf(0) });
    this.search.oninput = () => navigate({ filter: this.search.value }, "filter");
    const values = [...new Set(this.facet?.values)].flatMap((value) => (value === undefined ? [] : [String(value)])).sort();
    this.menu = el("select", { ariaLabel: tab.facet, hidden: !this.facet, onchange: () => navigate({ facet: this.menu.value }) },
      el("option", { value: "" }, `Any ${tab.facet?.toLowerCase()}`), ...values.map((value) => el("option", { value }, value)));
    this.chip = el("button", { type: "button", className: "chip", title: "Remove this filter", onclick: () => navigate(without(["only"])) });
    this.tally = el("output", {});
    this.caption = el("p", { className: "printed" });
    this.heads = this.columns.map(({ title, help = "", className }) => el("th", { scope: "col", className },
      el("button", { type: "button", title: help, onclick: () => navigate({ sort: this.state?.sort === title ? `-${title}` : title }) }, title)));
    this.rows = new Rows(this.columns, el("thead", {}, el("tr", {}, ...this.heads)), onChoose);
    const key = this.columns.flatMap(({ title, help }) => (help ? [`${title}: ${help}.`] : [])).join(" ");
    this.parts = [
      el("div", { className: "filters", hidden: tab.rows < 2 }, this.search, this.menu, this.chip, this.tally),
      this.caption, this.rows.scroller, el("p", { className: "hint key" }, key),
    ];
  }

  /** @param {Params} state has TABLE_KEYS @param {() => {rows: number[], label: string} | undefined} listed finds what "only" names */
  update(state, listed) {
    if (this.state && TABLE_KEYS.every((key) => state[key] === this.state?.[key])) return;
    const { sort = `-${this.tab.first}`, filter = "" } = state;
    const sign = this.columns.some(({ title }) => title === sort) ? 1 : -1;
    const by = this.columns.find(({ title }) => title === (sign > 0 ? sort : sort.slice(1)));
    if (!this.state || state.sort !== this.state.sort) this.sorted = by ? this.all.toSorted((a, b) => by.compare(a, b, sign)) : this.all;
    this.state = state;
    this.heads.forEach((head, i) => (head.ariaSort = this.columns[i] !== by ? null : sign > 0 ? "ascending" : "descending"));

    const facet = this.facet && state.facet;
    if (facet && ![...this.menu.options].some(({ value }) => value === facet)) this.menu.add(el("option", { value: facet }, facet));
    this.menu.value = facet ?? "";
    if (this.search.value !== filter) this.search.value = filter;
    const only = listed();
    Object.assign(this.chip, { hidden: !only, textContent: `${only?.label} ×` });

    const [matches, allowed] = [matcher(filter), only && new Set(only.rows)];
    const list = this.sorted.filter((row) =>
      (allowed?.has(row) ?? true) && (!facet || String(this.facet?.values[row]) === facet) && (!filter || matches(this.textOf(row))));
    this.tally.value = list.length === this.all.length ? "" : `${number(list.length)} of ${number(this.all.length)}`;
    this.caption.textContent = [
      `${this.tab.title}: ${this.tally.value || `all ${number(list.length)}`}`, only?.label, facet && `${this.tab.facet?.toLowerCase()} ${facet}`,
      filter && `matching “${filter}”`, by && `sorted by ${by.title}, ${sign > 0 ? "ascending" : "descending"}`,
    ].filter(Boolean).join(" · ");
    this.rows.show(list);
  }

  /** @param {number} row */
  textOf(row) {
    this.texts ??= this.all.map((i) => fold(this.columns.map((column) => column.plainAt(i)).join("\n")));
    return this.texts[row];
  }
}
