import { sum } from '../../math/matrix.js';
import { type Fabric, memoryArea } from '../fabric.js';
import { type Bit, type Cell, type Circuit, leavesOf, passedOn } from './circuit.js';
import { type DelayLines, flipFlopsOf } from './delay-lines.js';

// A circuit's rough area in LUTs, which only chooses among the forms of one kernel.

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
    sum(lines.banks.map(({ taps, length }) => memoryArea(fabric, taps.length, length)))
  );
}
