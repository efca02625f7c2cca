// Full revaluation under shocks. It is heavy work, so it runs when asked for and says what time it is of.
import { get, oneAtATime, route } from './api.js';
import { aside, bar, chip, el, empty, footnote, heatCell, offer, problem, show, soft, table } from './dom.js';
import { change, count, decimalsFor, number, percent, plain, second } from './format.js';

const scopeName = ({ book, currency }) => `${book ?? 'All books'} (${currency})`;
const points = size => percent(size).replace('%', ' pts');
const leftOut = n => n > 0 && chip(`${number(n, 0)} left out`, 'warn', 'Trades that are pending, or have no price or history for this');
const options = (label, choices) => el('select', { 'aria-label': label }, choices.map(([value, text]) => el('option', { value }, text)));

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function scenarios(page) {
  const filters = { book: el('select', { 'aria-label': 'book' }), symbol: el('select', { 'aria-label': 'underlying' }) };
  const again = el('button', {}, 'Run again');
  const custom = el('input', { class: 'long', placeholder: 'Your own: spot=-15%,vol=+8%,skew=+1%,days=7', 'aria-label': 'Your own shock' });
  const confidence = options('confidence', [['0.99', '99%'], ['0.975', '97.5%'], ['0.95', '95%']]);
  const horizon = options('horizon', [['1', '1 day'], ['10', '10 days']]);
  let selection = null;
  let open = true;

  function study(title, controls, path, parameters, render) {
    const stamp = el('span', { class: 'note end' });
    const body = el('div');
    const node = el('section', { class: 'card', id: path }, bar(title, controls, stamp), body);
    const run = oneAtATime(async () => {
      if (!open) return;
      node.classList.add('busy');
      show(stamp, 'revaluing…');
      try {
        const answer = await get(`scenarios/${path}`, { ...selection, ...parameters() });
        show(stamp, `at ${second(answer.time)} UTC`);
        show(body, render(answer));
      } catch (error) {
        show(stamp);
        show(body, problem(error));
      }
      node.classList.remove('busy');
    });
    controls.forEach(control => control.addEventListener('change', run));
    return { node, run };
  }

  const studies = [
    study('Spot by vol', [], 'ladder', () => ({}), ladders),
    study('Named shocks', [custom], 'shocks', () => ({ shock: custom.value.trim() }), shocks),
    study('Historical value at risk', [confidence, horizon], 'var', () => ({ confidence: confidence.value, horizon: horizon.value }), risks),
  ];
  // One after another, so that leaving the page abandons what has not begun.
  const runAll = oneAtATime(async () => {
    again.disabled = true;
    studies.forEach(each => each.node.classList.add('busy'));
    for (const each of studies) await each.run();
    again.disabled = false;
  });

  function refresh() {
    const { book, symbol } = page.parameters;
    const { books = [], quotes = [], link } = page.overview;
    offer(filters.book, 'All books', [...new Set(books.map(line => line.book))].sort(), book);
    offer(filters.symbol, 'All underlyings', quotes.map(quote => quote.symbol), symbol);
    if (link !== 'loading' && JSON.stringify(selection) !== JSON.stringify({ book, symbol })) {
      selection = { book, symbol };
      runAll();
    }
  }

  again.addEventListener('click', runAll);
  for (const [name, select] of Object.entries(filters)) {
    select.addEventListener('change', () => location.replace(route('scenarios', { ...page.parameters, [name]: select.value })));
  }
  return {
    nodes: [
      el('div', { class: 'bar bare' }, Object.values(filters), again, aside('Changes in value, with every trade priced again in full.')),
      studies[0].node,
      el('div', { class: 'columns' }, studies[1].node, studies[2].node),
    ],
    refresh,
    close: () => { open = false; },
  };
}

/** Each currency's total, or its one book. */
const byCurrency = parts => parts.filter(({ scope }) =>
  scope.book == null || !parts.some(other => other.scope.currency === scope.currency && other.scope.book == null));

function ladders({ ladder, grids }) {
  const shown = byCurrency(grids);
  const css = ladder.spots.map(move => (move !== 0 && Math.abs(move) < 0.1 ? 'number optional' : 'number'));
  return [
    shown.map(({ scope, rows }) => {
      const impacts = rows.flat();
      const largest = Math.max(...impacts.map(impact => Math.abs(impact.pnl)));
      const decimals = decimalsFor([largest]);
      const cell = (impact, i) => heatCell(impact.pnl, largest, number(impact.pnl, decimals), css[i]);
      return [
        el('div', { class: 'bar' }, el('h3', {}, scopeName(scope)), leftOut(Math.max(...impacts.map(impact => impact.leftOut)))),
        el('div', { class: 'scroll' }, el('table', { class: 'ladder' },
          el('thead', {}, el('tr', {}, el('th', {}, 'vol / spot'), ladder.spots.map((move, i) => el('th', { class: css[i] }, percent(move))))),
          el('tbody', {},
            rows.map((row, i) => el('tr', {}, el('th', { scope: 'row' }, points(ladder.vols[i])), row.map(cell))),
            rows[0].some(impact => impact.knocked > 0) && el('tr', { class: 'knocks' }, el('th', { scope: 'row' }, 'knocked'),
              rows[0].map(({ knocked }, i) => el('td', { class: css[i] }, knocked > 0 && number(knocked, 0))))))),
      ];
    }),
    shown.some(({ rows }) => rows.flat().some(impact => impact.knocked > 0))
      && footnote('“Knocked” counts the trades that a move takes across a barrier, in that scenario only.'),
  ];
}

function moves({ spot, vol, rate, dividend, skew, correlation, fx, days }) {
  const sizes = (name, move, unit) => [[name, move.all, unit], ...Object.entries(move.bySymbol).map(([symbol, size]) => [`${symbol} ${name}`, size, unit])];
  return [
    ...sizes('spot', spot, percent), ...sizes('vol', vol, points), ...sizes('skew', skew, points), ['rate', rate, percent],
    ...sizes('dividends', dividend, percent), ['correlation', correlation, points], ...sizes('FX', fx, percent), ['days', days, plain],
  ].filter(([, size]) => size !== 0).map(([name, size, unit]) => `${name} ${unit(size)}`).join(', ');
}

function shocks({ shocks: named, scopes }) {
  const shown = byCurrency(scopes);
  const decimals = decimalsFor(shown.flatMap(({ impacts }) => impacts.map(impact => impact.pnl)));
  return table([
    { title: 'Shock', css: 'name', cell: i => named[i].name },
    ...shown.map(({ scope, impacts }) => ({
      title: [scope.currency, leftOut(Math.max(...impacts.map(impact => impact.leftOut)))],
      hint: scopeName(scope),
      css: 'number',
      cell: i => change(impacts[i].pnl, decimals),
    })),
    { title: 'Knocked', css: 'number optional', cell: i => soft(shown.reduce((sum, { impacts }) => sum + impacts[i].knocked, 0) || '') },
    { title: 'Moves', cell: i => soft(moves(named[i])) },
  ], [...named.keys()]);
}

function risks({ report: { method, moves: n, from, to, withoutHistory = [], risks: rows = [] } }) {
  const decimals = decimalsFor(rows.map(risk => risk.worstLoss));
  return [
    table([
      { title: 'Book', css: 'name', cell: risk => [scopeName(risk.scope), leftOut(risk.leftOut)] },
      { title: `VaR ${plain(100 * method.confidence)}%`, css: 'number', cell: risk => number(risk.valueAtRisk, decimals) },
      { title: 'Shortfall', css: 'number', hint: 'Expected shortfall: the mean loss in the tail', cell: risk => number(risk.expectedShortfall, decimals) },
      { title: 'Worst', css: 'number', cell: risk => number(risk.worstLoss, decimals) },
      { title: 'On', css: 'optional', cell: risk => soft(risk.worstDate) },
    ], rows, { rowCss: risk => risk.scope.book == null && 'total' }),
    withoutHistory.length > 0 && empty(`Too few closes of ${withoutHistory.join(', ')}: the trades on them are left out.`),
    footnote(`Losses are positive. From ${count(n, 'move')} of the closes between ${from} and ${to}, with vols unchanged.`),
  ];
}
