import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { integrationFiles } from '../../generator/bundle/integration.js';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { buildHardware } from '../../generator/hardware/build.js';
import { buildCore } from '../../generator/library/generate.js';
import { ROUNDINGS } from '../../generator/math/rounding.js';
import { buildPlan, withOutputStages } from '../../generator/plan/builder.js';
import type { VectorDesign } from '../../generator/plan/design.js';
import { ZERO } from '../../generator/plan/plan.js';
import { Job } from '../../sim/job.js';
import { testbenchFiles } from '../../tb/index.js';
import { checkCModel } from '../support/c-model.js';
import { withBundle } from '../support/cosimulate.js';

const MTS = { transform: 'mts', size: 8, theta: 3, shift: 5, outputWidth: 16, name: 'core' };

/** Every kind of stage and of rounding. Its values grow to about inputWidth + gain bits, and twice that if squared. */
function everyStage(inputWidth: number, gain: number, squared: boolean, outputWidth?: number): VectorDesign {
  const plan = buildPlan(
    2,
    (builder, [a, b]) => {
      const [old] = builder.delay('old', [a]);
      const [sum, none] = builder.matrix(
        'mix',
        [
          [2 ** gain + 1, -3, 1, 5],
          [0, 0, 0, 0],
        ],
        [a, b, old, ZERO],
      );
      const rounded = ROUNDINGS.flatMap((rounding) =>
        [1, 33].flatMap((shift) => builder.round('rounded', shift, rounding, [sum])),
      );
      const chosen = builder.select('chosen', [[sum], [b], [none]]);
      const clipped = [9, inputWidth + gain - 1].flatMap((width) =>
        builder.saturate('clipped', width, [sum]),
      );
      const product = builder.product('product', squared ? sum : a, squared ? sum : b);
      return [...rounded, ...chosen, ...clipped, product, ZERO];
    },
    ['sum', 'b', 'none'],
  );
  return { framing: 'vectors', plan: withOutputStages(plan, 0, outputWidth), inputWidth } as VectorDesign;
}

describe('the C model', () => {
  it.each([
    ['in 64 bits', everyStage(24, 14, false), 'typedef int64_t fx'],
    ['with inner values past 64 bits', everyStage(32, 40, true, 64), 'fx_narrow'],
    ['with outputs past 64 bits', everyStage(32, 40, true), 'core_wide *out'],
  ])('runs every kind of stage %s', (_, design, sign) =>
    Job.run({}, async (job) => {
      const settings = {
        top: 'core',
        header: '',
        pipeline: 2,
        optimize: 'area',
        target: 'gates',
        effort: 0,
      } as const;
      const { hardware, extremes } = buildHardware(design, settings);
      const described = { generator: 'test', description: { title: '' }, beatsSpanned: 2, files: [] };
      const manifest = { ...hardware, ...described } as unknown as Manifest;
      const files = integrationFiles({ manifest, design });
      job.write({ ...files, ...testbenchFiles({ manifest, design, extremes }) });
      expect(files['c/core.c']).toContain(sign);
      expect(await checkCModel(job.dir, 'core')).toMatch(/^PASS: \d{3} vectors/);
    }),
  );

  it.each([
    { transform: 'mts2d', standard: 'hevc', maxSize: 4, lanes: 2 },
    { transform: 'dct2', size: '4x2' },
    { transform: 'mdct', size: 4 },
  ])('of a core with memory matches its vectors: %o', (request) =>
    withBundle(request, async (dir, { top }) => expect(await checkCModel(dir, top)).toMatch(/^PASS: \d{3}/)),
  );

  it("matches a bundle's vectors, and its check can fail", () =>
    withBundle({ ...MTS, interface: 'axis' }, async (dir) => {
      expect(await checkCModel(dir, 'core')).toMatch(/^PASS/);
      const source = join(dir, 'c/core.c');
      writeFileSync(source, readFileSync(source, 'utf8').replace('(fx_floor(value, shift) & 1)', '1'));
      expect(await checkCModel(dir, 'core')).toMatch(/^FAIL: run \d+, vector \d+ differs/);
    }));
});

it.each([{ pipeline: 0 }, {}, { interface: 'axis' }])(
  'the instance compiles from the file list, with %o',
  (hardware) =>
    withBundle({ ...MTS, ...hardware }, async (dir, { ports }) => {
      writeFileSync(
        join(dir, 'user.v'),
        'module user;\n`include "integration/core_instance.vh"\nendmodule\n',
      );
      const { all } = await execa('iverilog', ['-Wall', '-s', 'user', '-f', 'core.f', 'user.v'], {
        cwd: dir,
        all: true,
      });
      expect(all).toBe('');
      const clock = /^create_clock.*get_ports (\w+)/m.exec(
        readFileSync(join(dir, 'integration/core.sdc'), 'utf8'),
      )?.[1];
      expect(clock).toBe(ports.find(({ name }) => name.endsWith('clk'))?.name);
    }),
);

it("the FuseSoC core lists the bundle's files, and keeps the title as text", async () => {
  const { manifest, design, files } = await buildCore({ ...MTS, interface: 'axis' });
  const description = { ...manifest.description, title: 'a: "b"\ntargets: c' };
  const core = integrationFiles({ manifest: { ...manifest, description }, design })['core.core'];
  expect(core).toContain('\ndescription: "a: \\"b\\"\\ntargets: c"\n');
  expect(core).toMatch(
    /flow: sim\n +flow_options:\n +tool: icarus\n[^]*flow: lint\n +flow_options:\n +tool: verilator\n/,
  );
  expect(core).not.toMatch(/default_tool|tools:/);
  const listed = [...core.matchAll(/^ +- "(.*?)"/gm)].map(([, file]) => file);
  expect(listed).toEqual([...manifest.files, ...Object.keys(files).filter((file) => file.startsWith('tb/'))]);
});
