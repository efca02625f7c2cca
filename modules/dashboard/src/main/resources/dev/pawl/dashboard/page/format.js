// Numbers, times and words as the desk reads them. Times are in UTC. What is not known shows as a dash, never as zero.
import { el, soft } from './dom.js';

const formats = new Map();

export function number(value, decimals = 2) {
  if (value == null) return '–';
  if (!formats.has(decimals)) {
    formats.set(decimals, new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }));
  }
  const digits = formats.get(decimals).format(Math.abs(value));
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** A gain or a loss, with its sign and colour. */
export function change(value, decimals = 2, unit = '') {
  if (value == null) return soft('–');
  const text = number(value, decimals) + unit;
  if (!/[1-9]/.test(text)) return text;
  return el('span', { class: value > 0 ? 'gain' : 'loss' }, value > 0 ? `+${text}` : text);
}

/** Cents are noise once any figure of a group is large. */
export const decimalsFor = values => (values.some(value => Math.abs(value ?? 0) >= 10_000) ? 0 : 2);

const significant = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 7 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });
const minus = text => text.replace('-', '−');

export const plain = value => (value == null ? '–' : minus(significant.format(value + 0)));
export const short = value => minus(compact.format(Math.abs(value) < 1e-12 ? 0 : value));
export const level = value => number(value, Math.abs(value) < 1 ? 4 : 2);
export const percent = size => `${size > 0 ? '+' : ''}${plain(size * 100)}%`;
export const count = (n, one, many = `${one}s`) => `${number(n, 0)} ${n === 1 ? one : many}`;

export const day = time => time.slice(0, 10);
export const minute = time => `${day(time)} ${time.slice(11, 16)}`;
export const second = time => `${day(time)} ${time.slice(11, 19)}`;

export function span(from, to) {
  const minutes = Math.round(Math.abs(Date.parse(to) - Date.parse(from)) / 60_000);
  if (minutes < 60) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h` : `${Math.round(minutes / 1440)} days`;
}

/** `fixingDates` and `knock-out` as words. */
export const words = name => name.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/[._-]/g, ' ').replace(/^leg(\d)/, 'leg $1').toLowerCase();
