// Keeps a reply in step with its question. This is why no answer on screen is older than the form.

import { computed, effect, signal, untracked } from "../signals/signals.js";
import { Refusal } from "./server.js";

/** @template T */
export class Inquiry {
  /**
   * @param {() => Question | undefined} pose is followed as it changes
   * @param {(question: Question, stop: AbortSignal, tell: (progress: Progress) => void) => Promise<T>} send
   * @param {() => number} pause says how many milliseconds to wait for a further change
   */
  constructor(pose, send, pause = () => 0) {
    const question = computed(pose);
    const id = computed(() => question.value?.id);
    this.send = send;
    this.question = question;
    this.running = new AbortController();
    this.last = signal(/** @type {{id: string, reply?: T, refusal?: Refusal} | undefined} */ (undefined));
    this.progress = signal(/** @type {Progress} */ ({}));

    const current = computed(() => (this.last.value?.id === id.value ? this.last.value : undefined));
    /** These two are about the question as it now stands, and never an earlier one. */
    this.reply = computed(() => current.value?.reply);
    this.refusal = computed(() => current.value?.refusal);
    this.waiting = computed(() => id.value !== undefined && !current.value);
    effect(() => {
      void id.value;
      untracked(() => this.start(pause()));
    });
  }

  /** @param {number} pause */
  async start(pause = 0) {
    this.running.abort();
    const { signal: stop } = (this.running = new AbortController());
    const question = this.question.peek();
    this.last.value = undefined;
    this.progress.value = {};
    if (!question) return;
    if (pause) await new Promise((resume) => setTimeout(resume, pause));
    if (stop.aborted) return;
    /** @type {{reply?: T, refusal?: Refusal}} */
    let outcome;
    try {
      outcome = { reply: await this.send(question, stop, (progress) => stop.aborted || (this.progress.value = progress)) };
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      outcome = { refusal };
    }
    if (!stop.aborted) this.last.value = { id: question.id, ...outcome };
  }

  cancel() {
    const id = this.question.peek()?.id;
    if (id === undefined || !this.waiting.peek()) return;
    this.running.abort();
    this.last.value = { id, refusal: new Refusal("Cancelled. There is no answer to this question.", CANCELLED) };
  }

  /** Asks again, unless it has its reply. */
  retry() {
    if (!this.reply.peek()) this.start();
  }
}

/** The status of a request that its client gave up. */
export const CANCELLED = 499;
