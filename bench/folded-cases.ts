import type { Request } from '../generator/spec/request-types.js';

/** A hand-written core, from stock Yosys 0.23. Its AMD LUTs leave out INV cells. */
interface FoldedPeer {
  name: string;
  ice40: number;
  xilinx7: number;
  dsps: number;
}

export interface FoldedCase {
  title: string;
  request: Request;
  lanes: number;
  peer?: FoldedPeer;
}

const codecInverse = { size: 32, standard: 'vvc', inverse: true, shift: 7, outputWidth: 16 } as const;

export const FOLDED_CASES: FoldedCase[] = [
  { title: 'VVC inverse DST-VII 32', request: { transform: 'dst7', ...codecInverse }, lanes: 1 },
  { title: 'DST-VII 32, θ = 5', request: { transform: 'dst7', size: 32, theta: 5 }, lanes: 1 },
  { title: 'VVC inverse DCT-II 32', request: { transform: 'dct2', ...codecInverse }, lanes: 4 },
  {
    title: 'Inverse DCT 8 × 8',
    request: { transform: 'dct2', size: '8x8', inverse: true, inputWidth: 12, outputWidth: 9 },
    lanes: 1,
    peer: { name: 'mpeg2fpga (2d51ffc)', ice40: 9129, xilinx7: 1292, dsps: 12 },
  },
  {
    title: 'Forward DCT 8 × 8',
    request: { transform: 'dct2', size: '8x8', inputWidth: 8 },
    lanes: 2,
    peer: { name: 'Brilliant Labs Frame (d309634)', ice40: 2909, xilinx7: 687, dsps: 12 },
  },
];
