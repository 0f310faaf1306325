// Small tools for building the page. Text always goes in as text, never as markup.

/**
 * Makes an element.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {...Child} children
 * @returns {NoInfer<HTMLElementTagNameMap[T]>}
 */
export function el(tag, properties, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

/**
 * Is fill for children that mostly stay as they were. Those are left in place, which saves painting them again.
 * @param {Element} parent @param {(Element | false | undefined)[]} children
 */
export function patch(parent, children) {
  const before = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  const wanted = new Set(children.flatMap((child) => (child ? [before.get(child.outerHTML) ?? child] : [])));
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  /** @type {Element | null} */
  let next = null;
  for (const child of [...wanted].reverse()) next = child.parentNode ? child : parent.insertBefore(child, next);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function svgEl(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, children);
}

/**
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** @param {string} label @param {() => void} onclick */
export function linkButton(label, onclick) {
  return el("button", { type: "button", className: "plain", onclick }, label);
}

/** Keeps each separator on the line of the item before it. @param {Child[]} items @param {string} separator */
export function joined(items, separator) {
  return items.flatMap((item, i) => (i < items.length - 1 ? [el("span", { className: "item" }, item, separator.trimEnd()), " "] : [item]));
}

/** @param {string} status */
export function badge(status) {
  return el("span", { className: `badge is-${status}` }, status);
}

/** @param {number} n */
export function upTo(n) {
  return Array.from({ length: n }, (_, i) => i);
}

/**
 * Tells the style sheet how tall an element is, so that on a phone its top can show at the foot of the screen.
 * @param {HTMLElement} sheet
 */
export function dock(sheet) {
  new ResizeObserver(() => sheet.style.setProperty("--height", `${sheet.offsetHeight}px`)).observe(sheet);
}
