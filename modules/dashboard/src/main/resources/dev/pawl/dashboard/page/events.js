// The feeds of lifecycle events and rejects.
import { get, route, tradeLink } from './api.js';
import { aside, bar, card, chip, el, problem, show, soft, switcher, table } from './dom.js';
import { change, level, minute, number, words } from './format.js';

const TONES = { 'knock-out': 'bad', 'knock-in': 'bad', correction: 'warn', reinstated: 'warn', exercise: 'info', shout: 'info', choice: 'info' };

/** The columns of a lifecycle event that say what happened. */
export const STEP = [
  { title: 'Event', cell: event => chip(words(event.type), TONES[event.type]) },
  { title: 'At (UTC)', cell: event => minute(event.time) },
  { title: 'Level', css: 'number', cell: event => event.level != null && level(event.level) },
  { title: 'Cash', css: 'number', cell: event => event.cash !== 0 && [change(event.cash), soft(` ${event.currency}`)] },
  { title: 'Detail', css: 'rest', tip: event => event.detail, cell: event => soft((event.leg ? `leg ${event.leg}: ` : '') + event.detail) },
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function events(page) {
  const body = el('div', { class: 'stack' });

  async function refresh() {
    const chosen = page.parameters.show ?? 'notable';
    let feeds;
    try {
      feeds = await get('events', { show: chosen, limit: 200 });
    } catch (error) {
      show(body, card(problem(error)));
      return;
    }
    const total = page.overview.rejects;
    show(body,
      card(
        bar('Rejects', total > 0 && aside(total > feeds.rejects.length ? `the latest ${feeds.rejects.length} of ${number(total, 0)}` : 'newest first')),
        table([{ title: 'Why, where and what', css: 'prose', cell: reject => [
          el('strong', {}, reject.field && `${reject.field}: `, reject.reason),
          soft(` · ${reject.origin.topic} offset ${reject.origin.offset}`),
          el('code', {}, reject.original?.slice(0, 300))] }], feeds.rejects, { none: 'No event has been refused.', tall: true })),
      card(
        bar('Lifecycle', aside('newest first'), el('span', { class: 'end' },
          switcher([['Without bookings and fixings', 'notable'], ['All', 'all']].map(([label, value]) =>
            [label, route('events', { show: value }), value === chosen])))),
        table([
          { title: 'Trade', css: 'name', cell: event => tradeLink(event.tradeId) },
          ...STEP.slice(0, 2),
          { title: 'Book', css: 'name optional', cell: event => event.book },
          ...STEP.slice(2),
        ], feeds.lifecycle, { none: 'Nothing yet.' })));
  }

  return { nodes: [body], refresh, pace: 500 };
}
