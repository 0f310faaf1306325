// Calls the server that the live page came from.

class ApiError extends Error {
  /** @param {string} message @param {number} status 0 if there was no reply */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

class Api {
  /** It is kept in memory only, and goes when the page is closed or loaded again. */
  token = "";

  /** @param {string} route relative, so that the page works under a proxy's prefix @param {RequestInit} request */
  async call(route, request = {}) {
    let response;
    try {
      const headers = new Headers(request.headers);
      if (this.token) headers.set("Authorization", `Bearer ${this.token}`);
      response = await fetch(route, { ...request, headers });
    } catch {
      throw new ApiError("The server does not answer. Check that routeproof serve is still running.", 0);
    }
    const body = await response.json().catch(() => undefined);
    if (response.ok && body) return body;
    const causes = (body?.errors ?? []).map((/** @type {{message: string}} */ cause) => cause.message);
    throw new ApiError([body?.detail ?? `The server replied with status ${response.status}.`, ...causes].join(" "), response.status);
  }

  /** @returns {Promise<{name: string, nodes: number, links: number}[]>} */
  async networks() {
    return (await this.call("v1/networks")).networks ?? [];
  }

  /** @param {string} name @returns {Promise<NetworkMap>} */
  map(name) {
    return this.call(`v1/networks/${encodeURIComponent(name)}/map`);
  }

  /** @param {File[]} files @returns {Promise<{network: object, map: NetworkMap, notes?: string[]}>} */
  parse(files) {
    const body = new FormData();
    for (const file of files) body.append("file", file);
    return this.call("v1/networks/parse", { method: "POST", body });
  }

  /** @param {string | object} network @param {Demand} demand @returns {Promise<Result>} */
  async route(network, demand) {
    const body = JSON.stringify({ network, demands: [demand], options: { explain: true, time_limit: 2000 } });
    return (await this.call("v1/paths", { method: "POST", headers: { "Content-Type": "application/json" }, body })).results[0];
  }
}
