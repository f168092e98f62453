import { snapped } from '../../../math/eigen.js';
import { frobeniusNorm, type Matrix, range, transpose } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import { mapOf } from '../../../plan/flow.js';
import { choose, scaler } from '../../../plan/modes.js';
import type { Plan, Signal } from '../../../plan/plan.js';

// One core for the irregularity-aware transforms of several patterns of weights (Lu 2020, section 6.3). A pattern
// times k has the transform times √k, and a pattern's mirror image has it with the samples swapped. Those share one.

/** matrix[k][order[n]] = gain · signs[k] · shared[k][n] */
export interface Likeness {
  gain: number;
  signs: number[];
  order: number[];
}

/** Patterns that share the transform of the first. */
export type Group = (Likeness & { pattern: number })[];

/** Of the matrix's norm. It is far below what the widest inputs could show. */
const SAME = 1e-12;

/** Matches the columns one by one. Each match settles the signs of the rows in which it is not zero. */
function likeness(matrix: Matrix, shared: Matrix): Likeness | undefined {
  const norm = frobeniusNorm(matrix);
  const gain = snapped(norm / frobeniusNorm(shared));
  const tolerance = SAME * norm;
  const columns = transpose(matrix);
  const signs = matrix.map(() => 0);
  const order: number[] = [];
  for (const wanted of transpose(shared)) {
    const signAt = (column: number[], k: number): number => signs[k] || Math.sign(column[k] * wanted[k]) || 1;
    const found = columns.findIndex(
      (column, n) =>
        !order.includes(n) &&
        column.every((entry, k) => Math.abs(entry - gain * signAt(column, k) * wanted[k]) <= tolerance),
    );
    if (found < 0) return undefined;
    columns[found].forEach((entry, k) => {
      if (Math.abs(entry) > tolerance) signs[k] = signAt(columns[found], k);
    });
    order.push(found);
  }
  return { gain, signs: signs.map((sign) => sign || 1), order };
}

/** From the forward transform of each pattern. */
export function groupsOf(matrices: Matrix[]): Group[] {
  const groups: Group[] = [];
  matrices.forEach((matrix, pattern) => {
    const likenesses = groups.map(([first]) => likeness(matrix, matrices[first.pattern]));
    const at = likenesses.findIndex(Boolean);
    const like = likenesses[at] ?? { gain: 1, signs: matrix.map(() => 1), order: range(matrix.length) };
    if (at < 0) groups.push([{ ...like, pattern }]);
    else groups[at].push({ ...like, pattern });
  });
  return groups;
}

export interface SharedTransform {
  group: Group;
  plan: Plan;
  /** It is one matrix, which joins the others that read the same lanes in one stage, where they share adders. */
  stacks: boolean;
}

export function codebookPlan(transforms: SharedTransform[], inverse: boolean, modes: string[]): Plan {
  const lanes = transforms[0].plan.inputs;
  return buildPlan(
    lanes,
    (builder, inputs) => {
      const [negated, levelled] = [scaler(builder, 'signed'), scaler(builder, 'levelled')];
      const signed = (signals: Signal[], { signs }: Likeness): Signal[] =>
        signals.map((signal, k) => negated(signal, signs[k]));
      const fed = transforms.map(({ group }) =>
        choose(
          builder,
          'turned',
          modes.map((_, mode) => {
            const like = group.find(({ pattern }) => pattern === mode);
            return !like ? [] : inverse ? signed(inputs, like) : like.order.map((lane) => inputs[lane]);
          }),
        ),
      );
      const isStacked = transforms.map(({ stacks }, at) => stacks && fed[at].join() === inputs.join());
      const rows = transforms.flatMap(({ plan }, at) => (isStacked[at] ? mapOf(plan) : []));
      const stack = rows.length > 0 ? builder.matrix('product', rows, inputs) : [];
      const cases: Signal[][] = [];
      transforms.forEach(({ group, plan }, at) => {
        const results = isStacked[at] ? stack.splice(0, lanes) : builder.embed(plan, fed[at]);
        for (const like of group) {
          const scaled = results.map((signal) =>
            levelled(signal, inverse ? snapped(1 / like.gain) : like.gain),
          );
          cases[like.pattern] = inverse
            ? range(lanes).map((lane) => scaled[like.order.indexOf(lane)])
            : signed(scaled, like);
        }
      });
      return choose(builder, 'chosen', cases);
    },
    modes,
  );
}
