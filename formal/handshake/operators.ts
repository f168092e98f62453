import { type Bit, HIGH, type Logic, LOW, not, Unmodelled } from './logic.js';
import { type Cell, parameter, resized } from '../modules.js';

/** As wide as `a`. */
export function added(logic: Logic, a: Bit[], b: Bit[], carryIn: Bit = LOW): Bit[] {
  let carry = carryIn;
  return a.map((bit, index) => {
    const other = b[index] ?? LOW;
    const differs = logic.xor(bit, other);
    const sum = logic.xor(differs, carry);
    carry = logic.or(logic.and(bit, other), logic.and(differs, carry));
    return sum;
  });
}

/** For words of one width whose top bits are spare. */
export const isLess = (logic: Logic, a: Bit[], b: Bit[]): Bit =>
  added(logic, a, b.map(not), HIGH)[a.length - 1];

/** The choice that `index` numbers. Choices are asked for from 0 to `count` - 1, and `beyond` stands for the rest. */
export function selected(
  logic: Logic,
  index: Bit[],
  count: number,
  choice: (at: number) => Bit,
  beyond: () => Bit,
): Bit {
  const among = (level: number, first: number): Bit => {
    if (first >= count) return beyond();
    if (level < 0) return choice(first);
    const half = (upper: Bit): Bit => among(level - 1, first + upper * 2 ** level);
    return index[level] <= HIGH ? half(index[level]) : logic.choose(index[level], half(HIGH), half(LOW));
  };
  return among(index.length - 1, 0);
}

/** Towards the high bits if `direction` is 1, and the low bits if it is -1. */
function shifted(logic: Logic, bits: Bit[], amount: Bit[], direction: number, fill: Bit): Bit[] {
  return amount.reduce(
    (word, select, level) =>
      word.map((bit, index) => logic.choose(select, word[index - direction * 2 ** level] ?? fill, bit)),
    bits,
  );
}

/** The output of one of Yosys's word-level cells, in gates. */
export function operate(logic: Logic, cell: Cell, a: Bit[], b: Bit[]): Bit[] {
  const width = cell.connections.Y.length;
  const [aSigned, bSigned] = ['A_SIGNED', 'B_SIGNED'].map((name) => parameter(cell, name) === 1);
  const signed = aSigned && (bSigned || !('B' in cell.connections));
  const [x, y] = [a, b].map((bits) => resized(bits, width, signed));
  const [wideX, wideY] = [a, b].map((bits) => resized(bits, Math.max(a.length, b.length) + 1, signed));
  const flag = (bit: Bit): Bit[] => resized([bit], width, false);
  const less = (p: Bit[], q: Bit[]): Bit => isLess(logic, p, q);
  const parity = (): Bit => a.reduce((total, bit) => logic.xor(total, bit), LOW);
  const word = resized(a, Math.max(a.length, width), aSigned);
  const down = (bits: Bit[], fill: Bit): Bit[] => shifted(logic, bits, b, -1, fill).slice(0, width);
  const eitherWay = (bits: Bit[], fill: Bit): Bit[] => {
    if (!bSigned) return down(bits, fill);
    const up = shifted(logic, bits, added(logic, b.map(not), [], HIGH), 1, fill);
    return down(bits, fill).map((bit, index) => logic.choose(b[b.length - 1], up[index], bit));
  };
  const operations: Record<string, (() => Bit[]) | undefined> = {
    $pos: () => x,
    $not: () => x.map(not),
    $neg: () => added(logic, x.map(not), [], HIGH),
    $and: () => x.map((bit, index) => logic.and(bit, y[index])),
    $or: () => x.map((bit, index) => logic.or(bit, y[index])),
    $xor: () => x.map((bit, index) => logic.xor(bit, y[index])),
    $xnor: () => x.map((bit, index) => not(logic.xor(bit, y[index]))),
    $add: () => added(logic, x, y),
    $sub: () => added(logic, x, y.map(not), HIGH),
    $mul: () =>
      y.reduce(
        (total, select, row) =>
          added(
            logic,
            total,
            x.map((_, index) => logic.and(select, x[index - row] ?? LOW)),
          ),
        flag(LOW),
      ),
    $reduce_and: () => flag(logic.all(a)),
    $reduce_or: () => flag(logic.any(a)),
    $reduce_bool: () => flag(logic.any(a)),
    $reduce_xor: () => flag(parity()),
    $reduce_xnor: () => flag(not(parity())),
    $logic_not: () => flag(not(logic.any(a))),
    $logic_and: () => flag(logic.and(logic.any(a), logic.any(b))),
    $logic_or: () => flag(logic.or(logic.any(a), logic.any(b))),
    $eq: () => flag(logic.equal(wideX, wideY)),
    $ne: () => flag(not(logic.equal(wideX, wideY))),
    $lt: () => flag(less(wideX, wideY)),
    $gt: () => flag(less(wideY, wideX)),
    $le: () => flag(not(less(wideY, wideX))),
    $ge: () => flag(not(less(wideX, wideY))),
    $shl: () => shifted(logic, word, b, 1, LOW).slice(0, width),
    $sshl: () => shifted(logic, word, b, 1, LOW).slice(0, width),
    $shr: () => down(word, LOW),
    $sshr: () => down(word, aSigned ? word[word.length - 1] : LOW),
    $shift: () => eitherWay(word, LOW),
    $shiftx: () => {
      const padded = word.map((bit, index) => (index < a.length ? bit : logic.input()));
      const inside = eitherWay(
        padded.map(() => HIGH),
        LOW,
      );
      return eitherWay(padded, LOW).map((bit, index) => logic.choose(inside[index], bit, logic.input()));
    },
  };
  const operation = operations[cell.type];
  if (!operation) throw new Unmodelled(`it has a ${cell.type} cell`);
  return operation();
}
