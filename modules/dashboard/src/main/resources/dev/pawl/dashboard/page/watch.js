// The trades that need an eye on them.
import { get, route, tradeLink } from './api.js';
import { aside, bar, card, chip, el, footnote, offer, problem, show, soft, table } from './dom.js';
import { level, minute, number, plain, span, words } from './format.js';

const SHOWN = 12;
const EXPANDED = 200;
const NEAR_DAYS = 2;

const describe = ({ trade }) => `${trade.underlyings.join(', ')} ${trade.kind} ${trade.terms}`;
const TRADE = { title: 'Trade', css: 'name', cell: ({ trade }) => tradeLink(trade.tradeId), tip: ({ trade }) => `In ${trade.book}` };
const POSITION = [
  { title: 'Quantity', css: 'number optional', cell: ({ trade }) => plain(trade.quantity) },
  { title: 'Product', css: 'rest', cell: item => soft(describe(item)), tip: describe },
];

/** @type {function(import('./app.js').Page): import('./app.js').View} */
export function watch(page) {
  const select = el('select', { 'aria-label': 'book' });
  const body = el('div', { class: 'stack' });
  select.addEventListener('change', () => location.replace(route('watch', { ...page.parameters, book: select.value })));

  async function refresh() {
    const { book, more } = page.parameters;
    const { books = [], quotes = [], clock } = page.overview;
    offer(select, 'All books', [...new Set(books.map(line => line.book))].sort(), book);
    let lists;
    try {
      lists = await get('watch', { book, limit: more ? EXPANDED : SHOWN });
    } catch (error) {
      show(body, card(problem(error)));
      return;
    }
    const stale = new Set(quotes.filter(quote => quote.stale).map(quote => quote.symbol));
    const section = (title, { count, items = [] }, columns, none, note) => card(
      bar(title, count > 0 && aside(count > items.length ? `${items.length} of ${number(count, 0)}` : count),
        count > SHOWN && el('a', { class: 'end', href: route('watch', { book, more: more ? null : 'yes' }) }, more ? 'Fewer' : 'More')),
      table(columns, items, { none }),
      note && count > 0 && footnote(note));
    show(body,
      section('Nearest barriers', lists.barriers, barrierColumns(stale), 'No live trade has a barrier ahead of it.',
        'Distance is in standard deviations of the spot, at the money: up to the last time that the barrier is watched, and over one trading day.'),
      el('div', { class: 'columns' },
        el('div', { class: 'stack' },
          section('Exercise or shout', lists.act, actColumns(stale), 'No trade is beyond its boundary.'),
          section('Fixings and resets', lists.fixings, dateColumns(clock, true), 'None is coming up.')),
        el('div', { class: 'stack' },
          section('Decisions', lists.decisions, dateColumns(clock), 'None is coming up.'),
          section('Expiries', lists.expiries, dateColumns(clock), 'No trade’s next date is its expiry.'))));
  }

  return { nodes: [el('div', {}, select), body], refresh, pace: 1_000 };
}

const spot = (value, symbol, stale) => [stale.has(symbol) && [chip('stale', 'warn'), ' '], level(value)];

function barrierColumns(stale) {
  return [
    TRADE,
    { title: 'σ to end', css: 'number', cell: near => el('strong', {}, number(near.deviations)) },
    { title: 'Daily σ', css: 'number', cell: ({ dailyDeviations: days }) =>
      (days < NEAR_DAYS ? chip(days < 0 ? 'beyond' : number(days, 1), 'bad') : number(days, 1)) },
    { title: 'Away', css: 'number optional', cell: near => `${number(100 * (near.barrier.level / near.spot - 1), 1)}%` },
    { title: 'Spot', css: 'number', cell: near => spot(near.spot, near.barrier.symbol, stale) },
    { title: 'Barrier', css: 'number', cell: ({ barrier }) => `${barrier.direction === 'up' ? '↑' : '↓'} ${level(barrier.level)}` },
    { title: 'Watched', css: 'optional', cell: ({ barrier }) => (barrier.continuous ? 'always' : 'on dates') },
    { title: 'Book', css: 'name optional', cell: ({ trade }) => trade.book },
    ...POSITION,
  ];
}

function actColumns(stale) {
  const advice = ({ trade, at }) => {
    const verb = trade.kind === 'shout' ? 'shout' : 'exercise';
    return chip(`${trade.quantity < 0 ? `expect ${verb}` : verb} ${at ? `on ${at.slice(5, 10)}` : 'now'}`, trade.quantity < 0 ? 'warn' : 'info');
  };
  return [
    TRADE,
    { title: 'Action', hint: 'For a short position, what the holder is likely to do', cell: advice },
    { title: 'Spot', css: 'number', cell: item => spot(item.spot, item.trade.underlyings[0], stale) },
    { title: 'Boundary', css: 'number', cell: item => level(item.boundary) },
    ...POSITION,
  ];
}

function dateColumns(clock, named = false) {
  return [
    TRADE,
    { title: 'In', css: 'number', cell: due => span(clock, due.at) },
    { title: 'At (UTC)', css: 'optional', cell: due => minute(due.at) },
    ...(named ? [{ title: 'What', cell: due => words(due.occasion) }] : []),
    ...POSITION,
  ];
}
