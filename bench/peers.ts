import { sinusoidTitle } from '../generator/math/sinusoids.js';
import type { KernelType } from '../generator/plan/engine/factors.js';
import type { HardwareOptions } from '../generator/spec/hardware-options.js';
import type { Request } from '../generator/spec/request-types.js';

type Pair = [forward: number, inverse: number | undefined];

/** An exact VVC kernel, and what da4ml (commit fa85662) reaches on it with 16-bit inputs. */
export interface PeerCase {
  transform: KernelType;
  size: number;
  zeroOut?: boolean;
  /** Its output negations are not counted. */
  adders: Pair;
  /** Adders and depth, when it minimises depth. */
  fastest?: { adders: Pair; depth: Pair };
  /** SB_LUT4 in Yosys 0.23. */
  luts?: Pair;
}

export const PEER_CASES: PeerCase[] = [
  {
    transform: 'dct2',
    size: 4,
    adders: [15, 14],
    fastest: { adders: [15, 17], depth: [4, 3] },
    luts: [366, 357],
  },
  {
    transform: 'dct2',
    size: 8,
    adders: [53, 53],
    fastest: { adders: [58, 58], depth: [5, 5] },
    luts: [1395, 1433],
  },
  {
    transform: 'dct2',
    size: 16,
    adders: [180, 180],
    fastest: { adders: [191, 192], depth: [6, 6] },
    luts: [4605, 4651],
  },
  {
    transform: 'dct2',
    size: 32,
    adders: [594, 594],
    fastest: { adders: [629, 629], depth: [7, 7] },
    luts: [15069, 14831],
  },
  { transform: 'dct2', size: 64, adders: [2009, 2010], fastest: { adders: [2183, 2183], depth: [8, 8] } },
  {
    transform: 'dst7',
    size: 4,
    adders: [27, 26],
    fastest: { adders: [31, 31], depth: [4, 4] },
    luts: [659, 603],
  },
  {
    transform: 'dst7',
    size: 8,
    adders: [108, 107],
    fastest: { adders: [114, 116], depth: [5, 5] },
    luts: [2595, 2642],
  },
  {
    transform: 'dst7',
    size: 16,
    adders: [267, 269],
    fastest: { adders: [308, 305], depth: [6, 6] },
    luts: [6408, 6477],
  },
  {
    transform: 'dst7',
    size: 32,
    adders: [989, 984],
    fastest: { adders: [1097, 1091], depth: [7, 7] },
    luts: [22961, undefined],
  },
  { transform: 'dct2', size: 64, zeroOut: true, adders: [1157, 1132] },
  { transform: 'dst7', size: 32, zeroOut: true, adders: [604, 561] },
];

export function titleOf({
  transform,
  size,
  zeroOut,
}: Pick<PeerCase, 'transform' | 'size' | 'zeroOut'>): string {
  return `${sinusoidTitle(transform)} ${size}${zeroOut ? ', zero-out' : ''}`;
}

/** The forward and the inverse request for the same work as the peer's. */
export function requestsFor(
  { transform, size, zeroOut }: PeerCase,
  extra: Partial<HardwareOptions> = {},
): Request[] {
  return [false, true].map((inverse) => ({
    transform,
    size,
    zeroOut,
    inverse,
    standard: 'vvc',
    pipeline: 0,
    ...extra,
  }));
}
