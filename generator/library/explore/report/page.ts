import { DATASHEET } from '../../../bundle/datasheet/index.js';
import type { Target } from '../../../hardware/hardware.js';
import { optionName } from '../../../messages.js';
import { VERSION } from '../../../package-root.js';
import { render } from '../../../template.js';
import { chartOf } from './chart.js';
import {
  type Axes,
  comparableSets,
  describeOptions,
  JOB_OPTIONS,
  type Measure,
  MEASURES,
  measureText,
  optionText,
  type Sweep,
  type SweepPoint,
} from './sweep.js';

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'];
const SHOWN: Measure[] = [
  'adders',
  'luts',
  'gates',
  'flipFlops',
  'rams',
  'memoryBits',
  'multipliers',
  'latency',
  'fmax',
  'approximationBound',
  'approximationPercent',
];

/** The columns worth a reader's time: some basics that are not all zero, then the three axes. */
export function shownMeasures(points: SweepPoint[], { area, quality, speed }: Axes): Measure[] {
  const axes = [area, quality, speed];
  // A band core's worstError is its approximationBound.
  const covered = quality === 'worstError' ? [...axes, 'approximationBound'] : axes;
  return [
    ...SHOWN.filter((key) => !covered.includes(key) && points.some((point) => point.measures[key])),
    ...axes,
  ];
}

function sectionOf(sweep: Sweep, target: Target, axes: Axes): object {
  const varied = sweep.varied.filter((key) => key !== 'target');
  const points = sweep.points.filter((point) => point.target === target && point.status === 'done');
  const series = comparableSets(points).map((members, index) => ({
    colour: COLOURS[index % COLOURS.length],
    name: describeOptions(
      members[0].request,
      varied.filter((key) => JOB_OPTIONS.includes(key)),
    ),
    points: members,
  }));
  const measures = shownMeasures(points, axes);
  const traded = varied.filter((key) => !JOB_OPTIONS.includes(key));
  const describe = ({ request }: SweepPoint): { full: string; short: string } => {
    const short = describeOptions(request, traded)
      .replace('theta ', 'θ')
      .replace('standard ', '')
      .replace('pipeline ', 'p')
      .replace('max-depth ', 'd');
    return { full: describeOptions(request, varied), short: short && `: ${short}` };
  };
  return {
    target,
    legend: series.length > 1 && series,
    charts: (['quality', 'speed'] as const).map((goal) => ({
      goal,
      ...chartOf(series, axes.area, axes[goal], describe),
    })),
    header: [...varied.map(optionName), ...measures.map((key) => MEASURES[key].title)],
    rows: series.flatMap(({ colour, points: members }) =>
      members.map(({ number, pareto, request, bundle, measures: values }) => ({
        number,
        pareto,
        colour,
        link: `${bundle}/${DATASHEET}`,
        cells: [
          ...varied.map((key) => optionText(request[key])),
          ...measures.map((key) => measureText(key, values[key]) || '–'),
        ],
      })),
    ),
  };
}

/** One HTML file, with no script, that plots area against quality and speed for each target. */
export function sweepPage(sweep: Sweep): string {
  const { points, varied } = sweep;
  const count = (status: SweepPoint['status']): number =>
    points.filter((point) => point.status === status).length;
  const [{ request }] = points;
  return render('sweep/page.html', {
    version: VERSION,
    title:
      describeOptions(
        request,
        Object.keys(request).filter((key) => !varied.includes(key)),
      ) || 'Several transforms',
    total: points.length,
    done: count('done'),
    failed: count('failed'),
    pending: count('pending'),
    sections: Object.entries(sweep.axes).map(([target, axes]) => sectionOf(sweep, target as Target, axes)),
    comparisons: sweep.comparisons,
    problems: points
      .filter((point) => point.problem !== undefined)
      .map((point) => ({ ...point, options: describeOptions(point.request, varied) })),
  });
}
