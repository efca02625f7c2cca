// The dates and the known cash that lie ahead.
import { route, tradeLink } from './api.js';
import { aside, bar, card, el, footnote, soft, switcher, table } from './dom.js';
import { change, minute, number } from './format.js';
import { monitorView } from './monitor.js';

const KINDS = [['fixing', 'Fixings'], ['observation', 'Observations'], ['reset', 'Resets'], ['decision', 'Decisions'], ['expiry', 'Expiries']];
const RANGES = [['Week', '7'], ['Fortnight', '14'], ['Month', '31']];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function diary(page) {
  const range = () => page.parameters.days ?? '14';
  return monitorView(page, 'diary', () => ({ book: page.parameters.book, days: range(), limit: 200 }), ({ count, lines = [], days = [] }) => [
    card(
      bar('By day', el('span', { class: 'end' },
        switcher(RANGES.map(([label, each]) => [label, route('diary', { ...page.parameters, days: each }), each === range()])))),
      table([
        { title: 'Date', cell: day => day.date },
        ...KINDS.map(([kind, title]) => ({ title, css: 'number', cell: day => day.counts[kind] && number(day.counts[kind], 0) })),
        { title: 'Known cash', css: 'number', cell: day =>
          Object.entries(day.cash ?? {}).map(([currency, amount]) => [' ', change(amount), aside(` ${currency}`)]) },
      ], days, { tall: true, none: 'No date falls in this time.' }),
      footnote('A trade’s dates hold only if it lasts until then.')),
    lines.length > 0 && card(bar('Next', aside(count > lines.length ? `${lines.length} of ${number(count, 0)}` : count)), table([
      { title: 'At (UTC)', cell: line => minute(line.time) },
      { title: 'What', cell: line => line.kind },
      { title: 'Trade', css: 'name', cell: line => tradeLink(line.tradeId) },
      { title: 'Book', css: 'name optional', cell: line => line.book },
      { title: 'Amount', css: 'number', cell: line => line.amount != null && [change(line.amount), aside(` ${line.currency}`)] },
      { title: 'Product', css: 'rest', cell: line => soft(line.product), tip: line => line.product },
    ], lines, { tall: true })),
  ]);
}
