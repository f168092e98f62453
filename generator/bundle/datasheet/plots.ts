import { largest, type Matrix, range } from '../../math/matrix.js';
import type { Design, VectorDesign } from '../../plan/design.js';
import { sweepBack, sweepForward, unroll, wiringOf } from '../../plan/flow.js';
import { modeCount, ZERO } from '../../plan/plan.js';

const SHOWN = 8;
const FREQUENCIES = 256;
const FLOOR_DB = -80;

/** Past this many points, dots would merge into a line. */
const MOST_DOTS = 64;

/** The core's own weights on a basis function, beside the ideal ones where those are known. */
interface Pair {
  core?: number[];
  ideal?: number[];
}

export interface BasisPlot {
  title: string;
  panels: { label: string; ideal: string; core: string; dots: { x: string; y: string }[] }[];
}

export interface ResponsePlot {
  curves: { ideal: string; core: string; hue: number }[];
  levels: { y: number; label: number }[];
}

export interface HeatMap {
  title: string;
  size: number;
  cells: { x: number; y: number; colour: string; opacity: string; value: number }[];
  /** The entries fit in their cells. */
  labelled: boolean;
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
export function basisPairs(design: Design, inverse: boolean, shift: number): Pair[][] {
  if (design.framing !== 'vectors') {
    const { ideal } = design;
    return ideal
      ? [
          range(Math.min(SHOWN, ideal.length)).map((index) => ({
            ideal: basisOf(ideal, index, inverse, ideal[0].length),
          })),
        ]
      : [];
  }
  const { plan } = design;
  if (plan.stages.some((stage) => stage.kind === 'product')) return [];
  return range(modeCount(plan)).map((mode) => {
    const ideal = design.approximates?.[mode] ?? (modeCount(plan) === 1 ? design.ideal : undefined);
    return coreBasis(design, mode, inverse, 2 ** shift).map((core, index) => ({
      core,
      ideal: ideal && basisOf(ideal, index, inverse, plan.inputs),
    }));
  });
}

export function basisPlot(title: string, pairs: Pair[]): BasisPlot {
  const panels = pairs.map(({ core, ideal }, index) => {
    const peak = largest([...(core ?? []), ...(ideal ?? [])].map(Math.abs), Number.MIN_VALUE);
    const length = (core ?? ideal ?? []).length;
    const x = (position: number): number => 8 + (184 * (position + 0.5)) / length;
    const y = (value: number): number => 45 - (36 * value) / peak;
    const dots = (length <= MOST_DOTS ? (core ?? []) : []).map((value, position) => ({
      x: x(position).toFixed(1),
      y: y(value).toFixed(1),
    }));
    return {
      label: `k = ${index}`,
      ideal: polyline(ideal, x, y),
      core: dots.length > 0 ? '' : polyline(core, x, y),
      dots,
    };
  });
  return { title, panels };
}

/** |H(ω)| of each function in dB below the highest peak, over the lowest `span` of the frequencies 0…π. */
export function responsePlot(pairs: Pair[], span: number): ResponsePlot {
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
  const height = (decibels: number): number => 10 + (200 * Math.max(decibels, FLOOR_DB)) / FLOOR_DB;
  const curve = (values?: number[]): string =>
    polyline(
      values,
      (step) => 50 + (780 * step) / FREQUENCIES,
      (value) => height(20 * Math.log10(value / peak)),
    );
  return {
    curves: responses.map(([core, ideal], index) => ({
      core: curve(core),
      ideal: curve(ideal),
      hue: 215 + 45 * index,
    })),
    levels: range(5).map((line) => ({ y: height((line * FLOOR_DB) / 4), label: (line * FLOOR_DB) / 4 + 0 })),
  };
}

export function heatMap(title: string, matrix: Matrix): HeatMap {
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
  return { title, size: matrix.length, cells, labelled: matrix.length <= 32 };
}
