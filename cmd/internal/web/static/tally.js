// Puts into words what the inspectors found: the latest one, and all of them together.

import { html } from "./dom.js";

const length = ({ start, end }) => end - start;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rounded = (x) => (Number.isNaN(x) ? "–" : x.toFixed(x >= 30 ? 0 : 1));

// inPanel keeps the intervals of the i-th panel.
const inPanel = (intervals, panels, i) => intervals.filter(({ lane }) => panels.findLastIndex(({ firstLane }) => firstLane <= lane) === i);

function closeUpOfPanels(panels, looks) {
  if (looks.length === 0) return [html("p", {}, "No inspectors yet. Under which order do you expect them to find the fewest jobs?")];
  const counts = panels.map(({ name }, i) => [html("b", {}, inPanel(looks.at(-1).caught, panels, i).length), ` under ${name}`]);
  return [html("p", {}, `Inspector ${looks.length} counts the jobs present: `, ...counts.flatMap((count, i) => [i ? ", " : "", ...count]), ".")];
}

export function closeUp({ panels }, looks, words) {
  if (panels) return closeUpOfPanels(panels, looks);
  const look = looks.at(-1);
  if (!look) return [html("p", {}, `No inspectors yet. Which ${words.intervals} do you expect to catch the most?`)];
  const who = `Inspector ${looks.length}`;
  if (look.caught.length === 0) return [html("p", {}, `${who} finds that ${words.miss}.`)];

  const age = mean(look.caught.map(({ start }) => look.time - start));
  const residual = mean(look.caught.map(({ end }) => end - look.time));
  const what = look.caught.length > 1 ? `meets ${look.caught.length} ${words.intervals} that average` : `lands in a ${words.interval} of`;
  const crowd = look.present === undefined ? "" : `, with ${look.present} present`;
  const parts = [html("span", { class: "age" }), html("span", { class: "residual" })];
  parts[0].style.flexGrow = age / (age + residual);
  parts[1].style.flexGrow = residual / (age + residual);
  return [
    html("p", {}, `${who} ${what} `, html("b", {}, `${rounded(age + residual)} ${words.unit}`), `${crowd}.`),
    html("div", { class: "split" }, ...parts),
    html("div", { class: "ends" },
      html("span", { class: "age" }, `age: ${rounded(age)} ${words.unit} ${words.age}`),
      html("span", { class: "residual" }, `residual: ${rounded(residual)} ${words.unit} ${words.residual}`)),
  ];
}

// shareOfLongest is the percentage of catches made by the longest quarter of the intervals.
// Equal lengths keep their order, so that rounding does not pick among them.
function shareOfLongest(intervals, catches) {
  const sorted = intervals.toSorted((a, b) => length(b).toPrecision(6) - length(a).toPrecision(6));
  const longest = new Set(sorted.slice(0, Math.round(sorted.length / 4)));
  return 100 * mean(catches.map((interval) => Number(longest.has(interval))));
}

function tallyOfPanels({ panels, intervals }, looks, words) {
  const stays = panels.map(({ name }, i) => [rounded(mean(inPanel(intervals, panels, i).map(length))), `${words.unit} a job stayed, under ${name}`]);
  const seen = panels.map(({ name }, i) => [rounded(mean(looks.map(({ caught }) => inPanel(caught, panels, i).length))), `jobs an inspector saw, under ${name}`]);
  return [...stays, ...seen];
}

function tallyOfRun(timeline, looks, words) {
  // Intervals already under way at time 0 were caught by that moment, so they are no fair sample.
  const begun = timeline.intervals.filter(({ start }) => start >= 0);
  const catches = looks.flatMap(({ caught }) => caught);
  const share = shareOfLongest(timeline.intervals, catches);
  const entries = [
    [rounded(mean(begun.map(length))), `average ${words.interval} in this short stretch`],
    [rounded(mean(catches.map(length))), `average ${words.interval} that inspectors caught`],
  ];
  if (timeline.found === null) {
    const residuals = looks.flatMap(({ time, caught }) => caught.map(({ end }) => end - time));
    entries.push(
      [rounded(mean(residuals)), `${words.unit} ${words.residual}, on average`],
      [Number.isNaN(share) ? "–" : `${share.toFixed(0)}%`, `of catches were in the longest quarter of ${words.intervals}`]);
  } else {
    entries.push(
      [rounded(timeline.found), "average crowd that these arrivals found"],
      [rounded(mean(looks.map(({ present }) => present))), "average crowd that inspectors saw"]);
  }
  return entries;
}

export function tally(timeline, looks, words) {
  const entries = (timeline.panels ? tallyOfPanels : tallyOfRun)(timeline, looks, words);
  return entries.map(([value, label]) => html("div", {}, html("dt", {}, label), html("dd", {}, value)));
}
