// Where the risk is: vega as a heat map, and the other sensitivities by date.
import { route } from './api.js';
import { aside, bar, card, chip, el, empty, footnote, heatCell } from './dom.js';
import { count, decimalsFor, level, number, second } from './format.js';
import { monitorView, NO_MONITOR } from './monitor.js';

/** Where strikes are divided, as fractions of the spot. */
const BANDS = [0.7, 0.8, 0.9, 0.95, 0.985, 1.015, 1.05, 1.1, 1.2, 1.3];
const BAND_NAMES = ['under 70%', '70–80', '80–90', '90–95', '95–98.5', 'at the money', '101.5–105', '105–110', '110–120', '120–130', 'over 130%'];
/** The ends of the tenors, in days. */
const TENORS = [[14, '2w'], [45, '1m'], [76, '2m'], [137, '3m'], [228, '6m'], [320, '9m'], [456, '1y'], [639, '18m'], [913, '2y'], [1461, '3y'], [Infinity, '5y+']];
/** [measure, title, the move that a figure is shown for]. The API's are for 1.00. */
const OTHERS = [
  ['rho', 'Rho, per 1% of each zero rate', 0.01],
  ['dividend', 'Dividends, per 0.01 of each amount', 0.01],
  ['yield', 'Dividend yield, per 1%', 0.01],
  ['correlation', 'Correlation, per point', 0.01],
  ['cross-gamma', 'Cross gamma, per 1.00 of each spot', 1],
  ['fx', 'FX, per 0.01 of the rate', 0.01],
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function risk(page) {
  const symbol = () => page.parameters.symbol ?? page.overview.quotes?.[0]?.symbol;
  return monitorView(page, 'risk', () => ({ book: page.parameters.book, symbol: symbol() }), ({ curves = [], vega = [], time, pending }) => {
    if (curves.length === 0) return card(bar('Risk'), empty(NO_MONITOR));
    const spot = page.overview.quotes?.find(quote => quote.symbol === symbol())?.spot;
    const of = measure => curves.filter(curve => curve.measure === measure);
    const link = factor => el('a', { href: route('risk', { ...page.parameters, symbol: factor }) }, factor);
    return [
      el('section', { class: 'card', id: 'vega' },
        bar(`Vega of ${symbol()}, per vol point`, aside(`at ${second(time)} UTC${spot ? `; strikes against the spot, ${level(spot)}` : ''}`),
          drift(vega, symbol(), page),
          pending > 0 && chip(`leaves out ${count(pending, 'pending trade')}`, 'warn')),
        vega.length === 0 ? empty('None.') : vega.map(curve => byStrike(curve, spot))),
      card(bar('Vega by underlying, per vol point', aside('Choose one for its strikes')), byTenor(of('vega'), 0.01, time, link),
        footnote('Each quote counts under the tenor nearest to its date.')),
      OTHERS.filter(([measure]) => of(measure).length > 0).map(([measure, title, move]) =>
        el('section', { class: 'card', id: measure }, bar(title), byTenor(of(measure), move, time, factor => factor))),
    ];
  });
}

/** A large book's buckets are minutes old, so this warns when its vega has since moved by over a tenth. */
function drift([curve], symbol, { overview: { books = [] }, parameters: { book } }) {
  const lines = books.filter(line => (!book || line.book === book) && symbol in line.greeks.vega);
  const now = lines.reduce((sum, line) => sum + line.greeks.vega[symbol], 0);
  return curve && lines.every(line => line.currency === curve.currency) && Math.abs(now - curve.total) > 0.1 * Math.abs(now)
    && chip(`the total is now ${number(now / 100)}`, 'warn', 'Trades or the market have changed since these buckets were worked out');
}

function byStrike({ buckets, currency }, spot) {
  const band = strike => (strike == null || !spot ? 'any strike' : BAND_NAMES[BANDS.filter(edge => edge <= strike / spot).length]);
  const dates = [...new Set(buckets.map(bucket => bucket.date))].sort();
  return heatMap(`expiry (${currency})`, [...BAND_NAMES, 'any strike'], dates.map(date => ({
    title: date ?? 'any expiry',
    cells: buckets.filter(bucket => bucket.date === date).map(bucket => [band(bucket.strike), bucket.value / 100]),
  })), true);
}

function byTenor(curves, move, time, title) {
  const tenor = date => (date == null ? 'any date' : TENORS.find(([days]) => (Date.parse(date) - Date.parse(time)) / 86_400_000 < days)[1]);
  const isOneCurrency = new Set(curves.map(curve => curve.currency)).size === 1;
  return heatMap(isOneCurrency ? curves[0].currency : '', [...TENORS.map(([, name]) => name), 'any date'], curves.map(curve => ({
    title: [title(curve.factor), !isOneCurrency && aside(` ${curve.currency}`)],
    cells: curve.buckets.map(bucket => [tenor(bucket.date), bucket.value * move]),
  })), false);
}

/** A row's `cells` are [column, value] pairs, which are summed by column. Columns that no row has are left out. */
function heatMap(corner, allColumns, rows, hasTotal) {
  const columns = allColumns.filter(column => rows.some(row => row.cells.some(([name]) => name === column)));
  const sum = cells => (cells.length > 0 ? cells.reduce((total, [, value]) => total + value, 0) : null);
  const sums = cells => columns.map(column => sum(cells.filter(([name]) => name === column)));
  const largest = Math.max(0, ...rows.flatMap(row => sums(row.cells).map(Math.abs)));
  const decimals = decimalsFor([100 * largest]);
  const plain = value => el('td', { class: 'number sum' }, number(value, decimals));
  const all = rows.flatMap(row => row.cells);
  return el('div', { class: 'scroll tall' }, el('table', { class: 'ladder' },
    el('thead', {}, el('tr', {}, el('th', {}, corner), [...columns, 'total'].map(column => el('th', { class: 'number' }, column)))),
    el('tbody', {},
      rows.map(({ title, cells }) => el('tr', {}, el('th', { scope: 'row' }, title),
        sums(cells).map(value => heatCell(value ?? 0, largest, value != null && number(value, decimals))), plain(sum(cells)))),
      hasTotal && el('tr', {}, el('th', { scope: 'row' }, 'total'), [...sums(all), sum(all)].map(plain)))));
}
