import { signedWidth } from '../../generator/math/integers.js';
import { range } from '../../generator/math/matrix.js';
import { type Rounding, roundShift } from '../../generator/math/rounding.js';
import { type IntegerPlan, interpret, modeCount, selected } from '../../generator/plan/plan.js';
import { bitsOf, type Words } from './algebra/bits.js';
import { constant, intervalOf, narrow, type Value } from './algebra/values.js';

/** Past half, or at half with an odd result, the kept bits gain 1. */
function nearestEven(words: Words, value: Value, shift: number): Value {
  const bits = bitsOf(value, shift + 1);
  const carry = words.and(bits[shift - 1], words.or(bits[shift], words.any(bits.slice(0, shift - 1))));
  return words.algebra.sum([
    [1n, words.algebra.floor(value, shift)],
    [1n, words.unsigned([carry])],
  ]);
}

function roundedBy(words: Words, value: Value, shift: number, rounding: Rounding): Value {
  const { algebra } = words;
  const plus = (amount: bigint): Value => ({ ...value, offset: value.offset + amount });
  switch (rounding) {
    case 'floor':
      // Above a word's width, every bit is its sign.
      return algebra.floor(value, Math.min(shift, signedWidth(intervalOf(value)) - 1));
    case 'half-up':
      return algebra.floor(plus(1n << BigInt(shift - 1)), shift);
    case 'odd':
      return algebra.sum([
        [2n, algebra.floor(value, shift + 1)],
        [1n, words.unsigned([words.any(bitsOf(value, shift + 1))])],
      ]);
    case 'half-even': {
      const result = nearestEven(words, value, shift);
      algebra.learnNearest(result, value, shift);
      // The rule is symmetric, and the RTL may round −v.
      const mirrored = nearestEven(words, algebra.sum([[-1n, value]]), shift);
      algebra.learnZero([result, mirrored].map((each) => [1n, each]));
      return result;
    }
  }
}

function rounded(words: Words, value: Value, shift: number, rounding: Rounding): Value {
  if (shift === 0) return value;
  const result = roundedBy(words, value, shift, rounding);
  const { low, high } = intervalOf(value);
  narrow(result, { low: roundShift(low, shift, rounding), high: roundShift(high, shift, rounding) });
  return result;
}

/** Values by mode and then by lane, or the other way. */
const regrouped = (rows: Value[][]): Value[][] => rows[0].map((_, column) => rows.map((row) => row[column]));

/** The plan's outputs for each of `codes` values of `in_type`. A value past the last mode counts as 0. */
export function planValues(words: Words, plan: IntegerPlan, inputs: Value[], codes: number): Value[][] {
  const { algebra } = words;
  const modes = modeCount(plan);
  const inEveryMode = (value: Value): Value[] => range(codes).map(() => value);
  const outputs = interpret(plan, inputs.map(inEveryMode), inEveryMode(constant(0n)), (stage, signals) => {
    if (stage.kind === 'delay') return signals.map((byMode) => inEveryMode(algebra.delay(byMode, true)));
    const inMode = (code: number): Value[] => {
      const operands = signals.map((byMode) => byMode[code]);
      switch (stage.kind) {
        case 'matrix':
          return stage.matrix.map((row) =>
            algebra.sum(row.flatMap((entry, at) => (entry === 0 ? [] : [[BigInt(entry), operands[at]]]))),
          );
        case 'round':
          return operands.map((operand) => rounded(words, operand, stage.shift, stage.rounding));
        case 'saturate':
          return operands.map((operand) => algebra.clip(operand, stage.width));
        case 'select':
          return selected(operands, code < modes ? code : 0, modes);
        case 'product':
          return range(operands.length / 2).map((at) =>
            algebra.product(operands[2 * at], operands[2 * at + 1]),
          );
      }
    };
    const isShared = stage.kind !== 'select' && signals.every((byMode) => new Set(byMode).size === 1);
    return isShared ? inMode(0).map(inEveryMode) : regrouped(range(codes).map(inMode));
  });
  return regrouped(outputs);
}
