import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildHardware } from '../../generator/hardware/build.js';
import { foldVectors } from '../../generator/hardware/fold.js';
import type { HardwareSettings } from '../../generator/hardware/parallel/kernel.js';
import { sequencedForm } from '../../generator/hardware/sequenced/form.js';
import { Random } from '../../generator/math/random.js';
import { beatsSpanned } from '../../generator/plan/span.js';
import { inValues } from '../../generator/spec/port-formats.js';
import { play } from '../../sim/play.js';
import { problemsOf } from '../../sim/transcript.js';
import { builtInRuns } from '../../tb/stimulus.js';
import { lint } from './cosimulate.js';
import { randomPlan } from './random-plans.js';

/** A tiny plan is seldom smallest as a program, so this takes that form at the first rate that it meets. */
function sequencedCore(design, settings) {
  const sequenced = (kernel, _, slot) => {
    const form = sequencedForm(kernel, slot, settings);
    if (!form) throw new RangeError('too fast');
    return { ...form, parts: form.parts(), extremes: form.extremes() };
  };
  try {
    return foldVectors(design, settings, sequenced);
  } catch (error) {
    if (error.message !== 'too fast' || settings.interval > 10_000) throw error;
    return sequencedCore(design, { ...settings, interval: Math.ceil(1.5 * settings.interval) });
  }
}

/** Prints a random plan with random settings, lints it, and simulates it against the golden model. Returns what is wrong. */
export async function problemsOfRandomCore(
  seed: number,
  folded: boolean | 'sequenced' = false,
  formats = {},
) {
  const random = new Random(-seed);
  const plan = randomPlan(seed, undefined, undefined, folded ? 9 : 3);
  const inputWidth = random.pick([2, 3, 5, 8, 16, 32]);
  const design = { framing: 'vectors', plan, ...inValues({ inputWidth, ...formats }) } as never;
  const settings: HardwareSettings = {
    top: 'tangle',
    header: '// A random plan',
    pipeline: random.pick([0, 0, 1, 2, 3]),
    optimize: 'area',
    target: random.pick(['ice40', 'ice40', 'gates'] as const),
    effort: 0,
  };
  if (folded) {
    settings.lanes = random.integer(1, Math.max(plan.inputs, plan.outputs.length));
    settings.interval = random.pick([1, 1, 2, 3, 5, 8, 13, 100]);
    settings.target = random.pick(['ice40', 'ice40', 'xilinx7', 'ecp5', 'gates'] as const);
  }
  if (folded === 'sequenced') {
    settings.dsp = random.next() < 0.4;
    settings.interval = random.pick([10, 20, 40, 100, 1000]);
  }
  const built = folded === 'sequenced' ? sequencedCore(design, settings) : buildHardware(design, settings);
  const { hardware, extremes } = built;
  const manifest = {
    ...hardware,
    files: Object.keys(hardware.files),
    modes: plan.modes,
    beatsSpanned: beatsSpanned(plan),
  } as never;
  const dir = mkdtempSync(join(tmpdir(), 'dctgen-test-'));
  try {
    for (const [name, text] of Object.entries(hardware.files)) writeFileSync(join(dir, name), text);
    await lint(dir, manifest);
  } finally {
    rmSync(dir, { recursive: true });
  }
  const runs = builtInRuns({ manifest, design, extremes });
  return problemsOf(
    await play({ simulator: 'icarus', manifest, framing: 'vectors', rtl: hardware.files, runs }),
  );
}
