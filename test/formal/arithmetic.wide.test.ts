import { expect, it } from 'vitest';
import { prove } from '../../generator/library/prove.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { PINNED_REQUESTS } from '../pinned/cases.js';
import { withBundle } from '../support/cosimulate.js';
import { judgedMutants, verdictsOfRandomCores } from '../support/proven-plans.js';

const verdictOf = (request: object) =>
  withBundle(request as never, async (dir) => (await prove(dir, { only: 'arithmetic' })).verdict);

it.each([
  { transform: 'dct2', size: 64, standard: 'vvc' },
  {
    transform: 'dct2',
    size: 64,
    standard: 'vvc',
    inverse: true,
    shift: 7,
    outputWidth: 16,
    pipeline: 0,
    target: 'gates',
  },
  { transform: 'dct2', size: 64 },
  { transform: 'mts', size: 32, theta: 5, inverse: true, shift: 7, outputWidth: 16, interface: 'axis' },
  { transform: 'dct2', size: 32, reversible: true, pipeline: 1 },
  { transform: 'dct2', size: '8x8', inverse: true, outputWidth: 8, outputFormat: 'offset' },
  { transform: 'mdct', size: 64 },
])('proves the large core %j', async (request) => {
  expect(await verdictOf(request)).toBe('proven');
});

const parallel = Object.entries(PINNED_REQUESTS).filter(
  ([, request]) => request.transform !== 'mts2d' && !('lanes' in request),
);

it.each(parallel)('proves %s with random hardware options and widths', async (name, request) => {
  const random = new Random(name.length);
  for (const target of ['ice40', 'gates', 'xilinx7']) {
    const varied = {
      ...request,
      target,
      effort: 0,
      pipeline: random.pick([0, 1, 2, 3]),
      optimize: random.pick(['area', 'delay']),
      inputWidth: random.pick([6, 8, 9, 12, 16, 24]),
      ...(random.next() < 0.3 && { interface: 'axis' }),
    };
    expect(await verdictOf(varied), JSON.stringify(varied)).toBe('proven');
  }
});

it('refutes no random plan', async () => {
  for (const batch of range(20)) {
    const verdicts = await verdictsOfRandomCores(range(20).map((seed) => 100 + 20 * batch + seed));
    expect(verdicts).not.toContain('refuted');
  }
});

it.each([
  { transform: 'dct2', size: 3, inputWidth: 4, outputWidth: 4 },
  { transform: 'dct4', size: 2, inputWidth: 6, target: 'gates' },
  { transform: 'dct2', size: 4, inputWidth: 3, reversible: true },
  { transform: 'dst7', size: 4, standard: 'vvc', inputWidth: 3, inverse: true, shift: 5, outputWidth: 5 },
])('agrees with Icarus, run on every input, on random edits of %j', async (request) => {
  const judged = await judgedMutants(request, 2, 100);
  expect(judged.filter(({ verdict, isRight }) => verdict === (isRight ? 'refuted' : 'proven'))).toEqual([]);
  expect(judged.filter(({ verdict }) => verdict === 'refuted').length).toBeGreaterThan(50);
});
