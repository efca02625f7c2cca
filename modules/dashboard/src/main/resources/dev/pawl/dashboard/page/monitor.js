// What the views of the risk monitor's results share.
import { get, route } from './api.js';
import { card, el, offer, problem, show } from './dom.js';

export const NO_MONITOR = 'Nothing has been published yet. It comes from “pawl risk-monitor”, which “pawl up” runs too.';

/**
 * A view of one API path, under a choice of book.
 *
 * @param {import('./app.js').Page} page
 * @param {string} name of the view and of the path
 * @param {function(): Object} parameters of the request
 * @param {function(Object): *} render
 * @returns {import('./app.js').View}
 */
export function monitorView(page, name, parameters, render, { byBook = true } = {}) {
  const select = el('select', { 'aria-label': 'book' });
  const body = el('div', { class: 'stack' });
  select.addEventListener('change', () => location.replace(route(name, { ...page.parameters, book: select.value })));

  async function refresh() {
    offer(select, 'All books', [...new Set((page.overview.books ?? []).map(line => line.book))].sort(), page.parameters.book);
    try {
      show(body, render(await get(name, parameters())));
    } catch (error) {
      show(body, card(problem(error)));
    }
  }

  return { nodes: byBook ? [el('div', {}, select), body] : [body], refresh, pace: 1_500 };
}
