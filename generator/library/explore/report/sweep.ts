import type { Target } from '../../../hardware/hardware.js';
import { groupBy } from '../../../math/matrix.js';
import { paretoFront } from '../../../math/pareto.js';
import { optionName } from '../../../messages.js';

/** What can be measured at a point, in the order of the CSV's columns. `digits` is how many decimals to show. */
export const MEASURES = {
  adders: { title: 'Adders', digits: 0 },
  depth: { title: 'Adder depth', digits: 0 },
  registerBits: { title: 'Register bits', digits: 0 },
  latency: { title: 'Latency', digits: 0 },
  luts: { title: 'LUTs', digits: 0 },
  gates: { title: 'Gates', digits: 0 },
  carries: { title: 'Carries', digits: 0 },
  flipFlops: { title: 'Flip-flops', digits: 0 },
  rams: { title: 'RAMs', digits: 0 },
  dsps: { title: 'DSPs', digits: 0 },
  cells: { title: 'Logic + flip-flops', digits: 0 },
  bdRate: { title: 'BD-rate to DCT-II, %', digits: 2 },
  dst7Error: { title: 'Error to DST-VII, dB', digits: 2 },
  snr: { title: 'SNR, dB', digits: 1, higherIsBetter: true },
  codingGain: { title: 'Coding gain, dB', digits: 4, higherIsBetter: true },
  stopBandAttenuation: { title: 'Stop band, dB', digits: 2, higherIsBetter: true },
  errorBound: { title: 'Error bound, LSB', digits: 3 },
  samplesPerAdderDelay: { title: 'Samples per adder delay', digits: 2, higherIsBetter: true },
  fmax: { title: 'Fmax, MHz', digits: 1, higherIsBetter: true },
  throughput: { title: 'Msamples/s', digits: 0, higherIsBetter: true },
  samplesPerClock: { title: 'Samples a clock', digits: 2, higherIsBetter: true },
  memoryBits: { title: 'Memory bits', digits: 0 },
  logicCells: { title: 'Logic cells', digits: 0 },
  multipliers: { title: 'Multipliers', digits: 0 },
  approximationBound: { title: 'Worst from exact, LSB', digits: 0 },
  approximationPercent: { title: 'RMS from exact, %', digits: 1 },
  worstError: { title: 'Worst error, band included, LSB', digits: 3 },
  responseRms: { title: 'Response error, RMS', digits: 4 },
  responsePeak: { title: 'Response error, peak', digits: 4 },
} satisfies Record<string, { title: string; digits: number; higherIsBetter?: true }>;
export type Measure = keyof typeof MEASURES;
export type Measures = Partial<Record<Measure, number>>;

export const AREAS = ['cells', 'luts', 'gates', 'flipFlops', 'adders', 'logicCells'] as const;
export const SPEEDS = ['throughput', 'samplesPerAdderDelay', 'samplesPerClock', 'depth'] as const;
/** The first that every point has is the default. */
export const QUALITIES = [
  'bdRate',
  'dst7Error',
  'snr',
  'errorBound',
  'codingGain',
  'stopBandAttenuation',
  'responseRms',
  'responsePeak',
] as const;

export interface SweepPoint {
  /** Its place in the sweep, from 1. */
  number: number;
  /** What `generate` was asked for. */
  request: Record<string, unknown>;
  target: Target;
  status: 'done' | 'failed' | 'pending';
  /** Why it failed, or why it has no Fmax. */
  problem?: string;
  /** The core's bundle, relative to the sweep's folder. */
  bundle?: string;
  measures: Measures;
  /** No comparable core is as good in area, quality and speed, and better in one. */
  pareto: boolean;
}

/** The measures that stand for the three goals. */
export interface Axes {
  area: Measure;
  quality: Measure;
  speed: Measure;
}

export interface Sweep {
  /** The options that differ between points. */
  varied: string[];
  axes: Partial<Record<Target, Axes>>;
  points: SweepPoint[];
  /** How each band core's size compares with the exact core's, in words. */
  comparisons?: string[];
}

/** Cores that differ in one of these do different jobs, so neither can replace the other. */
export const JOB_OPTIONS = [
  'transform',
  'spec',
  'size',
  'maxSize',
  'bitDepth',
  'inputWidth',
  'inputFormat',
  'outputFormat',
  'inverse',
  'matrix',
  'graph',
  'response',
  'update',
  'base',
  'basis',
  'verticalBasis',
  'normalised',
  'weights',
  'codebook',
  'gate',
  'gateForm',
];

/** The options of all the points, in the order that their requests give them. */
export function optionKeys(points: SweepPoint[]): string[] {
  const places = new Map<string, number>();
  for (const { request } of points) {
    Object.keys(request).forEach((key, place) => places.set(key, Math.max(place, places.get(key) ?? 0)));
  }
  return [...places].sort((a, b) => a[1] - b[1]).map(([key]) => key);
}

/** The finished points, in sets whose members can replace each other. */
export function comparableSets(points: SweepPoint[]): SweepPoint[][] {
  const job = ({ target, request }: SweepPoint): string =>
    JSON.stringify([target, JOB_OPTIONS.map((key) => request[key])]);
  return [
    ...groupBy(
      points.filter(({ status }) => status === 'done'),
      job,
    ).values(),
  ];
}

export const higherIsBetter = (measure: Measure): boolean => 'higherIsBetter' in MEASURES[measure];

/** The points that are best in some trade of the measures. One that is missing counts as the worst. */
export function frontOf(points: SweepPoint[], measures: Measure[]): SweepPoint[] {
  return paretoFront(points, (point) =>
    measures.map((measure) => {
      const value = point.measures[measure];
      return value === undefined ? Infinity : higherIsBetter(measure) ? -value : value;
    }),
  );
}

const isBand = ({ measures }: SweepPoint): boolean => measures.approximationBound !== undefined;

/** A band core's `errorBound` is from its own matrix, so it would pass for as accurate as an exact core. */
function withWorstError(point: SweepPoint): SweepPoint {
  const { approximationBound, errorBound } = point.measures;
  // A band core that an older dctgen measured has no such figure.
  const worstError = approximationBound ?? (point.request.theta === undefined ? errorBound : undefined);
  return worstError === undefined ? point : { ...point, measures: { ...point.measures, worstError } };
}

/** A filter's SNR is from the response that it reached, so it cannot rank filters that reach different ones. */
function responseQuality(points: SweepPoint[]): Measure | undefined {
  const measure = points.every(({ request }) => request.fit === 'minimax') ? 'responsePeak' : 'responseRms';
  const errorsOf = (set: SweepPoint[]): Set<unknown> => new Set(set.map(({ measures }) => measures[measure]));
  const differ = comparableSets(points).some((set) => errorsOf(set).size > 1);
  return differ && !errorsOf(points).has(undefined) ? measure : undefined;
}

function axesFor(points: SweepPoint[], wanted: Partial<Axes>): Axes {
  const has = (measure: Measure) => (point: SweepPoint) => point.measures[measure] !== undefined;
  const first = (measures: readonly Measure[]): Measure =>
    measures.find((measure) => points.every(has(measure))) ?? measures[0];
  const honoured = (measure?: Measure): Measure | undefined =>
    measure && points.some(has(measure)) ? measure : undefined;
  const sweepsDepth = new Set(points.map(({ request }) => request.maxDepth)).size > 1;
  const quality = honoured(wanted.quality) ?? responseQuality(points) ?? first(QUALITIES);
  return {
    area: honoured(wanted.area) ?? first(AREAS),
    quality: quality === 'errorBound' && points.some(isBand) ? 'worstError' : quality,
    speed:
      honoured(wanted.speed) ?? honoured('throughput') ?? (sweepsDepth ? 'depth' : 'samplesPerAdderDelay'),
  };
}

/** Chooses each target's axes and marks the Pareto front of each set of comparable cores. */
export function rankSweep(measured: SweepPoint[], wanted: Partial<Axes>): Sweep {
  const points = measured.some(isBand) ? measured.map(withWorstError) : measured;
  const axes: Sweep['axes'] = {};
  const best = new Set<SweepPoint>();
  const done = points.filter(({ status }) => status === 'done');
  for (const [target, members] of groupBy(done, (point) => point.target)) {
    const { area, quality, speed } = (axes[target] = axesFor(members, wanted));
    for (const set of comparableSets(members))
      frontOf(set, [area, quality, speed]).forEach((point) => best.add(point));
  }
  return {
    varied: optionKeys(points).filter(
      (key) => new Set(points.map(({ request }) => JSON.stringify(request[key]))).size > 1,
    ),
    axes,
    points: points.map((point) => ({ ...point, pareto: best.has(point) })),
  };
}

export function optionText(value: unknown): string {
  return value === undefined ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function measureText(measure: Measure, value?: number): string {
  const isLargeAndWhole = Number.isInteger(value) && Number(value) >= 1000;
  const digits = isLargeAndWhole ? 0 : MEASURES[measure].digits;
  return (
    value?.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }) ?? ''
  );
}

/** Such as "size 16, theta 5". */
export function describeOptions(request: SweepPoint['request'], keys: string[]): string {
  const words = (key: string): string =>
    key === 'transform'
      ? optionText(request[key])
      : request[key] === true
        ? optionName(key)
        : `${optionName(key)} ${optionText(request[key])}`;
  return keys
    .filter((key) => request[key] !== undefined && request[key] !== false)
    .map(words)
    .join(', ');
}
