import { describe, expect, test } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { dctgen, emptyFolder } from '../support/cli.js';

/** The first note of a request, at which it is stopped. */
const firstNote = (request, start = buildCore) =>
  start(request, (text) => {
    if (text.startsWith('Note')) throw new Error(text);
  }).then(
    () => undefined,
    ({ message }) => message,
  );

describe('an enormous parallel core', () => {
  test('is announced before the search, with its size and the rate that fits', async () => {
    const said = [];
    const stop = (text) => {
      said.push(text);
      throw new Error('stopped');
    };
    await expect(buildCore({ transform: 'mdct', size: 1024 }, stop)).rejects.toThrow('stopped');
    expect(said).toEqual([expect.stringMatching(/about 51,000 adders[^]*--lanes 1 --interval 32 fits/)]);
  });

  test("of a user's matrix is announced before the optimiser, and that rate takes one unit", async () => {
    const random = new Random(1);
    const request = { transform: 'matrix', matrix: tabulate(100, 100, () => random.integer(-999, 999)) };
    const interval = Number(/--lanes 1 --interval (\d+) fits/.exec(await firstNote(request))[1]);
    const { manifest } = await buildCore({ ...request, lanes: 1, interval }, (text) =>
      expect(text).not.toMatch(/^Note/),
    );
    expect(manifest.rate.sequencers).toMatchObject([{ units: 1 }]);
  });

  test('is refused past 1,024 points', async () => {
    expect(await dctgen('generate mdct --size 2048 --lanes 4 --out', emptyFolder())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/only built sequenced[^]*--lanes 1 --interval 32/),
    });
  });

  test.each([
    // Built, it has 24,048 adders.
    [{ size: 240, algorithm: 'fft' }, /about 22,000 adders/],
    [{ size: 1024, interval: 32 }, /At 1,?024 samples in 32 clocks[^]*--lanes 1 --interval 32 fits/],
    // One unit takes 32.9 clocks a sample.
    [{ size: 1000 }, /--interval 40 fits one[^]*--interval 8 takes several/],
  ])('is sized by its algorithm, lanes and radices: %o', async (request, note) => {
    expect(await firstNote({ transform: 'mdct', ...request }, resolveRequest)).toMatch(note);
  });

  test('is not what a small one is called', async () => {
    expect(await firstNote({ transform: 'mdct', size: 32 }, resolveRequest)).toBeUndefined();
  });
});

test.each([
  [{ transform: 'dct2', size: 28, algorithm: 'fft' }, /multiples of 8[^]*--size 24 or 32/],
  [{ transform: 'dht', size: 64, algorithm: 'fft' }, /types II to IV/],
  [{ transform: 'mdct', size: 64, algorithm: 'fft', reversible: true }, /--reversible does not apply/],
  [{ transform: 'dct4', size: 2048, terms: 3, lanes: 1, interval: 64 }, /--terms stops at 1024/],
  [{ transform: 'mdct', size: 2048, algorithm: 'recursive' }, /Leave out --algorithm recursive/],
])('refuses %o', (request, message) => expect(resolveRequest(request)).rejects.toThrow(message));
