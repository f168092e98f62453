import { largest, type Matrix, range } from '../../math/matrix.js';
import type { VectorDesign } from '../../plan/design.js';
import { sweepBack, sweepForward, unroll, wiringOf } from '../../plan/flow.js';
import { modeCount, ZERO } from '../../plan/plan.js';
import { beatsSpanned } from '../../plan/span.js';
import { figure } from './figure.js';

const SHOWN = 8;
const MOST_MODES = 4;
const FREQUENCIES = 256;
const FLOOR_DB = -80;

/** Past this many points, dots would merge into a line. */
const MOST_DOTS = 64;

/** The core's own weights on a basis function, beside the ideal ones where those are known. */
interface Pair {
  core: number[];
  ideal?: number[];
}

function polyline(
  values: number[] | undefined,
  x: (index: number) => number,
  y: (value: number) => number,
): string {
  return (values ?? []).map((value, index) => `${x(index).toFixed(1)},${y(value).toFixed(1)}`).join(' ');
}

/** A synthesis core's basis functions are its columns; a lapped one's run through its blocks, newest first. */
function basisOf(matrix: Matrix, index: number, inverse: boolean, lanes: number): number[] {
  if (!inverse) return matrix[index];
  return range(matrix[0].length / lanes)
    .reverse()
    .flatMap((beat) => matrix.map((row) => row[beat * lanes + index]));
}

function coreBasis({ plan, ideal }: VectorDesign, mode: number, inverse: boolean, gain: number): number[][] {
  const flow = unroll(wiringOf(plan), mode, ideal?.[0].length);
  const values = new Float64Array(flow.signals.length);
  return range(Math.min(SHOWN, inverse ? plan.inputs : plan.outputs.length)).map((index) => {
    if (!inverse) {
      sweepBack(flow, index, values);
      return range(flow.columns).map((column) => gain * values[column]);
    }
    return range(flow.columns / plan.inputs)
      .reverse()
      .flatMap((beat) => {
        sweepForward(flow, beat * plan.inputs + index, values);
        return flow.outputs.map((node) => (node === ZERO ? 0 : gain * values[node]));
      });
  });
}

/** For each mode, the first basis functions before `--shift`. */
function basisPairs(design: VectorDesign, inverse: boolean, shift: number): Pair[][] {
  const { plan } = design;
  if (plan.stages.some((stage) => stage.kind === 'product')) return [];
  return range(Math.min(modeCount(plan), MOST_MODES)).map((mode) => {
    const ideal = design.approximates?.[mode] ?? (modeCount(plan) === 1 ? design.ideal : undefined);
    return coreBasis(design, mode, inverse, 2 ** shift).map((core, index) => ({
      core,
      ideal: ideal && basisOf(ideal, index, inverse, plan.inputs),
    }));
  });
}

/** At most five characters, which is the room beside a panel. */
function axisLabel(value: number): string {
  if (value >= 1e5 || value < 0.01) return value.toExponential(0);
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(value < 1 ? 2 : 3)));
}

function panelOf({ core, ideal }: Pair, index: number): object {
  const peak = largest([...core, ...(ideal ?? [])].map(Math.abs)) || 1;
  const x = (position: number): number => 48 + (142 * (position + 0.5)) / core.length;
  const y = (value: number): number => 56 - (34 * value) / peak;
  const dots = (core.length <= MOST_DOTS ? core : []).map((value, position) => ({
    x: x(position).toFixed(1),
    y: y(value).toFixed(1),
  }));
  return {
    label: `k = ${index}`,
    peak: axisLabel(peak),
    firstX: x(0).toFixed(1),
    last: { index: core.length - 1, x: x(core.length - 1).toFixed(1) },
    ideal: polyline(ideal, x, y),
    core: dots.length > 0 ? '' : polyline(core, x, y),
    dots,
  };
}

/** |H(ω)| of each function in dB below the highest peak, over the lowest `span` of the frequencies 0…π. */
function responsePlot(pairs: Pair[], span: number): object {
  const magnitudes = (taps?: number[]): number[] | undefined =>
    taps &&
    range(FREQUENCIES + 1).map((step) => {
      const omega = (Math.PI * span * step) / FREQUENCIES;
      const [cos, sin] = [Math.cos(omega), Math.sin(omega)];
      let real = 0;
      let imaginary = 0;
      // Horner's rule in e^(iω).
      for (const tap of taps) {
        const turned = real * cos - imaginary * sin + tap;
        imaginary = real * sin + imaginary * cos;
        real = turned;
      }
      return Math.hypot(real, imaginary);
    });
  const responses = pairs.map(({ core, ideal }) => [magnitudes(core), magnitudes(ideal)]);
  const peak = largest(
    responses.flat(2).map((value) => value ?? 0),
    Number.MIN_VALUE,
  );
  const height = (decibels: number): number => 28 + (200 * Math.max(decibels, FLOOR_DB)) / FLOOR_DB;
  const curve = (values?: number[]): string =>
    polyline(
      values,
      (step) => 60 + (770 * step) / FREQUENCIES,
      (value) => height(20 * Math.log10(value / peak)),
    );
  return {
    curves: responses.map(([core, ideal], index) => ({
      core: curve(core),
      ideal: curve(ideal),
      hue: 215 + 45 * index,
      keyX: 60 + 70 * index,
    })),
    hasIdeal: pairs.some(({ ideal }) => ideal),
    ticks: range(5).map((tick) => ({
      x: 60 + (770 * tick) / 4,
      label: figure(Number(((span * tick) / 4).toPrecision(3))),
    })),
    levels: range(5).map((line) => ({ y: height((line * FLOOR_DB) / 4), label: (line * FLOOR_DB) / 4 + 0 })),
  };
}

/** The basis functions of a core that is linear, and the frequency response of one with a history. */
export function vectorPlots(
  design: VectorDesign,
  inverse: boolean,
  shift: number,
): Record<'basis' | 'response', object | false> {
  const { plan } = design;
  const modes = basisPairs(design, inverse, shift);
  const channels = inverse ? plan.inputs : plan.outputs.length;
  const [first] = modes.flat();
  return {
    basis: modes.length > 0 && {
      modes: modes.map((pairs, mode) => ({
        title: plan.modes ? `Type ${mode}: ${plan.modes[mode]}` : '',
        panels: pairs.map(panelOf),
      })),
      isAll: channels <= SHOWN,
      hasDots: first.core.length <= MOST_DOTS,
      hasIdeal: !!first.ideal,
      inverse,
      shift,
    },
    response:
      modes.length === 1 && beatsSpanned(plan) > 1 && responsePlot(modes[0], Math.min(1, 10 / channels)),
  };
}

export function heatMap(matrix: Matrix): object {
  const peak = largest(matrix.flat().map(Math.abs), 1);
  const cells = matrix.flatMap((row, y) =>
    // The square root lets the small taps show beside the diagonal.
    row.flatMap((value, x) =>
      value === 0
        ? []
        : [
            {
              x,
              y,
              value,
              colour: value > 0 ? 'plus' : 'minus',
              opacity: (0.75 * Math.sqrt(Math.abs(value) / peak)).toFixed(2),
            },
          ],
    ),
  );
  const size = matrix.length;
  const scale = Math.min(34, Math.floor(832 / size));
  const side = size * scale;
  const ticks = range(size)
    .filter((index) => index % Math.ceil(size / 16) === 0)
    .map((index) => ({ index, at: 40 + (index + 0.5) * scale }));
  return { size, scale, side: side + 41, middle: 40 + side / 2, ticks, cells, labelled: size <= 32 };
}
