import { clamp } from '../generator/math/integers.js';
import type { Random } from '../generator/math/random.js';
import type { Beat } from '../generator/plan/beat.js';
import { encodedBeat, inputCoding, inputRange, type InputWords } from '../generator/plan/sample-format.js';

/** Uniform over the input values of at most `width` signed bits. */
export function randomValue(words: InputWords, random: Random, width = words.inputWidth): bigint {
  const value = random.signed(width);
  return value < inputRange(words).low ? ~value : value;
}

/** Values as the input port's codes. Where it is unsigned, 0 takes the place of negative full scale. */
export function inputCodes(words: InputWords, beats: Beat[]): Beat[] {
  const [coding, values] = [inputCoding(words), inputRange(words)];
  return beats.map((beat) =>
    encodedBeat({ ...beat, lanes: beat.lanes.map((value) => clamp(value, values)) }, coding),
  );
}
