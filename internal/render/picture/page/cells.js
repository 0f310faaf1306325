// The cells of a table: how they read, sort and match a filter.

import { upTo } from "./dom.js";

/** A column with a longer text is clipped, which is dear to paint. */
const LONGEST_WHOLE = 24;
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** Drops case and accents, so that "zurich" finds Zürich. @param {string} text */
export function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Returns as many decimals as any of the numbers needs, so that their points line up. @param {number[]} numbers */
function placesFor(numbers) {
  const isEnough = (/** @type {number} */ places) => numbers.every((value) => Math.abs(value - Math.round(value * 10 ** places) / 10 ** places) < 1e-9);
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const most = largest >= 1e5 ? 1 : largest >= 0.1 ? 3 : 6;
  return upTo(most).find(isEnough) ?? most;
}

/** A column with its values. */
export class Cells {
  /** @param {Column} column @param {number} rows */
  constructor({ title, help, value, text, show, className = "" }, rows) {
    this.title = title;
    this.help = help;
    this.values = upTo(rows).map(value);
    const numbers = this.values.filter((cell) => typeof cell === "number");
    const isLengthy = this.values.some((cell) => typeof cell === "string" && cell.length > LONGEST_WHOLE);
    this.className = numbers.length ? "number" : className || (isLengthy ? "lengthy" : "");
    const places = placesFor(numbers);
    const { format } = new Intl.NumberFormat("en", { minimumFractionDigits: places, maximumFractionDigits: places });
    /** @type {(value: any) => string} */
    this.text = text ?? ((cell) => (typeof cell === "number" ? format(cell) : String(cell)));
    /** @type {(value: any) => string} is text without the marks between thousands, and far quicker */
    this.plain = text ?? ((cell) => (typeof cell === "number" ? cell.toFixed(places) : String(cell)));
    /** @type {(value: any) => Child} */
    this.show = show ?? this.text;
  }

  /** @param {number} row */
  plainAt(row) {
    return this.values[row] === undefined ? "" : this.plain(this.values[row]);
  }

  /** Returns the row with the longest text. */
  longest() {
    let [longest, most] = [0, -1];
    this.values.forEach((cell, row) => {
      const size = typeof cell === "number" ? Math.abs(cell) : String(cell ?? "").length;
      if (cell !== undefined && size > most) [longest, most] = [row, size];
    });
    return longest;
  }

  /** Empty cells come last either way. @param {number} a @param {number} b @param {number} sign */
  compare(a, b, sign) {
    const [p, q] = [this.values[a], this.values[b]];
    if (p === undefined || q === undefined) return Number(p === undefined) - Number(q === undefined);
    return sign * (typeof p === "number" && typeof q === "number" ? p - q : collator.compare(String(p), String(q)));
  }
}

/**
 * Returns a test of whether a row's folded text holds every word of a filter.
 * A number may be typed as it is shown, or plain, or with a decimal comma.
 * @param {string} filter
 */
export function matcher(filter) {
  const spellings = fold(filter).split(/\s+/).filter(Boolean).map((word) =>
    (/^[\d,.]*\d,[\d,.]*$/.test(word) ? [word, word.replaceAll(",", ""), word.replace(",", ".")] : [word]));
  return (/** @type {string} */ text) => spellings.every((ways) => ways.some((word) => text.includes(word)));
}
