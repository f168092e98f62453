/** A quantity that varies freely between two bounds: an input lane, or the error of one rounding. */
export interface Source {
  low: number;
  high: number;
}

/** Σ weights[i] · source ids[i], give or take `slack`, which covers floating-point error. Ids ascend. */
export interface AffineForm {
  ids: Int32Array;
  weights: Float64Array;
  slack: number;
}

export function sourceForm(id: number): AffineForm {
  return { ids: Int32Array.of(id), weights: Float64Array.of(1), slack: 0 };
}

export const ZERO_FORM: AffineForm = { ids: new Int32Array(0), weights: new Float64Array(0), slack: 0 };

/** a·left + b·right, for signed powers of two a and b. The caller accounts for the sums' rounding with `bounds`. */
export function combine(left: AffineForm, a: number, right: AffineForm, b: number): AffineForm {
  const ids = new Int32Array(left.ids.length + right.ids.length);
  const weights = new Float64Array(ids.length);
  let [i, j, length] = [0, 0, 0];
  while (i < left.ids.length || j < right.ids.length) {
    const leftId = i < left.ids.length ? left.ids[i] : Infinity;
    const rightId = j < right.ids.length ? right.ids[j] : Infinity;
    const weight =
      (leftId <= rightId ? a * left.weights[i++] : 0) + (rightId <= leftId ? b * right.weights[j++] : 0);
    if (weight === 0) continue;
    ids[length] = Math.min(leftId, rightId);
    weights[length++] = weight;
  }
  return {
    ids: ids.subarray(0, length),
    weights: weights.subarray(0, length),
    slack: Math.abs(a) * left.slack + Math.abs(b) * right.slack,
  };
}

/**
 * Safe bounds of the form's value. The form's slack grows by one rounding of each weight, so call this
 * once on every new form. Source `id` has the bounds of sources[⌊id / stride⌋].
 */
export function bounds(form: AffineForm, sources: readonly Source[], stride: number): Source {
  let [low, high] = [0, 0];
  for (let index = 0; index < form.ids.length; index++) {
    const source = sources[(form.ids[index] / stride) | 0];
    const weight = form.weights[index];
    low += weight * (weight > 0 ? source.low : source.high);
    high += weight * (weight > 0 ? source.high : source.low);
  }
  // Every source's interval holds 0, so high − low bounds Σ|weight · source|.
  const ulp = (high - low) * Number.EPSILON;
  form.slack += ulp;
  const margin = form.slack + ulp * (form.ids.length + 2);
  return { low: low - margin, high: high + margin };
}
