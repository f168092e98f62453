import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import type { YosysSource } from '../../fpga/yosys.js';
import type { GenerateRequest } from '../../generator/library/generate.js';
import { simulate } from '../../generator/library/simulate.js';
import { synthesize } from '../../generator/library/synthesize.js';
import { OSU018, OSU018_MODELS } from './asic-tools.js';
import { withBundle } from './cosimulate.js';

/** OpenSTA's log for `commands` on the bundle's `net list.v`, under these constraints. */
export async function sta(dir: string, sdc: string, ...commands: string[]): Promise<string> {
  const setUp = [
    `read_liberty {${OSU018}}`,
    'read_verilog {net list.v}',
    'link_design core',
    'read_sdc trial.sdc',
  ];
  writeFileSync(join(dir, 'trial.sdc'), sdc);
  writeFileSync(join(dir, 'trial.tcl'), [...setUp, ...commands, ''].join('\n'));
  return (await execa('sta', ['-no_init', '-no_splash', '-exit', 'trial.tcl'], { cwd: dir, all: true })).all;
}

/** The least of every group of paths, but for the release of an asynchronous reset. */
export function slackOf(log: string): number {
  const paths = log
    .split('Startpoint')
    .slice(1)
    .filter((path) => !path.includes('recovery'));
  expect(paths).not.toEqual([]);
  return Math.min(...paths.map((path) => Number(/(\S+) +slack/.exec(path)?.[1])));
}

export const sdcOf = (dir: string): string => readFileSync(join(dir, 'integration/core.sdc'), 'utf8');
export const withDrivers = (sdc: string, load: number): string =>
  sdc
    .replace(/^# (?=set_)/gm, '')
    .replace('YOUR_BUFFER', 'BUFX2')
    .replace('YOUR_LOAD', String(load));

/** Holds the report against the netlist's own cells, the netlist against the model, and the path against the bundle's SDC. */
export async function expectAgreement(request: GenerateRequest, yosys?: YosysSource): Promise<void> {
  await withBundle({ ...request, name: 'core' }, async (dir, { reset }) => {
    const netlist = join(dir, 'net list.v');
    const { asic } = await synthesize(dir, { liberty: OSU018, netlist, yosys });
    const areas = [...readFileSync(OSU018, 'utf8').matchAll(/^cell \((\w+)\)[^]*?area : (\d+)/gm)];
    const instances = [...readFileSync(netlist, 'utf8').matchAll(/^ {2}(\S+) \S+ +\($/gm)].map(
      ([, type]) => type,
    );
    expect(asic).toMatchObject({
      library: 'osu018_stdcells',
      area: instances.reduce((sum, type) => sum + Number(areas.find(([, name]) => name === type)?.[2]), 0),
      cells: instances.length,
      flipFlops: instances.filter((type) => type.startsWith('DFF')).length,
    });
    expect(instances.includes('DFFSR')).toBe(reset?.startsWith('async') === true);
    const simulation = await simulate(dir, {
      simulator: 'icarus',
      rtl: [OSU018_MODELS, netlist],
      vectors: 10,
    });
    expect(simulation.passed).toBe(true);

    const sdc = sdcOf(dir);
    expect(await sta(dir, sdc, 'puts [check_setup]')).toBe('1');
    const tight = withDrivers(sdc, (asic?.loadFf ?? 0) / 1000).replaceAll('_delay 2.000', '_delay 0');
    const slack = slackOf(await sta(dir, tight, 'report_checks -digits 4'));
    expect(asic?.criticalPathNs).toBeCloseTo(10 - slack, 2);
  });
}
