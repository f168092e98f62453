import { signedWidth } from '../math/integers.js';
import { largest, range } from '../math/matrix.js';
import { OUTPUT_CLIP } from './builder.js';
import type { BlockDesign, VectorDesign } from './design.js';
import { provenWidth } from './error-bound.js';
import { type IntegerPlan, interpret, modeCount, resultCount, type Stage, ZERO } from './plan.js';
import { blockPlan } from './separable.js';
import { signalRanges } from './signal-ranges.js';
import { beatsSpanned } from './span.js';

/** Outputs whose exact range is found together. The first that overflows ends the search. */
const BATCH = 32;

/** Any other saturation is part of what the core computes. */
const isOutputClip = ({ kind, name }: Stage): boolean => kind === 'saturate' && name === OUTPUT_CLIP;

/** For each output, whether a product reaches it. */
function afterProducts(plan: IntegerPlan): boolean[] {
  const modes = modeCount(plan);
  return interpret(plan, new Array<boolean>(plan.inputs).fill(false), false, (stage, operands) =>
    range(resultCount(stage, modes)).map((lane) =>
      stage.kind === 'matrix' || stage.kind === 'select'
        ? operands.includes(true)
        : stage.kind === 'product' || operands[lane],
    ),
  );
}

/** The same outputs wherever no product reaches them. */
function withoutProducts(plan: IntegerPlan): IntegerPlan {
  const stages = plan.stages.map((stage): Stage =>
    stage.kind === 'product'
      ? { kind: 'matrix', name: stage.name, inputs: [], matrix: range(resultCount(stage, 1)).map(() => []) }
      : stage,
  );
  return { ...plan, stages };
}

function unclipped(plan: IntegerPlan): IntegerPlan {
  const stages = plan.stages.map((stage): Stage =>
    isOutputClip(stage)
      ? { kind: 'round', name: stage.name, inputs: stage.inputs, shift: 0, rounding: 'floor' }
      : stage,
  );
  return { ...plan, stages };
}

/** Every choice of a mode for each beat that an output depends on. */
function modeSequences(plan: IntegerPlan): number[][] {
  return range(beatsSpanned(plan)).reduce<number[][]>(
    (sequences) => sequences.flatMap((earlier) => range(modeCount(plan)).map((mode) => [...earlier, mode])),
    [[]],
  );
}

/** Signed bits that hold every output of a design that does not saturate, found from its plan alone. */
export function fullOutputWidth(design: VectorDesign | BlockDesign): number {
  const { inputWidth, inputFormat } = design;
  const plan = design.framing === 'vectors' ? design.plan : blockPlan(design);
  if (plan.stages.every(({ kind }) => kind !== 'product'))
    return largest(modeSequences(plan).map((modes) => provenWidth(plan, inputWidth, modes, inputFormat)));
  const ranges = signalRanges(plan, inputWidth, inputFormat);
  return largest(
    plan.outputs.map((output) => (output === ZERO ? 0 : signedWidth(ranges[output]))),
    2,
  );
}

/** Whether the proven range of some output is wider than `--output-width`. If not, no input is ever clipped. */
export function outputsCanSaturate(design: VectorDesign | BlockDesign): boolean {
  const { inputWidth, inputFormat, outputWidth } = design;
  const kernels = design.framing === 'vectors' ? [design.plan] : [design.rows, design.columns];
  // A saved spec gives every core an output width, with no saturation to it.
  const clips = kernels.some(({ stages }) => stages.some(isOutputClip));
  if (!clips || outputWidth === undefined) return false;
  const plan = unclipped(design.framing === 'vectors' ? design.plan : blockPlan(design));
  const ranges = signalRanges(plan, inputWidth, inputFormat);
  const suspects = plan.outputs.filter(
    (output) => output !== ZERO && signedWidth(ranges[output]) > outputWidth,
  );
  if (afterProducts({ ...plan, outputs: suspects }).includes(true)) return true;
  const linear = withoutProducts(plan);
  // Those ranges take the results of selects and delays as independent. The linear map knows better.
  const sequences = modeSequences(plan);
  const batches = range(Math.ceil(suspects.length / BATCH)).map((at) =>
    suspects.slice(at * BATCH, (at + 1) * BATCH),
  );
  return batches.some((outputs) =>
    sequences.some(
      (modes) => provenWidth({ ...linear, outputs }, inputWidth, modes, inputFormat) > outputWidth,
    ),
  );
}
