// The parts of a P&L as bars, each starting where the one before ended.
import { el } from './dom.js';
import { change, decimalsFor } from './format.js';

/** The fields of an explain, with their titles. */
export const PARTS = [
  ['delta', 'Delta'], ['gamma', 'Gamma'], ['vega', 'Vega'], ['theta', 'Theta'], ['rates', 'Rates'], ['dividends', 'Dividends'],
  ['newTrades', 'New trades'], ['lifecycle', 'Lifecycle'], ['fx', 'FX'], ['unexplained', 'Unexplained'],
];

export function waterfall({ explain, sinceClose, tradeId }) {
  let reached = 0;
  // A single trade has few of the parts, and less room.
  const steps = PARTS.filter(([field]) => !tradeId || explain[field] !== 0).map(([field, title]) => ({ title, from: reached, to: reached += explain[field], size: explain[field] }));
  steps.push({ title: 'Total', from: 0, to: sinceClose, size: sinceClose, isTotal: true });
  const levels = steps.flatMap(step => [step.from, step.to]);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const share = size => `${(100 * size / (high - low || 1)).toFixed(2)}%`;
  const decimals = decimalsFor(levels);
  return el('div', { class: 'waterfall' }, steps.map(({ title, from, to, size, isTotal }) => el('div', {},
    el('div', { class: 'track' },
      el('div', { class: 'zero', style: `bottom: ${share(-low)};` }),
      size !== 0 && el('div', {
        class: `step ${isTotal ? 'sum' : size > 0 ? 'gain' : 'loss'}`,
        style: `bottom: ${share(Math.min(from, to) - low)}; height: ${share(Math.abs(size))};`,
      })),
    el('div', { class: 'soft' }, title),
    el('div', {}, change(size, decimals)))));
}
