import { range } from '../../../math/matrix.js';
import { frontOf, higherIsBetter, type Measure, MEASURES, measureText, type SweepPoint } from './sweep.js';

const FRAME = { width: 560, height: 380, right: 538, top: 12, bottom: 334 };
/** Left of the plot: the axis title and a gap, and then each character of the longest tick. */
const [TITLE_ROOM, TICK_CHARACTER] = [30, 8];
const MARGIN = 0.07;
/** An axis is logarithmic if its values are further apart than this factor. */
const LOGARITHMIC_FROM = 12;
/** With more dots than this, a label is only the point's number. */
const MOST_NAMED_DOTS = 16;
const [DIGIT_WIDTH, LABEL_HEIGHT, DOT_RADIUS] = [7, 12, 5];

/** Cores that can replace each other, drawn in one colour. */
export interface Series {
  colour: string;
  points: SweepPoint[];
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Axis {
  title: string;
  ticks: { at: number; text: string }[];
  place(value: number): number;
}

const tenths = (value: number): number => Math.round(10 * value) / 10;

function roundTicks(low: number, high: number, logarithmic: boolean): number[] {
  if (logarithmic) {
    const decades = range(Math.ceil(high) - Math.floor(low) + 1).map(
      (index) => 10 ** (Math.floor(low) + index),
    );
    return decades.flatMap((decade) => (high - low > 3 ? [decade] : [decade, 2 * decade, 5 * decade]));
  }
  const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (factor * decade) <= 7) ?? 10);
  return range(9).map((index) => (Math.ceil(low / step) + index) * step);
}

function axisOf(measure: Measure, values: number[], from: number, to: number): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const logarithmic = least > 0 && most / least > LOGARITHMIC_FROM;
  const warp = (value: number): number => (logarithmic ? Math.log10(value) : value);
  const margin = MARGIN * (warp(most) - warp(least) || Math.abs(most) || 1);
  const [low, high] = [warp(least) - margin, warp(most) + margin];
  const place = (value: number): number => tenths(from + ((to - from) * (warp(value) - low)) / (high - low));
  return {
    title: MEASURES[measure].title + (logarithmic ? ' (log scale)' : ''),
    place,
    ticks: roundTicks(low, high, logarithmic)
      .filter((value) => warp(value) >= low && warp(value) <= high)
      .map((value) => ({
        at: place(value),
        text: (value + 0).toLocaleString('en-US', { maximumSignificantDigits: 8 }),
      })),
  };
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** A free place beside a dot for its label, which is then taken. */
function placeLabel(
  text: string,
  x: number,
  y: number,
  taken: Box[],
  left: number,
): { text: string; x: number; y: number } | false {
  const [width, height, gap] = [text.length * DIGIT_WIDTH, LABEL_HEIGHT, DOT_RADIUS + 1];
  const free = [
    [-gap - width, -height - 2],
    [gap, 2],
    [-width / 2, -gap - height],
    [-width / 2, gap],
    [gap + 1, -height / 2],
    [-gap - 1 - width, -height / 2],
    [gap, -height - 2],
    [-gap - width, 2],
  ]
    .map(([right, down]) => ({ x: x + right, y: y + down, width, height }))
    .find(
      (box) => box.x > left && box.x + width < FRAME.right && !taken.some((other) => overlap(box, other)),
    );
  if (!free) return false;
  taken.push(free);
  return { text, x: tenths(free.x), y: tenths(free.y + height - 2) };
}

/** The shapes of one scatter plot, with area to the right and better values upward. */
export function chartOf(
  all: Series[],
  area: Measure,
  goal: Measure,
  describe: (point: SweepPoint) => { full: string; short: string },
): object {
  const value = (point: SweepPoint, measure: Measure): number => point.measures[measure] ?? NaN;
  const series = all.map(({ colour, points }) => ({
    colour,
    points: points.filter((point) => Number.isFinite(value(point, area) + value(point, goal))),
  }));
  const valuesOf = (measure: Measure): number[] =>
    series.flatMap(({ points }) => points.map((point) => value(point, measure)));
  const [worst, best] = [FRAME.bottom, FRAME.top];
  const up = higherIsBetter(goal)
    ? axisOf(goal, valuesOf(goal), worst, best)
    : axisOf(goal, valuesOf(goal), best, worst);
  const left = TITLE_ROOM + TICK_CHARACTER * Math.max(4, ...up.ticks.map(({ text }) => text.length));
  const across = axisOf(area, valuesOf(area), left, FRAME.right);
  const at = (point: SweepPoint): { x: number; y: number } => ({
    x: across.place(value(point, area)),
    y: up.place(value(point, goal)),
  });

  const dots = series
    .flatMap(({ colour, points }) => points.map((point) => ({ ...at(point), colour, point })))
    .sort((a, b) => Number(b.point.pareto) - Number(a.point.pareto));
  const taken = dots.map(({ x, y }) => ({
    x: x - DOT_RADIUS,
    y: y - DOT_RADIUS,
    width: 2 * DOT_RADIUS,
    height: 2 * DOT_RADIUS,
  }));
  return {
    ...FRAME,
    left,
    across,
    up,
    middle: { x: (left + FRAME.right) / 2, y: (FRAME.top + FRAME.bottom) / 2 },
    fronts: series.map(({ colour, points }) => ({
      colour,
      path: frontOf(points, [area, goal])
        .map(at)
        .sort((a, b) => a.x - b.x)
        .map(({ x, y }, index) => (index === 0 ? `M${x} ${y}` : `H${x}V${y}`))
        .join(''),
    })),
    // The front gets the first choice of labels, and is drawn last.
    dots: dots
      .map(({ point, ...dot }) => ({
        ...dot,
        number: point.number,
        pareto: point.pareto,
        label:
          (dots.length <= MOST_NAMED_DOTS &&
            placeLabel(`${point.number}${describe(point).short}`, dot.x, dot.y, taken, left)) ||
          placeLabel(String(point.number), dot.x, dot.y, taken, left),
        tip: [
          describe(point).full,
          ...[area, goal].map((key) => `${MEASURES[key].title}: ${measureText(key, point.measures[key])}`),
        ].join('\n'),
      }))
      .reverse(),
  };
}
