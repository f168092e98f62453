import { expect, test } from 'vitest';
import { BASES } from '../../../generator/families/graph/plans/path-bases.js';
import { prove } from '../../../generator/library/prove.js';
import { range } from '../../../generator/math/matrix.js';
import { SINUSOIDS } from '../../../generator/math/sinusoids.js';
import { cosimulate, withBundle } from '../../support/cosimulate.js';
import { checkFolded } from '../../support/folded.js';
import { savedDesign } from '../../support/saved-design.js';

const KINDS = SINUSOIDS.filter((kind) => kind !== 'dht');
const RESPONSES = ['heat:0.7', 'lowpass:0.4', 'gaussian:3:0.5', 'tikhonov:1'];
const RATES = [{}, { lanes: 1 }, { lanes: 1, interval: 64 }];
const check = (request, at) => checkFolded({ inputWidth: 10, ...request, ...RATES[at % 3] });

test.each(KINDS.map((basis, at) => [basis, KINDS[(5 * at + 3) % 16], at]))(
  'a filter of %s by %s is within its error, in RTL',
  async (basis, verticalBasis, at) => {
    const fit = at % 2 ? 'minimax' : 'least-squares';
    const request = {
      transform: 'filter',
      size: `${2 + (at % 4)}x${2 + (at % 3)}`,
      basis,
      verticalBasis,
      response: RESPONSES[at % 4],
      fit,
      responseError: 0.05,
    };
    const { response, wantedResponse } = (await check(request, at)).manifest;
    const errors = response.map((gain, k) => Math.abs(gain - wantedResponse[k]));
    const error = fit === 'minimax' ? Math.max(...errors) : Math.hypot(...errors) / Math.sqrt(errors.length);
    expect(error).toBeLessThanOrEqual(0.05 + 1e-12);
  },
);

test.each(
  ['cycle:9', 'skeleton:25', 'bidiagonal:6', 'zgrid:4', 'path:40'].flatMap((graph, at) => [
    [graph, 2, at],
    [graph, 12, at + 1],
  ]),
)('a polynomial on %s of degree %i', (graph, degree, at) =>
  check(
    {
      transform: 'filter',
      graph,
      degree,
      response: 'lowpass:0.5',
      normalised: at % 2 === 1,
      algorithm: 'polynomial',
    },
    at,
  ),
);

test.each(BASES.map((base, at) => [base, at]))('the NFST on the %s', async (base, at) => {
  const update = ['loop:0:0.5', 'edge:2:7:1.5', 'loop:10:3'][at % 3];
  await check(
    { transform: 'dctplus', size: 11, base, update, algorithm: 'nfst', inverse: at % 2 === 1 },
    Math.floor(at / 3),
  );
  const large = await savedDesign({ transform: 'dctplus', size: 48, base, update, algorithm: 'nfst' });
  expect(large.errorBound).toBeLessThanOrEqual(1);
});

const codebook = range(16).map((type) =>
  range(9).map((node) => (1 + (type >> 1)) * (1 + ((type % 2 ? node : 8 - node) ** 2 % 7) / 4)),
);
const GATE = {
  transform: 'dctplus',
  size: 8,
  base: 'adst',
  update: 'none,loop:0:1.5',
  keep: 4,
  gate: 300,
  inputWidth: 9,
};

test.each([
  { transform: 'gft', graph: 'grid:3', codebook },
  { transform: 'gft', graph: 'zgrid:3', codebook, inverse: true, normalised: true, interface: 'axis' },
  { ...GATE, inputFormat: 'unsigned', outputFormat: 'offset', outputWidth: 8, shift: 3 },
  { ...GATE, select: true, target: 'gates' },
])('request %# matches its model in Verilator', async (request) => {
  expect((await cosimulate(request, { simulator: 'verilator' })).length).toBeGreaterThan(0);
});

test.each([GATE, { transform: 'gft', graph: 'grid:3', codebook: codebook.slice(0, 4), inputWidth: 8 }])(
  'the RTL of request %# is proven',
  (request) =>
    withBundle(request, async (dir) => expect(await prove(dir)).toMatchObject({ verdict: 'proven' })),
);
