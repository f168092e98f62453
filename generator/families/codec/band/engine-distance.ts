import { largest, type Matrix, multiply, peakGain, scale, subtract } from '../../../math/matrix.js';
import type { Approximation } from '../../../plan/approximation.js';
import { BAND_SHIFT } from '../../../plan/engine/factors.js';
import type { BlockShape } from '../../../plan/engine/shape.js';
import type { Engine } from '../../../plan/engine/stream.js';
import {
  type BlockArithmetic,
  blockTransform,
  productsOf,
  ruleOf,
  SAMPLE_BITS,
  type ScanOrder,
  scanOrders,
  type SideRule,
} from '../../../plan/engine/transform.js';
import {
  type Comparison,
  hasVvcSine,
  referenceSine,
  signedSpan,
  typicalError,
  wholeBound,
} from './distance.js';

const FULL_SCALE = 2 ** (SAMPLE_BITS - 1);
/** Noise of this width is far from saturating an inverse between its passes, which no output would show. */
const QUIET_COEFFICIENT_BITS = 12;

/** The same passes with each approximated kernel replaced by its reference. */
function referenceArithmetic({ adjustments = [], ...arithmetic }: BlockArithmetic): BlockArithmetic {
  const direct = ({ band, ...rule }: SideRule): SideRule =>
    band
      ? { ...rule, core: { shift: rule.core.shift + band.shift - BAND_SHIFT, rounding: 'half-up' } }
      : rule;
  return {
    ...arithmetic,
    dst7: [...arithmetic.dst7, ...adjustments.map(({ length }) => referenceSine(length))],
    rows: arithmetic.rows.map(direct),
    columns: arithmetic.columns.map(direct),
  };
}

/** A pass along one side: its linear map, and how far its roundings can take a result from that. */
function sideMap(
  arithmetic: BlockArithmetic,
  shape: BlockShape,
  along: ScanOrder,
): { map: Matrix; slack: number } {
  const [first, second] = productsOf(arithmetic, ruleOf(arithmetic, shape, along)).map(({ matrix, shift }) =>
    scale(matrix, 2 ** -shift),
  );
  return second
    ? { map: multiply(second, first), slack: (peakGain(second) + 1) / 2 }
    : { map: first, slack: 1 / 2 };
}

/**
 * Follows a bound on the core's samples, and one on their distance from the reference's, through both passes. With
 * B for M, B·t − M·s = (B − M)·t + M·(t − s). Saturation never moves two values apart.
 */
function blockDistance(core: BlockArithmetic, reference: BlockArithmetic, shape: BlockShape): number {
  const { input, output } = scanOrders(core.inverse);
  let [peak, distance] = [2 ** (core.inputWidth - 1), 0];
  for (const along of [input, output]) {
    const [own, wanted] = [core, reference].map((arithmetic) => sideMap(arithmetic, shape, along));
    // An exact kernel rounds equal samples equally.
    if (distance > 0 || ruleOf(core, shape, along).band) {
      const rows = subtract(own.map, wanted.map).map(
        (gap, row) => peakGain([gap]) * peak + peakGain([wanted.map[row]]) * distance,
      );
      distance = Math.min(2 * FULL_SCALE - 1, wholeBound(largest(rows) + own.slack + wanted.slack));
    }
    peak = Math.min(FULL_SCALE, peakGain(own.map) * peak + own.slack);
  }
  return distance;
}

/** An engine with band matrices against VVC's, over all its blocks. The typical error is of square DST-VII blocks. */
export function engineApproximation({ shapes, arithmetic }: Engine): Approximation {
  const exact = referenceArithmetic(arithmetic);
  const [core, reference] = [arithmetic, exact].map(blockTransform);
  const sizes = (arithmetic.adjustments ?? []).map(({ length }) => length);
  const comparisons = sizes.map((size): Comparison => {
    const shape = { width: size, height: size, horizontal: 'dst7', vertical: 'dst7' } as const;
    const live = arithmetic.inverse ? size : ruleOf(arithmetic, shape, 'rows').kept;
    const isLive = (_: number, at: number): boolean => Math.max(at % size, Math.floor(at / size)) < live;
    return {
      samples: size * size,
      core: (block) => core(shape, block).filter(isLive),
      reference: (block) => reference(shape, block).filter(isLive),
    };
  });
  const inputs = signedSpan(arithmetic.inverse ? QUIET_COEFFICIENT_BITS : arithmetic.inputWidth);
  return {
    approximationBound: largest(shapes.map((shape) => blockDistance(arithmetic, exact, shape))),
    approximation: {
      reference: sizes.every(hasVvcSine) ? 'vvc' : 'vvc and true',
      ...typicalError(comparisons, inputs, signedSpan(SAMPLE_BITS)),
    },
  };
}
