import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { withBundle } from '../support/cosimulate.js';
import { KINDS } from '../support/reset.js';

const USERS = {
  'timed.v': '`timescale 10ns / 1ps\nmodule timed;\nendmodule\n',
  'untimed.v': 'module untimed;\n`ifdef __ICARUS__\n  initial $printtimescale;\n`endif\nendmodule\n',
};

type Tool = (program: string, ...args: string[]) => Promise<{ exitCode?: number; all: string }>;

/** The core has a file of each kind: a kernel, parts and a top. */
function besideUsers(work: (run: Tool, rtl: string[], testbench: string, top: string) => Promise<void>) {
  return withBundle({ ...KINDS.wrapped, effort: 0 }, (dir, { top, files }) => {
    for (const [file, text] of Object.entries(USERS)) writeFileSync(join(dir, file), text);
    const run: Tool = (program, ...args) => execa(program, args, { cwd: dir, all: true, reject: false });
    return work(run, files, `tb/${top}_tb.v`, top);
  });
}

describe.each([
  ['before', ['timed.v'], []],
  ['after', [], ['timed.v']],
  ['nowhere', [], ['untimed.v']],
])("with the user's timescale %s", (_, before, after) => {
  it('every tool builds the core and its testbench', () =>
    besideUsers(async (run, rtl, testbench, top) => {
      const around = (...files: string[]) => [...before, ...files, ...after];
      const lint = ['--lint-only', '--timing', '-Wno-MULTITOP'];
      for (const [program, ...args] of [
        ['verilator', ...lint, '-Wall', ...around(...rtl)],
        ['verilator', ...lint, ...around(testbench, ...rtl)],
        ['iverilog', '-o', 'tb.vvp', ...around(...rtl, testbench)],
        ['yosys', '-q', '-p', `hierarchy -check -top ${top}`, ...around(...rtl)],
      ]) {
        const { exitCode, all } = await run(program, ...args);
        expect(exitCode, all).toBe(0);
        expect(all).not.toMatch(/timescale/i);
      }
      expect((await run('vvp', '-n', 'tb.vvp')).all).toMatch(/^PASS/m);
    }));
});

describe("the user's next file", () => {
  it.each([
    [['timed.v'], '10ns / 1ps'],
    [[], '1s / 1s'],
  ])('keeps the timescale that it has after %j', (before, timescale) =>
    besideUsers(async (run, rtl, testbench) => {
      await run('iverilog', '-o', 'tb.vvp', '-s', 'untimed', ...before, ...rtl, testbench, 'untimed.v');
      expect((await run('vvp', '-n', 'tb.vvp')).all).toContain(`(untimed) is ${timescale}`);
    }),
  );

  it("keeps Verilator's warning", () =>
    besideUsers(async (run, rtl) => {
      const files = [...rtl, 'untimed.v', 'timed.v'];
      const { all } = await run('verilator', '--lint-only', '-Wno-MULTITOP', ...files);
      expect(all.match(/(?<=TIMESCALEMOD: )\S+\.v/g)).toEqual(['untimed.v']);
    }));
});
