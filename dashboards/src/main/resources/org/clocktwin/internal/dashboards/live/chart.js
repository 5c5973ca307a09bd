import { element, fill, penVariable, withPen } from "./dom.js";
import { moment, number, timeTick } from "./format.js";
import { drawLayer } from "./marks.js";

const MARGIN = 0.06;

/**
 * uPlot's own ticks on a logarithmic axis are round only where the axis ends on a round number.
 *
 * @type {import("uplot").Axis}
 */
const LOG_TICKS = {
  filter: (_, ticks) => ticks,
  splits(_, _axis, least, most) {
    const ticks = [];
    for (let decade = Math.floor(Math.log10(least)); decade <= Math.log10(most); decade++) {
      ticks.push(...(most / least > 300 ? [1] : [1, 2, 5]).map((digit) => digit * 10 ** decade));
    }
    return ticks.filter((tick) => tick >= least && tick <= most);
  },
};

/** One figure of the page. The service says what to draw; uPlot gives the axes, the cursor and the drag to zoom. */
export class Chart {
  #host;
  #onZoom;
  #title = element("h2", "");
  #legend = element("div", "legend");
  #area = element("div", "area");
  #caption = element("figcaption", "", "Working it out…");
  /** @type {Figure | undefined} */
  #figure;
  /** @type {import("uplot") | undefined} */
  #plot;

  /**
   * @param {HTMLElement} host
   * @param {((from: number, to: number) => void) | undefined} onZoom given for a plot against time
   */
  constructor(host, onZoom) {
    this.#host = host;
    this.#onZoom = onZoom;
    this.#area.setAttribute("role", "img");
    host.append(element("div", "head", this.#title, this.#legend), this.#area, this.#caption);
    new ResizeObserver(() => this.rebuild()).observe(this.#area);
  }

  /** @param {Figure} figure */
  show(figure) {
    const keepsAxes = this.#figure?.y.label === figure.y.label;
    this.#figure = figure;
    this.#host.classList.remove("stale");
    this.#host.dataset.points = String(figure.layers.flatMap((layer) => (layer.pen < 0 ? [] : layer.x)).length);
    this.#area.setAttribute("aria-label", figure.title);
    fill(this.#title, figure.title);
    fill(this.#caption, figure.caption);
    if (keepsAxes && this.#plot) this.#plot.setData(cornersOf(figure));
    else this.rebuild();
    this.#showLegend();
  }

  /** What is on show no longer answers the question, until the next figure comes. */
  outdate(reason = "") {
    this.#host.classList.add("stale");
    if (reason) fill(this.#caption, reason);
  }

  /** Takes up a new size or theme. */
  rebuild() {
    if (!this.#figure) return;
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(this.#figure), cornersOf(this.#figure), this.#area);
  }

  /**
   * @param {Figure} figure
   * @returns {import("uplot").Options}
   */
  #options(figure) {
    const style = getComputedStyle(this.#host);
    const rem = Number.parseFloat(style.fontSize);
    const isTimed = this.#onZoom !== undefined;
    const font = `${Math.round(0.85 * rem)}px ${style.fontFamily}`;
    const rule = { stroke: style.getPropertyValue("--rule"), width: 1 };
    const axis = {
      font,
      labelFont: font,
      labelSize: 1.3 * rem,
      stroke: style.getPropertyValue("--soft"),
      grid: rule,
      ticks: { show: false },
    };
    /** @type {import("uplot").Axis.Values} */
    const numbers = (_, ticks) => ticks.map((tick) => (tick === null ? "" : number(tick)));
    /** @type {import("uplot").Axis.Values} */
    const times = (_, ticks, _axis, _space, step) => ticks.map((tick) => timeTick(tick, step));
    /** @type {(side: 0 | 1, of: Axis) => import("uplot").Scale} */
    const scale = (side, of) => ({
      time: isTimed && side === 0,
      distr: of.logarithmic ? 3 : 1,
      range: () => cornersOf(this.#figure ?? figure)[side],
    });
    return {
      width: this.#area.clientWidth,
      height: this.#area.clientHeight,
      padding: [0.5 * rem, 1.2 * rem, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: isTimed, setScale: false, dist: 8 } },
      scales: { x: scale(0, figure.x), y: scale(1, figure.y) },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        {
          ...axis,
          size: 1.6 * rem,
          space: 5 * rem,
          values: isTimed ? times : numbers,
          ...(figure.x.logarithmic && LOG_TICKS),
          label: isTimed ? undefined : figure.x.label,
        },
        {
          ...axis,
          size: 3.4 * rem,
          space: 2 * rem,
          values: numbers,
          label: figure.y.label,
          ...(figure.y.logarithmic && LOG_TICKS),
        },
      ],
      hooks: {
        draw: [(plot) => this.#draw(plot, style, (devicePixelRatio * rem) / (this.#host.matches(".small") ? 24 : 15))],
        setCursor: [() => this.#showLegend()],
        setSelect: [(plot) => this.#zoom(plot)],
      },
    };
  }

  /**
   * @param {import("uplot")} plot
   * @param {CSSStyleDeclaration} style
   * @param {number} unit
   */
  #draw(plot, style, unit) {
    /** @param {Layer} layer */
    const depth = (layer) => (layer.kind === "band" || layer.kind === "cloud" ? 0 : 1);
    for (const layer of [...(this.#figure?.layers ?? [])].sort((one, other) => depth(one) - depth(other))) {
      drawLayer(plot, layer, style.getPropertyValue(penVariable(layer.pen)), unit);
    }
  }

  /** @param {import("uplot")} plot */
  #zoom(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.#onZoom?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  /** With the pointer over the plot, each entry gives its value there. */
  #showLegend() {
    const left = this.#plot?.cursor.left ?? -1;
    const x = left < 0 ? undefined : this.#plot?.posToVal(left, "x");
    const named = (this.#figure?.layers ?? []).filter(
      (layer) => layer.label && !["band", "cloud", "ring"].includes(layer.kind),
    );
    named.sort((one, other) => Number(one.pen < 0) - Number(other.pen < 0));
    const entries = [...new Map(named.map((layer) => [layer.label, layer])).values()].map((layer) => {
      const value = x === undefined || layer.pen < 0 ? "" : nearest(layer, x);
      const isDashed = layer.pen < 0 || layer.kind === "dashed_line";
      return withPen(element("span", isDashed ? "dashed" : "", `${layer.label} ${value}`.trim()), layer.pen);
    });
    this.#area.title = x === undefined ? "" : this.#onZoom ? moment(x) : number(x, 3);
    fill(this.#legend, ...entries);
  }
}

/**
 * @param {Layer} layer
 * @param {number} x
 */
function nearest(layer, x) {
  const distances = layer.x.map((at) => Math.abs((at ?? Number.POSITIVE_INFINITY) - x));
  const value = layer.y[distances.indexOf(Math.min(...distances))];
  return typeof value === "number" ? number(value, 3) : "";
}

/**
 * The ends of both axes, which are all the data that uPlot gets.
 *
 * @param {Figure} figure
 * @returns {[[number, number], [number, number]]}
 */
function cornersOf(figure) {
  const xs = figure.layers.flatMap((layer) => layer.x);
  const ys = figure.layers.flatMap((layer) => [layer.y, layer.low ?? [], layer.high ?? []].flat());
  return [rangeOf(figure.x, xs), rangeOf(figure.y, ys)];
}

/**
 * @param {Axis} axis
 * @param {Values} values
 * @returns {[number, number]}
 */
function rangeOf(axis, values) {
  if (axis.from !== null && axis.to !== null) return [axis.from, axis.to];
  const shown = values.filter((value) => value !== null).filter((value) => !axis.logarithmic || value > 0);
  if (shown.length === 0) return axis.logarithmic ? [1, 1000] : [0, 1];
  const least = shown.reduce((one, other) => Math.min(one, other));
  const most = shown.reduce((one, other) => Math.max(one, other));
  if (axis.logarithmic) return [least / 1.5, most * 1.5];
  const margin = Math.max(MARGIN * (most - least), 1e-4 * Math.abs(most)) || 1;
  return [least - margin, most + margin];
}
