// Every trade. The server sorts and filters, and the page holds only the rows in sight.
import { address, get, oneAtATime, route, tradeLink } from './api.js';
import { GREEKS, UNITS } from './books.js';
import { aside, bar, card, chip, el, footnote, heading, offer, problem, row, show, soft } from './dom.js';
import { change, count, day, number, plain } from './format.js';

/** As --row in the style sheet. */
const ROW_PX = 28;
const SPARE_ROWS = 40;
const SCROLLING_MS = 1_000;
const TYPING_MS = 200;
const GREEK_SORTS = ['delta', 'gamma', 'vega', 'theta'];

/** What a trade's status is, or the most pressing thing about it. */
export function state({ status, reason, knocked, actNow, stale }) {
  if (status === 'pending') return chip('pending', 'warn', reason);
  if (status !== 'live') return chip(knocked && status === 'settled' ? 'knocked' : status);
  return [
    stale && chip('stale', 'warn', 'Valued on an old quote'),
    actNow && chip('act', 'info', 'The holder does best to exercise or shout'),
    knocked && chip('knocked', 'info', 'It has knocked in'),
    !stale && !actNow && !knocked && soft('live'),
  ];
}

/** A column of money, with cents unless some row in it is large. */
function money(rows, amount, unit = () => null, format = number) {
  const decimals = rows.some(trade => Math.abs(amount(trade)) >= 1000) ? 0 : 2;
  return { css: 'number', cell: trade => amount(trade) != null && [format(amount(trade), decimals), unit(trade)], isSummed: true };
}

const columns = (rows, totals) => [
  { title: 'Trade', sort: 'id', css: 'text', cell: trade => tradeLink(trade.tradeId), tip: trade => trade.tradeId },
  { title: 'Status', sort: 'status', cell: state },
  { title: 'Book', sort: 'book', css: 'text optional', cell: trade => trade.book, tip: trade => trade.book },
  { title: 'On', sort: 'underlying', css: 'text optional', cell: symbols, tip: symbols },
  { title: 'Product', sort: 'kind', css: 'rest',
    cell: trade => [el('span', { class: 'narrow' }, `${symbols(trade)} `), trade.kind, el('span', { class: 'soft optional' }, ` ${trade.reason ?? trade.terms}`)],
    tip: trade => [trade.terms, trade.reason].filter(Boolean).join('\n') },
  { title: 'Last date', sort: 'last', css: 'optional', cell: trade => trade.lastDate && day(trade.lastDate) },
  { title: 'Quantity', sort: 'quantity', css: 'number optional', cell: trade => plain(trade.quantity) },
  { title: 'Price', sort: 'price', css: 'number optional', hint: 'Per unit', cell: trade => number(trade.price, Math.abs(trade.price) < 1000 ? 4 : 2) },
  { title: 'Value', sort: 'value', ...money(rows, trade => trade.value, trade => aside(` ${trade.currency}`)) },
  totals.some(total => total.sinceClose != null) && { title: 'Day P&L', sort: 'day', hint: 'Since the last close', ...money(rows, trade => trade.sinceClose, undefined, change) },
  totals.some(total => total.sinceTrade != null) && { title: 'P&L', sort: 'pnl', hint: 'Since trade date, for a trade with a premium', ...money(rows, trade => trade.sinceTrade, undefined, change) },
  ...GREEKS.slice(0, 4).map(([title, field, hint], i) => ({ title, hint, sort: GREEK_SORTS[i], ...money(rows, trade => trade.desk?.[field]) })),
  { title: 'Cash', sort: 'paid', hint: 'Received so far; negative if paid out', ...money(rows, trade => trade.cash || null) },
].filter(Boolean);

function symbols(trade) {
  return (trade.underlyings ?? []).join(', ');
}

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function blotter(page) {
  const search = el('input', { type: 'search', class: 'long', placeholder: 'Search ids, books, terms…', 'aria-label': 'Search' });
  const filters = Object.fromEntries(['book', 'symbol', 'kind', 'status'].map(name => [name, el('select', { 'aria-label': name })]));
  const tally = el('span', { class: 'note end', id: 'tally' });
  const download = el('a', { class: 'button', download: 'trades.csv' }, 'CSV');
  const trouble = el('div');
  const grid = el('table');
  const extent = el('div', {}, grid);
  const scroller = el('div', { class: 'blotter', tabindex: 0 }, extent);
  let shown = { from: 0, to: 0, matching: 0, selection: null };
  let typing = null;
  let resting = null;
  let scrolledAt = 0;

  const go = changes => location.replace(route('trades', { ...page.parameters, ...changes }));
  const inSight = () => [Math.floor(scroller.scrollTop / ROW_PX), Math.ceil((scroller.scrollTop + scroller.clientHeight) / ROW_PX)];

  const refresh = oneAtATime(async () => {
    const { book, currency, symbol, kind, status, q, sort = 'id', order = 'asc' } = page.parameters;
    const selection = { book, currency, symbol, kind, status, q, sort, order };
    if (shown.selection !== JSON.stringify(selection)) scroller.scrollTop = 0;
    if (document.activeElement !== search) search.value = q ?? '';
    const [first, last] = inSight();
    const offset = Math.max(first - SPARE_ROWS, 0);
    const hold = shown.selection === JSON.stringify(selection) && Date.now() - scrolledAt < SCROLLING_MS;
    let answer;
    try {
      answer = await get('trades', { ...selection, hold, offset, limit: last + SPARE_ROWS - offset });
    } catch (error) {
      show(trouble, problem(error));
      return;
    }
    const { rows = [], kinds = [], totals = [], matching } = answer;
    const { books = [], quotes = [], trades } = page.overview;
    shown = { from: answer.offset, to: answer.offset + rows.length, matching, selection: JSON.stringify(selection) };
    offer(filters.book, 'All books', [...new Set(books.map(line => line.book))].sort(), book);
    offer(filters.symbol, 'All underlyings', quotes.map(quote => quote.symbol), symbol);
    offer(filters.kind, 'All products', kinds, kind);
    offer(filters.status, 'Any status', ['live', 'pending', 'settled', 'cancelled'], status);
    show(trouble);
    show(tally,
      currency && [chip(`${currency} ×`, 'info', 'Show every currency', route('trades', { ...page.parameters, currency: null })), ' '],
      matching < trades ? `${number(matching, 0)} of ${count(trades, 'trade')}` : count(matching, 'trade'));
    download.href = address('trades.csv', selection);
    extent.style.height = `${(matching + 1 + totals.length) * ROW_PX}px`;
    extent.style.paddingTop = `${answer.offset * ROW_PX}px`;
    const listed = columns(rows, totals);
    show(grid,
      heading(listed.map(column => sortable(column, selection))),
      el('tbody', {}, rows.map(trade => row(listed, trade, (trade.status === 'settled' || trade.status === 'cancelled') && 'ended'))),
      el('tfoot', {}, totals.map(total => totalRow(listed, total))));
  });

  search.addEventListener('input', () => {
    clearTimeout(typing);
    typing = setTimeout(() => go({ q: search.value }), TYPING_MS);
  });
  for (const [name, select] of Object.entries(filters)) select.addEventListener('change', () => go({ [name]: select.value }));
  scroller.addEventListener('scroll', () => {
    scrolledAt = Date.now();
    // Rows keep their places during a scroll, and are sorted afresh when it ends.
    clearTimeout(resting);
    resting = setTimeout(refresh, SCROLLING_MS + 100);
    const [first, last] = inSight();
    const margin = SPARE_ROWS / 2;
    if (Math.max(first - margin, 0) < shown.from || Math.min(last + margin, shown.matching) > shown.to) refresh();
  }, { passive: true });

  return {
    nodes: [card(bar(null, search, Object.values(filters), tally, download), trouble, scroller,
      footnote(`Price is per unit; the rest is for the position. ${UNITS}`))],
    refresh,
    pace: 400,
    close: () => [typing, resting].forEach(timer => clearTimeout(timer)),
  };
}

/** The sum of all the rows that match, in sight or not. */
function totalRow(listed, total) {
  const labels = ['Total', total.pending > 0 && chip(`${number(total.pending, 0)} pending`, 'warn', 'Left out of the total')];
  return row(listed.map((column, i) => ({ css: column.css, cell: column.isSummed ? column.cell : () => labels[i] })), total, 'total');
}

function sortable(column, selection) {
  if (!column.sort) return column;
  const chosen = column.sort === selection.sort;
  const down = selection.order === 'desc';
  // The first click on a column of numbers puts the largest on top.
  const order = (chosen ? !down : column.css?.includes('number')) ? 'desc' : 'asc';
  return {
    ...column,
    sorted: chosen && (down ? 'descending' : 'ascending'),
    title: el('a', { href: route('trades', { ...selection, sort: column.sort, order }) }, column.title, chosen && (down ? ' ↓' : ' ↑')),
  };
}
