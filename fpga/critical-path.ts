import { isClock } from '../generator/bundle/port-layout.js';
import type { Port } from '../generator/hardware/hardware.js';
import type { Reset } from '../generator/hardware/reset.js';
import { render } from '../generator/template.js';
import { errorLines, type Job } from '../sim/job.js';
import { findTool } from '../sim/tools.js';
import type { Surroundings } from './liberty.js';

export interface TimedCore {
  top: string;
  ports: Port[];
  reset?: Reset;
}

/** Empty without OpenSTA. */
export interface Timing {
  /** The shortest clock period, or a combinational core's delay. With no wires, and an ideal clock. */
  criticalPathNs?: number;
  /** A port or a register. */
  pathStart?: string;
  pathEnd?: string;
  /** Of OpenSTA. */
  staVersion?: string;
  /** Why OpenSTA gave no path. */
  timingProblem?: string;
}

/** Any will do: the path is this less the slack. */
const PERIOD_NS = 10;

/** OpenSTA goes on after most errors and exits with 0, so only its log tells. */
function readPath(log: string): Timing | undefined {
  const slack = /^\s*(-?[\d.]+)\s+slack /m.exec(log)?.[1];
  if (/^Error|black box/im.test(log) || slack === undefined) return undefined;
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

function scriptFor({ top, ports, reset }: TimedCore, surroundings: Surroundings): string {
  // Like the clock, an asynchronous reset gets its tree in layout.
  const inputs = ports
    .filter((port) => port.direction === 'input' && !isClock(port))
    .map(({ name }) => ({ name, isDriven: !(reset?.async && name === reset.name) }));
  const clock = ports.find(isClock)?.name ?? '';
  return render('fpga/critical-path.tcl', { top, clock, inputs, ...surroundings, period: PERIOD_NS });
}

/** Times `netlist.out` with `cells.lib`, both in the job's folder. Nothing without OpenSTA. */
export async function criticalPath(job: Job, core: TimedCore, surroundings: Surroundings): Promise<Timing> {
  const program = findTool('sta');
  if (!program) return {};
  job.announce(`Timing ${core.top} with OpenSTA`);
  job.write({ 'timing.tcl': scriptFor(core, surroundings) });
  const { ok, log } = await job.execute(program, ['-no_init', '-no_splash', '-exit', 'timing.tcl']);
  const path = ok && readPath(log);
  return path
    ? { ...path, staVersion: await job.version('sta') }
    : { timingProblem: `OpenSTA cannot time the netlist:\n${errorLines(log)}` };
}
