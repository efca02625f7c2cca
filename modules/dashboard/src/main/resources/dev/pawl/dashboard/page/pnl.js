// What each book has made, and why.
import { route, tradeLink } from './api.js';
import { GREEKS } from './books.js';
import { aside, bar, card, chip, el, empty, footnote, table } from './dom.js';
import { change, decimalsFor, number, second } from './format.js';
import { monitorView, NO_MONITOR } from './monitor.js';
import { PARTS, waterfall } from './waterfall.js';

/** A total in the base currency has `base` in the address. */
const unit = total => (total.converted ? 'base' : total.currency);
const name = total => total.book ?? 'All books';
const currency = total => (total.converted ? `all, in ${total.currency}` : total.currency);

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export const pnl = page => monitorView(page, 'pnl', () => ({ book: page.parameters.book }), ({ totals = [], movers = [] }) => {
  if (totals.length === 0) return card(bar('P&L'), empty(NO_MONITOR));
  const rows = totals.toSorted((a, b) => b.converted - a.converted || a.currency.localeCompare(b.currency) || (a.book == null) - (b.book == null));
  const own = rows.filter(total => total.book === (page.parameters.book || undefined));
  const chosen = own.find(total => unit(total) === page.parameters.currency) ?? own[0] ?? rows[0];
  return [
    el('section', { class: 'card', id: 'explain' },
      bar(`${name(chosen)} (${currency(chosen)})`,
        aside(`${chosen.close ? `since the close of ${chosen.close}` : 'no close yet'}, at ${second(chosen.time)} UTC`)),
      chosen.explain ? waterfall(chosen) : el('p', { class: 'problem' }, `Pending: ${chosen.reason}`),
      footnote('The first six parts come from the Greeks at the close and now. Lifecycle is the cash of trades that fixed, knocked, paid or ended, and whatever else of theirs the Greeks missed.')),
    card(bar('Books', aside('Choose one to explain it')), books(rows, chosen)),
    card(bar('Largest moves since the close'), largest(movers)),
  ];
});

function books(rows, chosen) {
  const decimals = decimalsFor(rows.flatMap(total => [total.value, total.greeks?.cashDelta]));
  return table([
    { title: 'Book', css: 'name', cell: total => [
      el('a', { href: route('pnl', { book: total.book, currency: unit(total) }) }, name(total)),
      total.reason ? chip('no rate', 'warn', total.reason) : total.pending > 0 && chip(`${number(total.pending, 0)} pending`, 'warn', 'Left out')] },
    { title: 'Ccy', cell: currency },
    { title: 'Since the close', css: 'number', cell: total => change(total.sinceClose, decimals) },
    { title: 'Since trade date', css: 'number', cell: total => [
      total.withoutPremium > 0 && [chip(`${number(total.withoutPremium, 0)} without premium`, '', 'Left out of this figure'), ' '],
      change(total.sinceTrade, decimals)] },
    { title: 'Value', css: 'number', cell: total => number(total.value, decimals) },
    ...GREEKS.map(([title, field, hint]) => ({ title, hint, css: 'number optional', cell: total => number(total.greeks?.[field], decimals) })),
  ], rows, { tall: true, rowCss: total => [total.book == null && 'total', total === chosen && 'chosen'].filter(Boolean).join(' ') });
}

function largest(movers) {
  const decimals = decimalsFor(movers.map(trade => trade.sinceClose));
  return table([
    { title: 'Trade', css: 'name', cell: trade => tradeLink(trade.tradeId) },
    { title: 'Book', css: 'name optional', cell: trade => trade.book },
    { title: 'P&L', css: 'number', cell: trade => [change(trade.sinceClose, decimals), aside(` ${trade.currency}`)] },
    ...PARTS.filter(([field]) => field !== 'fx').map(([field, title]) =>
      ({ title, css: 'number optional', cell: trade => number(trade.explain[field], decimals) })),
  ], movers, { none: 'Nothing has moved.' });
}
