// Each book's official value at the last few closes.
import { address, route, tradeLink } from './api.js';
import { bar, card, chip, el, empty, footnote, switcher, table } from './dom.js';
import { minute, number, plain } from './format.js';
import { monitorView } from './monitor.js';

const AMOUNTS = [
  { title: 'Ccy', cell: mark => mark.currency },
  { title: 'Value', css: 'number', cell: mark => number(mark.value) },
  { title: 'Cash so far', css: 'number', cell: mark => number(mark.paid) },
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export const marks = page => monitorView(page, 'marks', () => ({ date: page.parameters.date }), ({ dates = [], date, books = [], restated = [] }) => {
  if (!date) return card(bar('Marks'), empty('The risk monitor has marked no close yet.'));
  return [
    card(
      bar('Marks', switcher(dates.map(each => [each, route('marks', { date: each }), each === date])),
        el('a', { class: 'button end', href: address('marks.csv', { date }), download: `marks-${date}.csv` }, 'CSV, with trades')),
      table([
        { title: 'Book', css: 'name', cell: mark => [mark.book, mark.restated && chip('restated', 'info'),
          mark.pending > 0 && chip(`${number(mark.pending, 0)} pending`, 'warn', 'Left out of the value')] },
        { title: 'Close (UTC)', css: 'optional', cell: mark => minute(mark.time) },
        ...AMOUNTS,
      ], books),
      footnote('Every trade is valued afresh at the official closing prices, or at the last ticks until those come.')),
    restated.length > 0 && card(bar('Restated trades'), table([
      { title: 'Trade', css: 'name', cell: mark => tradeLink(mark.tradeId) },
      { title: 'Book', css: 'name optional', cell: mark => mark.book },
      { title: 'Quantity', css: 'number optional', cell: mark => plain(mark.quantity) },
      { title: 'Price', css: 'number', cell: mark => number(mark.price, 4) },
      ...AMOUNTS,
    ], restated, { tall: true })),
  ];
}, { byBook: false });
