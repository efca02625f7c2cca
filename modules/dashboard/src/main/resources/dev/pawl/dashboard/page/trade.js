// One trade: its figures, terms, memory, history, profile and model risk.
import { get, oneAtATime, route } from './api.js';
import { state } from './blotter.js';
import { Chart, seconds } from './chart.js';
import { aside, bar, card, el, empty, figures, footnote, problem, show, soft, switcher, table } from './dom.js';
import { STEP } from './events.js';
import { change, day, level, minute, number, plain, second, words } from './format.js';
import { modelRisk } from './models.js';
import { waterfall } from './waterfall.js';

const PROFILE_EVERY_MS = 10_000;
const LISTED = 8;
const MEASURES = [
  ['Price', point => point.price],
  ['Delta', point => point.delta],
  ['Gamma', point => point.gamma],
  ['Vega, per vol point', point => point.vega / 100],
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function trade(page) {
  const { id } = page.parameters;
  const top = card(bar(id));
  const facts = el('div', { class: 'columns level' });
  const behind = el('div', { class: 'columns level' });
  const title = el('div');
  const charts = MEASURES.map(([name]) => new Chart(name, { x: 'number', height: 200 }));
  const boundary = new Chart('Where the holder should act, against time', { height: 200 });
  const drawings = el('div', { hidden: true },
    el('div', { class: 'charts' }, charts.map(chart => chart.node)),
    el('div', { class: 'charts' }, boundary.node),
    footnote('Per unit. Later curves take the dates on the way to have fixed at the present spot.'));
  const profileCard = el('section', { class: 'card', hidden: true }, title, drawings);
  const models = modelRisk(id);
  let drawn = { key: null, at: 0, sequence: null };
  let symbols = [];
  let later = null;

  const drawProfile = oneAtATime(async () => {
    const { symbol = symbols[0] } = page.parameters;
    const heading = note => bar(`Against ${symbol}`, aside(note), symbols.length > 1 && el('span', { class: 'end' },
      switcher(symbols.map(each => [each, route('trade', { id, symbol: each }), each === symbol]))));
    if (drawings.hidden) show(title, heading('working it out…'));
    try {
      const profile = await get('profile', { id, symbol });
      show(title, heading(`at ${second(profile.time)} UTC`));
      drawings.hidden = false;
      draw(profile, charts, boundary);
    } catch (error) {
      drawings.hidden = true;
      show(title, heading(''), problem(error));
    }
    drawn.at = Date.now();
  });

  async function refresh() {
    let answer;
    try {
      answer = await get('trade', { id });
    } catch (error) {
      show(top, bar(id), problem(error));
      return;
    }
    const { valuation, product, history = [] } = answer;
    show(top, summary(answer, page.overview.quotes ?? []));
    show(behind, inputsCard(answer), pnlCard(answer));
    show(facts,
      el('div', { class: 'columns half' },
        card(bar('Terms'), list(product)),
        card(bar('Remembered'), Object.keys(valuation.state).length ? list(valuation.state) : empty('Nothing so far.'))),
      card(bar('History', aside('newest first; figures are as corrected')), table(STEP, [...history.toReversed(), { type: 'booked', time: answer.bookedAt, cash: 0, detail: '' }], { tall: true })));

    // A profile is many solves, so it follows the market at a distance; but it follows the trade at once.
    profileCard.hidden = valuation.status !== 'live';
    models.follow(valuation, product);
    symbols = Object.keys(valuation.quotes);
    const key = JSON.stringify([product, valuation.state.knocked, valuation.state.shouted, page.parameters.symbol]);
    const wait = drawn.at + PROFILE_EVERY_MS - Date.now();
    clearTimeout(later);
    if (profileCard.hidden || (key === drawn.key && valuation.sequence === drawn.sequence)) return;
    if (key === drawn.key && wait > 0) {
      later = setTimeout(refresh, wait);
    } else {
      drawn = { key, at: Date.now(), sequence: valuation.sequence };
      drawProfile();
    }
  }

  function close() {
    clearTimeout(later);
    [...charts, boundary].forEach(chart => chart.close());
  }

  return { nodes: [top, behind, facts, profileCard, models.node], refresh, close, pace: 700 };
}

function summary({ valuation, terms, nextDate, occasion }, quotes) {
  const { tradeId, book, kind, status, reason, currency, quantity, price, value, paid, greeks, engine, errorEstimate } = valuation;
  const symbols = Object.keys(valuation.quotes);
  const stale = new Set(quotes.filter(quote => quote.stale).map(quote => quote.symbol));
  const flags = { status, reason, knocked: valuation.state.knocked, actNow: valuation.state.actNow, stale: symbols.some(symbol => stale.has(symbol)) };
  const both = (title, perUnit, decimals) => [
    { title, css: 'number', cell: symbol => number(perUnit(symbol) * quantity) },
    { title: 'per unit', css: 'optional', cell: symbol => soft(number(perUnit(symbol), decimals)) },
  ];
  return [
    el('div', { class: 'bar' }, el('h1', {}, tradeId), el('span', { id: 'state' }, state(flags)),
      el('span', {}, `${symbols.join(', ')} ${kind} ${terms}`),
      el('span', { class: 'end' }, 'in ', el('a', { href: route('books', { book, currency }) }, book))),
    reason && el('p', { class: 'problem' }, `No price: ${reason}`),
    figures([
      [`Value, ${currency}`, number(value)],
      ['Price', number(price, 4)],
      ['Quantity', plain(quantity)],
      ['Cash so far', number(paid * quantity)],
      ...(valuation.pnl != null ? [['P&L since trade date', change(valuation.pnl)]] : []),
      ...(status === 'live' ? [['Theta 1d', number(quantity * greeks.theta / 365)], ['Rho 1%', number(quantity * greeks.rho / 100)]] : []),
      ...(nextDate ? [[occasion === 'expiry' ? 'Expiry' : `Next ${words(occasion ?? 'date')}`, day(nextDate)]] : []),
    ]),
    status === 'live' && table([
      { title: 'On', css: 'name', cell: symbol => symbol },
      { title: 'Spot', css: 'number', cell: symbol => level(valuation.quotes[symbol].spot) },
      ...both('Delta', symbol => greeks.delta[symbol], 4),
      ...both('Gamma', symbol => greeks.gamma[symbol], 5),
      ...both('Vega 1pt', symbol => greeks.vega[symbol] / 100, 4),
      { title: 'Last tick', css: 'number optional', cell: symbol => second(valuation.quotes[symbol].time) },
    ], symbols),
    footnote(`Valued at ${second(valuation.time)} UTC${engine ? ` by ${engine}` : ''}${errorEstimate ? `, to within ${errorEstimate.toExponential(1)} a unit` : ''}.`
      + (status === 'live' ? ' Delta is in shares, and gamma is its change for 1.00 of spot.' : '')),
  ];
}

function inputsCard({ valuation: { model }, inputs }) {
  const percent = rate => (rate == null ? '–' : `${number(100 * rate)}%`);
  return inputs && el('section', { class: 'card', id: 'inputs' },
    bar('Behind the price'),
    figures([['Model', model ?? '–'], ['Zero rate', percent(inputs.rate)], ['To', day(inputs.lastDate)]]),
    table([
      { title: 'On', css: 'name', cell: each => each.symbol },
      { title: 'Implied vol', css: 'number', cell: each => percent(each.vol) },
      { title: 'At strike', css: 'number', cell: each => level(each.strike) },
      { title: 'Forward', css: 'number', cell: each => level(each.forward) },
      { title: 'Yield', css: 'number', hint: 'The continuous yield that its dividends come to', cell: each => percent(each.yield) },
    ], inputs.underlyings ?? []),
    footnote(model === 'black-scholes' ? 'It reads the term structure at this strike, so it leaves out the cost of skew.' : 'The model reads more than this one vol.'));
}

const pnlCard = ({ pnl }) => pnl?.explain && card(
  bar(pnl.close ? `P&L since the close of ${pnl.close}` : 'P&L since it was booked', aside(`at ${second(pnl.time)} UTC`)),
  waterfall(pnl));

const list = fields => el('dl', { class: 'facts' },
  Object.entries(fields).map(([name, value]) => [el('dt', {}, words(name)), el('dd', {}, term(value))]));

/** A leg, a payment or an inner option, on one line. */
const inline = fields => Object.entries(fields)
  .filter(([, value]) => value !== false)
  .map(([name, value], i) => [i > 0 && ', ', name !== 'product' && soft(`${words(name)} `), term(value)]);

function term(value) {
  if (typeof value === 'number') return plain(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\dT.*Z$/.test(value) ? `${minute(value)} UTC` : value;
  if (!Array.isArray(value)) return value.every ? `every ${value.every} from ${term(value.from)} to ${term(value.to)}` : inline(value);
  if (typeof value[0] === 'object') return value.map(item => el('p', {}, inline(item)));
  return value.length > LISTED
    ? `${value.slice(0, LISTED - 1).map(term).join(', ')} … ${term(value.at(-1))} (${value.length} in all)`
    : value.map(term).join(', ');
}

function draw({ spot, symbol, curves = [], barriers = [], boundary = [] }, charts, boundaryChart) {
  const rules = [{ x: spot, label: 'spot' }, ...barriers.filter(each => each.symbol === symbol).map(each => ({ x: each.level, label: 'barrier', before: each.level < spot }))];
  const sameDay = new Set(curves.map(curve => day(curve.time))).size < curves.length;
  MEASURES.forEach(([, measure], i) => charts[i].draw(curves.map((curve, age) => ({
    name: age === 0 ? 'now' : (sameDay ? minute : day)(curve.time),
    points: (curve.points ?? []).map(point => [point.spot, measure(point)]),
  })), { rules }));
  boundaryChart.node.hidden = boundary.length === 0;
  // A few decision dates are not a curve: nothing can be done between them.
  const dots = boundary.length <= 12;
  boundaryChart.draw(
    ['above', 'below']
      .filter(side => boundary.some(each => each[side] != null))
      .map(side => ({ name: `act at or ${side}`, dots, points: boundary.map(each => [seconds(each.time), each[side]]) })),
    { rules: [{ y: spot, label: `spot ${level(spot)}` }], none: 'No level of the spot divides acting early from waiting.' });
}
