import { dot, type Matrix, range, transpose } from '../../math/matrix.js';
import { shorterDct2 } from './dct2-nest.js';
import { kernelFactors, type KernelFactors, type KernelType, type Rescaling } from './factors.js';
import { type BlockShape, shapeName } from './shape.js';

export const SAMPLE_BITS = 16;

export type ScanOrder = 'rows' | 'columns';

/** Residuals travel row by row, and coefficients column by column. The first pass runs along the input. */
export function scanOrders(inverse: boolean): { input: ScanOrder; output: ScanOrder } {
  return inverse ? { input: 'columns', output: 'rows' } : { input: 'rows', output: 'columns' };
}

/** One side of a block. It is `alone` if the other side is 1. */
export interface BlockSide {
  type: KernelType;
  size: number;
  alone: boolean;
}

/** What a pass does along a side: how many coefficients it keeps, and the rounding after each factor. */
export interface SideRule extends BlockSide {
  kept: number;
  core: Rescaling;
  /** Only where the kernel is approximated. */
  band?: Rescaling;
}

/** Everything that decides a block's outputs. Each pass ends by saturating to SAMPLE_BITS. */
export interface BlockArithmetic extends Record<ScanOrder, SideRule[]> {
  inverse: boolean;
  /** Inputs are first clipped to this many signed bits. */
  inputWidth: number;
  /** The longest DCT-II, which holds the shorter ones. */
  dct2: Matrix;
  /** The exact DST-VIIs, and the forward band matrices: one for each size that has one. */
  dst7: Matrix[];
  adjustments?: Matrix[];
}

export function sideOf({ width, height, horizontal, vertical }: BlockShape, along: ScanOrder): BlockSide {
  const [type, size, other] = along === 'rows' ? [horizontal, width, height] : [vertical, height, width];
  return { type, size, alone: other === 1 };
}

export function ruleOf(arithmetic: BlockArithmetic, shape: BlockShape, along: ScanOrder): SideRule {
  const { type, size, alone } = sideOf(shape, along);
  const rule = arithmetic[along].find((one) => one.type === type && one.size === size && one.alone === alone);
  if (!rule) throw new Error(`no rule for the ${along} of ${shapeName(shape)}`);
  return rule;
}

export function factorsOf(
  { inverse, dct2, dst7, adjustments = [] }: BlockArithmetic,
  rule: SideRule,
): KernelFactors {
  const fits = ({ length }: Matrix): boolean => length === rule.size;
  const base = rule.type === 'dct2' || rule.band ? shorterDct2(dct2, rule.size) : dst7.filter(fits)[0];
  return kernelFactors({ ...rule, inverse }, base, rule.band && adjustments.find(fits));
}

type Product = Rescaling & { factor: keyof KernelFactors; matrix: Matrix };

/** A rule's matrices with their roundings, in the order that they act. */
export function productsOf(arithmetic: BlockArithmetic, rule: SideRule): Product[] {
  const factors = factorsOf(arithmetic, rule);
  return (arithmetic.inverse ? (['core', 'band'] as const) : (['band', 'core'] as const)).flatMap(
    (factor) => {
      const [matrix, rescaling] = [factors[factor], rule[factor]];
      return matrix && rescaling ? [{ factor, matrix, ...rescaling }] : [];
    },
  );
}

// Every value here is far below 2^53.
function multiplied(vector: number[], { matrix, shift, rounding }: Product): number[] {
  const unit = 2 ** shift;
  return matrix.map((row) => {
    const exact = dot(row, vector) / unit;
    const up = Math.floor(exact + 0.5);
    return rounding === 'half-even' && up - exact === 0.5 ? up - (up & 1) : up;
  });
}

function clipped(values: readonly number[], bits: number): number[] {
  const limit = 2 ** (bits - 1);
  return values.map((value) => Math.max(-limit, Math.min(limit - 1, value)));
}

/** The golden model of a codec's 2-D transform, by plain matrix products. Samples run row by row, in and out. */
export function blockTransform(
  arithmetic: BlockArithmetic,
): (shape: BlockShape, samples: readonly number[]) => number[] {
  const { input, output } = scanOrders(arithmetic.inverse);
  const known = new Map<SideRule, Product[]>();
  return (shape, samples) => {
    const pass = (block: Matrix, along: ScanOrder): Matrix => {
      const rule = ruleOf(arithmetic, shape, along);
      const products = known.get(rule) ?? productsOf(arithmetic, rule);
      known.set(rule, products);
      const turned = (vectors: Matrix): Matrix => (along === 'rows' ? vectors : transpose(vectors));
      return turned(turned(block).map((vector) => clipped(products.reduce(multiplied, vector), SAMPLE_BITS)));
    };
    const rows = range(shape.height).map((row) =>
      clipped(samples.slice(row * shape.width, (row + 1) * shape.width), arithmetic.inputWidth),
    );
    return [input, output].reduce(pass, rows).flat();
  };
}
