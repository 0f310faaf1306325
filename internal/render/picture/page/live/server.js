// Calls the server that the page came from, and watches whether it is there.

import { queryOf } from "../address.js";
import { signal } from "../signals/signals.js";

const POLL_EVERY = 1500;
/** A server that is silent for longer has stopped, since a working one reports progress. */
const LONGEST_SILENCE = 4000;
const MOST_TRIES = 4;
const NO_REPLY = "The server does not answer. Check that routeproof serve is still running.";

export class Refusal extends Error {
  /** @param {string} message @param {number} status 0 if there was no reply */
  constructor(message, status) {
    super(message);
    this.status = status;
    /** @type {Reading[] | undefined} what is known of a file that cannot be read */
    this.readings = undefined;
    /** Whether the same request may yet succeed. */
    this.passing = status === 0 || status === 401 || status === 408 || status === 409 || status === 429 || status >= 500;
  }
}

export class Server {
  /** It is kept in memory only, and goes when the page is closed or loaded again. */
  token = "";
  /** The networks that it held at the last poll. */
  networks = signal(/** @type {Served[] | undefined} */ (undefined));
  /** Why the last poll failed. Nobody knows then whether its networks have changed. */
  trouble = signal(/** @type {Refusal | undefined} */ (undefined));
  lastHeard = 0;
  nextPoll = 0;
  polling = new AbortController();

  constructor() {
    document.addEventListener("visibilitychange", () => document.hidden || this.poll());
  }

  async poll() {
    clearTimeout(this.nextPoll);
    this.polling.abort();
    const { signal: stop } = (this.polling = new AbortController());
    const start = performance.now();
    const watch = setInterval(() => {
      if (performance.now() - Math.max(start, this.lastHeard) > LONGEST_SILENCE) this.fail(new Refusal(NO_REPLY, 0));
    }, LONGEST_SILENCE / 8);
    try {
      const networks = await this.json(await this.send("networks", { signal: stop }));
      if (stop.aborted) return;
      if (JSON.stringify(networks) !== JSON.stringify(this.networks.peek())) this.networks.value = networks;
      this.trouble.value = undefined;
    } catch (error) {
      if (stop.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      this.fail(error);
      if (error.status === 401) return; // Only a token can help.
    } finally {
      clearInterval(watch);
    }
    this.nextPoll = setTimeout(() => document.hidden || this.poll(), POLL_EVERY);
  }

  /** @param {Refusal} refusal */
  fail(refusal) {
    if (refusal.message !== this.trouble.peek()?.message) this.trouble.value = refusal;
  }

  /** @param {string} route relative, so that the page works under a proxy's prefix @param {RequestInit} request */
  async send(route, request) {
    /** @type {Record<string, string>} */
    const headers = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const response = await fetch(`page/${route}`, { ...request, headers }).catch(() => {
      throw new Refusal(NO_REPLY, 0);
    });
    this.lastHeard = performance.now();
    if (response.ok) return response;
    const { status } = response;
    const problem = await response.json().catch(() => undefined);
    const ofToken = this.token ? "The server refused that token." : "This server needs its access token.";
    throw new Refusal(status === 401 ? ofToken : problem?.detail ?? `The server, or a proxy before it, replied with the status ${status}.`, status);
  }

  /** @param {Response} response */
  json(response) {
    return response.json().catch(() => {
      throw new Refusal("The server's reply was cut short, or is not routeproof's.", 0);
    });
  }

  /**
   * Sends a question, and again after a pause while the server is busy.
   * @param {string} route @param {Omit<Question, "id">} question @param {AbortSignal} [stop] @param {(progress: Progress) => void} [tell]
   */
  async post(route, { params, files }, stop, tell) {
    const body = new FormData();
    body.append("question", queryOf(params));
    for (const [key, file] of files) body.append(key, file);
    for (let tries = 1; ; tries++) {
      try {
        return await this.send(route, { method: "POST", body, signal: stop });
      } catch (error) {
        const status = error instanceof Refusal && error.status;
        if (status === 401 || status === 409) this.poll(); // It asks for the token, or finds the new network.
        if (status !== 429 || tries === MOST_TRIES) throw error;
        tell?.({ step: "Waiting", detail: "the server is busy" });
        await new Promise((resume) => setTimeout(resume, 250 * 2 ** tries));
      }
    }
  }

  /** @param {string} route @param {Omit<Question, "id">} question @param {AbortSignal} [stop] */
  async call(route, question, stop) {
    return this.json(await this.post(route, question, stop));
  }

  /**
   * The reply is a line of JSON for each report of progress, a line for the answer, and then its plan.
   * @param {Question} question @param {AbortSignal} stop @param {(progress: Progress) => void} tell
   * @returns {Promise<Answer>}
   */
  async ask(question, stop, tell) {
    const reader = (await this.post("ask", question, stop, tell)).body?.getReader();
    const cutShort = () => {
      throw new Refusal("The server's reply was cut short, or is not routeproof's.", 0);
    };
    const decoder = new TextDecoder();
    /** @type {Answer | undefined} */
    let answer;
    let line = "";
    for (let chunk; (chunk = (await reader?.read().catch(cutShort))?.value); ) {
      this.lastHeard = performance.now();
      for (let end; !answer && (end = chunk.indexOf(10)) >= 0; line = "") {
        const message = parseOr(line + decoder.decode(chunk.subarray(0, end)), cutShort);
        chunk = chunk.subarray(end + 1);
        if (message.progress) tell(message.progress);
        else if (message.report) answer = { ...message, plan: [] };
        else throw new Refusal(message.detail, message.status);
      }
      if (answer) answer.plan.push(chunk);
      else line += decoder.decode(chunk, { stream: true });
    }
    return answer ?? cutShort();
  }
}

/** @param {string} text @param {() => never} otherwise */
function parseOr(text, otherwise) {
  try {
    return JSON.parse(text);
  } catch {
    return otherwise();
  }
}
