import { describe, expect, test } from 'vitest';
import { TARGETS } from '../../../generator/hardware/hardware.js';
import { range } from '../../../generator/math/matrix.js';
import { ownPacking } from '../../../generator/plan/packing.js';
import { openSpec } from '../../../generator/spec/open.js';
import { PINNED_REQUESTS } from '../../pinned/cases.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { checkFolded, pinned } from '../../support/folded.js';
import { problemsOfRandomCore } from '../../support/plan-rtl.js';

const upTo = (most) => range(most).map((index) => index + 1);

describe.concurrent('every kind of saved core', () => {
  const cases = Object.keys(PINNED_REQUESTS)
    .filter((name) => !name.startsWith('mts2d'))
    .flatMap((name) => {
      const { input, output } = ownPacking(openSpec(pinned(name)).design);
      const rates = [
        ...upTo(Math.max(input.lanes, output.lanes)).map((lanes) => ({ lanes })),
        { interval: 2 },
        { interval: 7 },
        { lanes: 2, interval: 3 },
        { lanes: 1, interval: 64 },
      ];
      return rates.map((rate, index) => ({ name, ...rate, target: TARGETS[index % TARGETS.length] }));
    });
  test.each(cases)('$name, lanes $lanes, interval $interval, $target', async ({ name, ...rate }) => {
    await checkFolded({ spec: pinned(name), ...rate });
  });
});

describe.concurrent('2-D blocks', () => {
  const cases = ['8x8', '2x2', '3x5', '7x2', '10x4', '2x9'].flatMap((size) =>
    upTo(parseInt(size)).flatMap((lanes) =>
      [1, 2, 5].flatMap((interval) => [false, true].map((inverse) => ({ size, lanes, interval, inverse }))),
    ),
  );
  test.each(cases)('$size, lanes $lanes, interval $interval, inverse $inverse', async (request) => {
    await checkFolded({ transform: 'dct2', inputWidth: 6, maxError: 2, ...request });
  });

  test.each(cases.filter(({ interval }) => interval < 5))(
    '$size, lanes $lanes, interval $interval, inverse $inverse keeps its rate',
    async (request) => {
      const [width, height] = request.size.split('x').map(Number);
      const beats = Math.ceil((width * height) / request.lanes);
      const input = range(60 * beats).map(() => ({ lanes: range(request.lanes).map(() => 0n) }));
      const {
        runs: [run],
        passed,
      } = await cosimulateReport(
        { transform: 'dct2', inputWidth: 6, maxError: 2, effort: 0, ...request },
        { runs: [{ input, steady: true }] },
      );
      expect(passed).toBe(true);
      expect(run.clocks - run.latency).toBeLessThanOrEqual(61 * beats * request.interval);
    },
  );
});

test.concurrent.each(range(400).map((index) => 1000 + index))(
  'random plan %i at a random rate',
  async (seed) => {
    expect(await problemsOfRandomCore(seed, true)).toEqual([]);
  },
);
