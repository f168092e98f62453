import { Refusal } from '../../errors.js';
import { BAND_OPTIONS } from '../../families/codec/band/options.js';
import { hardwareOptions } from '../../spec/hardware-options.js';
import { JOB_OPTIONS } from './report/sweep.js';

export type PointRequest = Record<string, unknown>;

const MAX_POINTS = 10_000;

/** The options that change slowest come first: the job, then its arithmetic, then its hardware. */
const rank = (key: string): number => (JOB_OPTIONS.includes(key) ? 0 : key in hardwareOptions.shape ? 2 : 1);

function combinations(lists: [string, unknown[]][]): PointRequest[] {
  const count = lists.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_POINTS) {
    throw new Refusal(
      `These lists make ${count} points, and a sweep has at most ${MAX_POINTS}. Split it in several.`,
    );
  }
  return lists.reduce<PointRequest[]>(
    (points, [key, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}

/** Every combination of the listed values. The exact kernel and the band approximation are alternatives. */
export function gridOf(sweep: Record<string, unknown>): PointRequest[] {
  const lists = Object.entries(sweep)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([key, value]): [string, unknown[]] => [key, Array.isArray(value) ? [...new Set(value)] : [value]]);
  const empty = lists.find(([, values]) => values.length === 0);
  if (empty) throw new Refusal(`The list for ${empty[0]} is empty. Give it a value, or leave it out.`);
  const without = (keys: readonly string[]): PointRequest[] =>
    combinations(lists.filter(([key]) => !keys.includes(key)));
  const both = sweep.standard !== undefined && sweep.theta !== undefined;
  return both ? [...without(BAND_OPTIONS), ...without(['standard'])] : without([]);
}
