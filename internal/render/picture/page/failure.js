// Works out what a plan loses when some of its links and nodes fail. To hold the outcome of
// every failure would make the page many times larger, so a test holds this to package failures.

import { upTo } from "./dom.js";

/** @import { Directory } from "./directory.js" */

/** Replays the paths of a plan, by the rules of the command "failures". */
export class PathFailures {
  /** @param {Directory} directory @param {PlanReport} report */
  constructor(directory, { services = [], results: all }) {
    this.directory = directory;
    this.services = services.map(({ results, split }) => ({ results, split, routes: results.flatMap((i) => all[i].routes ?? []) }));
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

  /** Counts, for every element, the services that use it, those that it takes down, and those of them that end there. @param {ElementKind} kind */
  tally(kind) {
    const size = this.directory.all(kind).length;
    const [used, down, endDown, hits, lastService, lastPath] = upTo(6).map(() => new Int32Array(size));
    let [service, path] = [0, 0];
    for (const { routes } of this.services) {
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
          if (++hits[element] < routes.length) continue;
          down[element]++;
          if (ends.includes(element)) endDown[element]++;
        }
      }
    }
    return { used, down, endDown };
  }

  /**
   * Returns a function that tells what a failure does to the paths of one service.
   * @param {Located} failed
   * @returns {(routes: Route[], split?: boolean) => {outcome?: Outcome, hit: boolean[]}}
   */
  judge(failed) {
    const { directory } = this;
    const [deadNodes, deadLinks] = [new Set(failed.nodes), new Set(failed.links)];
    const isDead = directory.map.links.map(({ from, to }, link) => deadLinks.has(link) || deadNodes.has(from) || deadNodes.has(to));
    const endsDead = (/** @type {Route} */ route) => deadNodes.has(route.start) || deadNodes.has(directory.nodesOn(route)[route.links.length]);
    return (routes, split) => {
      const hit = routes.map((route) => deadNodes.has(route.start) || route.links.some((link) => isDead[link]));
      if (!hit.includes(true)) return { hit };
      if (!hit.includes(false)) return { hit, outcome: routes.every(endsDead) ? "end_down" : "down" };
      if (split) return { hit, outcome: "degraded" };
      if (hit[0]) return { hit, outcome: "switched" };
      return hit.includes(false, 1) ? { hit } : { hit, outcome: "unprotected" };
    };
  }

  /** Sorts the services by what a failure does to them. Each is the list of its results. @param {Located} failed */
  effect(failed) {
    const judge = this.judge(failed);
    /** @type {Record<Outcome, number[][]>} */
    const outcomes = { down: [], end_down: [], degraded: [], switched: [], unprotected: [] };
    /** @type {number[][]} those that lose a backup and keep another */
    const spared = [];
    /** @type {Set<number>[]} */
    const [broken, takeOver] = [new Set(), new Set()];
    for (const { results, routes, split } of this.services) {
      const { hit, outcome } = judge(routes, split);
      if (!hit.includes(true)) continue;
      (outcome ? outcomes[outcome] : spared).push(results);
      for (const route of routes.filter((_, j) => hit[j])) for (const link of route.links) broken.add(link);
      if (outcome === "switched") for (const link of routes[hit.indexOf(false)].links) takeOver.add(link);
    }
    return { outcomes, spared, broken: [...broken], takeOver: [...takeOver] };
  }
}

/**
 * Returns the nodes that survive outside the largest part of a backbone that
 * still works. Only hubs pass traffic on.
 * @param {NetworkMap} map @param {PlanReport} report @param {Located} failed
 */
export function cutFromBackbone(map, { nodeRoles = [], linkRoles = [] }, failed) {
  const [deadNodes, deadLinks] = [new Set(failed.nodes), new Set(failed.links)];
  const next = map.nodes.map(() => /** @type {number[]} */ ([]));
  map.links.forEach(({ from, to }, link) => {
    if (!linkRoles[link] || deadLinks.has(link) || deadNodes.has(from) || deadNodes.has(to)) return;
    next[from].push(to);
    next[to].push(from);
  });
  const alive = upTo(map.nodes.length).filter((node) => !deadNodes.has(node));
  const hasHubs = nodeRoles.includes("hub"); // A tree of two nodes needs none.
  const isHub = (/** @type {number} */ node) => !hasHubs || nodeRoles[node] === "hub";
  const seen = new Set();
  let largest = new Set();
  for (const start of alive) {
    if (seen.has(start) || !isHub(start)) continue;
    const part = spread(start, (node) => (isHub(node) ? next[node] : []));
    for (const node of part) seen.add(node);
    if (part.size > largest.size) largest = part;
  }
  return alive.filter((node) => !largest.has(node));
}

/** Returns all that can be reached from a node. @param {number} start @param {(node: number) => number[]} next */
function spread(start, next) {
  const reached = new Set([start]);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/**
 * Returns the targets of a broadcast that survive but no longer get the message, with the radii as they are.
 * @param {Directory} directory @param {PlanReport} report @param {number[]} failed
 */
export function cutFromBroadcast(directory, { results, scene, base = scene, nodeRoles = [] }, failed) {
  const { nodes } = directory.map;
  const layers = base?.layers ?? [];
  const byX = upTo(nodes.length).sort((a, b) => nodes[a].x - nodes[b].x);
  const rank = new Map(byX.map((node, i) => [node, i]));
  const feeds = new Map(results[0]?.transmissions?.map((sent) => [sent.node, sent.feeds]));
  const rounding = 0.02; // of the map's coordinates
  /** @type {Map<number, number[]>} */
  const hearers = new Map();
  for (const { node, radius } of layers.flatMap((layer) => layer.discs ?? [])) {
    const { id, x, y } = nodes[node];
    const within = directory.find("node", feeds.get(id));
    for (const step of [-1, 1]) {
      for (let i = (rank.get(node) ?? 0) + step; i in byX && Math.abs(nodes[byX[i]].x - x) <= radius + rounding; i += step) {
        if (Math.hypot(nodes[byX[i]].x - x, nodes[byX[i]].y - y) <= radius + rounding) within.push(byX[i]);
      }
    }
    hearers.set(node, within);
  }
  const dead = new Set(failed);
  const source = nodeRoles.indexOf("source");
  const before = spread(source, (node) => hearers.get(node) ?? []);
  const after = spread(source, (node) => (dead.has(node) ? [] : hearers.get(node) ?? []));
  const targets = layers.find((layer) => layer.class === "target")?.nodes ?? upTo(nodes.length);
  return targets.filter((node) => before.has(node) && !after.has(node) && !dead.has(node));
}
