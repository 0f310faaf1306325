// Acts on the live page as a user would. Each step returns the milliseconds that its acts took, up to the painted frame.

/** @param {string} selector */
function elementAt(selector) {
  const element = document.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`the page lacks ${selector}`);
  return element;
}

/** A message that is posted during a frame arrives once that is painted. */
function painted() {
  const { port1, port2 } = new MessageChannel();
  requestAnimationFrame(() => port2.postMessage(0));
  return new Promise((done) => (port1.onmessage = done));
}

/** Waits for an element of an answer that is not outdated. @param {string} selector */
function answered(selector) {
  return new Promise((done, fail) => {
    const observer = new MutationObserver(() => {
      const problem = elementAt("#problem").textContent;
      if (!problem && !document.querySelector(`main:not(.outdated) ${selector}`)) return;
      observer.disconnect();
      (problem ? fail : done)(problem);
    });
    observer.observe(elementAt("main"), { subtree: true, childList: true, attributes: true });
  });
}

/** @param {number} times @param {(i: number) => unknown} act @param {number} rest milliseconds between two acts */
async function timed(times, act, rest) {
  const spent = [];
  for (let i = 0; i < times; i++) {
    if (rest) await new Promise((done) => setTimeout(done, rest));
    const start = performance.now();
    await act(i);
    await painted();
    spent.push(performance.now() - start);
  }
  return spent;
}

/** @param {string} selector @param {string} value */
function type(selector, value) {
  Object.assign(elementAt(selector), { value }).dispatchEvent(new Event("input"));
}

/** @param {string} question */
async function ask(question) {
  const changed = new Promise((done) => addEventListener("hashchange", done));
  location.hash = question;
  await changed;
  await answered("#price");
}

/** @param {string} name @param {string[]} values */
function settings(name, values) {
  return timed(40, (i) => (type(`#${name}`, values[i % values.length]), answered("#price")), 200);
}

/** @param {string} book */
function drop(book) {
  return timed(3, async (i) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([book], `orders ${i}.csv`));
    document.querySelector("#table tbody")?.remove();
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
    await answered("#table tbody tr");
  }, 500);
}

function scrollRows() {
  return timed(200, () => (elementAt(".scroller").scrollTop += 300), 0);
}

/** Types a filter key by key, and takes it back. @param {string} text */
function filter(text) {
  return timed(2 * text.length, (i) => type(".filters input", text.slice(0, text.length - Math.abs(text.length - 1 - i))), 100);
}

/** @param {string} selector */
function clicks(selector) {
  return timed(14, (i) => [...document.querySelectorAll(selector)].at(i % 7)?.dispatchEvent(new MouseEvent("click", { bubbles: true })), 100);
}

async function pan() {
  const surface = elementAt(".surface");
  const { x, y, width, height } = surface.getBoundingClientRect();
  const point = (/** @type {string} */ event, /** @type {number} */ i) => surface.dispatchEvent(new PointerEvent(event, {
    pointerId: 1, clientX: x + width / 2 + 200 * Math.sin(i / 20), clientY: y + height / 2 + 200 * Math.sin(i / 30),
  }));
  point("pointerdown", 0);
  const spent = await timed(200, (i) => point("pointermove", i), 0);
  point("pointerup", 200);
  return spent;
}

function zoom() {
  const surface = elementAt(".surface");
  const { x, y, width, height } = surface.getBoundingClientRect();
  return timed(200, (i) => surface.dispatchEvent(new WheelEvent("wheel", { deltaY: i % 100 < 50 ? -25 : 25, clientX: x + width / 2, clientY: y + height / 2 })), 0);
}
