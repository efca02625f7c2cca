// Each symbol's implied vols: smiles, the term structure, and a grid by expiry and strike.
import { get, route } from './api.js';
import { Chart, seconds } from './chart.js';
import { aside, bar, card, chip, el, empty, footnote, problem, show } from './dom.js';
import { day, level, minute, number, second, span } from './format.js';

const SMILES = 6;
const MONEYNESS = [0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.3];
const [LOWEST, HIGHEST] = [MONEYNESS[0], MONEYNESS.at(-1)];
const POINTS = 120;

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function surfaces(page) {
  const select = el('select', { 'aria-label': 'symbol' });
  const heading = el('div');
  const grid = el('div', { id: 'surface' });
  const smiles = new Chart('Implied vol in %, against strike', { x: 'number', height: 280 });
  const term = new Chart('Vol at the spot in %, against expiry', { height: 280 });
  const charts = el('div', { class: 'charts' }, smiles.node, term.node);
  select.addEventListener('change', () => location.replace(route('surfaces', { symbol: select.value })));

  async function refresh() {
    const { symbols = [], surface, error } = await get('surface', { symbol: page.parameters.symbol }).catch(failure => ({ error: failure }));
    show(select, symbols.map(symbol => el('option', { value: symbol }, symbol)));
    select.hidden = charts.hidden = !surface;
    if (!surface) {
      show(heading, error ? problem(error) : empty('No symbol has vols yet.'));
      show(grid);
      return;
    }
    if (select.value !== surface.symbol) select.value = surface.symbol;
    const centre = surface.spot ?? middleStrike(surface);
    show(heading, bar(surface.symbol, chip(surface.model, 'info', 'The model of its trades, unless they name another'),
      aside(`Quoted on the ${surface.quoted} at ${second(surface.asOf)} UTC${surface.spot == null ? '' : `; spot ${level(surface.spot)}`}`)));
    smiles.draw(spread(surface.smiles).map(smile => ({ name: day(smile.date), points: curve(smile, centre) })),
      { rules: surface.spot == null ? [] : [{ x: surface.spot, label: 'spot' }] });
    term.draw([{ name: 'vol', points: surface.smiles.map(smile => [seconds(smile.date), 100 * vol(smile, centre)]) }]);
    show(grid, heatMap(surface, centre, page.overview.clock ?? surface.asOf),
      footnote('Vols are in percent, linear between quoted strikes and flat beyond them, where the grid is grey.'));
  }

  return {
    nodes: [el('div', {}, select), card(heading, charts, grid)],
    refresh,
    pace: 2_000,
    close: () => [smiles, term].forEach(chart => chart.close()),
  };
}

function vol({ strikes, vols }, strike) {
  const above = strikes.findIndex(each => each > strike);
  if (above <= 0) return vols.at(above);
  const share = (strike - strikes[above - 1]) / (strikes[above] - strikes[above - 1]);
  return vols[above - 1] + share * (vols[above] - vols[above - 1]);
}

const isQuoted = ({ strikes }, strike) => strikes.length === 1 || (strike >= strikes[0] && strike <= strikes.at(-1));
const middleStrike = ({ smiles: [{ strikes }] }) => strikes[Math.floor(strikes.length / 2)];

/** As many smiles as there are colours, from the first to the last. */
const spread = smiles => (smiles.length <= SMILES ? smiles
  : Array.from({ length: SMILES }, (_, i) => smiles[Math.round((i * (smiles.length - 1)) / (SMILES - 1))]));

const curve = (smile, centre) => Array.from({ length: POINTS + 1 }, (_, i) => {
  const strike = centre * (LOWEST + ((HIGHEST - LOWEST) * i) / POINTS);
  return [strike, isQuoted(smile, strike) ? 100 * vol(smile, strike) : null];
});

function heatMap({ smiles, spot }, centre, now) {
  const quoted = smiles.flatMap(smile => MONEYNESS.filter(share => isQuoted(smile, share * centre)).map(share => vol(smile, share * centre)));
  const low = quoted.reduce((a, b) => Math.min(a, b), Infinity);
  const high = quoted.reduce((a, b) => Math.max(a, b), 0);
  const css = share => (Math.round(100 * share) % 10 === 0 && Math.abs(share - 1) < 0.25 ? 'number' : 'number optional');
  const cell = (smile, share) => {
    const value = vol(smile, share * centre);
    return isQuoted(smile, share * centre)
      ? el('td', { class: css(share), style: `--tint: var(--accent); --heat: ${high > low ? Math.sqrt((value - low) / (high - low)).toFixed(2) : 0};` }, number(100 * value))
      : el('td', { class: `${css(share)} soft` }, number(100 * value));
  };
  return el('div', { class: 'scroll' }, el('table', { class: 'ladder' },
    el('thead', {}, el('tr', {}, el('th', { colspan: 2 }, 'Expiry (UTC)'), el('th', { class: 'number optional' }, 'In'),
      MONEYNESS.map(share => el('th', { class: css(share), title: level(share * centre) }, spot == null ? level(share * centre) : `${Math.round(100 * share)}%`)))),
    el('tbody', {}, smiles.map(smile => el('tr', {},
      el('th', { scope: 'row', colspan: 2 }, minute(smile.date)),
      el('td', { class: 'number optional' }, span(now, smile.date)),
      MONEYNESS.map(share => cell(smile, share)))))));
}
