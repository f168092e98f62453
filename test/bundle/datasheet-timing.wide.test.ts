import { test } from 'vitest';
import { withBundle } from '../support/cosimulate.js';
import { checkDrawnTiming } from '../support/drawn-timing.js';

const small = { transform: 'dct2', inputWidth: 8 };
const engine = { transform: 'mts2d' };
const grid = (...axes: object[][]): object[] =>
  axes.reduce((all, axis) => all.flatMap((request) => axis.map((choice) => ({ ...request, ...choice }))));
const each = (key: string, ...values: unknown[]): object[] => values.map((value) => ({ [key]: value }));
const directions = each('inverse', false, true);

const requests = [
  { ...small, size: 4, inputFormat: 'unsigned' },
  { ...small, size: '8x8', lanes: 1, inputFormat: 'offset' },
  { ...small, size: '8x8', lanes: 1, inverse: true, inputWidth: 12, outputWidth: 8, outputFormat: 'offset' },

  ...grid(
    [
      { ...small, size: 4 },
      { ...small, transform: 'mdct', size: 4, pipeline: 0 },
    ],
    each('reset', 'sync-low', 'async-high'),
  ),
  ...grid(
    [
      { ...small, size: 4, interface: 'axis' },
      { ...small, size: 8, lanes: 1 },
      { ...small, size: 16, lanes: 3, interval: 200 },
      { ...small, size: '4x4', lanes: 1 },
      { ...engine, maxSize: 4, lanes: 2 },
    ],
    each('reset', 'async-low'),
  ),

  ...grid(
    [small],
    each('transform', 'dct2', 'mdct'),
    each('size', 8),
    each('pipeline', 0, 1, 8),
    each('interface', 'plain', 'axis'),
  ).filter(
    (request: { transform?: string; pipeline?: number }) =>
      request.transform === 'mdct' || request.pipeline !== 0,
  ),
  { transform: 'mts', size: 4, standard: 'vvc' },
  { transform: 'mts', size: 4, standard: 'vvc', interface: 'axis', pipeline: 0 },
  ...grid([small], each('size', 8), each('lanes', undefined, 1, 3, 4, 8), each('interval', 1, 2, 7)),
  ...grid([small], each('size', 16), each('lanes', 1, 2, 5), each('interval', 12, 200)),
  ...grid([{ transform: 'mdct', size: 32, dsp: true }], each('lanes', 1, 4), each('interval', 10, 60)),
  ...grid(
    [{ transform: 'matrix' }],
    each('matrix', [[3, 5, 7, 9, 11]], [[3], [5], [7], [9], [11]]),
    each('lanes', 1, 2),
    each('interval', 1, 90),
  ),
  ...grid([small], each('size', '2x2', '8x8', '6x4', '2x8', '8x2', '3x12'), directions),
  ...grid(
    [small],
    each('size', '4x4', '6x3'),
    each('lanes', 1, 2, 3, 4),
    each('interval', 1, 5),
    directions,
  ).filter(
    (request: { size?: string; lanes?: number; interval?: number }) =>
      request.size !== '4x4' || request.lanes !== 4 || request.interval !== 1,
  ),
  ...grid([small], each('size', '8x8'), each('lanes', 1, 2), directions),
  ...grid([small], each('size', '16x4'), each('lanes', 1, 2), each('interval', 100), directions),
  ...grid([engine], each('maxSize', 4, 8), each('lanes', 1, 4, 8, 32), directions),
  ...grid(
    [engine],
    [{ maxSize: 16, theta: 4 }, { maxSize: 32, dsp: true }, { maxSize: 64 }],
    each('lanes', 2),
    directions,
  ),
  { ...engine, maxSize: 16, lanes: 16, standard: 'hevc', inverse: true },
  { ...engine, maxSize: 32, lanes: 8, dsp: true, inverse: true },
];

test.each(requests)('the datasheet of %j draws what its RTL does', (request) =>
  withBundle({ effort: 0, ...request } as never, checkDrawnTiming),
);
