import { formText, rateText } from '../bundle/rate-words.js';
import { shownBound } from '../bundle/shown-bound.js';
import type { Bus } from '../hardware/hardware.js';
import type { Generated } from '../library/generate.js';
import { counted } from '../messages.js';
import { textTable } from './text-table.js';

export function coreSummary({ dir, manifest }: Generated): string {
  const bus = ({ lanes, width }: Bus): string => `${counted(lanes, 'lane')} of ${width} bits`;
  const { rate, cost } = manifest;
  const { adders, depth, registerBits, memoryBits, multipliers } = cost;
  const rows = [
    ['module', manifest.top],
    ['input', bus(manifest.input)],
    ['output', bus(manifest.output)],
    ...(rate ? [['rate', `${rateText(manifest, rate)}, with ${formText(rate)}`]] : []),
    ['latency', manifest.interface === 'combinational' ? 'combinational' : `${manifest.latency} clocks`],
    [
      'cost',
      `${adders} adders, ${depth} deep,${multipliers ? ` ${counted(multipliers, 'multiplier')},` : ''} ${registerBits} register bits${memoryBits ? `, ${memoryBits} memory bits` : ''}`,
    ],
    ['error', manifest.errorBound === 0 ? 'none' : `at most ${shownBound(manifest.errorBound)} LSB`],
    ['bundle', dir],
  ];
  const table = textTable(rows.map(([name, value]) => [`  ${name}`, value]));
  return [manifest.description.title, table, ...(manifest.description.notes ?? [])].join('\n');
}
