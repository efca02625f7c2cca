// The server's API, and the page's own addresses.
import { el } from './dom.js';

export function query(parameters) {
  const pairs = Object.entries(parameters)
    .flatMap(([name, value]) => [value].flat().map(each => [name, each]))
    .filter(([, value]) => value != null && value !== '');
  return pairs.length ? `?${new URLSearchParams(pairs)}` : '';
}

/** A browser refuses to fetch from an address that holds a password, as one relative to the page's might. */
export const address = (path, parameters = {}) =>
  new URL(`api/${path}${query(parameters)}`, location.origin + location.pathname).href;

/** Resolves to the answer, or rejects with the server's reason. */
export async function get(path, parameters) {
  const response = await fetch(address(path, parameters)).catch(() => {
    throw new Error('the dashboard does not answer');
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

export const route = (view, parameters = {}) => `#/${view}${query(parameters)}`;
export const tradeLink = id => el('a', { href: route('trade', { id }) }, id);

/** Wraps `work` so that one run is under way at a time, and calls made meanwhile lead to just one more. */
export function oneAtATime(work) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      running = false;
    }
  };
}
