import { codecPlan, type CodecRequest } from '../codec-plan.js';
import type { KernelType } from '../kernels.js';
import type { SquareTransform } from './code-picture.js';
import { type FastRunner, fastRunner } from './fast-runner.js';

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
  const core = (type: KernelType, inverse: boolean, shift: number): FastRunner =>
    fastRunner(
      codecPlan({
        type,
        size,
        inverse,
        shift,
        zeroOut,
        outputWidth: 16,
        band: type === 'dct2' ? undefined : band,
      }),
    );
  const bits = Math.log2(size);
  const [rows, columns] = [core(horizontal, false, bits + bitDepth - 9), core(vertical, false, bits + 6)];
  const [columnsBack, rowsBack] = [core(vertical, true, 7), core(horizontal, true, 20 - bitDepth)];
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
