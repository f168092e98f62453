import { expect, test } from 'vitest';
import { signedWidth } from '../../generator/math/integers.js';
import { largest, range } from '../../generator/math/matrix.js';
import { referenceOf } from '../../generator/plan/design.js';
import { outputsCanSaturate } from '../../generator/plan/saturation.js';
import { savedDesign } from '../support/saved-design.js';

/** The bits that the golden model's outputs need, over every input with all samples at an end of their range. */
async function reachedWidth(request, lanes, beats, modes) {
  const run = referenceOf(await savedDesign(request));
  const limit = 2n ** BigInt(request.inputWidth - 1);
  const stream = range(modes * 2 ** (lanes * beats)).flatMap((pattern) =>
    range(beats).map((beat) => ({
      lanes: range(lanes).map((lane) => ((pattern >> (beat * lanes + lane)) & 1 ? limit - 1n : -limit)),
      user: pattern >> (lanes * beats),
    })),
  );
  const values = run(stream).beats.flatMap((beat) => beat.lanes);
  return largest(values.map((value) => signedWidth({ low: value, high: value })));
}

test.each([
  [{ transform: 'dct2', size: 8, standard: 'vvc', inputWidth: 9, shift: 2 }, 8, 1, 1],
  [{ transform: 'mts', size: 8, theta: 5, inputWidth: 9, inverse: true, shift: 7 }, 8, 1, 3],
  [{ transform: 'dct4', size: 5, inputWidth: 8 }, 5, 1, 1],
  [{ transform: 'mdct', size: 4, inputWidth: 8, inverse: true }, 4, 2, 1],
  [{ transform: 'dct2', size: '3x3', inputWidth: 8 }, 3, 3, 1],
])('%j can saturate only below the width that its outputs reach', async (request, lanes, beats, modes) => {
  const width = await reachedWidth(request, lanes, beats, modes);
  const designs = [undefined, width, width - 1].map((outputWidth) =>
    savedDesign({ ...request, outputWidth }),
  );
  expect((await Promise.all(designs)).map(outputsCanSaturate)).toEqual([false, false, true]);
});
