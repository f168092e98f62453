import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeWav, encodeWav } from '../../support/wav.js';
import { simulate } from '../../../generator/library/simulate.js';
import { largest, range } from '../../../generator/math/matrix.js';
import { withBundle } from '../../support/cosimulate.js';
import { hardInput } from '../../support/lapped.js';
import { checkLong, LONG_SIZES, variedHardware, vorbisWindow } from '../../support/long.js';

const cases = LONG_SIZES.flatMap((size) =>
  ['sine', 'kbd', 'a file'].flatMap((window) => [false, true].map((inverse) => ({ size, window, inverse }))),
).map((request, index) => ({
  ...request,
  ...variedHardware(index),
  ...(request.size < 64 && { interval: 64 }),
}));

test.each(cases)(
  'mdct $size, $window, inverse $inverse, interval $interval, $target, dsp $dsp',
  async (request) => {
    const window = request.window === 'a file' ? vorbisWindow(request.size) : request.window;
    await checkLong({ transform: 'mdct', algorithm: 'fft', ...request, window });
  },
);

test('a recording comes back through the 1,024-point cores within their bound', async () => {
  const request = { transform: 'mdct', size: 1024, lanes: 1, interval: 32 };
  const chirp = range(12_000).map((n) => BigInt(Math.round(32767 * Math.sin(n * n * 1e-4))));
  const samples = [...chirp, ...hardInput(1024, 16, 12).flat()];
  await withBundle(request, async (dir, { output, delay }) => {
    const [original, coefficients, restored] = ['in', 'coefficients', 'out'].map((name) =>
      join(dir, `${name}.wav`),
    );
    writeFileSync(original, encodeWav({ sampleRate: 48_000, bits: 16, channels: [samples] }));
    expect(await simulate(dir, { input: original, output: coefficients })).toMatchObject({ passed: true });
    const inverse = { ...request, inverse: true, inputWidth: output.width, outputWidth: 16 };
    await withBundle(inverse, async (second, { reconstructionBound }) => {
      expect(await simulate(second, { input: coefficients, output: restored })).toMatchObject({
        passed: true,
      });
      const { channels, bits, sampleRate } = decodeWav(readFileSync(restored), restored);
      const errors = samples.map((sample, n) => Math.abs(Number(channels[0][n + delay.samples] - sample)));
      expect([bits, sampleRate]).toEqual([16, 48_000]);
      expect(largest(errors)).toBeLessThanOrEqual(reconstructionBound);
    });
  });
});
