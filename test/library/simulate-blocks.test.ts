import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { blockOutcome } from '../../generator/cli/block-report.js';
import { readBlockFile } from '../../generator/formats/block-file.js';
import { generate } from '../../generator/library/generate.js';
import { simulateBlocks } from '../../generator/library/simulate-blocks.js';
import { dctShape } from '../support/engines.js';

// A step of ±1 along each row: 32 · (83 + 36) / 128 ≈ 30 and 32 · (36 − 83) / 128 ≈ −12.
const STEP = {
  direction: 'forward',
  bitDepth: 10,
  ...dctShape(4, 2),
  input: [1, 1, -1, -1, 1, 1, -1, -1],
  output: [0, 30, 0, -12, 0, 0, 0, 0],
};
const scratch = mkdtempSync(join(tmpdir(), 'dctgen-test-'));
const dir = join(scratch, 'engine');
const lines = (...blocks) => blocks.map((block) => `${JSON.stringify(block)}\r\n`).join('');

function run(content, options = {}) {
  const file = join(scratch, 'blocks');
  writeFileSync(file, content);
  return simulateBlocks(dir, file, { simulator: 'icarus', ...options });
}

beforeAll(() => generate({ transform: 'mts2d', maxSize: 4, lanes: 2, out: dir }));
afterAll(() => rmSync(scratch, { recursive: true }));

describe('simulateBlocks', () => {
  it('runs what the engine supports, says why it left out the rest, and saves the outputs', async () => {
    const others = [
      { direction: 'inverse' },
      { bitDepth: 8 },
      { bitDepth: 8 },
      dctShape(8, 1),
      { vertical: 'dst7' },
      { output: undefined },
    ];
    const output = join(scratch, 'out.jsonl.gz');
    const report = await run(gzipSync(lines(STEP, ...others.map((other) => ({ ...STEP, ...other })))), {
      output,
    });
    expect(report.passed).toBe(true);
    expect(report.blocks).toMatchObject({ total: 7, simulated: 2, modelled: 1 });
    expect(report.blocks.leftOut.map(({ count }) => count)).toEqual([1, 2, 1, 1]);
    expect(blockOutcome(report, false).text).toContain('Left out 2: bit depth 8, not 10.');
    expect(await readBlockFile(output)).toMatchObject([STEP, STEP]);
  });

  it("compares with the file, and names a mismatch's line, row and column", async () => {
    const report = await run(`\uFEFF${lines(STEP)}\n${lines({ ...STEP, output: STEP.output.with(6, 5) })}`);
    expect(report.passed).toBe(false);
    expect(report.blocks.mismatches).toEqual([
      { line: 3, shape: '4x2 dct2/dct2', row: 1, column: 2, expected: 5n, actual: 0n },
    ]);
  });

  it.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['gzip', (text) => gzipSync(text.replaceAll('\r\n', '\r'), { level: 0 })],
  ])('counts the lines of a file of many chunks in %s', async (_, encoded) => {
    const wrong = { ...STEP, output: STEP.output.with(1, 5).with(6, 5) };
    // The first chunk of UTF-8 ends between CR and LF.
    const text = `${' '.repeat(2 ** 16 - 1)}\r\n${lines(wrong, ...Array(500).fill(STEP), wrong)}`;
    const { blocks } = await run(encoded(text));
    expect(blocks.simulated).toBe(502);
    expect(blocks.mismatches.map(({ line, row, column }) => `${line}:${row},${column}`)).toEqual([
      '2:0,1',
      '2:1,2',
      '503:0,1',
      '503:1,2',
    ]);
  });

  it('refuses a line that does not end', () =>
    expect(run('1'.repeat(2 ** 23))).rejects.toThrow(/line 1 has over 4,194,304 characters/));

  it.each([
    ['', /holds no blocks/],
    ['1,2,3', /line 1 is not JSON/],
    [gzipSync(lines(STEP)).subarray(0, 30), /damaged gzip/],
    [lines(STEP, { ...STEP, input: [1] }), /line 2: input has 1 samples/],
    [lines({ ...STEP, input: STEP.input.with(3, 40000) }), /input\[3\] must be at most 32767/],
    [lines({ ...STEP, vertical: 'dct7' }), /vertical must be dct2, dst7 or dct8/],
    [lines({ ...STEP, bitDepth: 12 }), /supports none of the blocks[^]*bit depth 12/],
  ])('refuses a bad file %#', (content, message) => expect(run(content)).rejects.toThrow(message));

  it('does not write over its input', () =>
    expect(run(lines(STEP), { output: join(scratch, 'blocks') })).rejects.toThrow(/needs that file/));
});
