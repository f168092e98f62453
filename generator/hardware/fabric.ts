import { range } from '../math/matrix.js';
import type { Target } from './hardware.js';

// What the back end knows of each fabric. Its areas are rough, in LUTs, and only choose among the forms of one kernel.

export interface Fabric {
  lutInputs: number;
  /** Its carry chain has no gate before it, so a mask or an inverter there costs a LUT. */
  bareCarryChain?: boolean;
  /** In LUTs. */
  flipFlop: number;
  /** The port of the RAM that long delays go into. AMD's go into shift-register LUTs. */
  ramWidth?: number;
  /** A RAM of so many words outside block RAM, in LUTs. */
  smallMemory(width: number, depth: number): number;
  /** A block RAM: its bits, its widest and narrowest words, and its worth in LUTs. */
  block?: { bits: number; widest: number; narrowest: number; luts: number };
  /** A unit whose data takes more than this, in LUTs, leaves the device no block RAM to spare. */
  spareMemory?: number;
  /** Where the largest device barely holds a 2-D engine: the most lanes and transpose ring that fit it. */
  engineRoom?: { lanes: number; ringSamples: number };
  /** A hard multiplier: its signed ports, and its worth in LUTs. */
  multiplier: { ports: [number, number]; luts: number };
}

const inFlipFlops = (flipFlop: number) => (width: number, depth: number) =>
  width * depth * (flipFlop + 2 / 3);
const inLuts: Fabric['smallMemory'] = (width, depth) => 1.5 * width * Math.ceil(depth / 32);

const LATTICE_LIKE = {
  lutInputs: 4,
  flipFlop: 0.4,
  ramWidth: 36,
  smallMemory: inLuts,
  block: { bits: 18_432, widest: 36, narrowest: 1.125, luts: 200 },
  multiplier: { ports: [18, 18], luts: 60 },
} satisfies Fabric;

export const FOLDING_FABRICS: Record<Target, Fabric> = {
  ice40: {
    lutInputs: 4,
    flipFlop: 0.4,
    bareCarryChain: true,
    ramWidth: 16,
    smallMemory: inFlipFlops(0.4),
    // A block RAM's share of an HX8K is 240 logic cells; most designs have some to spare.
    block: { bits: 4096, widest: 16, narrowest: 2, luts: 60 },
    spareMemory: 15 * 60,
    // Eight of an HX8K's 32 block RAMs; the weights need most of the others.
    engineRoom: { lanes: 1, ringSamples: 8 * 256 },
    multiplier: { ports: [16, 16], luts: 40 },
  },
  ecp5: LATTICE_LIKE,
  gowin: LATTICE_LIKE,
  xilinx7: {
    ...LATTICE_LIKE,
    lutInputs: 6,
    flipFlop: 0.2,
    ramWidth: undefined,
    block: { ...LATTICE_LIKE.block, luts: 120 },
    multiplier: { ports: [25, 18], luts: 40 },
  },
  gates: {
    lutInputs: 4,
    flipFlop: 1.2,
    smallMemory: inFlipFlops(1.2),
    multiplier: { ports: [18, 18], luts: 500 },
  },
};

/** A memory in the block RAMs' best shape, in LUTs. */
export function blockArea({ block }: Fabric, width: number, depth: number): number {
  if (!block) return Infinity;
  const widths = range(1 + Math.log2(block.widest / block.narrowest)).map((step) => block.widest / 2 ** step);
  const counts = widths.map(
    (own) => Math.ceil(width / Math.floor(own)) * Math.ceil((depth * own) / block.bits),
  );
  return block.luts * Math.min(...counts);
}

/** A ROM in logic. A LUT holds 2^inputs bits; those of six inputs have multiplexers to join them, and others need a LUT each. */
export function romLuts({ lutInputs }: Fabric, width: number, depth: number): number {
  const leaves = Math.ceil(depth / 2 ** lutInputs);
  return width * (lutInputs > 4 ? leaves : 2 * leaves - 1);
}

export const suitsBlockRom = (fabric: Fabric, width: number, depth: number): boolean =>
  blockArea(fabric, width, depth) < romLuts(fabric, width, depth);

export const memoryArea = (fabric: Fabric, width: number, depth: number): number =>
  Math.min(fabric.smallMemory(width, depth), blockArea(fabric, width, depth));
