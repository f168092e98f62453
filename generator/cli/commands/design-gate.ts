import type { GatePoint } from '../../families/graph/search/gate-curve.js';
import { designGate, designGateOptions } from '../../library/design-gate.js';
import { counted } from '../../messages.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const decibels = (psnr: number): string => (Number.isFinite(psnr) ? `${psnr.toFixed(1)} dB` : 'exact');

function advice(wanted: number, form?: string, chosen?: GatePoint): string {
  if (!chosen) return `No threshold prunes a vector and keeps ${wanted} dB. Raise --keep.`;
  if (chosen.threshold === undefined) return `Pruning every vector keeps ${wanted} dB, so no gate is needed.`;
  const flags = `--gate ${chosen.threshold}${form ? ` --gate-form ${form}` : ''}`;
  return `For ${wanted} dB, add ${flags} to the same core: ${percent(chosen.pruned)} are pruned, and the result is ${decibels(chosen.psnr)}.`;
}

export const command = defineCommand({
  usage: 'design gate',
  summary: 'Choose the threshold under which a DCT+ may prune a vector',
  examples: [
    [
      'design gate --image photo.png --predict left --size 32 --update loop:0:1.5 --keep 16',
      'PSNR against the share of vectors pruned',
    ],
  ],
  options: designGateOptions,
  async run(options, progress) {
    const design = await designGate(options, progress);
    const rows = design.points.map(({ threshold, pruned, psnr, worstPsnr }) => [
      String(threshold ?? 'none'),
      percent(pruned),
      decibels(psnr),
      decibels(worstPsnr),
    ]);
    const method =
      `PSNR is over ${counted(design.vectors, 'vector')} with a peak of ${design.peak}, against the exact transforms, ` +
      'where the vectors that the gate flags are not pruned.';
    const table = textTable([['--gate', 'Pruned', 'PSNR', 'Worst vector'], ...rows]);
    return {
      json: design,
      text: `${table}\n\n${method}\n${advice(options.psnr, options.gateForm, design.chosen)}`,
    };
  },
});
