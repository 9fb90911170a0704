// Draws the timeline, which wraps over several rows as text does.

import { svg } from "./dom.js";
import { uniform } from "./inspectors.js";

class Layout {
  constructor(timeline, width) {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const wide = width > 36 * rem;
    this.rem = rem;
    this.width = width;
    this.stacked = timeline.lanes > 1;
    this.rows = this.stacked ? 1 : wide ? 3 : 6;
    this.rowSpan = timeline.span / this.rows;
    this.tickEvery = roundUp(this.rowSpan / (wide ? 10 : 5));
    this.above = (timeline.crowd || this.stacked ? 1.9 : 0.6) * rem;
    this.panels = timeline.panels ?? [];
    this.heading = 1.7 * rem;
    this.lane = this.stacked ? Math.min(rem, ((timeline.panels ? 20 : 13) * rem) / timeline.lanes) : 2.2 * rem;
    this.thickness = this.stacked ? Math.max(this.lane - 2, this.lane / 2) : this.lane;
    this.bars = this.lane * timeline.lanes + this.heading * this.panels.length;
    this.rowHeight = this.above + this.bars + 1.4 * rem;
  }

  row(time) {
    return Math.min(this.rows - 1, Math.floor(time / this.rowSpan));
  }

  x(time, row = this.row(time)) {
    return (time / this.rowSpan - row) * this.width;
  }

  // top is where a row's bars begin.
  top(row) {
    return row * this.rowHeight + this.above;
  }

  // y is the top of a lane. Each panel has a heading above its lanes.
  y(row, lane) {
    return this.top(row) + lane * this.lane + this.heading * this.panels.filter(({ firstLane }) => firstLane <= lane).length;
  }

  // pieces cuts a stretch of time at the ends of the rows, or that many pixels past them.
  pieces(start, end, overhang = 0) {
    return Array.from({ length: this.rows }, (_, row) => ({
      row,
      left: Math.max(-overhang, this.x(start, row)),
      right: Math.min(this.width + overhang, this.x(end, row)),
    })).filter(({ left, right }) => left < right && right > 0 && left < this.width);
  }
}

function roundUp(x) {
  const power = 10 ** Math.floor(Math.log10(x));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= x);
}

function axes(layout, span) {
  const line = (d) => svg("path", { class: "axis", d });
  const foot = (row) => layout.top(row) + layout.bars + 2;
  const marks = layout.pieces(0, span).map(({ row }) => line(`M0 ${foot(row)}H${layout.width}`));
  for (let time = 0; time < span * 0.99; time += layout.tickEvery) {
    const x = layout.x(time);
    const y = foot(layout.row(time));
    const inset = Math.min(Math.max(x, 0.6 * layout.rem), layout.width - 0.6 * layout.rem);
    marks.push(line(`M${x} ${y}v4`), svg("text", { x: inset, y: y + layout.rem }, time));
  }
  return marks;
}

function crowd(layout, { crowd: levels, span }) {
  if (!levels) return [];
  const step = (layout.above - 4) / Math.max(4, ...levels.map(({ present }) => present));
  const floor = (row) => layout.top(row) - 2;
  const outlines = Array.from({ length: layout.rows }, (_, row) => `M0 ${floor(row)}`);
  levels.forEach(({ from, present }, i) => {
    for (const { row, right } of layout.pieces(from, levels[i + 1]?.from ?? span)) {
      outlines[row] += `V${floor(row) - present * step}H${right}`;
    }
  });
  return outlines.map((outline, row) => svg("path", { class: "crowd", d: `${outline}V${floor(row)}Z` }));
}

function headings(layout) {
  return layout.panels.flatMap(({ name, firstLane }) => {
    const y = layout.y(0, firstLane);
    return [
      svg("path", { class: "axis", d: `M0 ${y - 0.8 * layout.heading}H${layout.width}` }),
      svg("text", { class: "panel", x: 0, y: y - 0.25 * layout.heading }, name),
    ];
  });
}

function bar(layout, interval, count, most) {
  const pieces = layout.pieces(interval.start, interval.end, 5); // A bar that goes on has an open end.
  const height = layout.thickness;
  const y = (row) => layout.y(row, interval.lane);
  const look = count ? { class: "bar caught", "fill-opacity": 0.15 + (0.6 * count) / most } : { class: "bar" };
  const marks = pieces.map(({ row, left, right }) => svg("rect", { ...look, x: left, y: y(row), width: right - left, height, rx: 3 }));
  const widest = pieces.toSorted((a, b) => b.right - b.left - (a.right - a.left))[0];
  if (count && widest && !layout.stacked && widest.right - widest.left > 0.5 * layout.rem * String(count).length) {
    const middle = (widest.left + widest.right) / 2;
    marks.push(svg("text", { class: "count", x: middle, y: y(widest.row) + 0.72 * height }, count));
  }
  return marks;
}

function dot(layout, { time }, i, all) {
  const top = layout.top(layout.row(time));
  const [from, depth] = layout.stacked ? [top - layout.above, layout.above - 8] : [top + 4, 0.3 * layout.lane - 2];
  const r = layout.rem * (all.length > 400 ? 0.08 : 0.14);
  return svg("circle", { class: "inspector", cx: layout.x(time), cy: from + depth * uniform(0, i), r });
}

// latest marks the newest inspector, with the age and the residual of each interval that it caught.
function latest(layout, look) {
  if (!look) return [];
  const thickness = layout.stacked ? layout.thickness : 0.4 * layout.rem;
  const drop = layout.stacked ? thickness / 2 : layout.lane - thickness / 2;
  const stretch = (name, start, end, lane) =>
    layout.pieces(start, end).map(({ row, left, right }) =>
      svg("path", { class: name, "stroke-width": thickness, d: `M${left} ${layout.y(row, lane) + drop}H${right}` }));
  const head = 0.3 * layout.rem;
  const pin = `M${layout.x(look.time)} ${layout.top(layout.row(look.time)) + layout.bars}v${-layout.bars}l${-head} ${-1.5 * head}h${2 * head}l${-head} ${1.5 * head}`;
  return [
    ...look.caught.flatMap(({ start, end, lane }) => [
      ...stretch("age", start, look.time, lane),
      ...stretch("residual", look.time, end, lane),
    ]),
    svg("path", { class: "latest", d: pin }),
  ];
}

export function drawTimeline(element, timeline, looks) {
  const layout = new Layout(timeline, element.getBoundingClientRect().width);
  const counts = new Map();
  for (const interval of looks.flatMap(({ caught }) => caught)) counts.set(interval, (counts.get(interval) ?? 0) + 1);
  const most = Math.max(3, ...counts.values());
  element.setAttribute("height", layout.rows * layout.rowHeight);
  element.replaceChildren(
    ...axes(layout, timeline.span),
    ...crowd(layout, timeline),
    ...headings(layout),
    svg("svg", { overflow: "hidden" }, ...timeline.intervals.flatMap((interval) => bar(layout, interval, counts.get(interval), most))),
    ...looks.map((look, i) => dot(layout, look, i, looks)),
    ...latest(layout, looks.at(-1)),
  );
}

// placeOf gives the fraction of the timeline at which a click fell, strictly between 0 and 1.
export function placeOf(element, timeline, click) {
  const box = element.getBoundingClientRect();
  const layout = new Layout(timeline, box.width);
  const row = Math.floor((click.clientY - box.top) / layout.rowHeight);
  const place = (row + (click.clientX - box.left) / box.width) / layout.rows;
  return Math.min(0.9999, Math.max(0.0001, Number(place.toFixed(4))));
}
