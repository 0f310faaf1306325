// What the live page knows. All of it follows from the address, the user's files and the server's networks.

import { address, navigate, pick, queryOf, without } from "../address.js";
import { Directory } from "../directory.js";
import { byId } from "../dom.js";
import { CHOICE_KEYS, VIEW_KEYS } from "../planview.js";
import { computed, signal } from "../signals/signals.js";
import { splitList } from "../words.js";
import { FILE_KEYS, Shelf } from "./files.js";
import { Inquiry } from "./inquiry.js";
import { Refusal, Server } from "./server.js";

/** How long to wait for the next key, in milliseconds, where an answer is dear or a name is half typed. */
const TYPING_PAUSE = 350;

/** @type {Form} */
export const form = JSON.parse(byId("data", HTMLScriptElement).text);
export const server = new Server();
export const shelf = new Shelf();
/** Why the user's last act failed, where that act left the address as it was. */
export const mishap = signal("");

export const READER_KEYS = ["column", ...form.readers.map(({ name }) => name)];
/** The keys that say what is asked about, and so outlast a change of job. */
export const SUBJECT_KEYS = ["network", ...FILE_KEYS, ...READER_KEYS];

export const job = computed(() => form.jobs.find(({ name }) => name === address.value.job) ?? form.jobs[0]);
/** The name of the saved plan that is shown in place of an answer. */
export const savedPlan = computed(() => address.value.plan);
export const served = computed(() => (address.value.file ? undefined : server.networks.value?.find(({ name }) => name === address.value.network)));

/** Returns the lines of "column" that are about the order book, or else the rest. @param {boolean} ofBook */
export function columnLines(ofBook) {
  const { column = "", demands } = address.value;
  return column.split("\n").filter((line) => (Boolean(demands) && line.startsWith("demands:")) === ofBook).join("\n");
}

/** The keys that name the network, and say how it is read. */
export const networkKeys = computed(() => {
  const { file, network } = address.value;
  return { ...(file ? { file } : { network, version: served.value?.version }), ...pick(address.value, READER_KEYS), column: columnLines(false) };
});

/** The keys that name the network and the files that the job reads. @type {{readonly value: Params, peek(): Params}} */
export const subject = computed(() => {
  const { plan, demands, deployed, column } = address.value;
  if (plan) return { plan };
  return { ...networkKeys.value, ...(job.value.book && { demands, column }), ...(job.value.deployed && { deployed }) };
});

/** The keys of the job. One that it does not know goes to the server too, which refuses it. */
const settings = computed(() => pick(address.value, Object.keys(address.value).filter((key) => !SUBJECT_KEYS.includes(key) && !VIEW_KEYS.includes(key))));

/** Returns the request for some keys, once it can be sent. @param {Params} params @returns {Question | undefined} */
export function pose(params) {
  if (!server.networks.value || shelf.lacking(params) || !(params.plan || params.file || params.network)) return undefined;
  const held = FILE_KEYS.flatMap((key) => {
    const found = shelf.get(key, params[key]);
    return found ? [{ key, ...found }] : [];
  });
  return {
    id: [queryOf(Object.fromEntries(Object.entries(params).sort())), ...held.map(({ serial }) => serial)].join(" "),
    params,
    files: held.flatMap(({ key, files }) => files.map((file) => /** @type {[string, File]} */ ([key, file]))),
  };
}

/** @type {Inquiry<Opened & {directory: Directory}>} */
export const opening = new Inquiry(
  () => (savedPlan.value ? undefined : pose({ ...subject.value, deployed: undefined })),
  async (question, stop) => {
    const opened = await server.call("open", question, stop);
    if (!opened.map) throw Object.assign(new Refusal(opened.readings[0].error, 422), { readings: opened.readings });
    return { ...opened, directory: new Directory(opened.map) };
  });

/** What the user has yet to give before there is a question. */
export const wanting = computed(() => {
  const { plan, file, network, from, to, from_any, to_any, demands, deployed } = address.value;
  const [hasFrom, hasTo] = [from ?? from_any, to ?? to_any];
  if (plan) return "";
  if (!file && !network) return server.networks.value ? "This server holds no network. Open a file of your own: the server reads it and keeps nothing." : "";
  if (job.value.pair && !(hasFrom && hasTo)) return hasFrom || hasTo ? "Now pick the other end." : "Pick two nodes on the map, or type their names.";
  if (job.value.deployed) return deployed ? "" : "Open what is deployed: a saved plan, or a table of paths.";
  if (job.value.book && !demands && opening.reply.value?.demands === 0) return "Drop an order book here: a sheet with the columns from and to.";
  return "";
});

/** Reports whether the network has every node, link and risk group that the settings name. */
function namesAreKnown() {
  const [directory, params] = [opening.reply.value?.directory, address.value];
  const knows = (/** @type {ElementKind} */ kind, /** @type {(string | undefined)[]} */ names) => names.every((name) => !name || directory?.numbers[kind].has(name));
  return !directory || (knows("node", [params.from, params.to]) &&
    job.value.settings.every(({ name, names }) => !names || knows(names, splitList(params[name]))));
}

/** @type {Inquiry<Answer>} */
export const asking = new Inquiry(
  () => (wanting.value ? undefined : pose(savedPlan.value ? subject.value : { ...subject.value, ...settings.value })),
  (question, stop, tell) => server.ask(question, stop, tell),
  () => (document.activeElement?.matches("input[type=text]") && !(job.value.pair && namesAreKnown()) ? TYPING_PAUSE : 0));

/** The answer, once the map that it is drawn on is here too. */
export const answer = computed(() => (savedPlan.value || opening.reply.value ? asking.reply.value : undefined));

/** @type {Inquiry<Frontier>} It waits a little, so that the answer comes first. */
export const pricing = new Inquiry(() => {
  if (!job.value.pair || wanting.value || !opening.reply.value?.map.links.every(({ delay }) => delay !== undefined)) return undefined;
  const fields = job.value.settings.filter(({ field, name }) => field && name !== "max_delay").map(({ name }) => name);
  return pose({ ...subject.value, ...pick(address.value, ["from", "to", ...fields]) });
}, (question, stop) => server.call("frontier", question, stop), () => 120);

export const inquiries = [opening, asking, pricing];

/** Changes the question. What was chosen in one pair's answer would hide the next. @param {Params} changes */
export function change(changes, gesture = "") {
  mishap.value = "";
  navigate({ ...without(job.peek().pair ? CHOICE_KEYS : ["other"]), ...changes }, gesture);
}

/** @type {Map<Job, Params>} */
const lastSettings = new Map();

/** Returns the changes that turn to a job, with the settings that it last had. @param {Job} next */
export function turnTo(next) {
  const params = address.peek();
  if (next === job.peek() && !params.plan) return {};
  if (!params.plan) lastSettings.set(job.peek(), settings.peek());
  const others = Object.keys(params).filter((key) => !SUBJECT_KEYS.includes(key));
  return { ...without([...others, "plan"]), ...lastSettings.get(next), job: next === form.jobs[0] ? undefined : next.name };
}
