import { signedWidth } from '../math/integers.js';
import { largest, range } from '../math/matrix.js';
import type { BlockDesign, VectorDesign } from './design.js';
import { provenWidth } from './error-bound.js';
import { type IntegerPlan, modeCount, type Stage, ZERO } from './plan.js';
import { blockPlan } from './separable.js';
import { signalRanges } from './signal-ranges.js';
import { beatsSpanned } from './span.js';

/** Outputs whose exact range is found together. The first that overflows ends the search. */
const BATCH = 32;

function unclipped(plan: IntegerPlan): IntegerPlan {
  const stages = plan.stages.map((stage): Stage =>
    stage.kind === 'saturate'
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
  const clips = kernels.some(({ stages }) => stages.some(({ kind }) => kind === 'saturate'));
  if (!clips || outputWidth === undefined) return false;
  const plan = unclipped(design.framing === 'vectors' ? design.plan : blockPlan(design));
  const ranges = signalRanges(plan, inputWidth, inputFormat);
  const suspects = plan.outputs.filter(
    (output) => output !== ZERO && signedWidth(ranges[output]) > outputWidth,
  );
  if (plan.stages.some(({ kind }) => kind === 'product')) return suspects.length > 0;
  // Those ranges take the results of selects and delays as independent. The linear map knows better.
  const sequences = modeSequences(plan);
  const batches = range(Math.ceil(suspects.length / BATCH)).map((at) =>
    suspects.slice(at * BATCH, (at + 1) * BATCH),
  );
  return batches.some((outputs) =>
    sequences.some(
      (modes) => provenWidth({ ...plan, outputs }, inputWidth, modes, inputFormat) > outputWidth,
    ),
  );
}
