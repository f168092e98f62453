import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { decodePgm } from '../../generator/formats/images/pgm.js';
import { simulate } from '../../generator/library/simulate.js';
import { range } from '../../generator/math/matrix.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { dctgen, emptyFolder } from '../support/cli.js';
import { jpegCoefficients } from './coefficients.js';

const fixture = (name: string): Buffer => readFileSync(join(import.meta.dirname, name));
const page = readFileSync(join(PACKAGE_ROOT, 'docs/using/jpeg.md'), 'utf8');

/** The picture as djpeg decodes it, block after block. */
function djpegPixels(): number[] {
  const { width, samples } = decodePgm(fixture('djpeg.pgm'), 'djpeg.pgm');
  const across = width / 8;
  return range(samples.length).map((at) => {
    const [block, row, column] = [at >> 6, (at >> 3) & 7, at & 7];
    return samples[(8 * Math.floor(block / across) + row) * width + 8 * (block % across) + column];
  });
}

/** What the RTL of the page's command for `folder` gives, at one sample a clock. */
async function throughRtl(folder: string, samples: number[]): Promise<number[]> {
  const [, command] = new RegExp(`^dctgen (generate .*) --out ${folder}$`, 'm').exec(page);
  const dir = emptyFolder();
  expect((await dctgen(`${command} --out`, dir)).status).toBe(0);
  const input = range(samples.length / 8).map((row) => samples.slice(8 * row, 8 * row + 8));
  const { passed, outputs, runs } = await simulate(dir, {
    simulator: 'icarus',
    input,
    runs: [],
    steady: true,
  });
  expect(passed).toBe(true);
  const [{ outputBeats, clocks, latency }] = runs;
  expect([outputBeats, clocks - latency]).toEqual([samples.length, samples.length]);
  return outputs.flat().map(Number);
}

/** As the page's table has it: the worst difference, and the share that is equal. */
function agreement(ours: number[], theirs: number[]): string {
  const gaps = theirs.map((value, at) => Math.abs(ours[at] - value));
  const [worst, equal] = [Math.max(...gaps), gaps.filter((gap) => gap === 0).length / gaps.length];
  expect(worst).toBeLessThanOrEqual(1);
  return `| ${worst} | ${(100 * equal).toFixed(1)}% |`;
}

it("the inverse core decodes a JPEG file to djpeg's pixels", async () => {
  const pixels = await throughRtl('decoder', jpegCoefficients(fixture('rocket.jpg')).flat());
  expect(page).toContain(`\`djpeg -dct int\` ${agreement(pixels, djpegPixels())}`);
  expect(pixels).toContain(255);
});

it("the forward core gives cjpeg's coefficients", async () => {
  const coefficients = await throughRtl('encoder', djpegPixels());
  expect(page).toContain(
    `-quality 100\` ${agreement(coefficients, jpegCoefficients(fixture('cjpeg.jpg')).flat())}`,
  );
});
