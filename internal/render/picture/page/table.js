// A table to sort and filter. It builds rows only as they are scrolled to.

const ROWS_AT_A_TIME = 100;
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** Drops case and accents, so that "zurich" finds Zürich. @param {string} text */
function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Returns a format with as many decimals as any of the numbers needs, so that their points line up. @param {number[]} numbers */
function alignedFormat(numbers) {
  const isEnough = (/** @type {number} */ places) => numbers.every((value) => Math.abs(value - Number(value.toFixed(places))) < 1e-9);
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const most = largest >= 1e5 ? 1 : largest >= 0.1 ? 3 : 6;
  const places = upTo(most).find(isEnough) ?? most;
  return new Intl.NumberFormat("en", { minimumFractionDigits: places, maximumFractionDigits: places }).format;
}

class Table {
  /** @param {Tab} tab @param {(row: number) => void} [onChoose] */
  constructor(tab, onChoose) {
    this.onChoose = onChoose;
    this.all = upTo(tab.rows);
    this.columns = tab.columns
      .map((column) => ({ ...column, cells: this.all.map((row) => column.value(row)) }))
      .filter(({ cells }, i) => i === 0 || cells.some((cell) => cell !== undefined))
      .map((column) => {
        const numbers = column.cells.filter((cell) => typeof cell === "number");
        return { ...column, className: numbers.length ? "number" : "", show: column.show ?? (numbers.length ? alignedFormat(numbers) : String) };
      });
    this.order = { column: this.columns.findIndex(({ title }) => title === tab.first), sign: -1 };
    this.facet = this.columns.find(({ title }) => title === tab.facet);
    /** @type {string[] | undefined} each row's folded text */
    this.texts = undefined;
    /** @type {Set<number> | undefined} */
    this.only = undefined;
    this.rows = this.sorted = this.inOrder();
    this.chosen = -1;

    const things = tab.title.toLowerCase();
    this.search = el("input", { type: "search", placeholder: `Filter ${things}`, ariaLabel: `Filter ${things}`, oninput: () => this.update() });
    const values = [...new Set(this.facet?.cells)].flatMap((value) => (value === undefined ? [] : [String(value)])).sort();
    this.menu = el("select", { ariaLabel: tab.facet, hidden: !this.facet, onchange: () => this.update() },
      el("option", { value: "" }, `Any ${tab.facet?.toLowerCase()}`), ...values.map((value) => el("option", { value }, value)));
    this.chip = el("button", { type: "button", className: "chip", title: "Remove this filter", hidden: true, onclick: () => this.restrict() });
    this.tally = el("output", {});
    this.heads = this.columns.map(({ title, className }, i) =>
      el("th", { scope: "col", className }, el("button", { type: "button", onclick: () => this.sortBy(i) }, title)));
    this.body = el("tbody", { onclick: (event) => this.click(event), onkeydown: (event) => this.press(event) });
    const table = el("table", { className: onChoose ? "choosable" : "" }, el("thead", {}, el("tr", {}, ...this.heads)), this.body);
    this.scroller = el("div", { className: "scroller" }, table);
    this.scroller.onscroll = () => this.scrolled();
    this.more = el("button", { type: "button", className: "more", onclick: () => this.extend(ROWS_AT_A_TIME) }, "Show more");
    this.scroller.append(this.more);
    this.parts = [el("div", { className: "filters", hidden: tab.rows < 2 }, this.search, this.menu, this.chip, this.tally), this.scroller];
    this.update();
  }

  /** Keeps the table to some rows, until the user lifts that. @param {number[]} [rows] */
  restrict(rows, label = "") {
    this.only = rows && new Set(rows);
    this.chip.hidden = !rows;
    this.chip.textContent = `${label} ×`;
    this.search.value = this.menu.value = "";
    this.update();
  }

  /** @param {number} column */
  sortBy(column) {
    this.order = { column, sign: this.order.column === column ? -this.order.sign : 1 };
    this.sorted = this.inOrder();
    this.update();
  }

  /** Returns all rows in the table's order, so that typing in the filter need not sort again. */
  inOrder() {
    const { column, sign } = this.order;
    if (column < 0) return this.all;
    const { cells } = this.columns[column];
    return [...this.all].sort((a, b) => compareCells(cells[a], cells[b], sign));
  }

  /** @param {number} row */
  textOf(row) {
    this.texts ??= this.all.map((i) => fold(this.columns.map(({ cells }) => (typeof cells[i] === "string" ? cells[i] : "")).join("\n")));
    return this.texts[row];
  }

  update() {
    const words = fold(this.search.value).split(/\s+/).filter(Boolean);
    const { value } = this.menu;
    this.rows = this.sorted.filter((row) =>
      (this.only?.has(row) ?? true) && (!value || this.facet?.cells[row] === value) && words.every((word) => this.textOf(row).includes(word)));
    const { column, sign } = this.order;
    this.heads.forEach((head, i) => (head.ariaSort = i !== column ? null : sign > 0 ? "ascending" : "descending"));
    this.tally.value = this.rows.length === this.all.length ? "" : `${number(this.rows.length)} of ${number(this.all.length)}`;
    this.restart();
  }

  restart() {
    this.body.replaceChildren();
    this.extend(ROWS_AT_A_TIME);
    this.scroller.scrollTop = 0;
  }

  /** @param {number} more */
  extend(more) {
    const built = this.body.rows.length;
    for (const row of this.rows.slice(built, built + more)) {
      this.body.append(el("tr", {}, ...this.columns.map(({ cells, className, show }) =>
        el("td", { className }, cells[row] !== undefined && show(cells[row])))));
    }
    this.more.hidden = this.body.rows.length === this.rows.length;
    this.mark(this.chosen);
  }

  scrolled() {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    if (!this.more.hidden && scrollTop + 2 * clientHeight > scrollHeight) this.extend(ROWS_AT_A_TIME);
  }

  /** Shows a row as chosen, and makes it the table's one stop for the Tab key. @param {number} row */
  mark(row) {
    this.chosen = row;
    if (!this.onChoose) return;
    for (const tr of this.body.querySelectorAll("[tabindex]")) {
      tr.ariaCurrent = null;
      tr.setAttribute("tabindex", "-1");
    }
    const chosen = this.body.rows[this.rows.indexOf(row)];
    if (chosen) chosen.ariaCurrent = "true";
    (chosen ?? this.body.rows[0])?.setAttribute("tabindex", "0");
  }

  /** Scrolls the table, and not the page, to the chosen row, unless that is very far down. */
  reveal() {
    const position = this.rows.indexOf(this.chosen);
    if (position < 0 || position > 10 * ROWS_AT_A_TIME) return;
    if (position >= this.body.rows.length) this.extend(position + 1);
    const [row, frame] = [this.body.rows[position].getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (row.top < frame.top || row.bottom > frame.bottom) this.scroller.scrollTop += row.bottom - frame.bottom;
  }

  /** @param {number} position among the rows shown */
  choose(position) {
    if (!this.onChoose || position < 0 || position >= this.rows.length) return;
    if (position >= this.body.rows.length) this.extend(ROWS_AT_A_TIME);
    this.onChoose(this.rows[position]);
    const tr = this.body.rows[position];
    tr.focus({ preventScroll: true });
    tr.scrollIntoView({ block: "nearest" });
  }

  /** @param {Event} event */
  positionOf({ target }) {
    return (target instanceof Element ? target.closest("tr")?.sectionRowIndex : undefined) ?? -1;
  }

  /** @param {MouseEvent} event */
  click(event) {
    this.choose(this.positionOf(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0, " ": 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.choose(this.positionOf(event) + step);
  }
}

/** Empty cells come last either way. @param {Cell} a @param {Cell} b @param {number} sign */
function compareCells(a, b, sign) {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)));
}
