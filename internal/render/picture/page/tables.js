// The tables of the page: those that the document holds, and those of the network. A column without values is dropped.

import { badge } from "./dom.js";
import { percent } from "./words.js";

/** @import { Directory } from "./directory.js" */
/** @import { PlanView } from "./planview.js" */

/** Returns each tab's title and a function that makes it, since some take work. @param {PlanView} page */
export function tabsOf(page) {
  const { report, directory } = page;
  const given = (/** @type {boolean} */ wanted) => (report.tabs ?? []).filter(({ last = false }) => last === wanted)
    .map(({ title, kind, rows, facet, columns }) => ({ title, kind, make: () => ({ rows, facet, columns: columnsOf(columns) }) }));
  /** @type {{title: string, kind?: Choice["kind"], make: () => Omit<Tab, "title">}[]} */
  const tabs = given(false);
  if (directory) {
    if (directory.map.links.length && !report.radio) tabs.push({ title: "Links", kind: "link", make: () => linksTab(page, directory) });
    tabs.push({ title: "Nodes", kind: "node", make: () => nodesTab(page, directory) });
    if (directory.groups.length) tabs.push({ title: "Risk groups", kind: "group", make: () => groupsTab(page, directory) });
  }
  return [...tabs, ...given(true)];
}

/** @param {GivenColumn[]} given @returns {Column[]} */
function columnsOf(given = []) {
  const ways = {
    badge: { show: badge },
    percent: { text: percent },
    prose: { className: "prose" },
    hundredths: { text: (/** @type {number} */ value) => value.toFixed(2) },
  };
  return given.map(({ title, help, show, values }) => ({ title, help, value: (i) => values[i] ?? undefined, ...(show && ways[show]) }));
}

/** Returns the title of the column that a table of the network opens sorted by. @param {PlanView} page @param {GivenColumn[]} given */
function firstOf(page, given = []) {
  return given.find(({ first, values }) => first && values.some((value) => value !== null))?.title ?? (page.hasPaths ? "Used by" : "Role");
}

/** @param {PlanView} page @param {Directory} directory @param {ElementKind} kind @returns {Column[]} */
function failureColumns(page, directory, kind) {
  if (!page.hasPaths) return [];
  const { used, down, endDown } = page.failures(directory).tally(kind);
  const blocked = page.blocked(directory, kind);
  return [
    { title: "Used by", value: (i) => used[i] },
    { title: "Takes down", value: (i) => down[i] },
    { title: "At their end", help: "those that it takes down because they end there, which no routing can help", value: (i) => endDown[i] || undefined },
    { title: "Blocks", help: "those that have no route because of it", value: (i) => blocked.get(i)?.length },
  ];
}

/** @param {PlanView} page @param {Directory} directory */
function linksTab(page, directory) {
  const { nodes, links } = directory.map;
  const { linkColumns } = page.report;
  /** @type {Column[]} */
  const columns = [
    { title: "ID", value: (i) => links[i].id },
    { title: "From", value: (i) => nodes[links[i].from].id },
    { title: "To", value: (i) => nodes[links[i].to].id },
    ...columnsOf(linkColumns),
    ...failureColumns(page, directory, "link"),
    { title: "Cost", value: (i) => links[i].cost },
    { title: "Delay, ms", value: (i) => links[i].delay },
  ];
  // Where paths are the point, few links have a role, and its column would push the figures out of sight.
  columns.splice(page.hasPaths ? columns.length : 3, 0, { title: "Role", value: (i) => page.report.linkRoles?.[i] || undefined });
  return { rows: links.length, facet: "Role", first: firstOf(page, linkColumns), columns };
}

/** @param {PlanView} page @param {Directory} directory */
function nodesTab(page, directory) {
  const { nodes } = directory.map;
  const { nodeColumns } = page.report;
  /** @type {Column[]} */
  const columns = [
    { title: "ID", value: (i) => nodes[i].id },
    ...failureColumns(page, directory, "node"),
    { title: "Role", value: (i) => page.report.nodeRoles?.[i] || undefined },
    ...columnsOf(nodeColumns),
  ];
  return { rows: nodes.length, facet: "Role", first: firstOf(page, nodeColumns), columns };
}

/** @param {PlanView} page @param {Directory} directory */
function groupsTab(page, directory) {
  const { groups } = directory;
  /** @type {Column[]} */
  const columns = [
    { title: "ID", value: (i) => groups[i].id },
    { title: "Links", value: (i) => groups[i].links.length || undefined },
    { title: "Nodes", value: (i) => groups[i].nodes.length || undefined },
    ...failureColumns(page, directory, "group"),
  ];
  return { rows: groups.length, first: "Takes down", columns };
}
