import type { Matrix } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { matrixPlan, withOutputStages } from '../../generator/plan/builder.js';
import { errorBound } from '../../generator/plan/error-bound.js';
import { inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';
import { measureMultiplierForm } from '../multiplier-form.js';

const INPUT_WIDTH = 16;

/** Cyclone II logic elements, from Table II of Masera, Martina and Masera (2017). */
const PUBLISHED = [
  { transform: 'dct5', size: 4, elements: 1809 },
  { transform: 'dct5', size: 8, elements: 5390 },
  { transform: 'dct8', size: 4, elements: 2086 },
  { transform: 'dct8', size: 8, elements: 9462 },
] as const;

/** The matrix with the fewest fraction bits that is, like the core, within 1 LSB for every input. */
function coarsestMatrix(ideal: Matrix): { matrix: Matrix; shift: number } {
  for (let shift = 1; ; shift++) {
    const matrix = ideal.map((row) => row.map((entry) => Math.round(entry * 2 ** shift)));
    const plan = withOutputStages(matrixPlan('product', matrix), shift);
    if (errorBound(plan, ideal, { inputWidth: INPUT_WIDTH, shift: 0 }) <= 1) return { matrix, shift };
  }
}

export async function run(): Promise<string> {
  const rows = await inTurn(PUBLISHED, async ({ transform, size, elements }) => {
    const { manifest, synthesis } = await measureCore({
      transform,
      size,
      inputWidth: INPUT_WIDTH,
      pipeline: 0,
    });
    const { matrix, shift } = coarsestMatrix(sinusoidMatrix(transform, size));
    const product = await measureMultiplierForm(matrix, { inputWidth: INPUT_WIDTH, shift });
    const { description, algorithm, cost } = manifest;
    return [description.title, String(algorithm), cost.adders, synthesis.luts, product.luts, elements];
  });
  return markdownTable(
    [
      'Core',
      'Algorithm',
      'Adders',
      'SB_LUT4',
      '`*` form, SB_LUT4',
      'Masera et al., Cyclone II logic elements',
    ],
    rows,
  );
}
