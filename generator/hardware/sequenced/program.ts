import { largest, sum } from '../../math/matrix.js';
import type { Rounding } from '../../math/rounding.js';
import { type Index, lastIndex, turnsOf, type Walk } from '../../plan/loops.js';
import { type Multiplier, treeLevels } from './multiplier.js';

/** What becomes of a finished sum: it is divided by 2^shift, rounded, and clipped to `clip` bits. */
export interface Finish {
  shift: number;
  rounding: Rounding;
  clip?: number;
  /** Signed bits that hold it before the clip. */
  bits: number;
}

/** One word of a sum. It counts as zero outside its `mode`, and if it is `held`, in the first vector after reset. */
export interface Operand {
  from: Index;
  mode?: number;
  held?: boolean;
}

/** A slice of a weight: a number, one of a table's entry, or one of the word that was latched. Slice 0 is the lowest. */
export type Weight = number | { table: number; entry: Index; slice: number } | { latched: number };

/** sum = onto + ±word · weight, where onto is 0, the sum, minus the sum, or the sum moved up by a slice. */
export interface Multiply extends Operand {
  action: 'multiply';
  onto: 'zero' | 'same' | 'negated' | 'shifted';
  weight: Weight;
  negate?: boolean;
  write?: Finish & { to: Index };
}

/** What a unit does in one clock. */
export type Step = Multiply | { action: 'load' | 'unload' | 'latch'; from: Index } | { action: 'idle' };

/** Steps inside loops. A block starts when all earlier writes have landed. */
export interface Block {
  name: string;
  loops: number[];
  steps: Step[];
  /** It loads each sample times 2^lift. */
  lift?: number;
}

/** The arithmetic that all the units of a core have. */
export interface Datapath {
  wordBits: number;
  multiplier: Multiplier;
  /** Whether any sum needs a carry to round, and whether any is clipped. */
  rounds: boolean;
  clips: boolean;
}

/** What one unit runs for each vector: it loads, computes and unloads. */
export type Program = Block[];

export const walkBlock = (action: 'load' | 'unload', { loops, places }: Walk): Block => ({
  name: action,
  loops,
  steps: places.map((from) => ({ action, from })),
});

/** Clocks from a step to each stage of the datapath. A write lands at the end of clock `write`. */
export function stagesOf({
  multiplier,
  rounds,
  clips,
}: Datapath): Record<'product' | 'sum' | 'write', number> {
  const product = 3 + treeLevels(multiplier);
  return { product, sum: product + 1, write: product + 2 + Number(rounds) + Number(clips) };
}

export const multiplies = (program: Program): Multiply[] =>
  program.flatMap(({ steps }) => steps.filter((step) => step.action === 'multiply'));

const isTransfer = ({ name, steps }: Block): boolean => steps[0].action === name;

/** Clocks of a block, with the wait for its last write. */
export const blockClocks = (block: Block, datapath: Datapath): number =>
  turnsOf(block.loops) * block.steps.length + (isTransfer(block) ? 0 : stagesOf(datapath).write);

/** From one vector to the next. The first load waits a clock for the last word to leave. */
export const programClocks = (program: Program, datapath: Datapath): number =>
  1 + sum(program.map((block) => blockClocks(block, datapath)));

/** How many words the program loads, or unloads. */
export const transfers = (program: Program, action: 'load' | 'unload'): number =>
  sum(program.map(({ loops, steps }) => (steps[0].action === action ? turnsOf(loops) * steps.length : 0)));

/** The size of its RAM. Every word is loaded or written. */
export function wordsOf(program: Program): number {
  const last = (step: Step, loops: number[]): number => {
    const place = step.action === 'multiply' ? step.write?.to : step.action === 'load' && step.from;
    return place ? lastIndex(place, loops) : 0;
  };
  return 1 + largest(program.map(({ loops, steps }) => largest(steps.map((step) => last(step, loops)))));
}
