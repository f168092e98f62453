import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { doctor } from '../../generator/library/doctor.js';
import { findTool, TOOLS } from '../../sim/tools.js';

const REPLACED = ['yosys', 'verilator', 'iverilog', 'vvp'] as const;

/** Before the `tools` project: throws unless the drivers run the programs of the environment `DCTGEN_TOOLS`. */
export async function setup(): Promise<void> {
  const prefix = process.env.DCTGEN_TOOLS;
  if (!prefix) return;
  const { tools } = await doctor();
  for (const name of REPLACED) {
    const [found, wanted] = [findTool(name), realpathSync(join(prefix, 'bin', name))];
    if (!found || realpathSync(found) !== wanted)
      throw new Error(`The tests would run ${found ?? `no ${name}`}, not ${wanted}.`);
    const version = tools.find(({ tool }) => tool === TOOLS[name].title)?.version;
    if (!version) throw new Error(`${wanted} does not start.`);
    console.log(`${name} ${version}: ${wanted}`);
  }
}
