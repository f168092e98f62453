import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { FOLDED_CASES } from '../folded-cases.js';
import { formatCell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';
import { ratePlot } from '../rate-plot.js';

const LANES = [1, 2, 4, 8, 16, 32];

/** Area against rate. It also draws the README's plot. */
export async function run(): Promise<string> {
  const curves = await inTurn(
    [1, 2, 3].map((index) => FOLDED_CASES[index]),
    async ({ title, request }) => {
      const most = Number.parseInt(String('size' in request && request.size));
      const points = await inTurn(
        LANES.filter((lanes) => lanes <= most),
        async (lanes) => {
          const { luts, flipFlops, rams } = (await measureCore({ ...request, lanes })).synthesis;
          return { lanes, luts, flipFlops, rams };
        },
      );
      return { title, points };
    },
  );
  writeFileSync(join(PACKAGE_ROOT, 'docs', 'area-and-rate.svg'), ratePlot(curves));
  return markdownTable(
    ['Lanes: SB_LUT4 / flip-flops / block RAMs', ...curves.map(({ title }) => title)],
    LANES.map((lanes, index) => [
      lanes,
      ...curves.map(
        ({ points: { [index]: point } }) =>
          point && [point.luts, point.flipFlops, point.rams].map(formatCell).join(' / '),
      ),
    ]),
  );
}
