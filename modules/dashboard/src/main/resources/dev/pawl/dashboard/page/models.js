// One trade under each model. The spread of its prices is its model risk.
import { get, oneAtATime } from './api.js';
import { aside, bar, el, footnote, problem, show, soft, table } from './dom.js';
import { number, second } from './format.js';

/** It takes fits and simulations, so it is worked out when the trade changes or the reader asks, and not at each tick. */
export function modelRisk(id) {
  const note = aside('');
  const again = el('button', {}, 'Run again');
  const body = el('div');
  const node = el('section', { class: 'card', id: 'models', hidden: true }, bar('Under each model', note, el('span', { class: 'end' }, again)), body);
  let valuation = null;
  let drawn = null;

  const draw = oneAtATime(async () => {
    show(note, 'working it out…');
    try {
      const { time, models } = await get('models', { id });
      show(note, `at ${second(time)} UTC`);
      show(body, table(columns(valuation), models), spread(models, valuation));
    } catch (error) {
      show(note);
      show(body, problem(error));
    }
  });
  again.addEventListener('click', draw);

  function follow(latest, product) {
    valuation = latest;
    node.hidden = latest.status !== 'live';
    const key = JSON.stringify([product, latest.model, latest.state.knocked, latest.state.shouted]);
    if (node.hidden || key === drawn) return;
    drawn = key;
    draw();
  }

  return { node, follow };
}

function columns({ model: own, quotes }) {
  const symbols = Object.keys(quotes);
  const each = (title, cell) => symbols.map(symbol => ({
    title: symbols.length > 1 ? `${title}, ${symbol}` : title,
    css: 'number optional',
    cell: ({ greeks }) => greeks && cell(greeks, symbol),
  }));
  return [
    { title: 'Model', css: 'name', cell: ({ model }) => [model, model === own && soft(' in use')] },
    { title: 'Price', css: 'number', cell: ({ price }) => number(price, 4) },
    { title: 'To within', css: 'number optional', cell: ({ errorEstimate }) => errorEstimate?.toExponential(1) },
    ...each('Delta', (greeks, symbol) => number(greeks.delta[symbol], 4)),
    ...each('Vega 1pt', (greeks, symbol) => number(greeks.vega[symbol] / 100, 4)),
    { title: 'Engine', cell: ({ engine, reason }) => soft(engine ?? reason) },
  ];
}

function spread(models, { quantity, currency }) {
  const prices = models.filter(each => each.price != null).map(each => each.price);
  const range = Math.max(...prices) - Math.min(...prices);
  return prices.length > 1
    && footnote(`Per unit. The prices span ${number(range, 4)}, which is ${number(Math.abs(quantity) * range)} ${currency} on this position.`);
}
