// Finds the parts of a network by name.

/** A network's names, and the members of its risk groups. */
export class Directory {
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

  /** Finds names such as "link:e7", "node:Paris" and "srlg:duct". One without a sort is looked for in that order. @param {string[]} names */
  locateTagged(names) {
    /** @type {Required<Elements>} */
    const elements = { links: [], nodes: [], srlgs: [] };
    /** @type {string[]} */
    const unknown = [];
    for (const name of names) {
      const sorts = /** @type {const} */ ([["link", "link:", elements.links], ["node", "node:", elements.nodes], ["group", "srlg:", elements.srlgs]]);
      const idOf = (/** @type {string} */ tag) => (name.startsWith(tag) ? name.slice(tag.length) : name);
      const sort = sorts.find(([kind, tag]) => this.numbers[kind].has(idOf(tag)));
      if (sort) sort[2].push(idOf(sort[1]));
      else unknown.push(name);
    }
    return { elements, unknown };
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
