// Numbers and lists as text. The figures of a result come from the Go side ready to show.

const usualNumbers = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const smallNumbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number} value */
export function number(value) {
  return (Math.abs(value) < 0.1 ? smallNumbers : usualNumbers).format(value);
}

/** Writes 0% and 100% only for 0 and 1. @param {number} share */
export function percent(share) {
  const rounded = Math.min(Math.round(share * 1000) / 10, share < 1 ? 99.9 : Infinity);
  return `${number(rounded === 0 || rounded === 100 ? share * 100 : rounded)}%`;
}

/** @param {number} n @param {string} noun */
export function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capital(text) {
  return text.slice(0, 1).toUpperCase() + text.slice(1);
}

/** Splits a list at its commas, as the command line does. An item in double quotes may hold commas. @param {string} text */
export function splitList(text = "") {
  return [...text.matchAll(/\s*(?:"(.*?)"(?=,|\s*$)|([^,]+))/g)].map(([, quoted, plain]) => quoted ?? plain.trim()).filter(Boolean);
}

/** @param {string[]} items */
export function joinList(items) {
  return items.map((item) => (item.includes(",") ? `"${item}"` : item)).join(",");
}
