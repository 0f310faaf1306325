// Shows a link, a node, a risk group or a failure of several: what it is, who uses it, and who goes down with it.

const MOST_LISTED = 12;
const MANY_LINKS = 500;

class ElementView {
  /** @param {ReportPage} page @param {Directory} directory @param {ElementKind | "failure"} kind @param {number} index */
  constructor(page, directory, kind, index) {
    this.page = page;
    this.directory = directory;
    this.kind = kind;
    this.index = index;
    const failure = page.report.failures?.[index];
    this.name = kind === "failure" ? `failure of ${failure?.name}` : `${kind} ${directory.all(kind)[index].id}`;
    /** @type {Located} */
    this.failed = kind === "failure" ? directory.locate(failure)
      : kind === "group" ? directory.groups[index] : { nodes: kind === "node" ? [index] : [], links: kind === "link" ? [index] : [] };
  }

  /** @returns {Shown} */
  show() {
    const { directory, failed, page } = this;
    const { layers, details } = page.hasPaths ? this.lostPaths() : this.lostNodes();
    const ends = directory.endsOf(failed.links);
    return {
      details: [el("h2", {}, this.name[0].toUpperCase() + this.name.slice(1)), ...this.about(), ...details],
      scene: {
        close: true,
        named: [...failed.nodes, ...ends],
        layers: [
          ...layers,
          { class: "stop", shape: "dot", nodes: ends },
          { class: "cut", label: "Failed", shape: "cross", nodes: failed.nodes, links: failed.links },
        ],
      },
    };
  }

  /** @param {ElementKind} kind @param {number[]} list */
  names(kind, list, most = 40) {
    const buttons = list.slice(0, most).map((index) => linkButton(this.directory.all(kind)[index].id, () => this.page.jump({ kind, index })));
    return [...joined(buttons, ", "), list.length > most && ` and ${number(list.length - most)} more`];
  }

  /** @param {string} lead @param {ElementKind} kind @param {number[]} list */
  line(lead, kind, list) {
    return list.length > 0 && el("p", { className: "chain" }, `${lead}: `, ...this.names(kind, list));
  }

  /** @returns {Child[]} */
  about() {
    const { directory, index, failed, page: { report } } = this;
    const { nodes, links } = directory.map;
    if (this.kind === "group" || this.kind === "failure") {
      const groups = this.kind === "failure" ? directory.find("group", report.failures?.[index].srlgs) : [];
      return [this.line("Risk groups", "group", groups), this.line("Links", "link", failed.links), this.line("Nodes", "node", failed.nodes)];
    }
    if (this.kind === "node") {
      const sent = report.results[0]?.transmissions?.find(({ node }) => node === nodes[index].id);
      return [
        sent && el("p", {}, `Sends to ${number(sent.radius)} m, for an energy of ${number(sent.energy)}.`),
        this.line("Links", "link", upTo(links.length).filter((link) => links[link].from === index || links[link].to === index)),
        this.line("Risk groups", "group", directory.find("group", nodes[index].srlg)),
      ];
    }
    const { id, from, to, cost, delay, capacity, srlg, directed } = links[index];
    const figures = [`cost ${number(cost)}`, delay !== undefined && `${number(delay)} ms`, capacity !== undefined && `capacity ${number(capacity)}`];
    return [
      el("p", {}, ...this.names("node", [from]), directed ? " → " : " – ", ...this.names("node", [to]), ` · ${figures.filter(Boolean).join(" · ")}`),
      ...(report.loads ?? []).filter(({ link }) => link === id).map((load) =>
        el("p", { className: "chain" }, `${load.from} to ${load.to} carries ${number(load.load)}`, load.utilisation !== undefined && ` (${percent(load.utilisation)} full)`)),
      this.line("Risk groups", "group", directory.find("group", srlg)),
    ];
  }

  /** @returns {{layers: Layer[], details: Child[]}} */
  lostPaths() {
    const { directory, page } = this;
    const { outcomes, broken, takeOver } = page.failures(directory).effect(this.failed);
    const users = Object.values(outcomes).flat().length;
    const lost = outcomes.down.length + outcomes.endDown.length;
    const lines = [...outcomes.down, ...outcomes.endDown].flat().map((i) => /** @type {[number, number]} */ (directory.find("node", [page.report.results[i].from, page.report.results[i].to])));
    const fate = lost === 0 ? "none goes down" : lost === 1 ? "1 goes down" : `${number(lost)} go down`;
    const width = broken.length > MANY_LINKS ? " thin" : "";
    return {
      layers: [
        { class: `broken${width}`, label: "Paths that break", links: broken },
        { class: `takeover${width}`, label: "Paths that take over", links: takeOver },
        { class: "wanted", label: "Goes down", lines: lines.length <= 60 ? lines : [] },
      ],
      details: [
        el("p", { className: outcomes.down.length ? "verdict bad" : lost ? "verdict fair" : "verdict" },
          this.kind === "failure" ? `It touches ${count(users, page.noun)}, and ${fate}.`
            : users ? `Used by ${count(users, page.noun)}. If it fails, ${fate}.` : `No ${page.noun} uses it.`),
        this.outcome("Down", outcomes.down),
        this.outcome("Down because their own end fails", outcomes.endDown),
        this.outcome("Lose part of their traffic", outcomes.reduced),
        this.outcome("Switch to a backup", outcomes.switched),
        this.outcome("Left unprotected", outcomes.exposed),
        this.outcome("Lose a backup, and keep another", outcomes.protected),
      ],
    };
  }

  /** @param {string} heading @param {number[][]} services */
  outcome(heading, services) {
    const { page } = this;
    const buttons = services.slice(0, MOST_LISTED).map(([index]) =>
      linkButton(page.report.results[index].demand?.group ?? page.nameOf(index), () => page.jump({ kind: "result", index })));
    return services.length > 0 && el("section", { className: "route" },
      el("h3", {}, `${heading}: ${number(services.length)}`, linkButton("List in the table", () => page.list(services.flat(), `${heading}, ${this.name}`))),
      el("p", { className: "chain" }, ...joined(buttons, ", "), services.length > MOST_LISTED && ", …"));
  }

  /** @returns {{layers: Layer[], details: Child[]}} */
  lostNodes() {
    const { directory, failed, page: { report } } = this;
    const layers = (report.base ?? report.scene)?.layers ?? [];
    if (!report.radio && report.results[0]?.cost === undefined) return { layers, details: [] };
    const lost = report.radio ? cutFromBroadcast(directory, report, failed.nodes) : cutFromBackbone(directory.map, report, failed);
    const verdict = `${this.kind === "failure" ? "While it lasts" : "If it fails"}, ${lost.length ? count(lost.length, "node") : "no node"} ${lost.length > 1 ? "are" : "is"} cut off.`;
    const discs = layers.flatMap((layer) => layer.discs ?? []).filter(({ node }) => failed.nodes.includes(node));
    return {
      layers: [
        ...layers.map((layer) => ({ ...layer, discs: layer.discs && discs, backdrop: true })),
        { class: "lost", label: "Cut off", shape: lost.length > 150 ? "small-dot" : "square", nodes: lost },
      ],
      details: [el("p", { className: lost.length ? "verdict bad" : "verdict" }, verdict), el("p", { className: "chain" }, ...this.names("node", lost))],
    };
  }
}
