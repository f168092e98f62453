import { isClock } from '../generator/bundle/port-layout.js';
import { Refusal } from '../generator/errors.js';
import type { Port } from '../generator/hardware/hardware.js';
import { render } from '../generator/template.js';
import { errorLines, type Job } from '../sim/job.js';
import { requireTool } from '../sim/tools.js';

export const DEVICES = ['hx8k', 'up5k'] as const;
export type Device = (typeof DEVICES)[number];

const PARTS: Record<Device, { title: string; package: string }> = {
  hx8k: { title: 'iCE40 HX8K', package: 'ct256' },
  up5k: { title: 'iCE40 UP5K', package: 'sg48' },
};

export interface Usage {
  used: number;
  available: number;
}

export interface Placement {
  device: string;
  /** Of nextpnr-ice40. */
  version: string;
  seed: number;
  /** It was placed and routed. */
  fits: boolean;
  /** Why not, and by how much. */
  problem?: string;
  /** In MHz, after routing. A combinational core is timed between the harness's registers. */
  fmax?: number;
  /** With the harness. */
  logicCells: Usage;
  rams: Usage;
  /** On a device that has hard multipliers. */
  dsps?: Usage;
  /** Logic cells that belong to the harness. */
  harnessCells: number;
}

export interface Harness {
  verilog: string;
  /** Yosys commands that read `harness.in` around the mapped core and write the input of `place`. */
  script: string[];
  cells: number;
}

export function harnessFor(top: string, ports: Port[]): Harness {
  const harness = `${top}_harness`;
  const bits = { input: 0, output: 0 };
  const connections = ports.map((port) => {
    if (isClock(port)) return `.${port.name}(clk)`;
    const first = bits[port.direction] + Number(port.direction === 'input');
    bits[port.direction] += port.width;
    return `.${port.name}(${port.direction}s[${first} +: ${port.width}])`;
  });
  const signatureBits = Math.ceil(bits.output / 3);
  return {
    verilog: render('fpga/harness.v', {
      top,
      harness,
      connections,
      signatureBits,
      inputBits: bits.input,
      outputBits: bits.output,
      spareBits: 3 * signatureBits - bits.output,
    }),
    script: [
      'blackbox =A:whitebox',
      'read_verilog harness.in',
      `hierarchy -check -top ${harness}`,
      'flatten',
      // Newer versions of Yosys leave these markers, which older versions of nextpnr cannot place.
      'delete t:$scopeinfo',
      'write_json placeable.json',
    ],
    cells: bits.input + signatureBits,
  };
}

function excess(what: string, { used, available }: Usage): string[] {
  const [need, have, over] = [used, available, used - available].map((count) =>
    count.toLocaleString('en-US'),
  );
  const percent = Math.ceil((100 * (used - available)) / available);
  return used > available
    ? [`It needs ${need} ${what} of ${have}: ${over} too many (${percent}% over).`]
    : [];
}

/** Reads nextpnr's log. It gives the utilisation before placing, and Fmax before and after routing. */
export function readPlacement(
  log: string,
  routed: boolean,
): Pick<Placement, 'fits' | 'problem' | 'fmax' | 'logicCells' | 'rams' | 'dsps'> {
  const usage = (cell: string): Usage => {
    const match = new RegExp(String.raw`${cell}:\s*(\d+)/\s*(\d+)`).exec(log);
    if (!match) throw new Refusal(`nextpnr-ice40 cannot read the netlist:\n${errorLines(log)}`);
    return { used: Number(match[1]), available: Number(match[2]) };
  };
  const [logicCells, rams] = [usage('ICESTORM_LC'), usage('ICESTORM_RAM')];
  const dsps = log.includes('ICESTORM_DSP:') && { dsps: usage('ICESTORM_DSP') };
  if (routed) {
    const fmax = [...log.matchAll(/Max frequency for clock .*?: ([\d.]+) MHz/g)].at(-1)?.[1];
    return { fits: true, fmax: Number(fmax), logicCells, rams, ...dsps };
  }
  const problem =
    [
      ...excess('logic cells', logicCells),
      ...excess('block RAMs', rams),
      ...(dsps ? excess('multipliers', dsps.dsps) : []),
    ].join(' ') ||
    `There are cells enough, but nextpnr cannot place and route them; another --seed may do.\n${errorLines(log)}`;
  return { fits: false, problem, logicCells, rams, ...dsps };
}

/** Thousands of steps in which the router only rips up, and has as many arcs left as before. */
const STUCK_REPORTS = 30;
const MOST_SEEDS = 5;

/** Watches nextpnr's log. On some seeds its router trades two pins of one cell for ever. */
export function routerWatch(): (text: string) => boolean {
  let [unread, remaining, reports] = ['', '', 0];
  return (text) => {
    const lines = (unread + text).split('\n');
    unread = lines.pop() ?? '';
    for (const line of lines) {
      const [, fresh, left] = /\|\s*\d+\s+(\d+) \|\s*(\d+)\|/.exec(line) ?? [];
      [reports, remaining] = [fresh === '0' && left === remaining ? reports + 1 : 0, left];
    }
    return reports >= STUCK_REPORTS;
  };
}

/** Places and routes what the harness's script wrote, with the first seed from `firstSeed` that does not get stuck. */
export async function place(
  job: Job,
  harness: Harness,
  firstSeed: number,
  device: Device,
): Promise<Placement> {
  const { title, package: pins } = PARTS[device];
  const version = await job.version('nextpnr');
  job.announce(`Placing and routing on an ${title} with nextpnr-ice40 ${version}`);
  for (let seed = firstSeed; ; seed++) {
    const isStuck = routerWatch();
    const part = [`--${device}`, '--package', pins, '--json', 'placeable.json', '--seed', String(seed)];
    const { ok, log } = await job.execute(
      requireTool('nextpnr'),
      [...part, '--pcf-allow-unconstrained', '--timing-allow-fail'],
      isStuck,
    );
    if (ok || !isStuck('') || seed === firstSeed + MOST_SEEDS - 1)
      return { device: title, version, seed, ...readPlacement(log, ok), harnessCells: harness.cells };
    job.announce(`The router is stuck on seed ${seed}; placing and routing with seed ${seed + 1}`);
  }
}
