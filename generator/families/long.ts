import { nearestSizes } from '../algorithms/candidates.js';
import { SIZE_LIMITS } from '../algorithms/catalogue.js';
import { FFT_SIZES, FFT_SIZES_TEXT, hasFft } from '../algorithms/fft/index.js';
import { Refusal } from '../errors.js';
import type { Sinusoid } from '../math/sinusoids.js';
import type { Scale } from './family.js';

// When a DCT, a DST or an MDCT is built as loops around an FFT. `kind` is the transform, or the MDCT's DCT-IV.

interface LongOptions {
  transform: string;
  size: number;
  inputWidth: number;
  algorithm?: string;
  terms?: number;
  reversible?: boolean;
  clocksPerSample?: number;
}

/** Below either of these, the other algorithms give a smaller core. */
const FFT_FROM = { size: 64, clocksPerSample: 8 };

const isPastOthers = (kind: Sinusoid, size: number): boolean => size > SIZE_LIMITS.fast && hasFft(kind, size);
const keepsCoefficients = ({ terms, reversible }: LongOptions): boolean =>
  terms !== undefined || !!reversible;

/** Whether the options, the size aside, go with the FFT. */
export const allowsFft = (options: LongOptions): boolean =>
  (options.algorithm ?? 'fft') === 'fft' && !keepsCoefficients(options);

/** Whether the request leaves no other algorithm. */
export const needsFft = (kind: Sinusoid, { algorithm, size }: LongOptions): boolean =>
  algorithm === 'fft' || isPastOthers(kind, size);

export function usesFft(kind: Sinusoid, options: LongOptions): boolean {
  const { size, algorithm, clocksPerSample = 0 } = options;
  const suits = size >= FFT_FROM.size && clocksPerSample >= FFT_FROM.clocksPerSample && hasFft(kind, size);
  return needsFft(kind, options) || (suits && algorithm === undefined && !keepsCoefficients(options));
}

/** Refuses what does not go with the FFT, for a request that `needsFft`. */
export function checkFft(kind: Sinusoid, options: LongOptions): void {
  const { transform, size, algorithm = 'fft', reversible } = options;
  if (!hasFft(kind, size)) {
    // Another size is no remedy if the other options rule out the FFT too.
    const sizes = allowsFft(options) ? nearestSizes(size, (other) => hasFft(kind, other)) : '';
    throw new Refusal(
      `--algorithm fft does not apply to ${transform}${hasFft(kind, FFT_SIZES.most) ? ` of size ${size}` : ''}: it takes mdct and types II to IV, at ${FFT_SIZES_TEXT}.\n` +
        (sizes ? `Use ${sizes}, or leave it out.` : 'Leave it out.'),
    );
  }
  const flag = algorithm !== 'fft' ? `--algorithm ${algorithm}` : reversible ? '--reversible' : '--terms';
  if (allowsFft(options)) return;
  throw new Refusal(
    size > SIZE_LIMITS.fast
      ? `${flag} stops at ${SIZE_LIMITS.fast} points, and only --algorithm fft goes further.\nLeave out ${flag}.`
      : `${flag} does not apply with --algorithm fft, whose weights all have one precision.\nLeave out one of the two.`,
  );
}

/** A parallel FFT has this many times the adders of the other algorithms. */
const FFT_ADDERS = 2.3;

/** What one unit takes at most for each sample of an MDCT, which has the most passes. */
function fftClocks(size: number): number {
  const twos = Math.log2(size & -size);
  return 8 + 2 * twos + 3 * (Math.log2(size) - twos);
}

/** `perStage` is the adders of a parallel core with 16-bit inputs, for each sample and each halving of the size. */
export function longScale(kind: Sinusoid, options: LongOptions, perStage: number): Scale {
  const { size, inputWidth } = options;
  const hasLoops = usesFft(kind, { ...options, clocksPerSample: Infinity });
  // The weights have about ten bits more than the inputs.
  const growth = (usesFft(kind, options) ? FFT_ADDERS : 1) * ((inputWidth + 10) / 26);
  return {
    adders: growth * perStage * size * Math.log2(size),
    clocksPerSample: hasLoops ? Math.max(32, 8 * Math.ceil(fftClocks(size) / 8)) : 128,
    onlySequenced: size > SIZE_LIMITS.fast,
  };
}
