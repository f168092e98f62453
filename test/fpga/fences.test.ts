import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { prove } from '../../generator/library/prove.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';

const INVERSE = {
  transform: 'dct2',
  size: 16,
  standard: 'vvc',
  inverse: true,
  pipeline: 0,
  effort: 0,
} as const;

/** The carry-save trees that Yosys makes of a file. */
async function trees(dir: string, file: string): Promise<number> {
  const script = `read_verilog ${file}; proc; opt; wreduce; opt_clean; alumacc`;
  const { stdout } = await execa('yosys', ['-p', script], { cwd: dir });
  return stdout.match(/creating \$macc cell/g)?.length ?? 0;
}

test('Yosys builds no carry-save tree for LUTs, as it would without the fences', async () => {
  let unfenced = 0;
  for (const request of [INVERSE, { ...INVERSE, transform: 'dst7', target: 'xilinx7' }] as const) {
    await withBundle(request, async (dir, { files: [file] }) => {
      expect(await trees(dir, file)).toBe(0);
      writeFileSync(join(dir, 'open.v'), readFileSync(join(dir, file), 'utf8').replaceAll('~(~(', '(('));
      unfenced += await trees(dir, 'open.v');
    });
  }
  expect(unfenced).toBeGreaterThan(0);
});

test('a core with fences matches the model and is proven, and one for gates has none', async () => {
  await cosimulate(INVERSE);
  expect(await withBundle(INVERSE, async (dir) => (await prove(dir)).verdict)).toBe('proven');
  await withBundle({ ...INVERSE, target: 'gates' }, (dir, { files: [file] }) =>
    expect(readFileSync(join(dir, file), 'utf8')).not.toContain('~(~('),
  );
});
