// Value, P&L and Greeks by currency, book and underlying.
import { get, route } from './api.js';
import { Chart, seconds } from './chart.js';
import { aside, bar, card, chip, el, empty, figures, footnote, show, soft, switcher, table } from './dom.js';
import { change, count, decimalsFor, level, minute, number, second, span } from './format.js';

const MOST_LINES = 6;

/** The columns of a `desk`, as the API gives it: [title, field, hint]. */
export const GREEKS = [
  ['Cash delta', 'cashDelta', 'Delta × spot'],
  ['Gamma 1%', 'cashGamma', 'The change in cash delta for a move of 1% in spot'],
  ['Vega 1pt', 'vegaPerPoint', 'Per point of implied vol'],
  ['Theta 1d', 'thetaPerDay', 'Per calendar day'],
  ['Rho 1%', 'rhoPerPercent', 'Per 1% of rate'],
];
export const UNITS = 'Cash delta is delta × spot, and gamma is its change for a 1% move. Vega is per vol point, theta per day and rho per 1% of rate.';

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function books(page) {
  const tiles = el('div', { class: 'tiles' });
  const list = card();
  const title = el('div');
  const own = el('div');
  const all = card();
  const [pnl, value, delta, vega] = ['Change since each close', 'Value', 'Delta, in shares', 'Vega, per vol point']
    .map(name => new Chart(name));
  const charts = { pnl, value, delta, vega };
  const detail = card(title, el('div', { class: 'charts' }, Object.values(charts).map(chart => chart.node)), own);

  async function refresh() {
    const { books: lines = [], totals = [], quotes = [], clock, base } = page.overview;
    const { book, currency, range = 'all' } = page.parameters;
    const chosen = lines.find(line => line.book === book && line.currency === currency) ?? lines[0];
    tiles.hidden = detail.hidden = all.hidden = !chosen;
    if (!chosen) {
      show(list, bar('Books'), empty('No trade has been booked yet. Send some with “pawl publish”, and they will appear here.'));
      return;
    }
    const at = { book: chosen.book, currency: chosen.currency };
    show(tiles, base && baseTile(base), totals.map(tile));
    show(list, bar('Books', aside('Choose one for its charts')), bookTable(lines, totals, chosen, range), footnote(UNITS));
    show(title, bar(`${chosen.book} (${chosen.currency})`,
      el('a', { href: route('trades', at) }, 'Trades'),
      el('a', { href: route('pnl', at) }, 'P&L'),
      el('a', { href: route('risk', { book: chosen.book }) }, 'Risk'),
      el('a', { href: route('watch', { book: chosen.book }) }, 'Watch'),
      el('a', { href: route('scenarios', { book: chosen.book }) }, 'Scenarios'),
      el('span', { class: 'end' }, switcher([['Since the close', 'day'], ['All', 'all']].map(([label, each]) =>
        [label, route('books', { ...at, range: each }), each === range])))));
    show(own, underlyings([chosen], quotes, clock));
    show(all, bar('All books, by underlying'), underlyings(totals, quotes, clock));
    // A failure here is a lost connection, which the banner reports.
    const history = await get('books/history', { ...at, range }).catch(() => null);
    if (history) draw(charts, history.points, chosen);
  }

  return { nodes: [tiles, list, detail, all], refresh, close: () => Object.values(charts).forEach(chart => chart.close()) };
}

function warnings(line) {
  const stale = line.stale ?? [];
  return [
    line.lagSeconds > 0 && chip(`${number(line.lagSeconds, 0)} s behind`, 'warn', 'Its figures are those of an earlier market'),
    line.pending > 0 && chip(`${number(line.pending, 0)} pending`, 'warn', 'Left out of the value and the Greeks',
      route('trades', { book: line.book, currency: line.currency, status: 'pending' })),
    stale.length > 0 && chip(stale.length > 2 ? `${stale.length} stale` : `stale: ${stale.join(', ')}`, 'warn', `Valued on old quotes of ${stale.join(', ')}`),
  ];
}

/** Why a day's change is not the market's doing alone, in sentences. */
function caveats({ day, pending, withoutClose }) {
  if (!day) return [];
  const trades = n => (n === 0 ? 'no trade' : count(n, 'trade'));
  return [
    day.edits > 0 && `The change includes the whole value of ${count(day.edits, 'booking or amendment', 'bookings or amendments')} since the close.`,
    day.pendingThen !== pending && `The total leaves out ${trades(pending)} now for want of a price, and left out ${trades(day.pendingThen)} at the close.`,
    withoutClose > 0 && `It leaves out ${count(withoutClose, 'book')} with no close yet.`,
  ].filter(Boolean);
}

const changeTip = line => (line.day
  ? [`Since the total of ${minute(line.day.since)} UTC.`, ...caveats(line)].join(' ')
  : 'There is no total from the last close to measure from');

function tile(total) {
  const decimals = decimalsFor([total.value, total.day?.pnl, total.desk?.cashDelta]);
  const notes = caveats(total);
  return card(
    bar(total.currency, aside(count(total.live, 'live trade')), el('span', {}, warnings(total))),
    figures([
      [total.day ? `Change since ${minute(total.day.since).slice(5)}` : 'Change: no close yet', [change(total.day?.pnl, decimals), notes.length > 0 && soft('*')]],
      ['Value', number(total.value, decimals)],
      ['Cash delta', number(total.desk?.cashDelta, decimals)],
      ['Vega 1pt', number(total.desk?.vegaPerPoint, decimals)],
    ]),
    notes.length > 0 && el('p', { class: 'note caveat' }, `* ${notes.join(' ')}`));
}

/** Every currency in the base one, from the risk monitor. */
function baseTile({ currency, time, reason, value, sinceClose, greeks, pending }) {
  const decimals = decimalsFor([value, sinceClose, greeks?.cashDelta]);
  return card(
    bar(`All, in ${currency}`, aside(`at ${second(time)}`), pending > 0 && chip(`${number(pending, 0)} pending`, 'warn'),
      el('a', { class: 'end', href: route('pnl') }, 'Explain')),
    figures([
      ['P&L since the close', change(sinceClose, decimals)],
      ['Value', number(value, decimals)],
      ['Cash delta', number(greeks?.cashDelta, decimals)],
      ['Vega 1pt', number(greeks?.vegaPerPoint, decimals)],
    ]),
    reason && el('p', { class: 'problem' }, `Pending: ${reason}`));
}

function bookTable(lines, totals, chosen, range) {
  const rows = totals.flatMap(total => {
    const own = lines.filter(line => line.currency === total.currency);
    return own.length > 1 ? [...own, total] : own;
  });
  const decimals = decimalsFor(rows.flatMap(line => [line.value, line.desk?.cashDelta]));
  const name = line => (line.book == null
    ? 'Total'
    : [el('a', { href: route('books', { book: line.book, currency: line.currency, range }) }, line.book), warnings(line)]);
  return table([
    { title: 'Book', css: 'name', cell: name },
    { title: 'Ccy', cell: line => line.currency },
    { title: 'Change', css: 'number', hint: 'In value and cash since the last close, premiums aside', tip: changeTip,
      cell: line => [caveats(line).length > 0 && soft('* '), change(line.day?.pnl, decimals)] },
    { title: 'Value', css: 'number', cell: line => number(line.value, decimals) },
    { title: 'Cash so far', css: 'number optional', hint: 'Received so far; negative if paid out', cell: line => number(line.paid, decimals) },
    ...GREEKS.map(([title, field, hint]) => ({ title, hint, css: 'number', cell: line => number(line.desk?.[field], decimals) })),
    { title: 'Live', css: 'number', cell: line => number(line.live, 0) },
  ], rows, { tall: true, rowCss: line => (line.book == null ? 'total' : line === chosen && 'chosen') });
}

function underlyings(lines, quotes, clock) {
  const bySymbol = new Map(quotes.map(quote => [quote.symbol, quote]));
  const rows = lines.flatMap(({ book, currency, greeks }) => Object.entries(greeks.delta).map(([symbol, delta]) => {
    const quote = bySymbol.get(symbol);
    return {
      symbol, book, currency, quote, delta,
      cashDelta: quote && delta * quote.spot,
      cashGamma: quote && greeks.gamma[symbol] * quote.spot ** 2 / 100,
      vegaPerPoint: greeks.vega[symbol] / 100,
    };
  }));
  const decimals = decimalsFor(rows.map(row => row.cashDelta));
  return table([
    { title: 'Underlying', css: 'name', cell: ({ symbol, book, quote }) => [
      el('a', { href: route('trades', { symbol, book }) }, symbol),
      quote?.stale && chip(`stale ${span(quote.time, clock)}`, 'warn')] },
    { title: 'Ccy', css: 'optional', cell: row => row.currency },
    { title: 'Spot', css: 'number', cell: row => level(row.quote?.spot) },
    { title: 'Change', css: 'number', hint: 'Since its last close', cell: ({ quote }) => change(quote?.close && 100 * (quote.spot / quote.close - 1), 2, '%') },
    { title: 'Delta, shares', css: 'number', cell: row => number(row.delta, decimals) },
    ...GREEKS.slice(0, 3).map(([title, field, hint]) => ({ title, hint, css: 'number', cell: row => number(row[field], decimals) })),
    { title: 'Last tick', css: 'number', cell: ({ quote }) => soft(quote ? minute(quote.time) : '–') },
  ], rows, { tall: true, none: 'No live trade.' });
}

function draw(charts, points, { greeks }) {
  const line = (name, y) => ({ name, points: points.map(point => [seconds(point.time), y(point)]) });
  const largest = Object.keys(greeks.delta)
    .sort((a, b) => Math.abs(greeks.delta[b]) - Math.abs(greeks.delta[a]))
    .slice(0, MOST_LINES)
    .sort();
  charts.pnl.draw([line('change', point => point.pnl)], { rules: [{ y: 0, label: '' }], none: 'It starts after the book’s first close.' });
  charts.value.draw([
    line('value', point => point.value),
    ...(points.some(point => point.paid !== 0) ? [line('with cash', point => point.value + point.paid)] : []),
  ]);
  charts.delta.draw(largest.map(symbol => line(symbol, point => point.greeks.delta[symbol])));
  charts.vega.draw(largest.map(symbol => line(symbol, ({ greeks: { vega } }) => (symbol in vega ? vega[symbol] / 100 : null))));
}
