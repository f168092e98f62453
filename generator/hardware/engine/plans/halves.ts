import { addSigned, choose, modalPlan } from '../../../plan/modes.js';
import { type IntegerPlan, type Signal, ZERO } from '../../../plan/plan.js';
import type { SecondHalf } from './serial.js';

/**
 * From a stored beat and a step's sums to the beat to send and the beat to store. In mode 1 a late step meets its
 * early one. A carry chain has a free gate either before it, if the fabric `masks`, or after it.
 */
export function halvesPlan(lanes: number, secondHalf: SecondHalf, masks: boolean): IntegerPlan {
  return modalPlan(2 * lanes, ['apart', 'meeting'], (builder, inputs) => {
    const [stored, sums] = [inputs.slice(0, lanes), inputs.slice(lanes)];
    const zeros = sums.map(() => ZERO);
    const met = (name: string, sign: 1 | -1, late: Signal[]): Signal[] =>
      stored.map((early, lane) => addSigned(builder, name, early, sign, late[lane]));
    const sent = masks
      ? met('sent', 1, choose(builder, 'late', [zeros, sums]))
      : choose(builder, 'sent', [stored, met('total', 1, sums)]);
    if (secondHalf === 'zero') return [...sent, ...choose(builder, 'kept', [sums, zeros])];
    return [...sent, ...choose(builder, 'kept', [sums, met('difference', -1, sums)]).reverse()];
  });
}
