import type { Progress } from '../../../errors.js';
import type { Matrix } from '../../../math/matrix.js';
import { unpackBand } from './packing.js';
import { PRESETS } from './presets.js';
import { defaultSearch, searchBand } from './search.js';

/** The band matrix that `--theta` uses unless `--adjustment` gives one: the result of the default search. */
export function defaultAdjustment(size: number, theta: number, progress?: Progress): Matrix {
  const search = defaultSearch(size, theta);
  const preset = PRESETS[size]?.[search.theta - 1];
  return preset === undefined ? searchBand(search, progress) : unpackBand(preset, search.theta);
}
