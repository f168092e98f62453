import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { synthesisOutcome } from '../../generator/cli/tool-reports.js';
import { readReports, readRtl } from '../../generator/library/reports.js';
import { run } from '../../generator/library/run.js';
import { synthesize } from '../../generator/library/synthesize.js';
import { shellWord } from '../../generator/shell-word.js';
import { hasAsicTools, OSU018, OSU018_MODELS } from '../support/asic-tools.js';
import { withBundle } from '../support/cosimulate.js';
import { toolFolder } from '../support/fake-tools.js';
import { expectAgreement, sdcOf, slackOf, sta } from '../support/standard-cells.js';

const TINY = {
  transform: 'dct2',
  standard: 'vvc',
  size: 2,
  inputWidth: 4,
  name: 'core',
  target: 'gates',
} as const;

afterEach(() => vi.unstubAllEnvs());

function edited(dir: string, edit: (library: string) => string): string {
  const path = join(dir, 'my cells.lib');
  writeFileSync(path, edit(readFileSync(OSU018, 'utf8')));
  return path;
}

const without = (cells: string) => (library: string) =>
  library.replace(new RegExp(`^cell \\(${cells}[^]*?^}`, 'gm'), '');

describe.runIf(hasAsicTools)('with the OSU cells and OpenSTA', () => {
  it.each([
    {},
    { pipeline: 0 },
    { interface: 'axis' },
    { reset: 'async-high' },
    { reset: 'async-low', interface: 'axis' },
  ] as const)('area, path, netlist and constraints agree for %o', (options) =>
    expectAgreement({ ...TINY, ...options }),
  );

  it('a slow ce breaks the constraints, where a clock alone hides it', () =>
    withBundle({ ...TINY, size: 4, inputWidth: 8 }, async (dir, { files }) => {
      // With no buffers, one gate takes `ce` to every register.
      const mapping = `dfflibmap -liberty ${OSU018}; abc -liberty ${OSU018}; splitnets; opt_clean -purge`;
      const script = `synth -flatten -top core; ${mapping}; write_verilog -noattr -simple-lhs "net list.v"`;
      await execa('yosys', ['-q', '-p', script, ...files], { cwd: dir });
      const clockOnly = 'create_clock -name clk -period 5 [get_ports clk]\n';
      expect(await sta(dir, clockOnly, 'check_setup')).toMatch(/missing set_input_delay[^]*unconstrained/);
      expect(slackOf(await sta(dir, clockOnly, 'report_checks'))).toBeGreaterThan(0);
      const log = await sta(dir, sdcOf(dir).replace('period 10.000', 'period 5'), 'report_checks');
      expect(log).toContain('Startpoint: ce');
      expect(slackOf(log)).toBeLessThan(0);
    }));

  it("gives nanoseconds whatever the library's unit, and saves them beside the generic gates", () =>
    withBundle(TINY, async (dir, manifest) => {
      const { gates } = await synthesize(dir);
      const faster = await synthesize(dir, {
        liberty: edited(dir, (text) => text.replace('"1ns"', '"100ps"')),
      });
      const { asic } = await synthesize(dir, { liberty: OSU018 });
      expect(faster.asic?.criticalPathNs).toBeCloseTo((asic?.criticalPathNs ?? 0) / 10, 2);
      expect(asic?.pathStart).toMatch(/^in_data\[\d\]$/);
      expect(asic?.pathEnd).toMatch(/^register \w+\[\d\]$/);
      expect(readReports(dir, readRtl(dir, manifest)).syntheses).toMatchObject([{ gates }, { asic }]);
      const sheet = readFileSync(join(dir, 'datasheet.html'), 'utf8');
      expect(sheet).toContain(asic?.area.toLocaleString('en-US'));
      expect(sheet).toContain(`${asic?.criticalPathNs} ns, from in_data`);
    }));

  it('counts the memories that became flip-flops, and not the tables', () =>
    withBundle(TINY, async (dir, { files: [file], ports }) => {
      const declared = ports.map(({ direction, name, width }) => `${direction} [${width - 1}:0] ${name}`);
      writeFileSync(
        join(dir, file),
        `module core (${declared.join(', ')});
          reg [2:0] ram [0:3], rom [0:3];
          initial begin rom[0] = 1; rom[1] = 5; rom[2] = 2; rom[3] = 4; end
          always @(posedge clk) ram[in_data[1:0]] <= in_data[4:2];
          assign out_data = {ram[in_data[7:6]], rom[in_data[1:0]]};
        endmodule`,
      );
      const report = await synthesize(dir, { liberty: OSU018 });
      expect(report.asic).toMatchObject({ memoryBits: 12, flipFlops: 12 });
      expect(synthesisOutcome(report).text).toContain('12 bits of memory became flip-flops');
    }));

  it('gives the area without OpenSTA, and fails if OpenSTA does', () =>
    withBundle(TINY, async (dir) => {
      const complaint = toolFolder({ sta: 'echo "Error: syntax error"; echo "  1.00   slack (MET)"' });
      vi.stubEnv('PATH', `${complaint}:${process.env.PATH}`);
      const broken = synthesisOutcome(await synthesize(dir, { liberty: OSU018 }));
      expect(broken.failed).toBe(true);
      expect(broken.text).toMatch(/Cell area +\d[^]*OpenSTA cannot time the netlist:\n.*syntax error/);

      vi.stubEnv('PATH', toolFolder({ yosys: `PATH=${shellWord(process.env.PATH ?? '')} exec yosys "$@"` }));
      const report = await synthesize(dir, { liberty: OSU018 });
      expect(report.asic?.area).toBeGreaterThan(0);
      expect(report.asic).not.toHaveProperty('criticalPathNs');
      expect(synthesisOutcome(report).failed).toBe(false);
      expect(synthesisOutcome(report).text).toContain('not measured: OpenSTA');
    }));

  it('says what a library lacks', () =>
    withBundle({ ...TINY, reset: 'async-low' }, async (dir) => {
      const mapped = (cells: string) => synthesize(dir, { liberty: edited(dir, without(cells)) });
      await expect(mapped('DFF')).rejects.toThrow(/my cells\.lib: it has no flip-flops/);
      await expect(mapped('DFFSR')).rejects.toThrow(/no flip-flop with an asynchronous reset/);
      await expect(mapped('INV')).rejects.toThrow(/needs an inverter/);
      const liberty = edited(dir, String);
      await expect(synthesize(dir, { liberty, netlist: liberty })).rejects.toThrow(/needs that file/);
    }));

  it('run makes the core for gates, and refuses a bad library before it writes', async () => {
    const request = {
      ...TINY,
      target: undefined,
      simulator: 'icarus',
      out: join(toolFolder({}), 'core'),
    } as const;
    await expect(run({ ...request, liberty: OSU018_MODELS })).rejects.toThrow(/not a Liberty file/);
    expect(existsSync(request.out)).toBe(false);
    const report = await run({ ...request, liberty: OSU018 });
    expect(report).toMatchObject({ passed: true, manifest: { target: 'gates' } });
    expect(report.synthesis?.asic?.criticalPathNs).toBeGreaterThan(0);
  });
});

it('refuses a library beside what asks for an FPGA', () =>
  withBundle(TINY, async (dir) => {
    for (const options of [{ place: true }, { device: 'up5k' }, { target: 'ice40' }] as const) {
      const message = new RegExp(`--liberty maps to standard cells, and --${Object.keys(options)[0]}`);
      await expect(synthesize(dir, { liberty: 'a.lib', ...options })).rejects.toThrow(message);
      await expect(run({ ...TINY, out: dir, liberty: 'a.lib', ...options })).rejects.toThrow(message);
    }
  }));

it('the constraints use only commands that Vivado has', () =>
  withBundle(TINY, (dir) => {
    const commands = sdcOf(dir)
      .replace(/^#.*|\{.*\}/gm, '')
      .match(/(?<=^|\[)\w+/gm);
    expect(new Set(commands)).toEqual(
      new Set([
        'set',
        'create_clock',
        'set_input_delay',
        'set_output_delay',
        'set_max_delay',
        'get_ports',
        'all_outputs',
      ]),
    );
  }));
