import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { generate } from '../../generator/library/generate.js';
import { simulate, type SimulateOptions, type SimulationReport } from '../../generator/library/simulate.js';
import { problemsOf } from '../../sim/transcript.js';

type Request = Parameters<typeof generate>[0];

/** Generates a bundle into a temporary folder, with a space in its path, that lasts as long as `work`. */
export async function withBundle<T>(
  request: Request,
  work: (dir: string, manifest: Manifest) => T | Promise<T>,
): Promise<T> {
  const scratch = mkdtempSync(join(tmpdir(), 'dctgen-test-'));
  try {
    const { dir, manifest } = await generate({ ...request, out: join(scratch, 'my core') });
    return await work(dir, manifest);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Throws on any warning of `verilator --lint-only -Wall`. */
export async function lint(dir: string, { top, files }: Manifest): Promise<void> {
  await execa('verilator', ['--lint-only', '-Wall', '--top-module', top, ...files], { cwd: dir });
}

/** Writes Yosys's models of a fabric's cells into `dir`, in a form that Icarus 11 reads, and gives the file's path. */
export async function cellModels(dir: string, fabric: 'ice40' | 'xilinx'): Promise<string> {
  const path = join(dir, 'cells.v');
  await execa('yosys', ['-p', `write_file cells.v +/${fabric}/cells_sim.v`], { cwd: dir });
  if (fabric === 'ice40')
    writeFileSync(path, `\`define NO_ICE40_DEFAULT_ASSIGNMENTS\n${readFileSync(path, 'utf8')}`);
  return path;
}

/** Generates, lints and simulates (in Icarus by default); throws unless the RTL matches the golden model. */
export function cosimulateReport(request: Request, options: SimulateOptions = {}): Promise<SimulationReport> {
  return withBundle(request, async (dir, manifest) => {
    await lint(dir, manifest);
    const report = await simulate(dir, { simulator: 'icarus', ...options });
    if (!report.passed) throw new Error([`${manifest.top} fails:`, ...problemsOf(report)].join('\n'));
    return report;
  });
}

/** The same, for the RTL's outputs alone: those for `options.input`, or else those of every run. */
export async function cosimulate(request: Request, options: SimulateOptions = {}): Promise<bigint[][]> {
  return (await cosimulateReport(request, options)).outputs;
}
