import { anneal, sweepsFor } from '../../adders/anneal.js';
import { range } from '../../math/matrix.js';
import { type Bit, type Cell, cellLeaves, type Circuit, mapCell, not, passedOn } from './circuit.js';

// An iCE40 carry chain takes its operands as they are, so a subtrahend costs a LUT a bit unless it is stored inverted.
// Any gate can invert its result for nothing, and a + b + c = ~(~a + ~b + ~c).

interface Source {
  cell: number;
  inverted: boolean;
}

/** One LUT is saved if the two cells' polarities `differ`, or if they do not. */
interface Wish {
  other: number;
  differ: boolean;
}

function sourceOf(bit: Bit): Source | undefined {
  const plain = bit.is === 'not' ? bit.of : bit;
  return plain.is === 'tap' ? { cell: plain.cell, inverted: bit.is === 'not' } : undefined;
}

function wishesOf(cells: Cell[]): Wish[][] {
  const wishes: Wish[][] = cells.map(() => []);
  const wish = (one?: Source, other?: Source): void => {
    if (!one || !other || one.cell === other.cell) return;
    const differ = one.inverted !== other.inverted;
    wishes[one.cell].push({ other: other.cell, differ });
    wishes[other.cell].push({ other: one.cell, differ });
  };
  cells.forEach((cell, index) =>
    cell.bits.forEach((bit, lane) => {
      if (cell.sum) wish(sourceOf(bit), sourceOf(cell.sum.addend[lane]));
      else wish({ cell: index, inverted: false }, sourceOf(passedOn(bit, cell)));
    }),
  );
  return wishes;
}

/** The same adder on complements, if most of its operands' bits then need no inverter. */
function withFewerInverters(cell: Cell): Cell {
  const { bits, sum } = cell;
  const sources = sum ? [...bits, ...sum.addend].flatMap((bit) => sourceOf(bit) ?? []) : [];
  if (!sum || 2 * sources.filter(({ inverted }) => inverted).length <= sources.length) return cell;
  return {
    ...cell,
    bits: bits.map(not),
    sum: { ...sum, addend: sum.addend.map(not), carry: !sum.carry, inverted: !sum.inverted },
  };
}

/** Lets each cell hold its complement where that saves inverters. */
export function withPolarity(circuit: Circuit, effort: number): Circuit {
  const wishes = wishesOf(circuit.cells);
  const flipped = circuit.cells.map(() => false);
  const flip = (cell: number): number => {
    flipped[cell] = !flipped[cell];
    return wishes[cell].reduce(
      (change, { other, differ }) => change + ((flipped[cell] !== flipped[other]) === differ ? -1 : 1),
      0,
    );
  };
  const isFree = (cell: Cell): boolean =>
    cell.history === undefined && cellLeaves(cell).every((leaf) => leaf.is !== 'port');
  const free = range(flipped.length - 1).filter(
    (cell) => wishes[cell].length > 0 && isFree(circuit.cells[cell]),
  );
  anneal({ free, flip }, sweepsFor(free.length, effort + 2), 1.5 * circuit.digit, 0.15 * circuit.digit);

  const cells = circuit.cells.map((upright, index) => {
    const cell = mapCell(upright, (leaf) => (leaf.is === 'tap' && flipped[leaf.cell] ? not(leaf) : leaf));
    if (!flipped[index]) return cell;
    const note = `inverted${cell.note ? `: ${cell.note}` : ''}`;
    return cell.sum
      ? { ...cell, note, sum: { ...cell.sum, inverted: true } }
      : { ...cell, note, bits: cell.bits.map(not) };
  });
  return { ...circuit, cells: cells.map(withFewerInverters) };
}
