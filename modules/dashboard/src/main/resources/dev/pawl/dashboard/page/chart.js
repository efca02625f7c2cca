// Line charts, drawn by uPlot in the page's colours.
import { el, empty } from './dom.js';
import { minute, plain, short } from './format.js';

const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const FONT = '11px system-ui, sans-serif';
const DAY = 86_400;

export const seconds = time => Date.parse(time) / 1000;
const iso = value => new Date(value * 1000).toISOString();

const date = (value, parts = { day: 'numeric' }) =>
  new Date(value * 1000).toLocaleDateString('en-US', { timeZone: 'UTC', month: 'short', ...parts });

const timeLabels = (times, step) => times.map(time => {
  if (step >= 28 * DAY) return date(time, { year: 'numeric' });
  return step >= DAY || time % DAY === 0 ? date(time) : iso(time).slice(11, step < 60 ? 19 : 16);
});

/** A titled chart that follows the width of its box. */
export class Chart {
  #box = el('div');
  #title = el('h3');
  #observer = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
  #plot = null;
  #shape = null;
  #rules = [];
  #settings;

  /** `x` is `number` or `time`. */
  constructor(title, { x = 'time', height = 170 } = {}) {
    this.#settings = { x, height };
    this.#title.textContent = title;
    this.node = el('div', { class: 'chart' }, this.#title, this.#box);
    this.#observer.observe(this.node);
  }

  /**
   * @param {{name: string, points: Array<[number, ?number]>, dots?: boolean}[]} lines
   * @param {{rules?: {x?: number, y?: number, label: string, before?: boolean}[], none?: string}} extras rules are dashed, labelled lines
   */
  draw(lines, { rules = [], none = 'Nothing to show yet.' } = {}) {
    if (!lines.some(line => line.points.some(([, y]) => y != null))) {
      this.#drop();
      this.#box.replaceChildren(empty(none));
      return;
    }
    this.#rules = rules;
    const data = uPlot.join(lines.map(line => [line.points.map(([x]) => x), line.points.map(([, y]) => y ?? null)]));
    const shape = JSON.stringify([colour('ink'), lines.map(line => [line.name, line.dots])]);
    if (shape === this.#shape) {
      this.#plot.setData(data);
      return;
    }
    this.#drop();
    this.#shape = shape;
    this.#box.replaceChildren();
    this.#plot = new uPlot(this.#options(lines), data, this.#box);
  }

  close() {
    this.#observer.disconnect();
    this.#drop();
  }

  #drop() {
    this.#plot?.destroy();
    this.#plot = this.#shape = null;
  }

  #size() {
    return { width: Math.max(this.node.clientWidth, 200), height: this.#settings.height };
  }

  #options(lines) {
    const { x } = this.#settings;
    const axis = { stroke: colour('soft'), font: FONT, grid: { stroke: colour('faint'), width: 1 }, ticks: { show: false }, gap: 4 };
    const numbers = (plot, ticks) => (new Set(ticks.map(short)).size === ticks.length ? ticks.map(short) : ticks.map(plain));
    const labels = {
      number: numbers,
      time: (plot, ticks, index, space, step) => timeLabels(ticks, step),
    };
    const pointed = value => (x === 'number' ? plain(value) : minute(iso(value)));
    return {
      ...this.#size(),
      padding: [10, 18, 0, 0],
      tzDate: value => uPlot.tzDate(new Date(value * 1000), 'Etc/UTC'),
      cursor: { y: false, drag: { x: false } },
      scales: {
        x: { time: x === 'time', range: (plot, min, max) => (min < max ? [min, max] : [min - 1, max + 1]) },
        y: { range: (plot, min, max) => this.#range(min, max) },
      },
      axes: [{ ...axis, size: 24, space: x === 'number' ? 40 : 64, values: labels[x] }, { ...axis, size: 66, values: numbers }],
      legend: { markers: { width: 0, fill: (plot, i) => colour(`series-${(i - 1) % 6}`) } },
      series: [
        { label: ' ', value: (plot, value) => (value == null ? '' : pointed(value)) },
        ...lines.map((line, i) => ({
          label: line.name,
          stroke: colour(`series-${i % 6}`),
          width: line.dots ? 0 : 1.6,
          points: { show: plot => line.dots || plot.data[0].length < 3, size: 6, fill: colour(`series-${i % 6}`) },
          value: (plot, value) => (value == null ? '' : plain(value)),
        })),
      ],
      hooks: { draw: [plot => this.#drawRules(plot)] },
    };
  }

  #range(min, max) {
    const levels = [min, max, ...this.#rules.map(rule => rule.y)].filter(value => value != null);
    const [low, high] = [Math.min(...levels), Math.max(...levels)];
    const margin = high - low > 1e-9 * (1 + Math.abs(high)) ? 0.08 * (high - low) : Math.abs(high) * 0.01 + 1;
    return [low - margin, high + margin];
  }

  #drawRules(plot) {
    const { ctx, bbox: { left, top, width, height } } = plot;
    const scale = devicePixelRatio;
    ctx.save();
    Object.assign(ctx, { strokeStyle: colour('soft'), fillStyle: colour('soft'), lineWidth: scale, textBaseline: 'bottom' });
    ctx.font = FONT.replace('11', 11 * scale);
    ctx.setLineDash([3 * scale, 3 * scale]);
    this.#rules.forEach((rule, i) => {
      const upright = rule.x != null;
      const at = plot.valToPos(upright ? rule.x : rule.y, upright ? 'x' : 'y', true);
      if (upright && (at < left || at > left + width)) return;
      ctx.beginPath();
      ctx.moveTo(...(upright ? [at, top] : [left, at]));
      ctx.lineTo(...(upright ? [at, top + height] : [left + width, at]));
      ctx.stroke();
      ctx.textAlign = rule.before ? 'right' : 'left';
      ctx.fillText(rule.label, (upright ? at : left) + (rule.before ? -4 : 4) * scale, upright ? top + (i + 1) * 12 * scale : at - 2 * scale);
    });
    ctx.restore();
  }
}
