import { distinct, minBy, range } from '../../math/matrix.js';
import { type Origin, scaled, type Term, ZERO_TERM } from '../graph/graph.js';
import { FIRST_TABLE_CYCLE } from '../graph/netlist.js';
import { spell } from './digits.js';
import type { Multiplier } from './operands.js';
import type { TimedBuilder } from './timed-builder.js';

/** A sum that still lacks these carries. */
interface OpenSum {
  term: Term;
  carries: Term[];
}

/** Adds neighbours in pairs until one sum is left. Each adder takes in the lowest carry that it can. */
function tree(builder: TimedBuilder, origin: Origin, parts: OpenSum[]): OpenSum {
  if (parts.length <= 1) return parts[0] ?? { term: ZERO_TERM, carries: [] };
  const sums = range(Math.ceil(parts.length / 2)).map((pair): OpenSum => {
    const [left, right] = parts.slice(2 * pair, 2 * pair + 2);
    if (!right) return left;
    const carries = [...left.carries, ...right.carries];
    const fitting = carries.filter(({ shift }) => shift <= Math.max(left.term.shift, right.term.shift));
    const carry = fitting.length > 0 ? minBy(fitting, ({ shift }) => shift) : undefined;
    return {
      term: builder.add(origin, left.term, right.term, carry),
      carries: carries.filter((other) => other !== carry),
    };
  });
  return tree(builder, origin, sums);
}

/** A dot product in LUTs. Each digit of a weight picks a row, and rows of one place are added first, while they are narrow. */
export function softDotProduct(builder: TimedBuilder, lane: string, multipliers: Multiplier[]): Term {
  const origin = (role: string): Origin => ({ stage: 'multiply', label: `${lane}_${role}` });
  const samples = multipliers.map(({ near, far, origin: folding }) =>
    far
      ? builder.add(
          folding,
          near,
          far.term,
          far.short && builder.carry({ ...folding, label: 'fold_carry' }, far.short),
        )
      : near,
  );
  // A register follows any logic before the rows.
  const cycle = FIRST_TABLE_CYCLE + Number(samples.some((sample) => !builder.inputs.includes(sample)));

  const rows = multipliers.flatMap(({ weights }, tap): OpenSum[] => {
    const { base, digits } = spell(weights);
    const multiple = (digit: number): Term =>
      digit === 0 ? ZERO_TERM : scaled(samples[tap], Math.log2(Math.abs(digit)), digit < 0);
    const picked = digits.map((byStep, place) => {
      const { term, short } = builder.pick(origin('row'), `${lane}_digit`, byStep.map(multiple), cycle);
      const carries = short ? [builder.carry(origin('carry'), short)] : [];
      return { term: scaled(term, 2 * place), carries: carries.map((carry) => scaled(carry, 2 * place)) };
    });
    return [...picked, { term: multiple(base), carries: [] }].filter(({ term }) => term.node !== 0);
  });

  const places = distinct(rows.map(({ term }) => term.shift)).map((shift) =>
    tree(
      builder,
      origin(`by${2 ** shift}`),
      rows.filter(({ term }) => term.shift === shift),
    ),
  );
  const { term, carries } = tree(builder, origin('total'), places);
  return carries.reduce((total, carry) => builder.add(origin('total'), total, carry), term);
}
