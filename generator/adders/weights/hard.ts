import { range, sum } from '../../math/matrix.js';
import { type Origin, type Term, ZERO_TERM } from '../graph/graph.js';
import { FIRST_TABLE_CYCLE } from '../graph/netlist.js';
import type { Multiplier } from './operands.js';
import type { TimedBuilder } from './timed-builder.js';

/** Each further block of a cascade gets its sample a clock later. Past this many, those delays take LUTs. */
const CASCADE = 4;

/**
 * A dot product in DSP blocks. A register follows each pre-adder, product and sum, and each sum adds one product
 * to the sum before it, as the blocks do. The builder must allow one adder a cycle.
 */
export function hardDotProduct(builder: TimedBuilder, lane: string, all: Multiplier[]): Term {
  const origin = (role: string): Origin => ({ stage: 'multiply', label: `${lane}_${role}` });
  const multipliers = all.filter(({ weights }) => weights.some((weight) => weight !== 0));
  if (multipliers.length === 0) return ZERO_TERM;
  const first = FIRST_TABLE_CYCLE + (multipliers.some(({ far }) => far) ? 2 : 1);

  // A pre-adder only adds, and a complement is one short, so the first sum starts from those taps' weights.
  const owed = multipliers[0].weights.map((_, step) =>
    sum(multipliers.map(({ far, weights }) => (far?.short && far.short.codes[step] < 0 ? weights[step] : 0))),
  );
  const meaning = 'the weights of the taps whose mirror is a complement, and so 1 short';
  const start = owed.some((value) => value !== 0)
    ? builder.node({ op: 'table', values: owed, meaning }, origin('correction'), [], first)
    : undefined;

  const count = Math.max(1, Math.round(multipliers.length / CASCADE));
  const length = Math.ceil(multipliers.length / count);
  let sums = range(count).map((cascade) => {
    let total = cascade === 0 ? start : undefined;
    const members = multipliers.slice(cascade * length, (cascade + 1) * length);
    members.forEach(({ near, far, origin: folding, weights }, position) => {
      const cycle = first + position;
      const sample = far ? builder.add(folding, near, far.term, undefined, cycle - 1) : near;
      const weight = builder.table(origin('weight'), weights, cycle - 1);
      const product = builder.node({ op: 'product' }, origin('product'), [sample, weight], cycle);
      total = total ? builder.add(origin('cascade'), product, total, undefined, cycle + 1) : product;
    });
    return total as Term;
  });
  while (sums.length > 1) {
    const [left, right, ...rest] = sums;
    const after = 1 + Math.max(builder.cycleOf(left), builder.cycleOf(right));
    sums = [...rest, builder.add(origin('total'), left, right, undefined, after)];
  }
  return sums[0];
}
