// Limits that are crossed, barriers that are near, stale spots and decisions that are due.
import { route, tradeLink } from './api.js';
import { aside, bar, card, chip, el, footnote, table } from './dom.js';
import { number, second, words } from './format.js';
import { monitorView } from './monitor.js';

const COLUMNS = [
  { title: 'Kind', cell: alert => chip(words(alert.kind), alert.state === 'cleared' ? '' : alert.kind === 'limit' ? 'bad' : 'warn') },
  { title: 'Time (UTC)', css: 'optional', cell: alert => second(alert.time) },
  { title: 'Book', css: 'name', cell: ({ book }) => book && el('a', { href: route('trades', { book }) }, book) },
  { title: 'Trade', css: 'name', cell: ({ tradeId }) => tradeId && tradeLink(tradeId) },
  { title: 'What', css: 'prose', cell: alert => alert.detail },
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export const alerts = page => monitorView(page, 'alerts', () => ({ book: page.parameters.book }), ({ count, standing = [], recent = [] }) => [
  el('section', { class: 'card', id: 'standing' },
    bar('Standing', count > 0 && aside(count > standing.length ? `${standing.length} of ${number(count, 0)}` : count)),
    table(COLUMNS, standing, { tall: true, none: 'No alert stands.' }),
    count > 0 && footnote('Figures are those of the moment that each was raised.')),
  card(bar('Latest'), table([{ title: 'State', cell: alert => alert.state }, ...COLUMNS], recent, { tall: true })),
]);
