import { addSigned, choose, modalPlan } from '../../../plan/modes.js';
import { type IntegerPlan, type Signal, ZERO } from '../../../plan/plan.js';
import type { SecondHalf } from './serial.js';

/**
 * From a stored beat and a step's sums to the beat to send and the beat to store. In mode 1 a late step meets its
 * early one. A carry chain has a free gate either after it or, if the fabric `masks`, before it. There the late
 * sums come negated, so that what passes in mode 0 is never the subtrahend.
 */
export function halvesPlan(lanes: number, secondHalf: SecondHalf, masks: boolean): IntegerPlan {
  return modalPlan(2 * lanes, ['apart', 'meeting'], (builder, inputs) => {
    const [stored, sums] = [inputs.slice(0, lanes), inputs.slice(lanes)];
    const zeros = sums.map(() => ZERO);
    const added = (name: string, left: Signal[], sign: 1 | -1, right: Signal[]): Signal[] =>
      left.map((value, lane) => addSigned(builder, name, value, sign, right[lane]));
    const sent = masks
      ? added('sent', stored, -1, choose(builder, 'late', [zeros, sums]))
      : choose(builder, 'sent', [stored, added('total', stored, 1, sums)]);
    if (secondHalf === 'zero') return [...sent, ...choose(builder, 'kept', [sums, zeros])];
    const kept = masks
      ? added('kept', sums, 1, choose(builder, 'early', [zeros, stored]))
      : choose(builder, 'kept', [sums, added('difference', stored, -1, sums)]);
    return [...sent, ...kept.reverse()];
  });
}
