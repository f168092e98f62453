import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { FABRICS } from '../../../fpga/targets.js';
import { simulate } from '../../../generator/library/simulate.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { identity, range, scale } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { packBlock } from '../../../generator/plan/engine/stream.js';
import { problemsOf } from '../../../sim/transcript.js';
import { coveringShapes } from '../../../tb/engine-blocks.js';
import { cellModels, withBundle } from '../../support/cosimulate.js';
import { engineFor } from '../../support/engines.js';

/** Every kernel, on small samples of both signs and then on the ends of the range. */
function signedBlocks(form) {
  const random = new Random(4);
  const draws = [() => random.integer(-300, 300), () => random.pick([-32768, 32767])];
  return draws.flatMap((draw) =>
    coveringShapes(engineFor(form).shapes).flatMap((shape) =>
      packBlock(shape, range(shape.width * shape.height).map(draw), form.lanes, 'rows'),
    ),
  );
}

async function expectRight(dir, fabric, input) {
  const rtl = [await cellModels(dir, fabric), join(dir, 'netlist.v')];
  const report = await simulate(dir, { simulator: 'icarus', rtl, runs: [{ input }] });
  expect(problemsOf(report)).toEqual([]);
  expect(report.vectors).toBe(input.length);
}

/** The script of `dctgen synth`, with memories in LUTs, since Yosys has no model of AMD's block RAM. */
async function xilinxNetlist(dir, { top, files }) {
  const rtl = files.map((file) =>
    readFileSync(join(dir, file), 'utf8').replaceAll('(* rom_style = "block" *)', ''),
  );
  writeFileSync(join(dir, 'all.v'), rtl.join('\n'));
  const mapping = FABRICS.xilinx7.script(top, true).map((line) => line.replace('synth_xilinx', '$& -nobram'));
  const script = [
    'read_verilog all.v',
    ...mapping,
    'splitnets',
    'opt_clean -purge',
    'write_verilog -noattr netlist.v',
  ];
  await execa('yosys', ['-q', '-p', script.join('; ')], { cwd: dir });
  return readFileSync(join(dir, 'netlist.v'), 'utf8');
}

// Opmode 15 adds the product to the cascade's input, and port D feeds the pre-adder. Yosys 0.23 joins a cascade
// that starts from a constant through port C instead: one for each lane that subtracts a mirror.
it.each([
  [
    { maxSize: 64, lanes: 1, inverse: true },
    { cascaded: 24, preAdders: 0 },
  ],
  [
    { maxSize: 32, lanes: 2 },
    { cascaded: 42, preAdders: 64 },
  ],
  [
    { theta: 5, maxSize: 16, lanes: 1, inverse: true },
    { cascaded: 14, preAdders: 16 },
  ],
])('the xilinx7 netlist of %j keeps its signs, with %j', (form, { cascaded, preAdders }) =>
  withBundle({ transform: 'mts2d', dsp: true, target: 'xilinx7', ...form }, async (dir, manifest) => {
    const netlist = await xilinxNetlist(dir, manifest);
    const count = (text) => netlist.split(text).length - 1;
    await expectRight(dir, 'xilinx', signedBlocks(form));
    expect([count('DSP48E1 #'), count(".OPMODE(7'h15)"), count('.USE_DPORT("TRUE")')]).toEqual([
      manifest.cost.multipliers,
      cascaded,
      preAdders,
    ]);
  }),
);

// With θ the samples are wider than a block, and an identity's weights are constants.
it.each([
  { standard: 'hevc', maxSize: 8 },
  { standard: 'hevc', maxSize: 8, inverse: true },
  { theta: 5, maxSize: 16, inverse: true },
  { theta: 1, maxSize: 16, adjustment: [scale(identity(16), 128)] },
])('the UP5K netlist keeps its signs: %#', (options) => {
  const form = { ...options, lanes: 1 };
  return withBundle({ transform: 'mts2d', dsp: true, ...form }, async (dir) => {
    const { dsps } = await synthesize(dir, { device: 'up5k', netlist: join(dir, 'netlist.v') });
    await expectRight(dir, 'ice40', signedBlocks(form));
    expect(dsps).toBeGreaterThanOrEqual(form.maxSize);
  });
});
