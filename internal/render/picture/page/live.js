// The live page: pick two nodes, move the bound, and see the paths and their price.

/** @typedef {{source: string | object, directory: Directory, view: MapView, hasDelays: boolean}} OpenNetwork */

class LivePage {
  constructor() {
    this.api = new Api();
    /** @type {OpenNetwork | undefined} */
    this.network = undefined;
    /** @type {{network: object, map: NetworkMap, notes?: string[]} | undefined} the user's own file */
    this.upload = undefined;
    /** @type {{network: OpenNetwork, question: string, result: Result} | undefined} the answer without a bound */
    this.unbounded = undefined;
    this.openings = 0;
    this.busy = false;
    this.stale = false;

    this.menu = byId("networks", HTMLSelectElement);
    this.from = byId("from", HTMLInputElement);
    this.to = byId("to", HTMLInputElement);
    this.paths = byId("paths", HTMLSelectElement);
    this.disjoint = byId("disjoint", HTMLSelectElement);
    this.bound = byId("bound", HTMLInputElement);
    this.slider = byId("slider", HTMLInputElement);
    this.scale = byId("scale", HTMLElement);
    this.details = byId("details", HTMLElement);
    this.problem = byId("problem", HTMLElement);
    this.login = byId("login", HTMLFormElement);
    this.listenForNetworks();
    this.listenForQuestions();
    this.attempt(() => this.connect());
  }

  listenForNetworks() {
    const file = byId("file", HTMLInputElement);
    byId("open", HTMLElement).onclick = () => file.click();
    file.onchange = () => {
      const files = [...(file.files ?? [])];
      file.value = ""; // The same file may be chosen again after an edit.
      this.attempt(() => this.openFiles(files));
    };
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (!files.length) return;
      event.preventDefault();
      this.attempt(() => this.openFiles(files));
    });
    this.menu.onchange = () => this.attempt(() => this.openChosen());
    this.login.onsubmit = (event) => {
      event.preventDefault();
      this.api.token = byId("token", HTMLInputElement).value.trim();
      this.attempt(() => this.connect());
    };
  }

  listenForQuestions() {
    byId("ask", HTMLFormElement).onsubmit = (event) => event.preventDefault();
    for (const end of [this.from, this.to]) {
      end.onchange = () => this.newPair();
      end.oninput = () => {
        const { directory } = this.network ?? {};
        if (directory?.find("node", [end.value]).length) this.newPair();
        if (directory) suggestNames(directory.map, end.value);
      };
    }
    this.paths.onchange = this.disjoint.onchange = () => this.refresh();
    this.slider.oninput = () => {
      this.bound.value = this.slider.value;
      this.refresh();
    };
    this.bound.oninput = () => {
      this.slider.value = this.bound.value || this.slider.max;
      this.refresh();
    };
  }

  /** Runs a step that calls the server, and shows why it failed if it does. @param {() => Promise<void>} step */
  async attempt(step) {
    try {
      await step();
      this.problem.textContent = "";
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.problem.textContent = error.status !== 401 ? error.message : this.api.token ? "The server refused that token." : "This server needs its access token.";
      if (error.status === 401) {
        this.login.hidden = false;
        byId("token", HTMLInputElement).focus();
      }
    }
  }

  async connect() {
    const networks = await this.api.networks();
    this.login.hidden = true;
    if (this.network) return void this.refresh();
    fill(this.menu, networks.map(({ name, nodes }) => el("option", { value: name }, `${name} (${count(nodes, "node")})`))).hidden = !networks.length;
    if (networks.length) await this.openChosen();
    else fill(this.details, [el("p", { className: "hint" }, "This server holds no network. Open a file of your own: the server reads it and keeps nothing.")]);
  }

  /** The user's own file stands in the menu under the empty name. */
  async openChosen() {
    const [name, opening] = [this.menu.value, ++this.openings];
    if (!name && this.upload) return this.open(this.upload.network, this.upload.map, this.upload.notes);
    const map = await this.api.map(name);
    if (opening === this.openings) this.open(name, map);
  }

  /** @param {File[]} files */
  async openFiles(files) {
    if (!files.length) return;
    this.upload = await this.api.parse(files);
    this.menu.querySelector("option[value='']")?.remove();
    this.menu.append(el("option", { value: "", selected: true }, `${files.map(({ name }) => name).join(", ")} (${count(this.upload.map.nodes.length, "node")})`));
    this.menu.hidden = false;
    await this.openChosen();
  }

  /** @param {string | object} source @param {NetworkMap} map @param {string[]} [notes] */
  open(source, map, notes) {
    const directory = new Directory(map);
    const view = new MapView(byId("map", HTMLElement), map, (choice) => choice && this.pick(map.nodes[choice.index].id), true);
    this.network = { source, directory, view, hasDelays: map.links.every(({ delay }) => delay !== undefined) };
    byId("ask", HTMLElement).hidden = false;
    fill(byId("notes", HTMLElement), [el("summary", {}, `${count(notes?.length ?? 0, "note")} on this file`), ...(notes ?? []).map((note) => el("p", {}, note))]).hidden = !notes?.length;
    suggestNames(map, "");
    for (const option of this.disjoint.options) option.disabled = option.value.includes("srlg") && !directory.groups.length;
    if (this.disjoint.selectedOptions[0].disabled) this.disjoint.value = "link";
    this.bound.disabled = !this.network.hasDelays;
    this.from.value = this.to.value = "";
    this.newPair();
  }

  /** A click fills the empty end, or starts a new pair. @param {string} name */
  pick(name) {
    if (this.from.value && this.to.value) this.from.value = this.to.value = "";
    (this.from.value ? this.to : this.from).value = name;
    this.newPair();
  }

  newPair() {
    this.bound.value = "";
    this.slider.value = this.slider.max;
    this.refresh();
  }

  /** Keeps one request in flight. When it returns, the next asks for whatever the controls then say. */
  async refresh() {
    this.stale = true;
    if (this.busy) return;
    this.busy = true;
    this.details.ariaBusy = "true";
    try {
      while (this.stale && this.network) {
        const { network } = this;
        this.stale = false;
        await this.attempt(() => this.answer(network).catch((error) => {
          this.showEnds(network, ""); // The last answer would pass for this one.
          throw error;
        }));
      }
    } finally {
      this.busy = false;
      this.details.ariaBusy = "false";
    }
  }

  /** @param {OpenNetwork} network @param {string} hint */
  showEnds({ directory, view }, hint) {
    const nodes = directory.find("node", [this.from.value, this.to.value]);
    view.show({ layers: [{ class: "end", shape: "ring", nodes }], named: nodes }, false);
    fill(this.details, [el("p", { className: "hint" }, hint)]);
  }

  /** @param {OpenNetwork} network */
  async answer(network) {
    if (!this.from.value || !this.to.value) {
      this.unbounded = undefined;
      this.slider.disabled = true;
      this.scale.replaceChildren();
      return this.showEnds(network, this.from.value || this.to.value ? "Now pick the other end." : "Pick two nodes on the map, or type their names.");
    }
    const demand = { from: this.from.value, to: this.to.value, paths: Number(this.paths.value), disjoint: this.disjoint.value.split(",") };
    const question = JSON.stringify(demand);
    let { unbounded } = this;
    const fresh = unbounded?.question !== question || unbounded.network !== network;
    if (!unbounded || fresh) {
      unbounded = { network, question, result: await this.api.route(network.source, demand) };
      await this.fitSlider(network, demand, unbounded.result);
      this.unbounded = unbounded;
    }
    const bound = this.bound.valueAsNumber;
    const result = Number.isNaN(bound) ? unbounded.result : await this.api.route(network.source, { ...demand, max_delay: bound });
    if (network === this.network) this.show(network, result, unbounded.result, fresh);
  }

  /**
   * Makes the slider run from a little under the least bound that works to a
   * little over the bound that the cheapest paths meet.
   * @param {OpenNetwork} network @param {Demand} demand @param {Result} cheapest
   */
  async fitSlider(network, demand, cheapest) {
    const loosest = Math.max(0, ...(cheapest.paths ?? []).map(({ delay }) => delay));
    this.slider.disabled = !network.hasDelays || !loosest;
    if (this.slider.disabled) return void fill(this.scale, [!network.hasDelays && "This network has no delays."]);
    const least = (await this.api.route(network.source, { ...demand, max_delay: 0 })).reason?.least_max_delay;
    const room = Math.max(loosest - (least ?? 0), loosest / 5) / 8;
    const step = Math.max(0.001, 10 ** Math.floor(Math.log10(room / 10)));
    const onStep = (/** @type {number} */ steps) => (steps * step).toFixed(3);
    Object.assign(this.slider, { step: onStep(1), min: onStep(Math.floor(Math.max(0, (least ?? 0) - room) / step)), max: onStep(Math.ceil((loosest + room) / step)) });
    this.slider.value = this.bound.value || this.slider.max;
    const preset = (/** @type {string} */ label, /** @type {number} */ bound) => linkButton(`${label}: ${number(bound)} ms`, () => {
      this.bound.value = this.slider.value = String(bound);
      this.refresh();
    });
    fill(this.scale, [least === undefined ? el("span", {}) : preset("Fastest", least), preset("Cheapest", loosest)]);
  }

  /** @param {OpenNetwork} network @param {Result} result @param {Result} cheapest @param {boolean} move */
  show({ directory, view, hasDelays }, result, cheapest, move) {
    const routes = (result.paths ?? []).map(({ nodes, links, cost, delay }) =>
      ({ start: directory.find("node", nodes)[0], links: directory.find("link", links), cost, delay: hasDelays ? delay : undefined }));
    if (routes.some(({ start, links }, i) => start === undefined || links.length !== result.paths?.[i].links.length)) {
      throw new ApiError("The network has changed on the server. Load this page again.", 409);
    }
    const shown = new ResultView(directory, result, routes);
    view.show(shown.scene(), move && directory.map.nodes.length > MOST_LABELLED);
    const { cost, status = "" } = result;
    const extra = cost !== undefined && cheapest.cost ? cost / cheapest.cost - 1 : 0;
    fill(this.details, [
      el("p", { className: "price" }, cost !== undefined && el("small", {}, "Cost"), el("strong", { id: "price" }, cost !== undefined ? number(cost) : status === "infeasible" ? "No route" : "No answer"), badge(status)),
      cost !== undefined && el("p", { className: "hint" }, extra > 0 ? `${percent(extra)} more than with no bound. ` : "", shown.proof()),
      ...shown.details(),
    ]);
  }
}

/** Offers the names that hold the text. A browser is slow with a list of thousands. @param {NetworkMap} map @param {string} text */
function suggestNames(map, text) {
  const wanted = text.toLowerCase();
  const names = map.nodes.map(({ id }) => id).filter((id) => id.toLowerCase().includes(wanted)).slice(0, 200).sort();
  fill(byId("names", HTMLElement), names.map((value) => el("option", { value })));
}

new LivePage();
