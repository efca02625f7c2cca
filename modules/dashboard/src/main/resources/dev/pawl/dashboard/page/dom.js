// Building and updating the page. Text only ever becomes text nodes, so no name can turn into markup.

/**
 * @param {string} tag
 * @param {Object<string, string|number|boolean|null|undefined>} attributes left out when false or absent
 * @param {...*} children nodes, text, or arrays of them; what is false or absent is skipped
 * @returns {HTMLElement}
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) setAttribute(node, name, String(value));
  }
  node.append(...nodes(children));
  return node;
}

/** Makes `parent` look as if it held `children`, keeping its nodes, so that a live update spoils no click or selection. */
export function show(parent, ...children) {
  const wanted = nodes(children);
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((next, i) => {
    const old = parent.childNodes[i];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) { if (old.data !== next.data) old.data = next.data; }
    else if (!old.isEqualNode(next)) {
      for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) setAttribute(old, name, value);
      show(old, ...next.childNodes);
    }
  });
}

function nodes(children) {
  return children.flat(Infinity)
    .filter(child => child !== false && child != null && child !== '')
    .map(child => (child instanceof Node ? child : document.createTextNode(child)));
}

// The content security policy forbids style attributes, though not the style object.
function setAttribute(node, name, value) {
  if (name === 'style') node.style.cssText = value;
  else node.setAttribute(name, value);
}

/**
 * @typedef {Object} Column
 * @property {string|Node} title
 * @property {function(*): *} cell
 * @property {string} [css] classes of its heading and cells
 * @property {string} [hint] shown over its heading
 * @property {function(*): string} [tip] shown over a cell
 */

/** @param {Column[]} columns */
export const heading = columns => el('thead', {}, el('tr', {}, columns.map(column =>
  el('th', { class: column.css, title: column.hint, scope: 'col', 'aria-sort': column.sorted }, column.title))));

/** @param {Column[]} columns */
export const row = (columns, item, css) => el('tr', { class: css }, columns.map(column =>
  el('td', { class: column.css, title: column.tip?.(item) }, column.cell(item))));

/** @param {Column[]} columns */
export function table(columns, items, { none = 'None.', rowCss = () => null, tall = false } = {}) {
  if (items.length === 0) return empty(none);
  return el('div', { class: tall ? 'scroll tall' : 'scroll' },
    el('table', {}, heading(columns), el('tbody', {}, items.map(item => row(columns, item, rowCss(item))))));
}

export const bar = (title, ...rest) => el('div', { class: 'bar' }, title && el('h2', {}, title), rest);
export const card = (...children) => el('section', { class: 'card' }, children);
export const empty = text => el('p', { class: 'empty' }, text);
export const footnote = text => el('p', { class: 'note' }, text);
export const aside = text => el('span', { class: 'note' }, text);
export const soft = text => el('span', { class: 'soft' }, text);
export const problem = error => el('p', { class: 'problem' }, error.message[0].toUpperCase() + error.message.slice(1));
export const chip = (text, tone = '', title = null, href = null) =>
  el(href ? 'a' : 'span', { class: `chip ${tone}`, title, href }, text);

/** Headline numbers, from [label, value] pairs. */
export const figures = pairs => el('dl', { class: 'figures' },
  pairs.map(([label, value]) => el('div', {}, el('dt', {}, label), el('dd', {}, value))));

/** A row of links, of which one is chosen, from [label, href, chosen] triples. */
export const switcher = choices => el('span', { class: 'switch' },
  choices.map(([label, href, chosen]) => el('a', { href, 'aria-current': chosen && 'true' }, label)));

/** Fills a select with `values` after a first entry that stands for all of them. */
export function offer(select, all, values, chosen) {
  const listed = chosen && !values.includes(chosen) ? [...values, chosen] : values;
  show(select, el('option', { value: '' }, all), listed.map(value => el('option', { value }, value)));
  if (select.value !== (chosen ?? '')) select.value = chosen ?? '';
}

/** A cell of a heat map, tinted by its value's sign and by its size against the largest. */
export const heatCell = (value, largest, text, css = 'number') => el('td', {
  class: `${css} ${value > 0 ? 'up' : 'down'}`,
  style: `--heat: ${largest > 0 ? Math.sqrt(Math.abs(value) / largest).toFixed(2) : 0};`,
}, text);
