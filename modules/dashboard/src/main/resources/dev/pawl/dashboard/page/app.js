// Follows the server's stream, shows the state of the connection, and hands over to the view in the address.
import { address, oneAtATime, route } from './api.js';
import { alerts } from './alerts.js';
import { blotter } from './blotter.js';
import { books } from './books.js';
import { diary } from './diary.js';
import { chip, el, show } from './dom.js';
import { events } from './events.js';
import { count, second } from './format.js';
import { marks } from './marks.js';
import { pnl } from './pnl.js';
import { risk } from './risk.js';
import { scenarios } from './scenarios.js';
import { surfaces } from './surfaces.js';
import { trade } from './trade.js';
import { watch } from './watch.js';

/**
 * @typedef {Object} Page what a view is given
 * @property {Object} overview the latest from the stream
 * @property {Object<string, string>} parameters those of the address
 *
 * @typedef {Object} View
 * @property {Node[]} nodes
 * @property {function(): (void|Promise<void>)} refresh called when the figures or the parameters have changed
 * @property {number} [pace] the fewest milliseconds between refreshes that new figures cause
 * @property {function(): void} [close]
 */

/** @type {Object<string, function(Page): View>} */
const VIEWS = { books, trades: blotter, pnl, risk, alerts, watch, diary, marks, surfaces, scenarios, events, trade };
const SILENCE_MS = 7_000;
const QUIET_MS = 60_000;
const SETTLE_MS = 2_500;

const page = { overview: null, parameters: {} };
let current = null;
let source = null;
let heardAt = Date.now();
let triedAt = 0;
let changedAt = Date.now();
let broken = false;
let paced = null;
let settling = null;

function navigate() {
  if (!page.overview) return;
  const [, path, search] = location.hash.match(/^#\/(\w+)\??(.*)$/) ?? [];
  const name = Object.hasOwn(VIEWS, path ?? '') ? path : 'books';
  page.parameters = Object.fromEntries(new URLSearchParams(search));
  const key = `${name} ${page.parameters.id}`;
  if (current?.key !== key) {
    current?.view.close?.();
    const view = VIEWS[name](page);
    current = { key, view, refresh: oneAtATime(view.refresh) };
    document.getElementById('view').replaceChildren(...view.nodes);
    window.scrollTo(0, 0);
    for (const tab of document.querySelectorAll('nav a')) {
      if (tab.hash === route(name === 'trade' ? 'trades' : name)) tab.setAttribute('aria-current', 'page');
      else tab.removeAttribute('aria-current');
    }
  }
  current.refresh();
}

function refreshSoon() {
  paced ??= setTimeout(() => {
    paced = null;
    current.refresh();
  }, current.view.pace ?? 0);
  // The server may have answered from a sort that was a moment old, so one more look follows the last change.
  clearTimeout(settling);
  settling = setTimeout(() => current.refresh(), SETTLE_MS);
}

function connect() {
  source?.close();
  source = null;
  triedAt = Date.now();
  // A browser allows only a few connections to one server, so a tab that is out of sight gives up its own.
  if (document.hidden && page.overview) return;
  source = new EventSource(address('stream'));
  source.addEventListener('heartbeat', heard);
  source.addEventListener('books', event => {
    page.overview = JSON.parse(event.data);
    changedAt = Date.now();
    heard();
    if (current) refreshSoon();
    else navigate();
  });
  source.addEventListener('error', () => {
    broken = true;
    showStatus();
  });
}

function heard() {
  heardAt = Date.now();
  broken = false;
  showStatus();
}

function connection() {
  const asOf = page.overview?.clock ? ` The figures are frozen at ${second(page.overview.clock)} UTC.` : '';
  if (broken || Date.now() - heardAt > SILENCE_MS) {
    return { state: 'lost', label: 'Disconnected', banner: `No connection to the dashboard.${asOf} Trying again…` };
  }
  if (page.overview?.link === 'lost') {
    return { state: 'lost', label: 'Disconnected', banner: `The dashboard has lost Kafka.${asOf} Trying again…` };
  }
  if (page.overview?.link !== 'live') {
    return { state: 'loading', label: 'Catching up', banner: page.overview && 'Reading the topics. The figures are old or incomplete until this goes away.' };
  }
  const behind = (page.overview.books ?? []).filter(line => line.lagSeconds > 0);
  if (behind.length > 0) {
    const names = behind.length > 3 ? count(behind.length, 'book') : behind.map(line => line.book).join(', ');
    return {
      state: 'loading',
      label: `Behind by ${Math.max(...behind.map(line => line.lagSeconds))} s`,
      banner: `Still repricing: ${names}. Their totals and trades are those of an earlier market.`,
    };
  }
  const quiet = Date.now() - changedAt;
  return quiet > QUIET_MS
    ? { state: 'loading', label: `No news for ${Math.floor(quiet / 60_000)} min` }
    : { state: 'live', label: 'Live' };
}

function showStatus() {
  const { state, label, banner } = connection();
  const { clock, totals = [], quotes = [], rejects = 0, monitorLagSeconds = 0, alerts: { limit: breaches = 0 } = {} } = page.overview ?? {};
  const pending = totals.reduce((sum, total) => sum + total.pending, 0);
  const stale = quotes.filter(quote => quote.stale).map(quote => quote.symbol);
  show(document.getElementById('alerts'),
    monitorLagSeconds > 0 && chip(`risk monitor ${monitorLagSeconds} s behind`, 'warn', 'P&L, alerts and marks are those of an earlier market', route('pnl')),
    breaches > 0 && chip(count(breaches, 'limit crossed', 'limits crossed'), 'bad', null, route('alerts')),
    pending > 0 && chip(count(pending, 'pending trade'), 'warn', 'They have no price, and are in no total', route('trades', { status: 'pending' })),
    stale.length > 0 && chip(count(stale.length, 'stale quote'), 'warn', stale.join(', '), route('books')),
    rejects > 0 && chip(count(rejects, 'reject'), 'bad', 'Events that were refused', route('events')));
  show(document.getElementById('status'),
    clock && el('span', { title: 'Event time' }, `${second(clock)} UTC`),
    el('span', { class: `link ${state}` }, label));
  const notice = document.getElementById('banner');
  show(notice, banner);
  notice.hidden = !banner;
  notice.className = state;
  document.body.classList.toggle('frozen', state === 'lost');
}

addEventListener('hashchange', navigate);
document.addEventListener('visibilitychange', () => {
  heardAt = Date.now();
  connect();
});
setInterval(() => {
  if (!source) return;
  if (Date.now() - Math.max(heardAt, triedAt) > SILENCE_MS) connect();
  showStatus();
}, 1_000);
connect();
