// The tables of the page: those that the document holds, and those of the network. A column without values is dropped.

/** Returns each tab's title and a function that makes it, since some take work. @param {ReportPage} page */
function tabsOf(page) {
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
  const shows = {
    badge,
    percent,
    prose: (/** @type {string} */ text) => el("span", { className: "prose" }, text),
    hundredths: (/** @type {number} */ value) => value.toFixed(2),
  };
  return given.map(({ title, show, values }) => ({ title, value: (i) => values[i] ?? undefined, show: show && shows[show] }));
}

/** Returns the title of the column that a table of the network opens sorted by. @param {ReportPage} page @param {GivenColumn[]} given */
function firstOf(page, given = []) {
  return given.find(({ first, values }) => first && values.some((value) => value !== null))?.title ?? (page.hasPaths ? "Used by" : "Role");
}

/** @param {ReportPage} page @param {Directory} directory @param {ElementKind} kind @returns {Column[]} */
function failureColumns(page, directory, kind) {
  if (!page.hasPaths) return [];
  const { used, down } = page.failures(directory).tally(kind);
  return [{ title: "Used by", value: (i) => used[i] }, { title: "Takes down", value: (i) => down[i] }];
}

/** @param {ReportPage} page @param {Directory} directory */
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

/** @param {ReportPage} page @param {Directory} directory */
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

/** @param {ReportPage} page @param {Directory} directory */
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
