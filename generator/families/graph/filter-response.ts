import { Refusal } from '../../errors.js';
import type { Reading } from '../../formats/reading.js';
import { checkEntries, numbersOf, placeIn, readList } from '../../formats/table.js';
import { shown } from '../../messages.js';

export const RESPONSE_FORMS = 'lowpass:F, highpass:F, bandpass:F:F, tikhonov:MU or heat:T';
export const MAX_GAIN = 1e6;

/** A frequency that is a cutoff but for rounding counts as passed. */
const EDGE = 1e-12;

/** Each takes the frequency as a share of π, the path's eigenvalue 2 − 2·cos ω, and its own numbers. */
const SHAPES: Record<
  string,
  { numbers: number; limit: number; gain(share: number, eigenvalue: number, given: number[]): number }
> = {
  lowpass: { numbers: 1, limit: 1, gain: (share, _, [cutoff]) => Number(share <= cutoff + EDGE) },
  highpass: { numbers: 1, limit: 1, gain: (share, _, [cutoff]) => Number(share >= cutoff - EDGE) },
  bandpass: {
    numbers: 2,
    limit: 1,
    gain: (share, _, [low, high]) => Number(share >= low - EDGE && share <= high + EDGE),
  },
  tikhonov: { numbers: 1, limit: MAX_GAIN, gain: (_, eigenvalue, [mu]) => 1 / (1 + mu * eigenvalue) },
  heat: { numbers: 1, limit: MAX_GAIN, gain: (_, eigenvalue, [time]) => Math.exp(-time * eigenvalue) },
};

const shapeOf = (text: string): (typeof SHAPES)[string] | undefined => {
  const [name] = text.split(':');
  return Object.hasOwn(SHAPES, name) ? SHAPES[name] : undefined;
};

/** The gain of a built-in response at each frequency. */
export function builtInResponse(text: string, omegas: number[]): number[] {
  const shape = shapeOf(text);
  const given = text
    .split(':')
    .slice(1)
    .map((number) => (number.trim() ? Number(number) : NaN));
  if (
    given.length !== shape?.numbers ||
    !given.every((value, at) => value >= (given[at - 1] ?? 0) && value <= shape.limit)
  ) {
    throw new Refusal(
      `--response ${shown(text)} is not a built-in response. Use ${RESPONSE_FORMS}. ` +
        'A frequency F is a share of the Nyquist frequency, 0 to 1, the lower first; MU and T are 0 or more.',
    );
  }
  return omegas.map((omega) => shape.gain(omega / Math.PI, 2 - 2 * Math.cos(omega), given));
}

/** A value for each coefficient, in one row or one column. */
export function readPerFrequency(path: string, reading: Reading, least: number): number[] {
  const file = readList(path, reading);
  const values = numbersOf(file);
  if (values.length > 1 && values[0].length > 1) {
    throw new Refusal(
      `${placeIn(file, 0, 1)}: a second column is ambiguous. Give one value for each coefficient, in one column or one row.`,
    );
  }
  checkEntries(
    file,
    (value) =>
      (value < least || value > MAX_GAIN) && `${value} is out of range. Use ${least} to ${MAX_GAIN}.`,
  );
  return values.flat();
}

/** The reader of `--response`. A built-in one stays text until the size is known. */
export function readResponse(text: string, reading: Reading): string | number[] {
  return shapeOf(text) ? text : readPerFrequency(text, reading, -MAX_GAIN);
}
