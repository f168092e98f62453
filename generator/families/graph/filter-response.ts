import { existsSync } from 'node:fs';
import { Refusal } from '../../errors.js';
import type { Reading } from '../../formats/reading.js';
import { checkEntries, LIST, numbersOf, placeIn, readTable } from '../../formats/table.js';
import { shown } from '../../messages.js';
import { rectangleOf } from './graph-option.js';
import type { Domain } from './plans/filter-domain.js';

export const RESPONSE_FORMS =
  'lowpass:F, highpass:F, bandpass:F:F, tikhonov:MU, heat:T or gaussian:CENTRE:GAMMA';
export const MAX_GAIN = 1e6;

/** A frequency that is a cutoff but for rounding counts as passed. */
const EDGE = 1e-12;

/** Each takes the frequency as a share of the highest, the eigenvalue, and its own numbers. */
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
  gaussian: {
    numbers: 2,
    limit: MAX_GAIN,
    gain: (_, eigenvalue, [centre, gamma]) => Math.exp(-gamma * (eigenvalue - centre) ** 2),
  },
};

const shapeOf = (text: string): (typeof SHAPES)[string] | undefined => {
  const [name] = text.split(':');
  return Object.hasOwn(SHAPES, name) ? SHAPES[name] : undefined;
};

/** The gain of a built-in response at each coefficient. */
export function builtInResponse(text: string, { shares, eigenvalues }: Domain): number[] {
  const shape = shapeOf(text);
  const given = text
    .split(':')
    .slice(1)
    .map((number) => (number.trim() ? Number(number) : NaN));
  if (
    given.length !== shape?.numbers ||
    !given.every((value) => value >= 0 && value <= shape.limit) ||
    (shape === SHAPES.bandpass && given[0] > given[1])
  ) {
    throw new Refusal(
      `--response ${shown(text)} is not a built-in response. Use ${RESPONSE_FORMS}. ` +
        'A frequency F is a share of the Nyquist frequency, 0 to 1, the lower first; the other numbers are 0 or more.',
    );
  }
  const gains = eigenvalues.map((eigenvalue, k) => shape.gain(shares[k], eigenvalue, given));
  const past = gains.findIndex((gain) => !(Math.abs(gain) <= MAX_GAIN));
  if (past < 0) return gains;
  throw new Refusal(
    `--response ${shown(text)} has a gain past ${MAX_GAIN} at the graph's eigenvalue ${eigenvalues[past].toPrecision(4)}. Use a smaller number in it.`,
  );
}

/** A value for each coefficient: in one row or one column, or as the block of a `size` that is WxH. */
export function readPerFrequency(path: string, reading: Reading, least: number, size: unknown): number[] {
  const [width, height = 1] = rectangleOf(String(size), false) ?? [];
  // A block that is two wide has rows such as 1,0, which are no decimal commas.
  const file = readTable(path, { ...LIST, decimalColumn: height === 1 || width !== 2 }, reading);
  const values = numbersOf(file);
  const [rows, columns] = [values.length, values[0].length];
  if (rows > 1 && columns > 1 && (rows !== height || columns !== width)) {
    throw new Refusal(
      height > 1
        ? `${path} has ${rows} rows of ${columns}, but --size ${width}x${height} has ${height} rows of ${width} coefficients.`
        : `${placeIn(file, 0, 1)}: a second column is ambiguous. Give one value for each coefficient, in one column or one row; ` +
            `or, for a block, --size ${columns}x${rows}.`,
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
export function readResponse(text: string, reading: Reading, size: unknown): string | number[] {
  // A file may be named "gaussian".
  const isBuiltIn = shapeOf(text) && (text !== 'gaussian' || !existsSync(text));
  return isBuiltIn ? text : readPerFrequency(text, reading, -MAX_GAIN, size);
}
