import { signedWidth } from '../../math/integers.js';
import { largest, type Matrix, sum } from '../../math/matrix.js';
import type { BlockShape } from '../../plan/engine/shape.js';
import type { ScanOrder } from '../../plan/engine/stream.js';
import {
  bandShifts,
  type BlockArithmetic,
  type KernelFactors,
  kernelFactors,
  type SideKernel,
} from '../../plan/engine/transform.js';

export type PassKernel = SideKernel & KernelFactors;

/** One of the engine's two passes: every 1-D transform that it meets along rows, or along columns. */
export interface Pass {
  along: ScanOrder;
  arithmetic: BlockArithmetic;
  /** Samples a clock; at most `maxSize`. */
  lanes: number;
  maxSize: number;
  /** Longest first. A side of 1 is the matrix [64]. */
  kernels: PassKernel[];
  uses: KernelUse[];
}

/** A kernel in a block. `alone` says that the block's other side is 1, which changes the shift. */
export interface KernelUse {
  kernel: PassKernel;
  alone: boolean;
}

export function passOf(
  along: ScanOrder,
  shapes: BlockShape[],
  arithmetic: BlockArithmetic,
  portLanes: number,
): Pass {
  const kernels = new Map<string, PassKernel>();
  const uses = new Map<string, KernelUse>();
  for (const { width, height, horizontal, vertical } of shapes) {
    const [type, size, other] = along === 'rows' ? [horizontal, width, height] : [vertical, height, width];
    const kernel = kernels.get(type + size) ?? { type, size, ...kernelFactors({ type, size }, arithmetic) };
    kernels.set(type + size, kernel);
    uses.set(`${type}${size} ${other === 1}`, { kernel, alone: other === 1 });
  }
  const sorted = [...kernels.values()].sort((a, b) => b.size - a.size);
  const maxSize = sorted[0].size;
  return {
    along,
    arithmetic,
    lanes: Math.min(portLanes, maxSize),
    maxSize,
    kernels: sorted,
    uses: [...uses.values()],
  };
}

export function kernelName({ type, size }: SideKernel): string {
  return `${type} ${size}`;
}

/** Beats that carry `samples` of one vector. A vector shorter than a beat has a beat to itself. */
export function beatsFor(samples: number, lanes: number): number {
  return Math.ceil(samples / lanes);
}

function codecShift(
  { along, arithmetic: { inverse, bitDepth } }: Pass,
  { kernel, alone }: KernelUse,
): number {
  if (kernel.size === 1) return 6;
  if (inverse) return alone ? 21 - bitDepth : along === 'columns' ? 7 : 20 - bitDepth;
  return Math.log2(kernel.size) + (alone || along === 'rows' ? bitDepth - 9 : 6);
}

/** The right shifts after the core and after the band stage. Exact kernels cross the band stage unchanged. */
export function shiftsOf(pass: Pass, use: KernelUse): { core: number; band: number } {
  const { band, inverse } = pass.arithmetic;
  const approximated = bandShifts(codecShift(pass, use), band?.guardBits ?? 0, inverse);
  return use.kernel.band ? approximated : { core: codecShift(pass, use), band: bypassShift(pass) };
}

/** Exact kernels cross the band stage as 2^this times the identity. */
export function bypassShift({ arithmetic: { band, inverse } }: Pass): number {
  return bandShifts(0, inverse ? 0 : (band?.guardBits ?? 0), inverse).band;
}

/** Bits that hold any row of the matrices, or any part of a row, times inputs of `inputWidth` bits. */
export function productWidth(matrices: Matrix[], inputWidth: number): number {
  const gain = largest(matrices.flat().map((row) => sum(row.map(Math.abs))));
  const bound = BigInt(gain) << BigInt(inputWidth - 1);
  return signedWidth({ low: -bound, high: bound });
}
