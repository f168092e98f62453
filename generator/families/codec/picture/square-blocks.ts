import { withOutputStages } from '../../../plan/builder.js';
import type { KernelType } from '../../../plan/engine/factors.js';
import { SAMPLE_BITS, type ScanOrder } from '../../../plan/engine/transform.js';
import { codecPlan, type CodecRequest } from '../codec-plan.js';
import { sideShift } from '../shifts.js';
import type { SquareTransform } from './code-picture.js';
import { fastRunner, type FastRunner } from './fast-runner.js';

/** The horizontal and vertical types that VVC's explicit transform selection offers, in its order. */
export const MTS_PAIRS: [KernelType, KernelType][] = [
  ['dct2', 'dct2'],
  ['dst7', 'dst7'],
  ['dct8', 'dst7'],
  ['dst7', 'dct8'],
  ['dct8', 'dct8'],
];

/** Two passes of the 1-D cores each way, with VVC's shifts and saturation. */
export function squareTransform(
  [horizontal, vertical]: [KernelType, KernelType],
  { size, bitDepth, zeroOut, band }: Pick<CodecRequest, 'size' | 'zeroOut' | 'band'> & { bitDepth: number },
): SquareTransform {
  const core = (along: ScanOrder, inverse: boolean): FastRunner => {
    const type = along === 'rows' ? horizontal : vertical;
    const shift = sideShift({ inverse, bitDepth }, along, { size, alone: false });
    const plan = codecPlan({ type, size, inverse, shift, zeroOut, band: type === 'dct2' ? undefined : band });
    return fastRunner(withOutputStages(plan, 0, SAMPLE_BITS));
  };
  const [rows, columns] = [core('rows', false), core('columns', false)];
  const [columnsBack, rowsBack] = [core('columns', true), core('rows', true)];
  return {
    forward(block) {
      rows(block, size, 1);
      columns(block, 1, size);
    },
    inverse(block) {
      columnsBack(block, 1, size);
      rowsBack(block, size, 1);
    },
  };
}
