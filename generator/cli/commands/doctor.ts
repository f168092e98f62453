import { z } from 'zod';
import { doctor } from '../../library/doctor.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

export const command = defineCommand({
  usage: 'doctor',
  summary: 'Say which outside tools are missing, and how to get them',
  examples: [['doctor', 'Check the simulators, Yosys, nextpnr and OpenSTA']],
  options: z.strictObject({}),
  async run() {
    const diagnosis = await doctor();
    const { ok, tools } = diagnosis;
    const table = textTable([
      ['Tool', 'Status', 'Version', 'Needed for', 'Path'],
      ...tools.map(({ tool, status, version = '', neededFor, optional, path = '' }) => [
        tool,
        status,
        version,
        optional ? `${neededFor} (optional)` : neededFor,
        path,
      ]),
    ]);
    const commands = [...new Set(tools.flatMap(({ install }) => install ?? []))];
    const advice =
      commands.length === 0
        ? ['Nothing is missing.']
        : [
            ok
              ? 'Only optional tools are missing. To get them:'
              : 'generate needs none of these. To get what is missing or broken:',
            ...commands.map((line) => `  ${line}`),
          ];
    return { json: diagnosis, text: [table, '', ...advice].join('\n'), failed: !ok };
  },
});
