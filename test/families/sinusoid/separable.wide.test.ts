import { expect, it } from 'vitest';
import { synthesize } from '../../../generator/library/synthesize.js';
import { range } from '../../../generator/math/matrix.js';
import { SINUSOIDS } from '../../../generator/math/sinusoids.js';
import { ieee1180Blocks, ieee1180Errors, ieee1180Failures, IEEE_1180_CASES } from '../../../tb/ieee1180.js';
import { cosimulate, withBundle } from '../../support/cosimulate.js';
import {
  asBlocks,
  asRows,
  type BlockRequest,
  designFor,
  distanceFromDefinition,
  inGroups,
  modelRows,
  stimulusRows,
} from './blocks.js';

it.each([8, 1])('passes the whole of IEEE 1180 in RTL at %i lanes', async (lanes) => {
  const cases = IEEE_1180_CASES.map((one) => ieee1180Blocks(one));
  const zero = range(64).map(() => 0);
  const request = { transform: 'dct2', size: '8x8', inverse: true, inputWidth: 12, lanes };
  const runs = [...cases, [zero]].map((blocks) => ({
    input: inGroups(asRows(blocks).flat(), lanes).map((beat) => ({ lanes: beat })),
  }));
  const outputs = asBlocks(await cosimulate(request, { simulator: 'verilator', runs }));
  cases.forEach((blocks, index) => {
    expect(ieee1180Failures(ieee1180Errors(blocks, outputs.slice(index * blocks.length)))).toEqual([]);
  });
  expect(outputs.at(-1)).toEqual(zero);
});

it.each([
  { transform: 'dct2', inverse: true },
  { transform: 'dct2', inverse: true, inputWidth: 14, algorithm: 'direct' },
  { transform: 'dct3', inputWidth: 12, algorithm: 'lifting' },
] as const)('passes IEEE 1180 with other options: %j', async (request) => {
  const design = await designFor({ ...request, size: '8x8' });
  for (const one of IEEE_1180_CASES.filter(({ sign }) => sign > 0)) {
    const blocks = ieee1180Blocks(one, 2000);
    expect(ieee1180Failures(ieee1180Errors(blocks, asBlocks(modelRows(design, asRows(blocks)))))).toEqual([]);
  }
});

const shapes = [
  '2x2',
  '3x3',
  '2x3',
  '3x2',
  '5x2',
  '2x4',
  '4x2',
  '6x4',
  '4x6',
  '5x5',
  '9x2',
  '2x9',
  '7x6',
  '3x8',
  '8x3',
  '10x4',
  '16x2',
];

it.each(shapes)('transposes %s', async (size) => {
  const index = shapes.indexOf(size);
  const request: BlockRequest = {
    transform: SINUSOIDS[index],
    size,
    inverse: index % 2 === 1,
    inputWidth: 4,
    effort: 0,
  };
  const input = stimulusRows(await designFor(request)).slice(0, 40 * Number(size.split('x')[1]));
  expect(distanceFromDefinition(request, input, await cosimulate(request, { input }))).toBeLessThanOrEqual(1);
});

it.each(['32x32', '64x16', '2x64'])('keeps its promise at %s', async (size) => {
  const request: BlockRequest = { transform: 'dct2', size };
  const design = await designFor(request);
  const input = stimulusRows(design);
  expect(distanceFromDefinition(request, input, modelRows(design, input))).toBeLessThanOrEqual(
    design.errorBound,
  );
  expect(design.errorBound).toBeLessThanOrEqual(1);
});

// With no guard bits, each of the 16 banks fits one 16-bit RAM.
it('keeps the transposers in block RAM', () =>
  withBundle(
    { transform: 'dct2', size: '8x8', inputWidth: 9, reversible: true, terms: 1, effort: 0 },
    async (dir) => {
      expect((await synthesize(dir, { target: 'ice40' })).rams).toBe(16);
    },
  ));
