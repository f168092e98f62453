import { describe, expect, it } from 'vitest';
import { Random } from '../../generator/math/random.js';
import { range } from '../../generator/math/matrix.js';
import { referenceOf } from '../../generator/plan/design.js';
import { ownPacking } from '../../generator/plan/packing.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';
import { PINNED_REQUESTS } from '../pinned/cases.js';
import { checkFolded } from '../support/folded.js';
import { problemsOfRandomCore } from '../support/plan-rtl.js';

const CASES = Object.entries(PINNED_REQUESTS)
  .filter(
    ([name, request]) =>
      request.transform !== 'mts2d' &&
      name !== 'vvc-zero-out' &&
      !('inputFormat' in request || 'outputFormat' in request),
  )
  .map(([name, request], index) => ({ name, request: { inputWidth: 8, ...request }, index }));

const HARDWARE = [
  { lanes: 1, interval: 4 },
  { lanes: 3 },
  { lanes: 1, interval: 48 },
  { lanes: 2, interval: 2 },
];

describe.each(CASES)('$name', ({ request, index }) => {
  it('is right with unsigned inputs, in parallel', () =>
    checkFolded({ ...request, inputFormat: 'unsigned' }));

  it('is right with both ports coded, at a lower rate', () => {
    const { lanes, interval } = HARDWARE[index % HARDWARE.length];
    const inputFormat = index % 3 === 0 ? 'offset' : 'unsigned';
    const rate = { lanes: Math.min(lanes, request.size === 2 ? 2 : 3), interval };
    return checkFolded({ ...request, ...rate, inputFormat, outputFormat: 'offset' });
  });

  it('with offset ports is the signed core, shifted on both sides', async () => {
    const signed = designOf(await resolveRequest(request));
    const offset = designOf(
      await resolveRequest({ ...request, inputFormat: 'offset', outputFormat: 'offset' }),
    );
    const random = new Random(index);
    const values = range(16).map(() =>
      range(ownPacking(signed).input.lanes).map(() => random.signed(request.inputWidth)),
    );
    const shifted = (rows: bigint[][], width: number): bigint[][] =>
      rows.map((row) => row.map((value) => value + 2n ** BigInt(width - 1)));
    const outputs = (design, rows: bigint[][]): bigint[][] =>
      referenceOf(design)(rows.map((lanes) => ({ lanes }))).beats.map(({ lanes }) => lanes);
    expect(outputs(offset, shifted(values, request.inputWidth))).toEqual(
      shifted(outputs(signed, values), offset.outputWidth),
    );
  });
});

describe.each([false, true, 'sequenced'] as const)('folded %s', (folded) => {
  it.each(range(folded === 'sequenced' ? 15 : 50))(
    'random plan %i is right with unsigned inputs',
    async (seed) => {
      expect(await problemsOfRandomCore(seed, folded, { inputFormat: 'unsigned' })).toEqual([]);
    },
  );
});

it('a sequenced core past 64 bits agrees with its C model on offset codes', async () => {
  const { manifest } = await checkFolded({
    transform: 'mdct',
    size: 16,
    algorithm: 'fft',
    inputWidth: 32,
    inputFormat: 'offset',
    outputFormat: 'offset',
    lanes: 3,
    interval: 400,
  });
  expect(manifest.rate.sequencers).toHaveLength(1);
});
