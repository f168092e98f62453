import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import {
  apply,
  dot,
  identity,
  largest,
  maxDifference,
  multiply,
  range,
  sum,
  tabulate,
  transpose,
} from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { sinusoidMatrix } from '../../../generator/math/sinusoids.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { cosimulate } from '../../support/cosimulate.js';
import { diagonal } from '../../support/linear-algebra.js';
import { savedDesign } from '../../support/saved-design.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const runner = ({ plan }) => {
  const run = planRunner(plan);
  return (lanes, mode?) => run(lanes.map(BigInt), mode).map(Number);
};
const vectors = (count, lanes, width = 16) => {
  const random = new Random(11);
  return tabulate(count, lanes, () => Number(random.signed(width)));
};

const LINE = [[1, 1, 0.05, 1, 1, 1, 1, 1, 1, 0.05, 1, 1, 1, 1, 1]];
const REAL = [
  [0.3, -1.7, 2],
  [0.001, 0, 5.25],
];

describe('the RTL is lint-clean and matches its model', () => {
  test.each([
    [
      'an integer matrix with a zero row and column',
      {
        transform: 'matrix',
        matrix: [
          [3, 0, -7],
          [0, 0, 0],
          [2 ** 40 + 1, 0, 1],
        ],
      },
    ],
    ['a real matrix', { transform: 'matrix', matrix: REAL, shift: 2, outputWidth: 8 }],
    ['a symmetric graph', { transform: 'gft', graph: 'cycle:12' }],
    [
      'a bipartite graph',
      { transform: 'gft', graph: saved([[1, 2, 3, 4]]), normalised: true, inverse: true },
    ],
    ['rotations', { transform: 'gft', graph: 'zgrid:3', givens: 2 }],
    ['node weights', { transform: 'gft', graph: 'grid:2x2', weights: saved('1,6;0,4\n1;1') }],
    ['pruned DCT+ side by side', { transform: 'dctplus', size: 8, update: 'none,loop:0:1.5', keep: 3 }],
    ['chosen inverse DCT+', { transform: 'dctplus', size: 4, update: 'loop:0:1,edge:0:2:1', inverse: true }],
    ['DCT+ by NFST', { transform: 'dctplus', size: 4, update: 'edge:0:1:1.5', algorithm: 'nfst' }],
    ['lapped analysis', { transform: 'lgft', graph: saved(LINE), size: 4 }],
    ['lapped synthesis', { transform: 'lgft', graph: 'path:8', inverse: true }],
    [
      'a filter',
      { transform: 'filter', basis: 'dct1', size: 6, response: 'lowpass:0.5', fit: 'minimax', maxTerms: 3 },
    ],
    ['transform costs', { transform: 'txcost', size: 4 }],
  ])('%s', async (_, request) => {
    expect((await cosimulate({ inputWidth: 8, ...request })).length).toBeGreaterThan(0);
  });
});

describe('matrix', () => {
  test('integers are exact, past 2^53 in the result', async () => {
    const core = await savedDesign({
      transform: 'matrix',
      matrix: saved('9007199254740991;-3\n'),
      inputWidth: 32,
    });
    expect(core.errorBound).toBe(0);
    expect(planRunner(core.plan)([2147483647n, 1n])).toEqual([9007199254740991n * 2147483647n - 3n]);
  });

  test.each([0.6, 1, 8])('real entries are within --max-error %f', async (maxError) => {
    const run = runner(await savedDesign({ transform: 'matrix', matrix: REAL, maxError }));
    const inputs = vectors(200, 3);
    expect(
      maxDifference(
        inputs.map((x) => run(x)),
        inputs.map((x) => apply(REAL, x)),
      ),
    ).toBeLessThanOrEqual(maxError);
  });

  test('--transpose and --inverse', async () => {
    expect((await savedDesign({ transform: 'matrix', matrix: REAL, transpose: true })).ideal).toEqual(
      transpose(REAL),
    );
    const core = await savedDesign({
      transform: 'matrix',
      matrix: [
        [2, 3],
        [5, 8],
      ],
      inverse: true,
    });
    expect([core.ideal, core.errorBound]).toEqual([
      [
        [8, -3],
        [-5, 2],
      ],
      0,
    ]);
  });
});

test.each([
  { transform: 'gft', graph: 'cycle:8' },
  { transform: 'gft', graph: 'grid:3', weights: [1, 2, 1, 1, 0.5, 1, 1, 2, 1] },
  { transform: 'gft', graph: 'zgrid:4', givens: 3 },
  { transform: 'dctplus', size: 8, update: 'edge:3:4:0' },
  { transform: 'dctplus', graph: 'cycle:6', algorithm: 'nfst' },
])('the inverse undoes %j, whatever its widths', async (request) => {
  const forward = await savedDesign(request);
  const inverse = await savedDesign({ ...request, inverse: true, inputWidth: 20, maxError: 0.75 });
  expect(maxDifference(multiply(inverse.ideal, forward.ideal), identity(forward.ideal.length))).toBeLessThan(
    1e-10,
  );
  const inputs = vectors(20, forward.ideal.length);
  const slack = 0.75 + largest(inverse.ideal.map((row) => sum(row.map(Math.abs))));
  expect(
    maxDifference(
      inputs.map((x) => runner(inverse)(runner(forward)(x))),
      inputs,
    ),
  ).toBeLessThanOrEqual(slack);
});

describe('dctplus', () => {
  const request = { transform: 'dctplus', size: 8, update: ['none', 'loop:0:1', 'loop:0:2'] };
  const kinds = ['dct2', 'dst7', 'dst4'].map((kind) => sinusoidMatrix(kind, 8));

  test.each(['cauchy', 'nfst', 'direct'])(
    '%s gives DCT-II, DST-VII and DST-IV side by side, or by type',
    async (algorithm) => {
      const all = runner(await savedDesign({ ...request, algorithm }));
      const one = runner(await savedDesign({ ...request, algorithm, select: true }));
      for (const x of vectors(20, 8)) {
        expect(maxDifference([all(x)], [apply(kinds.flat(), x)])).toBeLessThanOrEqual(1);
        expect(
          maxDifference(
            range(3).map((type) => one(x, type)),
            kinds.map((kind) => apply(kind, x)),
          ),
        ).toBeLessThanOrEqual(1);
      }
    },
  );

  test('the reported worst error of --keep is reached, and the DCT stays whole', async () => {
    const core = await savedDesign({ ...request, keep: 4 });
    const [{ worstError }] = core.details.pruning;
    const run = runner(core);
    const reached = kinds[1].map((row, k) => {
      const x = row.map((entry, n) => (entry > core.ideal[8 + k][n] ? 32767 : -32768));
      return Math.abs(dot(row, x) - run(x)[8 + k]);
    });
    expect(Math.abs(largest(reached) - worstError)).toBeLessThan(4);
    expect(maxDifference(core.ideal.slice(0, 8), kinds[0])).toBeLessThan(1e-12);
    const wider = await savedDesign({ ...request, keep: 6 });
    expect(wider.details.pruning[0].snr).toBeGreaterThan(core.details.pruning[0].snr);
  });
});

test('lgft: synthesis returns the line one beat after analysis, with the types of the manifest', async () => {
  const request = { transform: 'lgft', graph: saved(LINE), size: 4 };
  const analysis = await savedDesign(request);
  const [analyse, synthesise] = [
    runner(analysis),
    runner(await savedDesign({ ...request, inverse: true, inputWidth: 18 })),
  ];
  expect(analysis.details.blockTypes).toEqual([0, 1, 2]);
  const beats = vectors(4, 4);
  const types = [0, ...analysis.details.blockTypes, 0];
  const returned = [...beats, [0, 0, 0, 0]].map((beat, at) =>
    synthesise(analyse(beat, types[at]), types[at]),
  );
  expect(maxDifference(returned.slice(1), beats)).toBeLessThanOrEqual(analysis.details.reconstructionBound);
  expect(analysis.details).toMatchObject({ delay: { beats: 1, samples: 4 }, reconstructionBound: 3 });
});

test.each([1, 100])(
  'lgft: synthesis stays within %d LSB where the type changes between beats',
  async (maxError) => {
    const spec = await resolveRequest({
      transform: 'lgft',
      graph: saved(LINE),
      size: 4,
      inverse: true,
      maxError,
    });
    const core = designOf(spec);
    const { bases } = spec.coefficients;
    const corners = range(16).map((bits) => range(4).map((lane) => ((bits >> lane) & 1 ? 32767 : -32768)));
    const beats = bases.flatMap((basis, type) =>
      corners.map((lanes) => ({ type, lanes, samples: apply(transpose(basis), lanes) })),
    );
    const run = runner(core);
    const errors = beats.flatMap((older) =>
      beats.map((newer) => {
        run(older.lanes, older.type);
        const ideal = range(4).map((n) => older.samples[4 + n] + newer.samples[n]);
        return maxDifference([run(newer.lanes, newer.type)], [ideal]);
      }),
    );
    expect(largest(errors)).toBeLessThanOrEqual(core.errorBound);
    expect(core.errorBound).toBeLessThanOrEqual(maxError);
  },
);

test('gft warns if edges too light to count cut the graph apart', async () => {
  const warnings = async (edges) =>
    (await savedDesign({ transform: 'gft', graph: { nodes: 3, edges } })).description.warnings;
  expect(
    await warnings([
      [0, 1, 1e14],
      [1, 2, 1],
    ]),
  ).toEqual([expect.stringContaining('into 2 parts')]);
  expect(
    await warnings([
      [0, 1, 1],
      [1, 2, 1],
      [0, 2, 1e-20],
    ]),
  ).toBeUndefined();
});

test.each(['sparse', 'transform'])(
  'filter: the %s core has the response and the error that it reports',
  async (algorithm) => {
    const wanted = [1, 0.9, 0.7, 0.5, 0.2, 0.1, 0, 0];
    const response = saved(wanted.map((gain) => String(gain).replace('.', ',')).join('\n'));
    const core = await savedDesign({ transform: 'filter', basis: 'dst7', response, maxTerms: 2, algorithm });
    const { comparison, response: gains } = core.details;
    const rows = sinusoidMatrix('dst7', 8);
    const inputs = vectors(20, 8);
    const exact = inputs.map((x) => apply(multiply(transpose(rows), diagonal(gains), rows), x));
    expect(
      maxDifference(
        inputs.map((x) => runner(core)(x)),
        exact,
      ),
    ).toBeLessThanOrEqual(1);
    expect(maxDifference([gains], [wanted])).toBeCloseTo(comparison[algorithm].peakError, 10);
    expect(comparison.sparse.adders).toBeLessThan(comparison.transform.adders);
  },
);

test.each([2, 4, 8, 32])('txcost %i: each cost is the weighted energy of its transform', async (size) => {
  const core = await savedDesign({ transform: 'txcost', size, inputWidth: 9 });
  const q = range(size).map((k) => 2 - 2 * Math.cos(((k + 0.5) * Math.PI) / size));
  const { dctWeights, identityWeights } = core.details;
  const energy = (weights, kind, x) =>
    dot(
      weights,
      (kind ? apply(sinusoidMatrix(kind, size), x) : x).map((c) => c * c),
    );
  for (const x of [...vectors(20, size, 9), range(size).map((n) => (n % 2 ? 255 : -256))]) {
    const costs = [
      energy(dctWeights, 'dct2', x),
      energy(q, 'dst4', x),
      energy(q, 'dst4', x.toReversed()),
      energy(identityWeights, undefined, x),
    ];
    expect(maxDifference([runner(core)(x)], [costs])).toBeLessThan(0.5001);
  }
  expect(maxDifference([identityWeights], [q])).toBeLessThanOrEqual(2 ** -9);
  // A least-squares residual is orthogonal to the terms in use, up to the rounding of their weights.
  const residual = dctWeights.map((weight, k) => weight - q[k]);
  for (const lag of [0, 1]) {
    const term = range(size).map((k) => Math.cos((lag * k * Math.PI) / size));
    expect(Math.abs(dot(residual, term)) / size).toBeLessThan(5 * 2 ** -9);
  }
  expect(Math.min(...dctWeights)).toBeGreaterThanOrEqual(0);
});

test.each([
  [{ transform: 'matrix', matrix: saved([range(257)]) }, 'row 1, column 257: past the limit'],
  [{ transform: 'matrix', matrix: [[1, 2], [3]] }, 'row 2, column 2'],
  [{ transform: 'matrix', matrix: saved('1,1e30') }, 'row 1, column 2'],
  [
    {
      transform: 'matrix',
      matrix: [
        [1, 2],
        [2, 4],
      ],
      inverse: true,
    },
    'singular',
  ],
  [{ transform: 'gft', graph: 'path:4', size: 5 }, 'has 4 nodes'],
  [{ transform: 'gft', graph: 'path:4', weights: saved('1\n0\n1\n1') }, 'row 2, column 1: the weight 0'],
  [{ transform: 'gft', graph: 'path:4', weights: [1, 1] }, 'has 2 values'],
  [{ transform: 'gft', graph: { nodes: 2, edges: [[0, 1, -1]] } }, 'weight of 0 or more'],
  [{ transform: 'dctplus', size: 8 }, 'needs --size and --update'],
  [{ transform: 'dctplus', size: 8, update: 'loop:8:1' }, 'nodes are 0 to 7'],
  [{ transform: 'dctplus', size: 8, update: 'loop:0' }, 'has no weight'],
  [{ transform: 'dctplus', size: 8, update: 'edge:0:1:-1' }, 'weight from 0'],
  [{ transform: 'dctplus', size: 8, update: 'loop:0:1+loop:7:1', algorithm: 'nfst' }, 'takes one change'],
  [{ transform: 'dctplus', size: 8, update: 'loop:0:1', keep: 9 }, 'Use 1 to 8'],
  [{ transform: 'gft', graph: saved('0,1,1\n1,2,1e200') }, 'row 2, column 3: 1e+200 is past the limit'],
  [{ transform: 'lgft', graph: 'cycle:8' }, 'row 8, column 1'],
  [{ transform: 'lgft', graph: 'path:12', size: 3 }, 'Use --size 2 or 4 or 6'],
  [{ transform: 'filter', response: 'lowpass:0.5' }, 'needs --size'],
  [{ transform: 'filter', size: 8, response: 'lowpass:2' }, 'share of the Nyquist'],
  [{ transform: 'filter', size: 8, response: [1, 0] }, 'has 2 values'],
  [
    { transform: 'filter', response: saved('0,1\n1,1\n2,0') },
    'row 1, column 2: a second column is ambiguous',
  ],
  [{ transform: 'filter', response: [0, 0] }, 'nothing to build'],
])('refuses request %#', async (request, message) => {
  const refusal = await resolveRequest(request).catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toContain(message);
});

test('a saved spec whose graph was edited is refused', async () => {
  const spec = await resolveRequest({ transform: 'gft', graph: 'path:4' });
  spec.graph.edges[0][2] = 3;
  expect(() => designOf(spec)).toThrow('does not diagonalise');
});
