import { sum } from '../../math/matrix.js';
import type { Target } from '../hardware.js';
import { type Bit, type Cell, type Circuit, leavesOf, passedOn } from './circuit.js';
import { type DelayLines, flipFlopsOf } from './delay-lines.js';

// What folding needs to know of each fabric, and a rough area in LUTs, which only chooses among the forms of one kernel.

export interface Fabric {
  lutInputs: number;
  /** Its carry chain has no gate before it, so a mask or an inverter there costs a LUT. */
  bareCarryChain?: boolean;
  /** In LUTs. */
  flipFlop: number;
  /** The port of the RAM that long delays go into. AMD's go into shift-register LUTs. */
  ramWidth?: number;
  /** A RAM of so many words, in LUTs. */
  memory(width: number, depth: number): number;
}

/** A block RAM's share of an HX8K is 240 logic cells; most designs have some to spare. */
const BLOCK_RAM = 60;

const inFlipFlops = (flipFlop: number) => (width: number, depth: number) =>
  width * depth * (flipFlop + 2 / 3);
const inLuts: Fabric['memory'] = (width, depth) => 1.5 * width * Math.ceil(depth / 32);

export const FOLDING_FABRICS: Record<Target, Fabric> = {
  ice40: {
    lutInputs: 4,
    flipFlop: 0.4,
    bareCarryChain: true,
    ramWidth: 16,
    memory: (width, depth) =>
      Math.min(inFlipFlops(0.4)(width, depth), BLOCK_RAM * Math.ceil(width / 16) * Math.ceil(depth / 256)),
  },
  ecp5: { lutInputs: 4, flipFlop: 0.4, ramWidth: 36, memory: inLuts },
  gowin: { lutInputs: 4, flipFlop: 0.4, ramWidth: 36, memory: inLuts },
  xilinx7: { lutInputs: 6, flipFlop: 0.2, memory: inLuts },
  gates: { lutInputs: 4, flipFlop: 1.2, memory: inFlipFlops(1.2) },
};

function cellLuts(cell: Cell, { lutInputs }: Fabric): number {
  const gates = (bit: Bit): number => {
    const inputs = new Set(
      leavesOf(bit).flatMap((leaf) => (leaf.is === 'constant' ? [] : JSON.stringify(leaf))),
    ).size;
    return Math.ceil(Math.max(0, inputs - 1) / (lutInputs - 1));
  };
  if (!cell.sum) return sum(cell.bits.map((bit) => gates(passedOn(bit, cell))));
  // One bit takes a LUT for its sum and one for its carry. About three adders in ten need an operand inverted.
  return cell.bits.length === 1 ? 2 : 1.3 * cell.bits.length;
}

export const circuitLuts = ({ cells }: Circuit, fabric: Fabric): number =>
  sum(cells.map((cell) => cellLuts(cell, fabric)));

export function delayArea(lines: DelayLines, fabric: Fabric): number {
  return (
    fabric.flipFlop * flipFlopsOf(lines) +
    sum(lines.banks.map(({ taps, length }) => fabric.memory(taps.length, length)))
  );
}
