// The rows of a table on the screen. Of a long table, only those in view and some around them exist.

import { el } from "./dom.js";

/** @import { Cells } from "./cells.js" */

/** A table with more rows is long. Its rows are one line each, so that their places can be worked out. */
const MOST_WHOLE = 200;
const SPARE_ROWS = 12;

export class Rows {
  /** @param {Cells[]} columns @param {HTMLElement} head @param {(row: number, stepping: boolean) => void} [onChoose] */
  constructor(columns, head, onChoose) {
    this.columns = columns;
    this.onChoose = onChoose;
    /** @type {number[]} those that pass the filter, in order */
    this.list = [];
    /** The position in the list of the first row that exists. */
    this.first = 0;
    this.chosen = -1;
    this.rowHeight = 30;
    this.long = columns[0].values.length > MOST_WHOLE;
    this.printing = false;

    this.body = el("tbody", { onclick: (event) => this.choose(this.positionOf(event), false), onkeydown: (event) => this.press(event) });
    // The longest cells hold the columns' widths still while rows come and go.
    const widest = this.long && el("tfoot", { ariaHidden: "true" }, el("tr", {}, ...columns.map((column) => cellOf(column, column.longest()))));
    this.table = el("table", { className: `${onChoose ? "choosable" : ""} ${this.long ? "long" : ""}` }, head, this.body, widest);
    this.scroller = el("div", { className: "scroller", onscroll: () => this.build() }, this.table);
    new ResizeObserver(() => this.measure()).observe(this.scroller);
  }

  /** @param {number[]} list */
  show(list) {
    this.list = list;
    this.table.ariaRowCount = String(list.length + 1);
    this.scroller.classList.toggle("short", list.length < 5);
    this.scroller.classList.toggle("vacant", list.length === 0);
    this.body.replaceChildren();
    this.scroller.scrollTop = 0;
    this.build();
  }

  measure() {
    this.rowHeight = this.body.rows[1]?.getBoundingClientRect().height || this.rowHeight;
    this.build();
  }

  /** @param {boolean} printing */
  print(printing) {
    this.printing = printing;
    this.build();
  }

  /** Makes the rows that are wanted and drops the others. */
  build() {
    const { body, list, rowHeight, scroller } = this;
    let [from, to] = [0, list.length];
    if (this.long && !this.printing) {
      const top = Math.min(list.length, Math.floor(scroller.scrollTop / rowHeight));
      from = Math.max(0, top - SPARE_ROWS);
      to = Math.min(list.length, top + Math.ceil(Math.min(innerHeight, scroller.clientHeight || innerHeight) / rowHeight) + SPARE_ROWS);
    }
    for (; body.rows.length && this.first < from; this.first++) body.deleteRow(0);
    while (body.rows.length && this.first + body.rows.length > to) body.deleteRow(-1);
    if (!body.rows.length) this.first = from;
    const make = (/** @type {number} */ start, /** @type {number} */ end) => {
      const made = new DocumentFragment();
      for (let at = start; at < end; at++) made.append(el("tr", { ariaRowIndex: String(at + 2) }, ...this.columns.map((column) => cellOf(column, list[at]))));
      return made;
    };
    body.append(make(this.first + body.rows.length, to));
    body.prepend(make(from, this.first));
    this.first = from;
    body.style.setProperty("--above", `${from * rowHeight}px`);
    body.style.setProperty("--below", `${(list.length - to) * rowHeight}px`);
    this.mark(this.chosen);
  }

  /** Shows a row as chosen, and makes it the table's one stop for the Tab key. @param {number} row */
  mark(row) {
    this.chosen = row;
    if (!this.onChoose) return;
    for (const tr of this.body.querySelectorAll("[tabindex]")) {
      tr.ariaCurrent = null;
      tr.setAttribute("tabindex", "-1");
    }
    const chosen = row < 0 ? undefined : this.body.rows[this.list.indexOf(row) - this.first];
    if (chosen) chosen.ariaCurrent = "true";
    (chosen ?? this.body.rows[this.first && SPARE_ROWS])?.setAttribute("tabindex", "0");
  }

  /** Scrolls the table, and not the page, to the chosen row. */
  reveal() {
    const position = this.list.indexOf(this.chosen);
    if (position < 0) return;
    if (!this.body.rows[position - this.first]) {
      this.measure();
      this.scroller.scrollTop = position * this.rowHeight;
      this.build();
    }
    const row = this.body.rows[position - this.first]?.getBoundingClientRect();
    if (!row) return; // The table is hidden.
    const frame = this.scroller.getBoundingClientRect();
    const top = frame.top + (this.table.tHead?.offsetHeight ?? 0);
    this.scroller.scrollTop += Math.min(0, row.top - top) || Math.max(0, row.bottom - frame.top - this.scroller.clientHeight);
  }

  /** @param {number} position @param {boolean} stepping */
  choose(position, stepping) {
    if (!this.onChoose || !(position in this.list)) return;
    this.onChoose(this.list[position], stepping);
    this.body.rows[position - this.first]?.focus({ preventScroll: true });
  }

  /** @param {Event} event */
  positionOf({ target }) {
    return this.first + ((target instanceof Element ? target.closest("tr")?.sectionRowIndex : undefined) ?? NaN);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const page = Math.max(1, Math.floor(this.scroller.clientHeight / this.rowHeight) - 2);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity, Enter: 0, " ": 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.choose(Math.max(0, Math.min(this.list.length - 1, this.positionOf(event) + step)), step !== 0);
  }
}

/** @param {Cells} column @param {number} row */
function cellOf({ className, values, show }, row) {
  return el("td", { className }, values[row] !== undefined && show(values[row]));
}
