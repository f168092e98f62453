import { join } from 'node:path';
import { z } from 'zod';
import { type Exploration, explore, exploreSettings, PAGE_FILE } from '../../library/explore/index.js';
import { shownMeasures } from '../../library/explore/report/page.js';
import { describeOptions, MEASURES, measureText, optionText } from '../../library/explore/report/sweep.js';
import { optionName } from '../../messages.js';
import type { Fields } from '../../spec/hardware-options.js';
import { FAMILIES, transformsOf } from '../../spec/registry.js';
import { defineCommand } from '../command.js';
import { isSwitch } from '../flags.js';
import { ownersOf, requestOptions, takesCommas } from '../request-options.js';
import { textTable } from '../text-table.js';
import { asNumberOrText, itemsOf } from '../value-lists.js';

const SHOWN_PROBLEMS = 10;

/** Every option of `generate`, with its values left as text for `listOf`. */
const sweptOptions = Object.fromEntries(
  Object.entries<z.ZodType>(requestOptions.shape)
    .filter(([key]) => key !== 'out')
    .map(([key, schema]) => [
      key,
      isSwitch(schema)
        ? schema
        : z
            .union([z.string(), z.array(z.string())])
            .optional()
            .describe(schema.description ?? ''),
    ]),
);

/** A flag's values. An option whose one value has commas is listed by repeating the flag. */
function listOf(key: string, texts: string[], transforms: string[]): unknown[] {
  const owners = ownersOf(key, FAMILIES).filter((family) =>
    transformsOf(family).some((name) => transforms.includes(name)),
  );
  if (owners.some((family) => takesCommas(family, key))) return texts;
  const schema = (requestOptions.shape as Record<string, z.ZodType>)[key];
  // A file or a variable may be named by a number.
  return itemsOf(key, texts).map((item) =>
    schema.safeParse(item).success && !schema.safeParse(asNumberOrText(item)).success
      ? item
      : asNumberOrText(item),
  );
}

function tables({ points, varied, axes }: Exploration): string[] {
  const options = varied.filter((key) => key !== 'target');
  return Object.entries(axes).map(([target, chosen]) => {
    const done = points.filter((point) => point.status === 'done' && point.target === target);
    const measures = shownMeasures(done, chosen);
    const table = textTable([
      ['', 'Point', ...options.map(optionName), ...measures.map((key) => MEASURES[key].title)],
      ...done.map((point) => [
        point.pareto ? '*' : '',
        point.number,
        ...options.map((key) => optionText(point.request[key])),
        ...measures.map((key) => measureText(key, point.measures[key]).padStart(MEASURES[key].title.length)),
      ]),
    ]);
    return `Target ${target}; * marks the Pareto front.\n${table}`;
  });
}

function summary({ dir, points, varied, comparisons = [] }: Exploration, makefile: boolean): string {
  const [done, failed, pending] = ['done', 'failed', 'pending'].map((status) =>
    points.filter((point) => point.status === status),
  );
  const problems = points.filter((point) => point.problem !== undefined);
  const next = makefile
    ? `Run "make -j" in ${dir}, with LAUNCHER="srun -n1 -N1" under Slurm, then this command again.`
    : 'Give this command again.';
  return [
    ...comparisons,
    ...problems
      .slice(0, SHOWN_PROBLEMS)
      .map(
        ({ number, request, problem }) =>
          `Point ${number} (${describeOptions(request, varied) || 'the only one'}): ${problem?.split('\n')[0]}`,
      ),
    `${done.length} of ${points.length} points done.` +
      (failed.length > 0 ? ` ${failed.length} failed; --retry runs them again.` : '') +
      (pending.length > 0 ? ` ${pending.length} still to run. ${next}` : ''),
    `Wrote ${join(dir, PAGE_FILE)}, results.csv and results.json.`,
  ].join('\n');
}

export const command = defineCommand({
  usage: 'explore [transform]',
  summary: 'Sweep lists of options, and plot the Pareto front of area against quality and speed',
  examples: [
    [
      'explore dst7 --size 8 --standard vvc --theta 3..6 --pipeline 1,3',
      'Any option of generate takes a list or a range',
    ],
    [
      'explore dct2 --size 8 --standard vvc --lanes 1,2,8 --interval 1,4 --place',
      'Area against samples a second',
    ],
    ['explore dst7 --size 32 --standard vvc --max-depth 7..12 --no-synth', 'Adders against depth'],
    ['explore dct4 --size 8,16 --max-error 0.6,1,4 --no-synth', 'Count adders only'],
    [
      'explore mts2d --theta 5 --lanes 1,2,4,8 --target ice40,ecp5 --makefile',
      'Write jobs for make -j or a cluster',
    ],
  ],
  options: z.object({ ...exploreSettings.shape, ...sweptOptions }),
  async run(options, progress) {
    const transforms = itemsOf('transform', [(options as Fields).transform ?? []].flat().map(String));
    const request = Object.entries<unknown>(options).map(([key, value]) => {
      const swept = key in sweptOptions && (typeof value === 'string' || Array.isArray(value));
      return [key, swept ? listOf(key, [value].flat(), transforms) : value];
    });
    const exploration = await explore(Object.fromEntries(request), progress);
    return {
      json: exploration,
      text: [...tables(exploration), summary(exploration, options.makefile)].join('\n\n'),
      failed: exploration.points.some((point) => point.status === 'failed'),
    };
  },
});
