// Shows one result: its paths and their margins, or the reason that it has none.

/** A network's names, and the members of its risk groups. */
class Directory {
  /** @param {NetworkMap} map */
  constructor(map) {
    this.map = map;
    /** One end of a link, taken from its sum, gives the other. */
    this.endSums = Int32Array.from(map.links, ({ from, to }) => from + to);
    /** @type {{id: string, nodes: number[], links: number[]}[]} */
    this.groups = [];
    /** @type {Record<ElementKind, Map<string, number>>} */
    this.numbers = {
      node: new Map(map.nodes.map(({ id }, i) => [id, i])),
      link: new Map(map.links.map(({ id }, i) => [id, i])),
      group: new Map(),
    };
    for (const members of /** @type {const} */ (["links", "nodes"])) {
      map[members].forEach(({ srlg = [] }, i) => {
        for (const id of srlg) {
          const group = this.numbers.group.get(id) ?? this.groups.push({ id, nodes: [], links: [] }) - 1;
          this.numbers.group.set(id, group);
          this.groups[group][members].push(i);
        }
      });
    }
  }

  /** Leaves out the names that are unknown. @param {ElementKind} kind @param {(string | undefined)[]} names */
  find(kind, names = []) {
    return names.flatMap((name) => this.numbers[kind].get(name ?? "") ?? []);
  }

  /** @param {ElementKind} kind */
  all(kind) {
    return { node: this.map.nodes, link: this.map.links, group: this.groups }[kind];
  }

  /** Returns the nodes and links that are named, or are in a named group. @param {Elements} elements */
  locate({ nodes, links, srlgs } = {}) {
    const groups = this.find("group", srlgs).map((group) => this.groups[group]);
    return {
      nodes: [...this.find("node", nodes), ...groups.flatMap((group) => group.nodes)],
      links: [...this.find("link", links), ...groups.flatMap((group) => group.links)],
    };
  }

  /** @param {number[]} links */
  endsOf(links) {
    return links.flatMap((link) => [this.map.links[link].from, this.map.links[link].to]);
  }

  /** @param {Route} route */
  nodesOn(route) {
    let at = route.start;
    const nodes = [at];
    for (const link of route.links) nodes.push((at = this.endSums[link] - at));
    return nodes;
  }
}

/** @param {Route[]} routes @param {number} i */
function roleOf(routes, i) {
  if (routes[i].role) return routes[i].role;
  if (routes.length === 1) return "Path";
  return i === 0 ? "Primary" : routes.length === 2 ? "Backup" : `Backup ${i}`;
}

/** Returns the bound on path i. @param {Result} result @param {number} i */
function boundOn({ demand, max_delay }, i) {
  return (i > 0 ? demand?.max_backup_delay : undefined) ?? max_delay ?? demand?.max_delay;
}

/** Returns the milliseconds that path i has to spare. @param {Result} result @param {Route} route @param {number} i */
function marginOf(result, { delay }, i) {
  const bound = boundOn(result, i);
  return bound === undefined || delay === undefined ? undefined : Math.round((bound - delay) * 1000) / 1000;
}

/** @param {Result} result */
function measureOf({ demand }) {
  return demand?.minimize === "delay" ? "Total delay (ms)" : demand?.minimize === "hops" ? "Hops" : "Cost";
}

class ResultView {
  /**
   * @param {Directory} directory @param {Result} result @param {Route[]} routes
   * @param {(choice: Choice) => void} [choose] makes names into buttons
   */
  constructor(directory, result, routes, choose) {
    this.directory = directory;
    this.result = result;
    this.routes = routes;
    this.choose = choose;
    this.answered = result.cost !== undefined;
    /** @type {Layer[]} */
    this.pathLayers = routes.map((route, i) => ({ class: `path${(i % 4) + 1}`, label: roleOf(routes, i), links: route.links }));
  }

  /** @returns {Scene} */
  scene() {
    const { directory, result, answered } = this;
    const ends = directory.find("node", [result.from, result.to]);
    const passed = this.routes.flatMap((route) => directory.nodesOn(route));
    const shared = directory.locate(result.shared);
    const blocking = directory.locate(answered ? undefined : result.reason);
    return {
      close: true,
      named: [...ends, ...blocking.nodes, ...shared.nodes, ...directory.endsOf(blocking.links), ...passed],
      layers: [
        { class: "shared", label: "Shared", shape: "ring", ...shared },
        ...this.pathLayers,
        { class: "stop", shape: "dot", nodes: passed },
        { class: "wanted", label: "No route", lines: !answered && ends.length === 2 ? [[ends[0], ends[1]]] : [] },
        { class: "cut", label: result.reason?.code === "capacity" ? "Full" : "Blocks the route", shape: "cross", ...blocking },
        { class: "end", shape: "ring", nodes: ends },
      ],
    };
  }

  /** @returns {Child[]} */
  details() {
    const { reason, shared } = this.result;
    return [
      reason && el("p", { className: "reason" }, reason.message),
      this.elements(this.answered ? "Concerns" : "Blocked by", reason),
      this.elements("The paths share", shared),
      ...this.routes.map((route, i) => this.path(route, i)),
    ];
  }

  /** Says what is proven about the cost. */
  proof() {
    const { status, cost, lower_bound: bound } = this.result;
    if (status === "optimal") return "Nothing that meets the demand costs less.";
    return bound && cost !== undefined && bound < cost ? `Nothing that meets the demand costs less than ${number(bound)}.` : "";
  }

  /** @param {ElementKind} kind @param {number} index */
  name(kind, index) {
    const { choose } = this;
    const { id } = this.directory.all(kind)[index];
    return choose ? linkButton(id, () => choose({ kind, index })) : id;
  }

  /** @param {string} lead @param {Elements} elements */
  elements(lead, { srlgs, nodes, links } = {}) {
    /** @type {[ElementKind, string[] | undefined][]} */
    const lists = [["group", srlgs], ["node", nodes], ["link", links]];
    const items = lists.flatMap(([kind, names]) => this.directory.find(kind, names).map((i) => el("span", {}, `${kind} `, this.name(kind, i))));
    return items.length > 0 && el("p", {}, `${lead} `, ...joined(items, ", "), ".");
  }

  /** @param {Route} route @param {number} i */
  path(route, i) {
    const layer = this.pathLayers[i];
    const figures = [
      route.amount !== undefined && `carries ${number(route.amount)}`,
      `cost ${number(route.cost)}`,
      count(route.links.length, "hop"),
      route.delay !== undefined && `${number(route.delay)} ms`,
    ];
    const stops = this.directory.nodesOn(route).map((node) => this.name("node", node));
    const chain = el("p", { className: "chain" }, ...joined(stops, " › "));
    const links = el("p", { className: "chain" }, "Links: ", ...joined(route.links.map((link) => this.name("link", link)), ", "));
    const short = stops.length <= 12;
    return el("section", { className: "route" },
      el("h3", {}, swatch(layer), layer.label, el("span", {}, figures.filter(Boolean).join(" · "))),
      this.margin(route, i),
      ...(short ? [chain, stops.length > 1 && links] : [el("details", {}, el("summary", {}, "Nodes and links"), chain, links)]));
  }

  /** Draws the delay as a share of its bound. @param {Route} route @param {number} i */
  margin(route, i) {
    const [margin, bound] = [marginOf(this.result, route, i), boundOn(this.result, i)];
    if (margin === undefined || bound === undefined) return undefined;
    const used = el("span", {});
    used.style.width = `${bound ? Math.min(100, 100 - (100 * margin) / bound) : 100}%`;
    const words = margin < 0 ? `${number(-margin)} ms over the bound` : `${number(margin)} ms to spare`;
    return el("div", { className: margin < 0 ? "margin over" : "margin" }, el("span", { className: "meter" }, used), words);
  }
}
