// Says why there is no answer yet: work under way, a refusal, a missing file, or a server that is gone.

import { address } from "../address.js";
import { byId, el, fill } from "../dom.js";
import { computed, effect } from "../signals/signals.js";
import { number, splitList } from "../words.js";
import { CANCELLED } from "./inquiry.js";
import { refusedKey } from "./questionform.js";
import { use } from "./sources.js";
import { answer, asking, change, form, inquiries, job, mishap, opening, savedPlan, server, shelf, subject, turnTo } from "./state.js";

/** Work that ends within so many milliseconds shows no progress. */
const QUICK = 300;

/** @param {string} text @param {() => void} onclick */
const action = (text, onclick) => el("button", { type: "button", onclick }, text);

function retryAll() {
  server.poll();
  for (const inquiry of inquiries) inquiry.retry();
}

export function startStatus() {
  effect(() => void fill(byId("problem", HTMLElement), problemParts()));
  effect(() => void fill(byId("mishap", HTMLElement), mishap.value ? [el("span", {}, mishap.value), action("Dismiss", () => (mishap.value = ""))] : []));
  effect(() => void fill(byId("saved", HTMLElement), savedPlan.value ? savedParts(savedPlan.value) : []));
  startProgress();
  startLogin();
  effect(() => {
    if (!server.trouble.value) return undefined;
    return () => {
      if (!server.trouble.peek()) for (const inquiry of inquiries) if (inquiry.refusal.peek()?.passing) inquiry.start(); // The server is back.
    };
  });
}

/** @returns {Child[]} */
function problemParts() {
  const [trouble, lacking] = [server.trouble.value, shelf.lacking(subject.value)];
  if (trouble) {
    const doubt = answer.value && !address.value.file && !savedPlan.value ? " The network may have changed since this answer." : "";
    return [el("span", {}, trouble.message + doubt), trouble.status !== 401 && action("Retry", retryAll)];
  }
  if (lacking) {
    const names = splitList(address.value[lacking]).join(" and ");
    return [el("span", {}, `This address names ${names}, but an address holds no file. Open ${names} to see the answer.`), action("Do without", () => change({ [lacking]: undefined }))];
  }
  const [refusal, key] = [opening.refusal.value ?? asking.refusal.value, refusedKey.value];
  if (!refusal) return [];
  return [
    el("span", {}, refusal.message),
    (refusal.passing || refusal.status === CANCELLED) && action("Retry", retryAll),
    key && !document.getElementById(key)?.checkVisibility() && action("Remove it", () => change({ [key]: undefined })),
  ];
}

/** @param {string} name @returns {Child[]} */
function savedParts(name) {
  const { question } = answer.value ?? {};
  const replanning = form.jobs.find(({ deployed }) => deployed);
  const { network, file } = address.value;
  return [
    el("p", {}, el("b", {}, splitList(name).join()), " is a saved plan, shown on the network that it holds.", answer.value && " It has passed the verifier."),
    question && (network || file) && action(`Ask again on ${network ?? file}`, () => change({ ...turnTo(form.jobs[0]), ...askedBy(question) })),
    answer.value?.report.noun && replanning && action(`${replanning.title} from it`, () => use("deployed", shelf.put("deployed", shelf.get("plan", name)?.files ?? []))),
    action("Close", () => change(turnTo(job.peek()))),
  ];
}

/** Returns the keys of a pair's question, and removes those of any other. @param {Params} question @returns {Params} */
function askedBy(question) {
  return { ...Object.fromEntries(form.jobs[0].settings.map(({ name }) => [name, undefined])), ...question };
}

function startProgress() {
  const box = byId("progress", HTMLElement);
  const [words, bar] = [el("span", {}), el("progress", { ariaLabel: "Progress" })];
  fill(box, [words, bar, action("Cancel", () => inquiries.forEach((inquiry) => inquiry.cancel()))]);
  const isWorking = computed(() => (asking.waiting.value || opening.waiting.value) && !server.trouble.value);
  effect(() => {
    box.hidden = true;
    if (!isWorking.value) return undefined;
    const timer = setTimeout(() => (box.hidden = false), QUICK);
    return () => clearTimeout(timer);
  });
  effect(() => {
    const { step, done = 0, total = 0, detail } = asking.waiting.value ? asking.progress.value : { step: "Reading the network" };
    words.textContent = `${step || "Working"}${total ? `: ${number(done)} of ${number(total)}` : "…"}${detail ? ` (${detail})` : ""}`;
    if (total) bar.value = done / total;
    else bar.removeAttribute("value");
  });
}

function startLogin() {
  const [login, token] = [byId("login", HTMLFormElement), byId("token", HTMLInputElement)];
  login.onsubmit = (event) => {
    event.preventDefault();
    server.token = token.value.trim();
    server.poll();
  };
  effect(() => {
    login.hidden = server.trouble.value?.status !== 401;
    if (!login.hidden) token.focus();
  });
}
