import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterEach, expect, it, vi } from 'vitest';
import { synthesisOutcome } from '../../generator/cli/tool-reports.js';
import type { Target } from '../../generator/hardware/hardware.js';
import { openBundle } from '../../generator/library/bundle.js';
import { generate } from '../../generator/library/generate.js';
import { noteOtherTarget } from '../../generator/library/other-target.js';
import { readReports, readRtl } from '../../generator/library/reports.js';
import { simulate } from '../../generator/library/simulate.js';
import { synthesize } from '../../generator/library/synthesize.js';
import { range } from '../../generator/math/matrix.js';
import { cellModels, withBundle } from '../support/cosimulate.js';
import { toolFolder } from '../support/fake-tools.js';

const CORE = { transform: 'dst7', standard: 'vvc', size: 4, inputWidth: 5, shift: 3, outputWidth: 9 };
const TINY = { transform: 'dct2', standard: 'vvc', size: 2, inputWidth: 8 };

afterEach(() => vi.unstubAllEnvs());

it('counts what the stock synth_ice40 counts, and places the core', () =>
  withBundle(CORE, async (dir, manifest) => {
    const script = `read_verilog ${manifest.files.join(' ')}; synth_ice40 -top ${manifest.top}`;
    const { stdout } = await execa('yosys', ['-p', script], { cwd: dir });
    const statistics = stdout.slice(stdout.lastIndexOf('Printing statistics'));
    const stock = [...statistics.matchAll(/^ +(?:(\d+) +)?(SB_\w+)(?: +(\d+))?$/gm)].map(
      ([, before, cell, after]) => [cell, Number(before ?? after)],
    );
    const report = await synthesize(dir, { place: true });
    expect(report.cells).toEqual(Object.fromEntries(stock));
    expect(report.luts).toBe(report.cells.SB_LUT4);
    expect(stdout).toContain(`Yosys ${report.version}`);

    const { fits, fmax = 0, logicCells, harnessCells = 0 } = report.placement ?? {};
    expect(fits).toBe(true);
    expect(fmax).toBeGreaterThan(20);
    expect(logicCells?.used).toBeGreaterThanOrEqual(report.luts + harnessCells);
    expect(synthesisOutcome(report).text).toContain(`Fmax ${fmax} MHz`);

    const saved = () => readReports(dir, readRtl(dir, manifest)).syntheses;
    await synthesize(dir);
    expect(saved()).toMatchObject([{ luts: report.luts, placement: { fmax }, stale: false }]);
    appendFileSync(join(dir, manifest.files[0]), '\n');
    expect(saved()).toMatchObject([{ stale: true }]);
  }));

it.each(['gates', 'ice40'] as const)('gives a %s netlist that matches the golden model', (target) =>
  withBundle(CORE, async (dir) => {
    const netlist = join(dir, 'net list.v');
    await synthesize(dir, { target, netlist });
    const rtl = [netlist];
    if (target === 'ice40') rtl.unshift(await cellModels(dir, 'ice40'));
    expect(readFileSync(netlist, 'utf8')).not.toMatch(/ \+ /);
    expect(await simulate(dir, { simulator: 'icarus', rtl })).toMatchObject({ passed: true });
  }),
);

it('keeps the enable of a shift-register LUT', () =>
  withBundle(
    { transform: 'mts', size: 4, inputWidth: 3, lanes: 1, interval: 4, target: 'xilinx7' },
    async (dir) => {
      const netlist = join(dir, 'netlist.v');
      expect((await synthesize(dir, { netlist })).cells.SRL16E).toBeGreaterThan(0);
      const cells = await cellModels(dir, 'xilinx');
      const input = range(40).map((beat) => ({ lanes: [BigInt((beat % 7) - 3)] }));
      expect(
        await simulate(dir, { simulator: 'icarus', rtl: [cells, netlist], runs: [{ input }] }),
      ).toMatchObject({ passed: true });
    },
  ));

it('uses the embedded Yosys when there is none on PATH', () =>
  withBundle(TINY, async (dir) => {
    vi.stubEnv('PATH', toolFolder({}));
    // Two 9-bit results, whose lowest bits are equal, and their valid bit.
    expect(await synthesize(dir, { target: 'gates' })).toMatchObject({ yosys: 'embedded', flipFlops: 18 });
    await expect(synthesize(dir, { yosys: 'path' })).rejects.toThrow(/Yosys is missing[^]*--yosys embedded/);
    await expect(synthesize(dir, { place: true })).rejects.toThrow(
      /nextpnr-ice40 is missing[^]*drop --place/,
    );
  }));

it('refuses to place on another fabric, and says why RTL does not synthesise', () =>
  withBundle(TINY, async (dir, { files: [file] }) => {
    await expect(synthesize(dir, { target: 'ecp5', place: true })).rejects.toThrow(/ice40 only/);
    appendFileSync(join(dir, file), 'modul\n');
    await expect(synthesize(dir)).rejects.toThrow(/cannot synthesise[^]*syntax error/);
  }));

it('advises a core made for the other fabric, only where its RTL would differ', () =>
  withBundle({ ...CORE, target: 'ecp5' }, async (dir, manifest) => {
    const notes = (target: Target): string[] => {
      const said: string[] = [];
      noteOtherTarget(openBundle(dir), readRtl(dir, manifest), target, (line) => said.push(line));
      return said;
    };
    expect([...notes('ecp5'), ...notes('gowin')]).toEqual([]);
    appendFileSync(join(dir, manifest.files[0]), 'module added_by_user;\nendmodule\n');
    expect(notes('gowin')).toEqual([]);
    const said: string[] = [];
    const { luts } = await synthesize(dir, { target: 'ice40', progress: (line) => said.push(line) });
    expect(said.at(-1)).toBe(notes('ice40')[0]);
    const command = said.at(-1)?.split('\n')[1] ?? '';
    const { stdout } = await execa('sh', ['-c', `printf '%s\\n' ${command}`]);
    const [, , , spec, , target, , out] = stdout.split('\n');
    await generate({ spec, target: target as Target, out });
    expect((await synthesize(out)).luts).toBeLessThan(luts);
  }));
