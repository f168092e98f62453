import { accuracyRows, cellRows, costText, memoryRows } from '../bundle/figure-words.js';
import { formText, rateText } from '../bundle/rate-words.js';
import type { Bus } from '../hardware/hardware.js';
import type { Generated } from '../library/generate.js';
import { counted } from '../messages.js';
import { formatName } from '../plan/sample-format.js';
import { textTable } from './text-table.js';

export function coreSummary({ dir, manifest }: Generated): string {
  const bus = (port: Bus): string =>
    `${counted(port.lanes, 'lane')} of ${port.width}${port.format ? ` ${formatName(port)}` : ''} bits`;
  const { rate } = manifest;
  const rows = [
    ['module', manifest.top],
    ['input', bus(manifest.input)],
    ['output', bus(manifest.output)],
    ...(rate ? [['rate', `${rateText(manifest, rate)}, with ${formText(rate)}`]] : []),
    ['latency', manifest.interface === 'combinational' ? 'combinational' : `${manifest.latency} clocks`],
    ['cost', costText(manifest)],
    ...[...cellRows(manifest), ...memoryRows(manifest), ...accuracyRows(manifest)].map(({ name, text }) => [
      name,
      text,
    ]),
    ['bundle', dir],
  ];
  const table = textTable(rows.map(([name, value]) => [`  ${name}`, value]));
  return [manifest.description.title, table, ...(manifest.description.notes ?? [])].join('\n');
}
