import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { simulate } from '../../generator/library/simulate.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { problemsOf } from '../../sim/transcript.js';
import { checkCModel } from './c-model.js';
import { lint, withBundle } from './cosimulate.js';

export const pinned = (name) => join(PACKAGE_ROOT, 'test/pinned', name, 'spec.json');
export const behaviourOf = (name) =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'test/pinned', name, 'behaviour.json'), 'utf8'), (key, value) =>
    key === 'lanes' ? value.map(BigInt) : value,
  );

/** Lints and simulates a folded core, whose testbench also checks its latency and its rate, and runs its C model. */
export function checkFolded(request, options = {}) {
  return withBundle({ effort: 0, ...request }, async (dir, manifest) => {
    await lint(dir, manifest);
    const report = await simulate(dir, { simulator: 'icarus', ...options });
    expect(problemsOf(report).join('\n')).toBe('');
    const { rate, input, output } = manifest;
    if (request.lanes) expect([input.lanes, output.lanes]).toEqual([request.lanes, request.lanes]);
    if (rate) {
      const beats = Math.max(rate.input.samples / input.lanes, rate.output.samples / output.lanes);
      expect(rate.clocks).toBeLessThanOrEqual((request.interval ?? 1) * Math.ceil(beats));
    }
    expect(await checkCModel(dir, manifest.top)).toMatch(/^PASS/);
    return { manifest, report };
  });
}
