import { type Interval, isPowerOfTwo, signedWidth } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import {
  type IntegerPlan,
  modeCount,
  type Signal,
  signalOffsets,
  type Stage,
  ZERO,
} from '../../plan/plan.js';
import type { Sum, Term } from './steps.js';

// A plan as sums that a unit can do. Until words are allocated, an index is [signal]; a delay's history is [~signal].

/** Sums that follow one another at once. The first gives `result`. */
export interface Task {
  result: Signal;
  sums: Sum[];
}

export interface Tasks {
  tasks: Task[];
  inputs: number;
  outputs: Signal[];
}

/** The signals that a task needs. */
export const operandsOf = ({ sums }: Task): Signal[] =>
  sums.flatMap(({ terms }) =>
    terms.flatMap(({ from, held, times = [] }) => (held ? [] : [from[0], ...times])),
  );

/** How many results and outputs read each signal, if they are read themselves. */
function readCounts(plan: IntegerPlan, offsets: number[]): Int32Array {
  const counts = new Int32Array(offsets[plan.stages.length]);
  const read = (signal: Signal): unknown => signal !== ZERO && counts[signal]++;
  plan.outputs.forEach(read);
  for (let index = plan.stages.length - 1; index >= 0; index--) {
    const [stage, lanes] = [plan.stages[index], offsets[index + 1] - offsets[index]];
    for (const lane of range(lanes).filter((one) => counts[offsets[index] + one] > 0)) {
      if (stage.kind === 'matrix') stage.inputs.filter((_, at) => stage.matrix[lane][at] !== 0).forEach(read);
      else if (stage.kind === 'product') stage.inputs.slice(2 * lane, 2 * lane + 2).forEach(read);
      else for (let at = lane; at < stage.inputs.length; at += lanes) read(stage.inputs[at]);
    }
  }
  return counts;
}

/** A signal that has not been stored: it may yet become part of its reader's sum. */
type Pending = Omit<Sum, 'to'>;

const isExact = ({ shift, clip, terms }: Pending): boolean =>
  shift === 0 && clip === undefined && !terms[0]?.times;
const isShift = (weight: bigint): boolean =>
  isPowerOfTwo(Math.abs(Number(weight))) && BigInt(Number(weight)) === weight;

function merged(terms: Term[]): Term[] {
  const byWord = new Map<number, Term>();
  const modal = terms.filter(({ mode }) => mode !== undefined);
  for (const term of terms.filter(({ mode }) => mode === undefined))
    byWord.set(term.from[0], { ...term, weight: term.weight + (byWord.get(term.from[0])?.weight ?? 0n) });
  return [...modal, ...byWord.values()].filter(({ weight }) => weight !== 0n);
}

/** Stores only what must be: a shift of one word is read in its place, and a sum with one reader joins that reader. */
export function tasksOf(plan: IntegerPlan, ranges: Interval[]): Tasks {
  const offsets = signalOffsets(plan);
  const counts = readCounts(plan, offsets);
  const pending = new Map<Signal, Pending>();
  const tasks: Task[] = [];
  const exact = (signal: Signal, terms: Term[]): Pending => ({
    terms,
    shift: 0,
    rounding: 'floor',
    bits: signal === ZERO ? 1 : signedWidth(ranges[signal]),
  });
  // Zero is stored as the signal after the last.
  pending.set(counts.length, exact(ZERO, []));
  const aliases = new Map<Signal, Signal>([[ZERO, counts.length]]);

  const stored = (given: Signal): Signal => {
    const signal = aliases.get(given) ?? given;
    const sum = pending.get(signal);
    if (sum) tasks.push({ result: signal, sums: [{ ...sum, to: [signal] }] });
    pending.delete(signal);
    return signal;
  };
  const termsOf = (signal: Signal, weight: bigint, mayJoin = isShift(weight)): Term[] => {
    if (signal === ZERO || weight === 0n) return [];
    const sum = aliases.has(signal) ? undefined : pending.get(signal);
    const isAlias = sum && sum.terms.length <= 1 && sum.terms.every((term) => isShift(term.weight));
    if (!sum || !isExact(sum) || !(isAlias || (mayJoin && counts[signal] === 1)))
      return [{ from: [stored(signal)], weight }];
    return sum.terms.map((term) => ({ ...term, weight: term.weight * weight }));
  };

  const lower = (stage: Stage, lane: number, lanes: number, signal: Signal): Pending | undefined => {
    const operand = stage.inputs[lane];
    switch (stage.kind) {
      case 'matrix':
        return exact(
          signal,
          merged(stage.matrix[lane].flatMap((entry, at) => termsOf(stage.inputs[at], BigInt(entry)))),
        );
      case 'round':
        return { ...exact(signal, termsOf(operand, 1n)), shift: stage.shift, rounding: stage.rounding };
      case 'saturate': {
        const own = counts[operand] === 1 ? pending.get(operand) : undefined;
        const sum = own && own.clip === undefined ? own : exact(operand, termsOf(operand, 1n));
        return { ...sum, clip: stage.width };
      }
      case 'select':
        return exact(
          signal,
          range(modeCount(plan)).flatMap((mode) =>
            termsOf(stage.inputs[mode * lanes + lane], 1n).flatMap((term) =>
              (term.mode ?? mode) === mode ? { ...term, mode } : [],
            ),
          ),
        );
      case 'product': {
        const [word, factor] = stage.inputs.slice(2 * lane, 2 * lane + 2).map(stored);
        return exact(signal, [{ from: [word], weight: 1n, times: [factor] }]);
      }
      case 'delay': {
        const save = { ...exact(signal, termsOf(operand, 1n)), to: [~signal] };
        const recall = { ...exact(signal, [{ from: [~signal], weight: 1n, held: true }]), to: [signal] };
        tasks.push({ result: signal, sums: [recall, save] });
        return undefined;
      }
    }
  };

  plan.stages.forEach((stage, index) => {
    const lanes = offsets[index + 1] - offsets[index];
    for (const lane of range(lanes)) {
      const signal = offsets[index] + lane;
      const sum = counts[signal] > 0 && lower(stage, lane, lanes, signal);
      if (!sum) continue;
      const [only] = sum.terms;
      const isSame = isExact(sum) && sum.terms.length === 1 && only.weight === 1n && only.mode === undefined;
      if (isSame) aliases.set(signal, only.from[0]);
      else pending.set(signal, sum);
    }
  });
  const outputs = plan.outputs.map(stored);
  return { tasks, inputs: plan.inputs, outputs };
}
