import { expect, test } from 'vitest';
import { ALGORITHMS } from '../../generator/algorithms/index.js';
import { buildCore } from '../../generator/library/generate.js';
import { SINUSOIDS } from '../../generator/math/sinusoids.js';
import { designCost } from '../../generator/quantise/design-cost.js';
import type { Fields } from '../../generator/spec/hardware-options.js';
import { expectSmallDefault, cellsByAlgorithm } from '../support/defaults.js';

function sweep(requests: Fields[], algorithms?: readonly string[]): void {
  test.each(requests.map((request) => [JSON.stringify(request), request] as const))(
    'the default of %s is about as small as any',
    (_, request) => expectSmallDefault(request, algorithms),
  );
}

const sized = (transform: string, sizes: (number | string)[], more: Fields = {}): Fields[] =>
  sizes.map((size) => ({ transform, size, ...more }));
/** Every other request is for the inverse. */
const alternating = (requests: Fields[]): Fields[] =>
  requests.map((request, index) => ({ ...request, inverse: index % 2 === 1 }));

// Each kind gets two of the small sizes and one of the larger.
sweep(
  alternating(
    SINUSOIDS.flatMap((kind, index) => sized(kind, [2 + (index % 7), 9 + (index % 8), 17 + index])),
  ),
  ALGORITHMS,
);
sweep(
  [
    ...sized('dht', [12, 16, 32]),
    ...sized('dct1', [5, 9]),
    ...sized('dct2', [4, 8, 12, 64]),
    ...sized('dct4', [128]),
    ...sized('dst7', [67]),
    ...sized('dct2', [8, 16], { inputWidth: 8, maxError: 4 }),
    ...sized('dst7', [8], { inputWidth: 24, maxError: 0.55 }),
    ...alternating(sized('dct2', [5, 9, 15], { joint: true })),
    ...alternating(sized('dct2', ['4x4', '8x8', '8x4', '6x6', '4x12', '16x16'], { inputWidth: 12 })),
    ...sized('dst7', ['4x4', '8x8']),
    ...sized('dht', ['8x8']),
    ...sized('dct4', ['4x8']),
    ...sized('dct1', ['5x5']),
  ],
  ALGORITHMS,
);

sweep(
  [
    ...alternating(
      ['loop:0:1.5', 'loop:0:2', 'loop:0:1', 'none', 'edge:1:2:0.2', 'loop:0:1+edge:0:3:1'].flatMap(
        (update) => sized('dctplus', [4, 8, 13], { update }),
      ),
    ),
    ...sized('dctplus', [32, 48], { update: 'loop:0:1.5' }),
    ...alternating(sized('dctplus', [4, 8, 12], { update: 'none,loop:0:1,loop:0:1.5' })),
    ...sized('dctplus', [8], { update: 'loop:0:0.5,loop:0:1.5', select: true }),
    ...[4, 8, 12].flatMap((keep) => sized('dctplus', [16], { update: 'none,loop:0:1.5', keep })),
  ],
  ['cauchy', 'nfst', 'direct'],
);

sweep(
  [
    ...['heat:1', 'lowpass:0.5', 'tikhonov:0.25'].flatMap((response) =>
      sized('filter', [4, 8, 16], { response }),
    ),
    ...sized('filter', [8, 32], { response: 'lowpass:0.5', maxTerms: 12 }),
    ...sized('filter', [8], { response: 'highpass:0.7', basis: 'dst7' }),
  ],
  ['sparse', 'transform', 'direct'],
);

// These have no --algorithm, so their rival is the plain matrix.
sweep([
  ...[false, true].flatMap((inverse) => [
    ...sized('lot', [4, 6, 8, 16], { inverse }),
    ...sized('mdct', [2, 4, 6, 10, 18], { inverse }),
    ...['path:4', 'path:8', 'path:12', 'path:16'].map((graph) => ({ transform: 'lgft', graph, inverse })),
  ]),
  ...alternating(
    [
      'path:5',
      'path:16',
      'cycle:6',
      'cycle:12',
      'grid:3x3',
      'grid:4x4',
      'zgrid:4',
      'bidiagonal:4',
      'skeleton:15',
    ].map((graph) => ({ transform: 'gft', graph })),
  ),
]);

test.each([
  ...sized('dct1', [9, 17]),
  ...sized('dct2', [8, 12, 16, '8x8', '6x6']),
  ...sized('dst7', [4, 8, '4x4']),
  ...sized('dct4', [9, 16]),
])('with --terms, %o is about as small as any, or names a smaller', async (base) => {
  const request = { ...base, terms: 3 };
  const { design, manifest } = await buildCore(request as Parameters<typeof buildCore>[0]);
  const least = Math.min(...Object.values(await cellsByAlgorithm(request, ALGORITHMS)));
  const named = [
    ...(manifest.description.notes ?? []).join().matchAll(/smaller: .*? and ([\d,]+) logic cells/g),
  ];
  const offered = [designCost(design).cells, ...named.map(([, cells]) => Number(cells.replaceAll(',', '')))];
  expect(Math.min(...offered)).toBeLessThanOrEqual(1.03 * least);
});
