// Small tools for building the page. Text always goes in as text, never as markup.

/**
 * Makes an element.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {...Child} children
 * @returns {NoInfer<HTMLElementTagNameMap[T]>}
 */
function el(tag, properties, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} parent
 * @param {Child[]} children
 */
function fill(parent, children) {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
function svgEl(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, children);
}

/**
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** @param {string} label @param {() => void} onclick */
function linkButton(label, onclick) {
  return el("button", { type: "button", className: "plain", onclick }, label);
}

/** Keeps each separator on the line of the item before it. @param {Child[]} items @param {string} separator */
function joined(items, separator) {
  return items.flatMap((item, i) => (i < items.length - 1 ? [el("span", { className: "item" }, item, separator.trimEnd()), " "] : [item]));
}

const usualNumbers = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const smallNumbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number} value */
function number(value) {
  return (Math.abs(value) < 0.1 ? smallNumbers : usualNumbers).format(value);
}

/** Writes 0% and 100% only for 0 and 1. @param {number} share */
function percent(share) {
  const rounded = Math.min(Math.round(share * 1000) / 10, share < 1 ? 99.9 : Infinity);
  return `${number(rounded === 0 || rounded === 100 ? share * 100 : rounded)}%`;
}

/** @param {number} n @param {string} noun */
function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {string} status */
function badge(status) {
  return el("span", { className: `badge is-${status}` }, status);
}

/** @param {number} n */
function upTo(n) {
  return Array.from({ length: n }, (_, i) => i);
}
