import { range } from '../../math/matrix.js';
import type { Index, LoopPlan, LoopSum, LoopTerm, Walk } from '../../plan/loops.js';
import type { Plan } from '../../plan/plan.js';
import { type CArithmetic, heldCount, wrapped } from './kernel.js';

function indexText([start, ...strides]: Index): string {
  const terms = strides.flatMap((stride, loop) =>
    stride === 0
      ? []
      : `${stride < 0 ? '-' : '+'} ${Math.abs(stride) === 1 ? '' : `${Math.abs(stride)}*`}i${loop}`,
  );
  return [start, ...terms].join(' ').replace(/^0 \+ /, '');
}

/** The lines of a body inside its loops. */
function looped(loops: number[], body: string[]): string {
  const heads = range(loops.length)
    .reverse()
    .map((loop) => `for (int i${loop} = 0; i${loop} < ${loops[loop]}; i${loop}++)`);
  const opening = [...heads.slice(0, -1), [...heads.slice(-1), '{'].join(' ')];
  return [...opening, ...body.flatMap(wrapped), '}'].map((line) => `  ${line}`).join('\n');
}

/** What templates/integration/loops.c needs to print a plan as its loops. `decode` follows each input. */
export function loopsContext(
  name: string,
  plan: Plan,
  { tables, load, passes, unload }: LoopPlan,
  c: CArithmetic,
  decode: string,
): object {
  const weightOf = ({ weight, table }: LoopTerm): string =>
    table ? `${weight < 0 ? '-' : ''}${name}_table${table.which}[${indexText(table.entry)}]` : String(weight);
  const valueOf = ({ terms, shift }: LoopSum): string => {
    const pairs = terms.map((term) => [weightOf(term), indexText(term.from)]);
    const total = c.wide
      ? c.call('sum', 'w', terms.length, ...pairs.map(([weight, word]) => `(long long)${weight}, ${word}`))
      : pairs
          .map(([weight, word]) => `${weight}*w[${word}]`)
          .join(' + ')
          .replaceAll('+ -', '- ');
    return shift === 0 ? total : c.call('half_even', total, shift);
  };
  const walked = (walks: Walk[], move: (word: string) => string): string[] =>
    walks.map(({ loops, places }) =>
      looped(
        loops,
        places.map((place) => move(`w[${indexText(place)}]`)),
      ),
    );
  const last = plan.stages[plan.stages.length - 1];
  const used = new Set(
    passes.flatMap(({ sums }) => sums.flatMap(({ terms }) => terms.map(({ table }) => table?.which))),
  );
  return {
    size: plan.inputs,
    held: heldCount(plan),
    words: plan.inputs + heldCount(plan),
    tables: tables.flatMap((table, which) =>
      used.has(which)
        ? {
            name: `${name}_table${which}`,
            length: table.length,
            entries: wrapped(table.join(', ')).join('\n'),
          }
        : [],
    ),
    load: walked(load, (word) => `${word} = ${c.wide ? `fx_widen(*in++${decode})` : `*in++${decode}`};`),
    passes: passes.map(({ name: title, loops, sums }) => ({
      title,
      body: looped(loops, [
        ...sums.map((sum, row) => `const fx y${row} = ${valueOf(sum)};`),
        ...sums.map(({ to }, row) => `w[${indexText(to)}] = y${row};`),
      ]),
    })),
    unload: walked(
      unload,
      (word) => `*next++ = ${last.kind === 'saturate' ? c.call('saturate', word, last.width) : word};`,
    ),
  };
}
