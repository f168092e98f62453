import { test } from 'vitest';
import { checkLong, LONG_KINDS, LONG_SIZES, variedHardware } from '../../support/long.js';

const cases = LONG_SIZES.flatMap((size) => LONG_KINDS.map((transform) => ({ transform, size }))).map(
  (request, index) => ({
    ...request,
    ...variedHardware(index),
    ...(request.size < 64 && { interval: 64 }),
  }),
);

test.each(cases)('$transform $size, interval $interval, $target, dsp $dsp', async (request) => {
  await checkLong({ algorithm: 'fft', ...request });
});
