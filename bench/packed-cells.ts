import { readPlacement } from '../fpga/place.js';
import { FABRICS } from '../fpga/targets.js';
import { runYosys } from '../fpga/yosys.js';
import type { Core } from '../generator/library/generate.js';
import { Job } from '../sim/job.js';
import { requireTool } from '../sim/tools.js';

/** The iCE40 logic cells that nextpnr packs a core into. Nothing is placed, so the core need not fit. */
export function packedCells({ manifest: { top, files }, files: texts }: Core): Promise<number> {
  return Job.run({}, async (job) => {
    await runYosys(job, 'path', Object.fromEntries(files.map((file) => [file, texts[file]])), [
      `read_verilog ${files.join(' ')}`,
      ...FABRICS.ice40.script(top, false),
      'blackbox =A:whitebox',
      'delete t:$scopeinfo',
      'write_json mapped.json',
    ]);
    const part = ['--hx8k', '--package', 'ct256', '--json', 'mapped.json', '--pack-only'];
    const { log } = await job.execute(requireTool('nextpnr'), part);
    return readPlacement(log, false).logicCells.used;
  });
}
