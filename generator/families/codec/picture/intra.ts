import type { Plane } from '../../../formats/images/plane.js';

/** The decoded samples around a block. `above` runs on past the block's right edge. */
interface Border {
  size: number;
  corner: number;
  above: Int32Array;
  left: Int32Array;
  mean: number;
}

type Predictor = (border: Border, x: number, y: number) => number;

const planar: Predictor = ({ size, above, left }, x, y) =>
  Math.round(
    ((size - 1 - x) * left[y] +
      (x + 1) * above[size] +
      (size - 1 - y) * above[x] +
      (y + 1) * left[size - 1]) /
      (2 * size),
  );
const flat: Predictor = ({ mean }) => mean;
const horizontal: Predictor = ({ left }, _, y) => left[y];
const vertical: Predictor = ({ above }, x) => above[x];
const downRight: Predictor = ({ corner, above, left }, x, y) =>
  x > y ? above[x - y - 1] : x < y ? left[y - x - 1] : corner;
const downLeft: Predictor = ({ above }, x, y) => above[x + y + 1];

const PREDICTORS = [planar, flat, horizontal, vertical, downRight, downLeft];
export const INTRA_MODES = PREDICTORS.length;

/** Outside the picture, the nearest decoded sample stands in, or mid grey for the first block. */
function borderOf({ samples, width, peak }: Plane, x0: number, y0: number, size: number): Border {
  const at = (x: number, y: number): number => samples[y * width + Math.min(x, width - 1)];
  const spare = x0 > 0 ? at(x0 - 1, y0) : y0 > 0 ? at(x0, y0 - 1) : (peak + 1) / 2;
  const above = new Int32Array(2 * size).map((_, x) => (y0 > 0 ? at(x0 + x, y0 - 1) : spare));
  const left = new Int32Array(size).map((_, y) => (x0 > 0 ? at(x0 - 1, y0 + y) : spare));
  const mean = Math.round(left.reduce((total, sample, i) => total + sample + above[i], 0) / (2 * size));
  return { size, above, left, mean, corner: x0 > 0 && y0 > 0 ? at(x0 - 1, y0 - 1) : spare };
}

/** Fills `prediction` for the block at (x0, y0) by the mode with the least absolute error, and returns that mode. */
export function predictBlock(
  decoded: Plane,
  x0: number,
  y0: number,
  source: Int32Array,
  prediction: Int32Array,
): number {
  const size = Math.round(Math.sqrt(source.length));
  const border = borderOf(decoded, x0, y0, size);
  const fill = (predictor: Predictor): number => {
    let error = 0;
    for (let y = 0, at = 0; y < size; y++) {
      for (let x = 0; x < size; x++, at++) {
        prediction[at] = predictor(border, x, y);
        error += Math.abs(source[at] - prediction[at]);
      }
    }
    return error;
  };
  const errors = PREDICTORS.map(fill);
  const mode = errors.indexOf(Math.min(...errors));
  fill(PREDICTORS[mode]);
  return mode;
}
