import { range } from '../../../generator/math/matrix.js';
import { type Cell, resized } from '../../modules.js';
import { type Bit, bitsOf, isKnown, isSame, not, numberOf, type Words } from '../algebra/bits.js';
import type { Value } from '../algebra/values.js';
import { cellTitle, isSet, Undecided } from './netlist.js';

/** Both operands of a comparison, at one width. */
export function compared(cell: Cell, read: (port: string) => Bit[], spare = 0): Bit[][] {
  const operands = [read('A'), read('B')];
  const width = Math.max(...operands.map(({ length }) => length)) + spare;
  return operands.map((bits) => resized(bits, width, isSet(cell, 'A_SIGNED') && isSet(cell, 'B_SIGNED')));
}

/** What a cell other than a multiplexer or a register gives, by Yosys's definition of it. */
export function cellOutput(words: Words, cell: Cell, read: (port: string) => Bit[]): Bit[] {
  const { algebra } = words;
  const width = cell.connections.Y?.length ?? 0;
  const isSigned = isSet(cell, 'A_SIGNED') && (!cell.connections.B || isSet(cell, 'B_SIGNED'));
  const operand = (port: string): Bit[] => resized(read(port), width, isSigned);
  const word = (port: string): Value => words.modular(operand(port));
  const flag = (bit: Bit): Bit[] => resized([bit], width, false);
  const sum = (...weights: bigint[]): Bit[] =>
    bitsOf(algebra.sum(weights.map((weight, at) => [weight, word('AB'[at])])), width);
  const bitwise = (gate: 'and' | 'or' | 'xor', [a, b]: Bit[][] = [operand('A'), operand('B')]): Bit[] =>
    a.map((bit, index) => words[gate](bit, b[index]));
  const differs = (): Bit => words.any(bitwise('xor', compared(cell, read)));
  const isLess = (sign: bigint): Bit => {
    const operands = compared(cell, read, 1);
    const [a, b] = operands.map((bits) => words.signed(bits));
    const difference = algebra.sum([
      [sign, a],
      [-sign, b],
    ]);
    return bitsOf(difference, operands[0].length).at(-1) as Bit;
  };
  const shifted = (direction: 1 | -1, keepsSign: boolean): Bit[] => {
    if (!read('B').every(isKnown)) throw new Undecided(`The amount of ${cellTitle(cell)} is not constant.`);
    const places = direction * Number(numberOf(read('B')));
    const bits = resized(read('A'), Math.max(width, read('A').length), isSet(cell, 'A_SIGNED'));
    const fill = keepsSign && isSet(cell, 'A_SIGNED') ? bits[bits.length - 1] : 0;
    return range(width).map((index) => bits[index - places] ?? fill);
  };
  switch (cell.type) {
    case '$pos':
    case '$buf':
      return operand('A');
    case '$not':
      return operand('A').map(not);
    case '$and':
      return bitwise('and');
    case '$or':
      return bitwise('or');
    case '$xor':
      return bitwise('xor');
    case '$xnor':
      return bitwise('xor').map(not);
    case '$neg':
      return sum(-1n);
    case '$add':
      return sum(1n, 1n);
    case '$sub':
      return sum(1n, -1n);
    case '$mul':
      return bitsOf(algebra.product(word('A'), word('B')), width);
    case '$reduce_or':
    case '$reduce_bool':
      return flag(words.any(read('A')));
    case '$reduce_and':
      return flag(not(words.any(read('A').map(not))));
    case '$logic_not':
      return flag(not(words.any(read('A'))));
    case '$logic_and':
      return flag(words.and(words.any(read('A')), words.any(read('B'))));
    case '$logic_or':
      return flag(words.or(words.any(read('A')), words.any(read('B'))));
    case '$eq':
      return flag(not(differs()));
    case '$ne':
      return flag(differs());
    case '$lt':
      return flag(isLess(1n));
    case '$gt':
      return flag(isLess(-1n));
    case '$le':
      return flag(not(isLess(-1n)));
    case '$ge':
      return flag(not(isLess(1n)));
    case '$shl':
    case '$sshl':
      return shifted(1, false);
    case '$shr':
      return shifted(-1, false);
    case '$sshr':
      return shifted(-1, true);
    default:
      throw new Undecided(`The proof has no rule for ${cellTitle(cell)}.`);
  }
}

/**
 * `upper == {sign, …} ? kept : {sign, ~sign, …}`, where `upper` starts at the top bit of `kept`, clips the word that
 * these bits make. Undefined if the multiplexer has another shape.
 */
export function saturation(
  words: Words,
  [upper, signs]: Bit[][],
  kept: Bit[],
  limit: Bit[],
): Bit[] | undefined {
  const [sign] = signs;
  const top = kept.length - 1;
  const matches =
    signs.every((bit) => isSame(bit, sign)) &&
    isSame(upper[0], kept[top]) &&
    limit.every((bit, index) => isSame(bit, index === top ? sign : not(sign)));
  if (!matches) return undefined;
  const whole = words.signed([...kept.slice(0, top), ...upper, sign]);
  return bitsOf(words.algebra.clip(whole, kept.length), kept.length);
}
