import { Refusal } from '../generator/errors.js';
import { render } from '../generator/template.js';
import { errorLines, type Job } from '../sim/job.js';
import { findTool } from '../sim/tools.js';
import type { Surroundings } from './liberty.js';

export interface CriticalPath {
  /** The shortest clock period, or a combinational core's delay. With no wires, and an ideal clock. */
  criticalPathNs: number;
  /** A port or a register. */
  pathStart: string;
  pathEnd: string;
  /** Of OpenSTA. */
  staVersion: string;
}

/** Any will do: the path is this less the slack. */
const PERIOD_NS = 10;

/** OpenSTA goes on after most errors and exits with 0, so only its log tells. */
function readPath(log: string): Omit<CriticalPath, 'staVersion'> {
  const slack = /^\s*(-?[\d.]+)\s+slack /m.exec(log)?.[1];
  if (/^Error|black box/im.test(log) || slack === undefined)
    throw new Refusal(`OpenSTA cannot time the netlist:\n${errorLines(log)}`);
  const place = (end: string): string =>
    (new RegExp(String.raw`^${end}: (\S+)`, 'm').exec(log)?.[1] ?? 'unknown')
      .replaceAll('\\', '')
      .replace(/^(.*)\$_DFF\w*$/, 'register $1');
  return {
    criticalPathNs: Number((PERIOD_NS - Number(slack)).toFixed(3)),
    pathStart: place('Startpoint'),
    pathEnd: place('Endpoint'),
  };
}

/** Times `netlist.out` with `cells.lib`, both in the job's folder. Nothing without OpenSTA. */
export async function criticalPath(
  job: Job,
  core: Surroundings & { top: string; hasAsyncReset: boolean },
): Promise<CriticalPath | undefined> {
  const program = findTool('sta');
  if (!program) return undefined;
  const staVersion = await job.version('sta');
  job.announce(`Timing ${core.top} with OpenSTA ${staVersion}`);
  job.write({ 'timing.tcl': render('fpga/critical-path.tcl', { ...core, period: PERIOD_NS }) });
  const args = ['-no_init', '-no_splash', '-exit', 'timing.tcl'];
  return { ...readPath(await job.require(program, args, 'OpenSTA cannot time the netlist')), staVersion };
}
