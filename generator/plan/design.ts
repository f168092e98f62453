import type { Matrix } from '../math/matrix.js';
import type { Beat, Reference } from './beat.js';
import { type Engine, engineReference } from './engine/stream.js';
import type { LoopPlan } from './loops.js';
import type { IntegerPlan } from './plan.js';
import { planOutputs } from './run-plan.js';
import { decodedBeat, encodedBeat, inputCoding, outputCoding, type PortFormats } from './sample-format.js';
import { type Separable, separableOutputs } from './separable.js';
import { mapped, sequence, type Sequence } from './sequence.js';

// What a family hands to the back end: plain data that says what is computed, and never how.

/** A core in words: enough to compute its outputs by hand. Each field is one or a few plain sentences. */
export interface Description {
  title: string;
  formula: string;
  scale: string;
  order: string;
  rounding: string;
  /** Findings worth reporting, such as how the core compares with another way to build it. */
  notes?: string[];
  /** What a user must be told, such as that a stream will not conform. */
  warnings?: string[];
}

/** An integer plan with the widths of its values, and the formats of the core's ports that it is next to. */
export interface Kernel extends PortFormats {
  plan: IntegerPlan;
  /** The same plan as loops, if it was made from some; then comes only its last saturation. */
  loops?: LoopPlan;
  /** Signed bits of a value: one more than an unsigned port has. */
  inputWidth: number;
  /** It holds every output, and lanes are sign-extended to it. Default: as narrow as can be proven. */
  outputWidth?: number;
}

interface Facts {
  /** The default top module, such as `dst7_32_t5_inv`. */
  name: string;
  description: Description;
  /** matrix.csv: the ideal linear map, before `--shift`. */
  ideal?: Matrix;
  errorBound: number;
  /** More manifest fields. */
  details?: Record<string, unknown>;
  /** Where a check in floating point finds that the coefficients do not fit the request. */
  doubt?: string;
}

/** A vector in and a vector out on each beat. */
export interface VectorDesign extends Facts, Kernel {
  framing: 'vectors';
  /** For each mode, the true transform at the core's scale, where `ideal` itself is an approximation of it. */
  approximates?: Matrix[];
}

/** Blocks of one size, a row a beat. */
export interface BlockDesign extends Facts, Separable, Omit<Kernel, 'plan'> {
  framing: 'blocks';
  ideal: Matrix;
  shift: number;
}

/** Blocks that each give their size and types in `tuser`, and end at `tlast`. */
export interface TaggedBlockDesign extends Facts, Engine {
  framing: 'tagged-blocks';
  /** With a band approximation: the codec's own engine, for the same sizes and lanes. */
  exact?: Engine;
}

export type Design = VectorDesign | BlockDesign | TaggedBlockDesign;

/** The golden model, from the codes of one port to those of the other. */
export function referenceOf(design: Design): Reference {
  if (design.framing === 'tagged-blocks') return engineReference(design);
  return (input) => ({ beats: [...modelledOutputs(design, input)] });
}

/** The golden model's outputs for whole vectors or blocks, computed as they are read. */
export function modelledOutputs(design: VectorDesign | BlockDesign, input: Sequence<Beat>): Sequence<Beat> {
  const [from, to] = [inputCoding(design), outputCoding(design)];
  const values = mapped(input, (beat) => decodedBeat(beat, from));
  const results = sequence(input.length, () =>
    design.framing === 'vectors' ? planOutputs(design.plan, values) : separableOutputs(design, values),
  );
  return mapped(results, (beat) => encodedBeat(beat, to));
}
