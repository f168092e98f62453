import type { Matrix } from '../math/matrix.js';
import type { Beat, Reference } from './beat.js';
import { type Engine, engineReference } from './engine/stream.js';
import type { LoopPlan } from './loops.js';
import type { IntegerPlan } from './plan.js';
import { planOutputs, planReference } from './run-plan.js';
import { type Separable, separableOutputs, separableReference } from './separable.js';
import { sequence, type Sequence } from './sequence.js';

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

/** An integer plan with the widths of its ports. */
export interface Kernel {
  plan: IntegerPlan;
  /** The same plan as loops, if it was made from some; then comes only its last saturation. */
  loops?: LoopPlan;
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

/** The golden model. */
export function referenceOf(design: Design): Reference {
  if (design.framing === 'vectors') return planReference(design.plan);
  return design.framing === 'blocks' ? separableReference(design) : engineReference(design);
}

/** The golden model's outputs for whole vectors or blocks, computed as they are read. */
export function modelledOutputs(design: VectorDesign | BlockDesign, input: Sequence<Beat>): Sequence<Beat> {
  return sequence(input.length, () =>
    design.framing === 'vectors' ? planOutputs(design.plan, input) : separableOutputs(design, input),
  );
}
