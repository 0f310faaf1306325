// The page of a saved plan. It ties the tables, the map and the details to one choice.

class ReportPage {
  /** @param {PlanReport} report */
  constructor(report) {
    this.report = report;
    this.directory = report.map && new Directory(report.map);
    this.hasPaths = Boolean(report.noun);
    this.noun = report.noun ?? "";
    /** @type {PathFailures | undefined} */
    this.replay = undefined;
    /** @type {Choice | undefined} */
    this.choice = undefined;
    /** @type {Choice | undefined} what shows when nothing is chosen */
    this.home = undefined;
    if (report.failures) {
      if (report.failures.length === 1) this.home = { kind: "failure", index: 0 };
    } else if (this.hasPaths && report.results.length && (report.results.length === 1 || report.steps)) {
      this.home = { kind: "result", index: 0 };
    }
    this.details = byId("details", HTMLElement);
    this.tabs = tabsOf(this);
    /** @type {Table[]} those made so far, by tab */
    this.tables = [];
    this.tab = 0;
    this.addressChange = 0;
    this.buttons = this.tabs.map(({ title }, i) => el("button", { type: "button", onclick: () => this.open(i) }, title));
    fill(byId("tabs", HTMLElement), this.buttons).hidden = this.tabs.length < 2;

    this.writeSummary();
    this.plot = byId("plot", HTMLElement);
    this.plot.append(byId("plots", HTMLTemplateElement).content);
    const mapRoot = byId("map", HTMLElement);
    mapRoot.hidden = this.details.hidden = !report.map;
    this.map = report.map && new MapView(mapRoot, report.map, (choice) => this.choose(choice, false));
    this.open(0);
    this.restore();
    this.listen();
  }

  writeSummary() {
    const { title, facts, reason = "", warnings = [] } = this.report;
    byId("title", HTMLElement).textContent = title;
    byId("reason", HTMLElement).textContent = reason;
    fill(byId("facts", HTMLElement), facts.map(({ label, value }) =>
      el("div", {}, el("dt", {}, label), el("dd", {}, label === "status" ? badge(value) : value))));
    fill(byId("warnings", HTMLElement), warnings.map(({ level, message }) =>
      el("li", { className: level }, el("b", {}, level === "notice" ? "Notice: " : "Warning: "), message))).hidden = warnings.length === 0;
  }

  listen() {
    addEventListener("hashchange", () => this.restore());
    addEventListener("keydown", ({ key, target }) => {
      if (key === "Escape" && !(target instanceof HTMLInputElement)) this.choose(undefined, true);
    });
    this.plot.onclick = ({ target }) => {
      const index = target instanceof Element && target.closest("[data-result]")?.getAttribute("data-result");
      if (index) this.choose({ kind: "result", index: Number(index) }, true);
    };
    addEventListener("beforeprint", () => {
      this.tables[this.tab].extend(Infinity);
      for (const folded of this.details.querySelectorAll("details")) folded.open = true;
    });
    addEventListener("afterprint", () => this.tables[this.tab].restart());
  }

  /** @param {Directory} directory */
  failures(directory) {
    return (this.replay ??= new PathFailures(directory, this.report));
  }

  /** @param {number} tab */
  open(tab) {
    const { title, kind, make } = this.tabs[tab];
    this.tab = tab;
    this.tables[tab] ??= new Table({ title, ...make() }, kind && ((index) => this.choose({ kind, index }, true)));
    fill(byId("table", HTMLElement), this.tables[tab].parts);
    this.buttons.forEach((button, i) => (button.ariaPressed = String(i === tab)));
    this.markRow();
  }

  markRow() {
    this.tables[this.tab].mark(this.choice && this.choice.kind === this.tabs[this.tab].kind ? this.choice.index : -1);
  }

  /** Shows some results in their table. @param {number[]} results @param {string} label */
  list(results, label) {
    this.open(this.tabs.findIndex(({ kind }) => kind === "result"));
    this.tables[this.tab].restrict(results, label);
  }

  /** @param {number} index */
  nameOf(index) {
    const { id, from, to, max_delay: bound } = this.report.results[index];
    return bound !== undefined ? `${number(bound)} ms` : id || `${from} to ${to}`;
  }

  /** Chooses what the address names, such as #link=e7. Results and failures count from 1. */
  restore() {
    const [[kind, name] = []] = new URLSearchParams(location.hash.slice(1));
    const { results, failures = [] } = this.report;
    if (((kind === "result" && this.hasPaths) || kind === "failure") && /^[1-9]\d*$/.test(name ?? "") && Number(name) <= (kind === "result" ? results : failures).length) {
      return this.choose({ kind, index: Number(name) - 1 }, true);
    }
    if (kind === "link" || kind === "node" || kind === "group") {
      const [index] = this.directory?.find(kind, [name]) ?? [];
      if (index !== undefined) return this.choose({ kind, index }, true);
    }
    return this.choose(undefined, true);
  }

  /** Follows a name in the details. Its button is about to go, so the details take the focus. @param {Choice} choice */
  jump(choice) {
    this.choose(choice, true);
    this.details.focus({ preventScroll: true });
  }

  /** @param {Choice | undefined} wanted @param {boolean} move whether the map goes there */
  choose(wanted, move) {
    const { directory, map } = this;
    if (!directory || !map) return;
    const choice = (this.choice = wanted ?? this.home);
    const { scene, details } = !choice ? this.overview()
      : choice.kind === "result" ? this.result(directory, choice.index)
      : new ElementView(this, directory, choice.kind, choice.index).show();
    const clear = wanted && el("button", { type: "button", className: "clear", title: "Escape", onclick: () => this.choose(undefined, true) }, "Clear");
    fill(this.details, [clear, ...details]).scrollTop = 0;
    map.show(scene, move);
    this.markRow();
    this.tables[this.tab].reveal();
    for (const point of this.plot.querySelectorAll("[data-result]")) {
      point.classList.toggle("current", choice?.kind === "result" && point.getAttribute("data-result") === String(choice.index));
    }
    const name = wanted && (wanted.kind === "result" || wanted.kind === "failure" ? String(wanted.index + 1) : directory.all(wanted.kind)[wanted.index].id);
    this.setAddress(wanted ? `#${wanted.kind}=${encodeURIComponent(name ?? "")}` : "");
  }

  /** Changes the address at most once a frame, since that is slow. @param {string} hash */
  setAddress(hash) {
    cancelAnimationFrame(this.addressChange);
    if (hash === location.hash) return;
    this.addressChange = requestAnimationFrame(() => {
      try {
        history.replaceState(null, "", location.href.split("#")[0] + hash);
      } catch {
        // A preview in a mail program may forbid it; only the address is lost.
      }
    });
  }

  /** @returns {Shown} */
  overview() {
    const hint = this.report.failures ? "Choose a failure to see what it does."
      : this.hasPaths ? `Choose a ${this.noun} to see its paths, or a link or node to see what its failure does.`
      : `Choose a ${this.report.radio ? "node" : "link or node"} to see what its failure does.`;
    return { scene: this.report.scene ?? { layers: [] }, details: [el("p", { className: "hint" }, hint)] };
  }

  /** @param {Directory} directory @param {number} index @returns {Shown} */
  result(directory, index) {
    const { placed, results, routes = [] } = this.report;
    const result = results[index];
    const view = new ResultView(directory, result, routes[index], (choice) => this.jump(choice));
    const asked = Object.entries(result.demand ?? {}).map(([field, value]) =>
      `${field.replaceAll("_", " ")}${value === true ? "" : ` ${[value].flat().join(", ")}`}${/delay|skew|deadline/.test(field) ? " ms" : field === "max_loss" ? "%" : ""}`);
    const figure = result.distortion !== undefined ? `Distortion ${number(result.distortion)}.`
      : result.cost !== undefined ? `${measureOf(result)} ${number(result.cost)}. ${placed ? "" : view.proof()}` : "";
    const partners = upTo(result.demand?.group ? results.length : 0).filter((i) => i !== index && results[i].demand?.group === result.demand?.group);
    const scene = view.scene();
    scene.layers.unshift({ class: "path2", label: "Others of its group", links: partners.flatMap((i) => routes[i].flatMap(({ links }) => links)) });
    return {
      scene,
      details: [
        el("h2", {}, `${result.from} to ${result.to}`, el("small", {}, this.nameOf(index))),
        el("p", {}, badge(result.status ?? ""), " ", figure),
        ...view.details(),
        partners.length > 0 && el("p", {}, "In one group with ",
          ...joined(partners.map((i) => linkButton(this.nameOf(i), () => this.jump({ kind: "result", index: i }))), ", "), "."),
        asked.length > 0 && el("p", { className: "hint" }, `Asked: ${asked.join(" · ")}`),
      ],
    };
  }
}

new ReportPage(JSON.parse(byId("data", HTMLScriptElement).text));
