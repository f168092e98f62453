import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { RESET_STYLES } from '../../generator/hardware/reset.js';
import { cellModels, withBundle } from '../support/cosimulate.js';
import { pinned } from '../support/folded.js';
import { checkReset, KINDS } from '../support/reset.js';

/** With `KINDS`, these use every template that has a reset. */
const OTHERS = {
  'registered combinational': { ...KINDS.wrapped, pipeline: 0 },
  'lapped with no pipeline': { ...KINDS.lapped, pipeline: 0 },
  'wrapped lapped': { ...KINDS.lapped, pipeline: 0, interface: 'axis' },
  'gathered and scattered': { transform: 'dct2', size: 8, lanes: 3, interval: 3 },
  'folded with long delays': { transform: 'mdct', size: 18, lanes: 1, interval: 4 },
  'repacked 2-D': { transform: 'dct2', size: '4x4', lanes: 3 },
  'folded inverse 2-D': { transform: 'dct2', size: '4x4', inverse: true, lanes: 2 },
  looped: { spec: pinned('mdct-fft'), lanes: 1, interval: 40 },
  'sequenced for gates': { spec: pinned('lot'), lanes: 3, interval: 100, target: 'gates' },
  'serial engine': { transform: 'mts2d', maxSize: 32, lanes: 2, inverse: true },
  'serial band engine': { transform: 'mts2d', maxSize: 16, lanes: 1, theta: 5 },
  'parallel engine': { transform: 'mts2d', maxSize: 8, lanes: 8 },
  'parallel band engine': { transform: 'mts2d', maxSize: 16, lanes: 8, theta: 5, inverse: true },
};

describe.each(Object.entries(KINDS))('a %s core', (_, request) => {
  it.each(RESET_STYLES)('takes %s', async (reset) => {
    await checkReset(request, reset);
  });

  it('takes a pulse in Verilator, where registers start as junk', async () => {
    await checkReset(request, 'async-low', 'verilator');
  });

  it('keeps its asynchronous reset through synthesis', () =>
    withBundle({ effort: 0, ...request, reset: 'async-low' }, async (dir, { top, files }) => {
      const script = `synth_ice40 -top ${top}; splitnets; write_verilog -noattr netlist.v`;
      await execa('yosys', ['-q', '-p', script, ...files], { cwd: dir });
      expect(readFileSync(join(dir, 'netlist.v'), 'utf8')).toMatch(/SB_DFFE?R /);
      const sources = [`tb/${top}_tb.v`, 'netlist.v', await cellModels(dir, 'ice40')];
      await execa('iverilog', ['-o', 'tb.vvp', '-s', `${top}_tb`, ...sources], { cwd: dir });
      expect((await execa('vvp', ['-n', 'tb.vvp'], { cwd: dir })).stdout).toMatch(/^PASS/m);
    }));
});

it.each(Object.entries(OTHERS))('a %s core takes an asynchronous reset', async (_, request) => {
  await checkReset(request, 'async-low');
});
