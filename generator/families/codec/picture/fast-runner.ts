import type { Rounding } from '../../../math/rounding.js';
import { type IntegerPlan, type MatrixStage, signalOffsets, type Stage } from '../../../plan/plan.js';

/** Transforms a square block in place. Lane i of vector v is at v·vectorStride + i·laneStride. */
export type FastRunner = (block: Int32Array, vectorStride: number, laneStride: number) => void;

/** Vectors computed side by side, so that each weight is loaded once for all of them. */
const BATCH = 4;

/** Where a signal's values start; ZERO comes first. */
const slot = (signal: number): number => (signal + 1) * BATCH;

type Step = (values: Float64Array) => void;

/** Doubles from 2^52 to 2^53 are whole numbers, and their sums round to even. */
const WHOLE = 1.5 * 2 ** 52;

function rounded(value: number, rounding: Rounding): number {
  if (rounding === 'half-even') return value + WHOLE - WHOLE;
  if (rounding === 'odd') return Math.floor(value / 2) + Math.ceil(value / 2);
  return Math.floor(rounding === 'floor' ? value : value + 0.5);
}

/** Rows that nothing reads are left out. */
function matrixStep({ matrix, inputs }: MatrixStage, first: number, read: Set<number>): Step {
  const rows = matrix.map((row, index) =>
    row.flatMap((weight, column) => (weight !== 0 && read.has(first + index) ? { weight, column } : [])),
  );
  const lengths = Int32Array.from(rows, (terms) => terms.length);
  const sources = Int32Array.from(rows.flat(), ({ column }) => slot(inputs[column]));
  const weights = Float64Array.from(rows.flat(), ({ weight }) => weight);
  const start = slot(first);
  return (values) => {
    for (let row = 0, term = 0, target = start; row < lengths.length; row++) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (const end = term + lengths[row]; term < end; term++) {
        const source = sources[term];
        const weight = weights[term];
        a += weight * values[source];
        b += weight * values[source + 1];
        c += weight * values[source + 2];
        d += weight * values[source + 3];
      }
      values[target++] = a;
      values[target++] = b;
      values[target++] = c;
      values[target++] = d;
    }
  };
}

function stepOf(stage: Stage, first: number, read: Set<number>): Step {
  if (stage.kind === 'matrix') return matrixStep(stage, first, read);
  const sources = new Int32Array(stage.inputs.length * BATCH).map(
    (_, at) => slot(stage.inputs[Math.floor(at / BATCH)]) + (at % BATCH),
  );
  const start = slot(first);
  if (stage.kind === 'round') {
    const [rounding, factor] = [stage.rounding, 2 ** -stage.shift];
    return (values) => {
      for (let at = 0; at < sources.length; at++)
        values[start + at] = rounded(values[sources[at]] * factor, rounding);
    };
  }
  if (stage.kind !== 'saturate')
    throw new Error(`stage ${stage.name}: the fast runner has no ${stage.kind} stage`);
  const limit = 2 ** (stage.width - 1);
  return (values) => {
    for (let at = 0; at < sources.length; at++) {
      const value = values[sources[at]];
      values[start + at] = value < -limit ? -limit : value < limit ? value : limit - 1;
    }
  };
}

/**
 * The golden model's results for millions of vectors, in doubles. The plan has matrix, round and saturate
 * stages, and a multiple of four lanes in and out. It is exact while every value stays below 2^51.
 */
export function fastRunner(plan: IntegerPlan): FastRunner {
  const offsets = signalOffsets(plan);
  const read = new Set([...plan.outputs, ...plan.stages.flatMap((stage) => stage.inputs)]);
  const steps = plan.stages.map((stage, index) => stepOf(stage, offsets[index], read));
  const values = new Float64Array(slot(offsets[plan.stages.length]));
  const outputs = Int32Array.from(plan.outputs, slot);
  const size = plan.inputs;
  return (block, vectorStride, laneStride) => {
    for (let vector = 0; vector < size; vector += BATCH) {
      let bits = 0;
      for (let lane = 0; lane < size; lane++) {
        for (let k = 0, at = vector * vectorStride + lane * laneStride; k < BATCH; k++, at += vectorStride) {
          bits |= values[(lane + 1) * BATCH + k] = block[at];
        }
      }
      // Most vectors of quantised coefficients are zero, and so are their results.
      if (bits === 0) continue;
      for (const step of steps) step(values);
      for (let lane = 0; lane < size; lane++) {
        for (let k = 0, at = vector * vectorStride + lane * laneStride; k < BATCH; k++, at += vectorStride) {
          block[at] = values[outputs[lane] + k];
        }
      }
    }
  };
}
