// Works out what a plan loses when one link, node or risk group fails.

/** Replays the paths of a plan, by the rules of the command "failures". */
class PathFailures {
  /** @param {Directory} directory @param {PlanReport} report */
  constructor(directory, { kind, results, routes = [] }) {
    this.directory = directory;
    /** @type {Map<string | number, {results: number[], routes: Route[], split: boolean}>} a demand, or the rows of one group */
    this.services = new Map();
    results.forEach((result, i) => {
      if (result.cost === undefined || !routes[i].length) return;
      const key = result.demand?.group ?? i;
      const service = this.services.get(key) ?? { results: [], routes: [], split: isSplit(kind, result, routes[i]) };
      service.results.push(i);
      service.routes.push(...routes[i]);
      this.services.set(key, service);
    });
    this.linkGroups = directory.map.links.map(({ srlg }) => directory.find("group", srlg));
    this.nodeGroups = directory.map.nodes.map(({ srlg }) => directory.find("group", srlg));
  }

  /** Returns the elements that a path needs, perhaps with repeats. @param {ElementKind} kind @param {Route} route */
  needs(kind, route) {
    if (kind === "link") return route.links;
    const nodes = this.directory.nodesOn(route);
    if (kind === "node") return nodes;
    const groups = [];
    for (const link of route.links) groups.push(...this.linkGroups[link]);
    for (const node of nodes) groups.push(...this.nodeGroups[node]);
    return groups;
  }

  /** Returns the elements that take an end from every path, which no routing can help. @param {ElementKind} kind @param {Route[]} routes */
  ownEnds(kind, routes) {
    if (kind === "link") return [];
    const [first, ...others] = routes.map((route) => {
      const ends = [route.start, this.directory.nodesOn(route)[route.links.length]];
      return kind === "node" ? ends : ends.flatMap((node) => this.nodeGroups[node]);
    });
    return first.filter((element) => others.every((ends) => ends.includes(element)));
  }

  /** Counts, for every element, the services that use it and those that it takes down on their way. @param {ElementKind} kind */
  tally(kind) {
    const size = this.directory.all(kind).length;
    const [used, down, hits, lastService, lastPath] = upTo(5).map(() => new Int32Array(size));
    let [service, path] = [0, 0];
    for (const { routes } of this.services.values()) {
      service++;
      const ends = this.ownEnds(kind, routes);
      for (const route of routes) {
        path++;
        for (const element of this.needs(kind, route)) {
          if (lastPath[element] === path) continue;
          lastPath[element] = path;
          if (lastService[element] !== service) {
            lastService[element] = service;
            hits[element] = 0;
            used[element]++;
          }
          if (++hits[element] === routes.length && !ends.includes(element)) down[element]++;
        }
      }
    }
    return { used, down };
  }

  /** Sorts the services that use an element by what its failure does. Each is the list of its results. @param {ElementKind} kind @param {number} element */
  effect(kind, element) {
    /** @type {Record<"down" | "endDown" | "reduced" | "switched" | "exposed", number[][]>} */
    const outcomes = { down: [], endDown: [], reduced: [], switched: [], exposed: [] };
    /** @type {Set<number>[]} */
    const [broken, takeOver] = [new Set(), new Set()];
    for (const { results, routes, split } of this.services.values()) {
      const hit = routes.map((route) => this.needs(kind, route).includes(element));
      if (!hit.includes(true)) continue;
      const survivor = hit.indexOf(false);
      const outcome = survivor < 0 ? (this.ownEnds(kind, routes).includes(element) ? "endDown" : "down")
        : split ? "reduced" : hit[0] ? "switched" : "exposed";
      outcomes[outcome].push(results);
      for (const route of routes.filter((_, j) => hit[j])) for (const link of route.links) broken.add(link);
      if (outcome === "switched") for (const link of routes[survivor].links) takeOver.add(link);
    }
    return { outcomes, broken: [...broken], takeOver: [...takeOver] };
  }
}

/**
 * Returns the nodes that a backbone loses: all that survive outside its largest remaining part.
 * @param {NetworkMap} map @param {number[]} bought @param {{nodes: number[], links: number[]}} failed
 */
function cutOff(map, bought, failed) {
  const [deadNodes, deadLinks] = [new Set(failed.nodes), new Set(failed.links)];
  const parent = upTo(map.nodes.length);
  const root = (/** @type {number} */ node) => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const link of bought) {
    const { from, to } = map.links[link];
    if (!deadLinks.has(link) && !deadNodes.has(from) && !deadNodes.has(to)) parent[root(from)] = root(to);
  }
  const alive = upTo(map.nodes.length).filter((node) => !deadNodes.has(node));
  const sizes = new Int32Array(map.nodes.length);
  for (const node of alive) sizes[root(node)]++;
  const largest = sizes.reduce((best, size, node) => (size > sizes[best] ? node : best), 0);
  return alive.filter((node) => root(node) !== largest);
}

/**
 * Returns the nodes to which a broadcast's message goes by way of the failed nodes.
 * @param {Directory} directory @param {Result} result @param {number[]} failed
 */
function dependants(directory, { transmissions = [] }, failed) {
  const lost = new Set(failed);
  for (const { node, feeds } of transmissions) { // Each sender comes after the one that feeds it.
    if (directory.find("node", [node]).some((sender) => lost.has(sender))) for (const hearer of directory.find("node", feeds)) lost.add(hearer);
  }
  return [...lost].slice(new Set(failed).size);
}
