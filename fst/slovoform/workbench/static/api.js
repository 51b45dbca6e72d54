// Calls the server's routes.
import { t } from "./language.js";

/** Writes parameters as the query of a URL. Empty ones are left out, but the number 0 is kept. */
export function queryString(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value || value === 0);
  return new URLSearchParams(given).toString();
}

/** Returns the URL of a route, such as "api/words?q=cat". */
export function routeUrl(route, parameters) {
  return `api/${route}?${queryString(parameters)}`;
}

/** Returns the headers and the body of a request. A file goes as it is, anything else as JSON. */
function encodeBody(body) {
  if (!body) return {};
  if (body instanceof Blob) {
    return { headers: { "Content-Type": "application/octet-stream" }, body };
  }
  return { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
}

/**
 * Calls a route and returns its JSON answer.
 *
 * @throws {Error} With a message for the user, if the server refuses or does not answer.
 */
export async function request(route, { method, parameters = {}, body }) {
  let response;
  try {
    response = await fetch(routeUrl(route, parameters), { method, ...encodeBody(body) });
  } catch {
    throw new Error(t("The server does not answer. Is it still running?"));
  }
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Reads a route with GET, and returns its JSON answer. */
export function get(route, parameters = {}) {
  return request(route, { method: "GET", parameters });
}
