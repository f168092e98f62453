import { signedWidth } from '../../math/integers.js';
import { largest, type Matrix, peakGain } from '../../math/matrix.js';
import { BAND_SHIFT, isFlipped, type KernelFactors, type Rescaling } from '../../plan/engine/factors.js';
import type { Engine } from '../../plan/engine/stream.js';
import {
  type BlockArithmetic,
  factorsOf,
  type ScanOrder,
  scanOrders,
  type SideRule,
} from '../../plan/engine/transform.js';

export type PassKernel = Pick<SideRule, 'type' | 'size' | 'kept'> & KernelFactors & { flipped: boolean };

/** One of the engine's two passes: every 1-D transform that it meets along rows, or along columns. */
export interface Pass {
  along: ScanOrder;
  arithmetic: BlockArithmetic;
  /** Samples a clock; at most `maxSize`. */
  lanes: number;
  maxSize: number;
  /** The most coefficients that any kernel keeps. */
  mostKept: number;
  /** Longest first. A side of 1 is the matrix [64]. */
  kernels: PassKernel[];
  rules: SideRule[];
  /** For each kernel, the vectors that share a beat. Default: one. */
  abreast?: number[];
  /** Where the pass has a band stage, what follows that stage for exact kernels, which cross it unchanged. */
  bypass?: Rescaling;
}

export function passesOf({ arithmetic, lanes }: Engine): Pass[] {
  const { input, output } = scanOrders(arithmetic.inverse);
  return [input, output].map((along) => {
    const rules = arithmetic[along];
    const kernels = [...new Map(rules.map((rule) => [rule.type + rule.size, rule])).values()]
      .map((rule): PassKernel => {
        const { type, size, kept } = rule;
        return { type, size, kept, flipped: isFlipped(type, !!rule.band), ...factorsOf(arithmetic, rule) };
      })
      .sort((a, b) => b.size - a.size);
    const band = rules.find((rule) => rule.band)?.band;
    const bypass = band && { ...band, shift: Math.min(band.shift, BAND_SHIFT) };
    const [maxSize, mostKept] = [kernels[0].size, largest(kernels.map(({ kept }) => kept))];
    return { along, arithmetic, lanes: Math.min(lanes, maxSize), maxSize, mostKept, kernels, rules, bypass };
  });
}

/** Beats that carry `samples` of one vector. A vector shorter than a beat has a beat to itself. */
export function beatsFor(samples: number, lanes: number): number {
  return Math.ceil(samples / lanes);
}

/** Bits that hold any row of the matrices, or any part of a row, times inputs of `inputWidth` bits. */
export function productWidth(matrices: Matrix[], inputWidth: number): number {
  const bound = BigInt(peakGain(matrices.flat())) << BigInt(inputWidth - 1);
  return signedWidth({ low: -bound, high: bound });
}
