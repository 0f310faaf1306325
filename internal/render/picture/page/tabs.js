// The tables that each kind of plan has. A column without values is dropped.

/** Returns each tab's title and a function that makes it, since some take work. @param {ReportPage} page */
function tabsOf(page) {
  const { report, directory } = page;
  /** @type {{title: string, kind?: Choice["kind"], make: () => Omit<Tab, "title">}[]} */
  const tabs = [];
  if (report.kind === "simulate") tabs.push({ title: "Results", make: () => experimentTab(report.results) });
  const { comparison, failures } = report;
  if (failures) tabs.push({ title: "Failures", kind: "failure", make: () => failuresTab(failures, page.hasPaths) });
  if (directory) {
    if (page.hasPaths) tabs.push({ title: `${page.noun[0].toUpperCase()}${page.noun.slice(1)}s`, kind: "result", make: () => resultsTab(report) });
    if (directory.map.links.length && report.kind !== "broadcast") tabs.push({ title: "Links", kind: "link", make: () => linksTab(page, directory) });
    tabs.push({ title: "Nodes", kind: "node", make: () => nodesTab(page, directory) });
    if (directory.groups.length) tabs.push({ title: "Risk groups", kind: "group", make: () => groupsTab(page, directory) });
  }
  if (comparison) tabs.push({ title: "Methods", make: () => methodsTab(comparison, report.results.length) });
  return tabs;
}

/** @param {PlanReport} report */
function resultsTab({ kind, results, routes = [] }) {
  const over = (/** @type {(...values: number[]) => number} */ pick, /** @type {(number | undefined)[]} */ values) => {
    const known = values.filter((value) => value !== undefined);
    return known.length ? pick(...known) : undefined;
  };
  const saving = (/** @type {number | undefined} */ before, /** @type {number | undefined} */ now) =>
    (before === undefined || now === undefined ? undefined : before - now);
  /** @type {Column[]} */
  const names = kind === "frontier" ? [{ title: "Bound, ms", value: (i) => results[i].max_delay }] : [
    { title: "ID", value: (i) => results[i].id },
    { title: "From", value: (i) => results[i].from },
    { title: "To", value: (i) => results[i].to },
    { title: "Group", value: (i) => results[i].demand?.group },
  ];
  /** @type {Column[]} */
  const columns = [
    ...names,
    { title: "Status", value: (i) => results[i].status, show: badge },
    { title: "Bandwidth", value: (i) => (kind === "place" ? results[i].demand?.bandwidth : undefined) },
    { title: "Distortion", value: (i) => results[i].distortion },
    { title: "PSNR, dB", value: (i) => results[i].psnr, show: (value) => value.toFixed(1) },
    { title: "Cost", value: (i) => (kind === "video" ? undefined : results[i].cost) },
    { title: "Saves", value: (i) => (kind === "frontier" ? saving(results[i - 1]?.cost, results[i].cost) : undefined) },
    { title: "Delay, ms", value: (i) => (kind === "frontier" ? undefined : over(Math.max, routes[i].map(({ delay }) => delay))) },
    { title: "Margin", value: (i) => (kind === "frontier" ? undefined : over(Math.min, routes[i].map((route, j) => marginOf(results[i], route, j)))) },
  ];
  return { rows: results.length, facet: "Status", columns };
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
  /** @type {Map<string, number>} */
  const fullness = new Map();
  for (const { link, utilisation } of page.report.loads ?? []) {
    if (utilisation !== undefined) fullness.set(link, Math.max(utilisation, fullness.get(link) ?? 0));
  }
  /** @type {Column[]} */
  const columns = [
    { title: "ID", value: (i) => links[i].id },
    { title: "From", value: (i) => nodes[links[i].from].id },
    { title: "To", value: (i) => nodes[links[i].to].id },
    { title: "Full", value: (i) => fullness.get(links[i].id), show: percent },
    ...failureColumns(page, directory, "link"),
    { title: "Cost", value: (i) => links[i].cost },
    { title: "Delay, ms", value: (i) => links[i].delay },
  ];
  // Where paths are the point, few links have a role, and its column would push the figures out of sight.
  columns.splice(page.hasPaths ? columns.length : 3, 0, { title: "Role", value: (i) => page.report.linkRoles?.[i] || undefined });
  return { rows: links.length, facet: "Role", first: fullness.size ? "Full" : page.hasPaths ? "Used by" : "Role", columns };
}

/** @param {ReportPage} page @param {Directory} directory */
function nodesTab(page, directory) {
  const { nodes } = directory.map;
  const sent = new Map(page.report.results[0]?.transmissions?.map((t) => [t.node, t]));
  const built = nodes.map(() => 0);
  for (const node of directory.endsOf(directory.find("link", page.report.results[0]?.links))) built[node]++;
  /** @type {Column[]} */
  const columns = [
    { title: "ID", value: (i) => nodes[i].id },
    ...failureColumns(page, directory, "node"),
    { title: "Role", value: (i) => page.report.nodeRoles?.[i] || undefined },
    { title: "Links", value: (i) => built[i] || undefined },
    { title: "Radius, m", value: (i) => sent.get(nodes[i].id)?.radius },
    { title: "Energy", value: (i) => sent.get(nodes[i].id)?.energy },
    { title: "Hearers", value: (i) => sent.get(nodes[i].id)?.feeds?.length },
  ];
  return { rows: nodes.length, facet: "Role", first: page.hasPaths ? "Used by" : sent.size ? "Energy" : "Links", columns };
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

/** The rows come worst first. @param {Failure[]} rows @param {boolean} hasPaths */
function failuresTab(rows, hasPaths) {
  const typeOf = (/** @type {Failure} */ { links = [], nodes = [], srlgs = [] }) =>
    (links.length + nodes.length + srlgs.length > 1 ? "set" : links.length ? "link" : nodes.length ? "node" : "group");
  /** @type {(title: string, key: "endDown" | "switched" | "unprotected") => Column} */
  const tally = (title, key) => {
    const none = rows.some((row) => row[key]) ? 0 : undefined;
    return { title, value: (i) => rows[i][key] ?? none };
  };
  /** @type {Column[]} */
  const columns = [
    { title: "Failure", value: (i) => rows[i].name },
    { title: "Type", value: (i) => typeOf(rows[i]) },
    { title: "Traffic lost", value: (i) => rows[i].lost },
    { title: hasPaths ? "Down" : "Cut off", value: (i) => rows[i].harm },
    tally("End down", "endDown"),
    tally("Switch", "switched"),
    tally("Unprotected", "unprotected"),
  ];
  return { rows: rows.length, facet: "Type", columns };
}

/** @param {Result[]} results */
function experimentTab(results) {
  const show = (/** @type {number} */ value) => value.toFixed(2);
  /** @type {Column[]} */
  const columns = [
    { title: "Method", value: (i) => results[i].method },
    { title: "Density", value: (i) => results[i].density },
    { title: "EER, %", value: (i) => results[i].eer, show },
    { title: "95% from", value: (i) => results[i].eer_low, show },
    { title: "95% to", value: (i) => results[i].eer_high, show },
    { title: "Reached, %", value: (i) => results[i].delivery?.reached, show },
    { title: "Runs", value: (i) => results[i].runs },
  ];
  return { rows: results.length, facet: "Method", columns };
}

/**
 * @param {Comparison[]} rows
 * @param {number} results How many results the plan has.
 */
function methodsTab(rows, results) {
  /** With one result, the status says it all. @param {"met" | "relaxed" | "missed" | "refused"} key */
  const demands = (key) => (/** @type {number} */ i) => (results > 1 && rows[i][key]) || undefined;
  /** @type {Column[]} */
  const columns = [
    { title: "Method", value: (i) => rows[i].method },
    { title: "Status", value: (i) => (rows[i].skipped ? "skipped" : rows[i].status), show: badge },
    { title: "Value", value: (i) => rows[i].value },
    { title: "Gap", value: (i) => rows[i].gap, show: percent },
    { title: "Met", value: demands("met") },
    { title: "Relaxed", value: demands("relaxed") },
    { title: "Missed", value: demands("missed") },
    { title: "Refused", value: demands("refused") },
    { title: "Time, ms", value: (i) => (rows[i].skipped ? undefined : 1000 * rows[i].seconds) },
    { title: "Guarantee", value: (i) => (rows[i].skipped ? `Not run: ${rows[i].skipped}` : rows[i].guarantee), show: (text) => el("span", { className: "prose" }, text) },
  ];
  return { rows: rows.length, facet: "Status", columns };
}
