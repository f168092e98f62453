import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeWav, encodeWav } from '../../support/wav.js';
import { simulate } from '../../../generator/library/simulate.js';
import { withBundle } from '../../support/cosimulate.js';
import { expectRoundTrip } from '../../support/lapped-rtl.js';
import { hardInput } from '../../support/lapped.js';

test.each([
  { transform: 'lot', size: 8, terms: 3, inputWidth: 9 },
  { transform: 'lot', size: 4, reversible: true, inputWidth: 9 },
  { transform: 'lgft', size: 4, graph: 'path:8', inputWidth: 9 },
  { transform: 'mdct', size: 6, inputWidth: 12, interface: 'axis' },
  { transform: 'cmfb', size: 4, rounds: 10, reversible: true },
])('$transform $size reconstructs in RTL, under stalls', (request) => expectRoundTrip(request));

test('a stereo recording comes back through both cores, sample for sample', async () => {
  const request = { transform: 'mdct', size: 4, reversible: true, terms: 3 };
  // 47 samples leave the last beat partly empty.
  const left = hardInput(4, 16, 12).flat().slice(0, 47);
  const recording = { sampleRate: 44100, bits: 16, channels: [left, left.toReversed()] };
  await withBundle(request, async (dir, { output, delay }) => {
    const [original, coefficients, restored] = ['in', 'coefficients', 'out'].map((name) =>
      join(dir, `${name}.wav`),
    );
    const run = async (bundle, input, result) => {
      const { passed } = await simulate(bundle, { simulator: 'icarus', runs: [], input, output: result });
      expect(passed).toBe(true);
      return decodeWav(readFileSync(result), result);
    };
    writeFileSync(original, encodeWav(recording));
    expect((await run(dir, original, coefficients)).bits).toBe(24);
    const inverse = { ...request, inverse: true, inputWidth: output.width };
    const back = await withBundle(inverse, (second) => run(second, coefficients, restored));
    const silence = (length) => new Array(length).fill(0n);
    expect(back).toEqual({
      ...recording,
      channels: recording.channels.map((samples) => [...silence(delay.samples), ...samples, ...silence(5)]),
    });
  });
});
