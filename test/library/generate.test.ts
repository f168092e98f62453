import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { writeBundle } from '../../generator/library/bundle-writer.js';
import { buildCore, generate } from '../../generator/library/generate.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { dctgen, emptyFolder } from '../support/cli.js';

const small = { transform: 'dct2', size: 4, standard: 'vvc' };
const contents = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, encoding: 'utf8' })
      .filter((name) => statSync(join(dir, name)).isFile())
      .map((name) => [name, readFileSync(join(dir, name), 'utf8')]),
  );

describe('a bundle', () => {
  test('is the same bytes from the same request, from its spec, and from the command in its header', async () => {
    const [first, second, third] = [emptyFolder(), emptyFolder(), emptyFolder()];
    const { manifest } = await generate({
      transform: 'mts',
      size: 8,
      theta: 3,
      shift: 2,
      inverse: true,
      pipeline: 3,
      out: first,
    });
    await generate({ spec: join(first, 'spec.json'), out: second });
    await dctgen(/dctgen (generate .*)/.exec(contents(first)[manifest.files[0]])[1], '--out', third);
    expect(contents(second)).toEqual(contents(first));
    expect(contents(third)).toEqual(contents(first));
  });

  test('from a spec may change its hardware but not its arithmetic', async () => {
    const { spec } = await buildCore(small);
    expect((await buildCore({ spec, pipeline: 0 })).manifest.latency).toBe(0);
    await expect(buildCore({ spec, shift: 1 })).rejects.toThrow(/--shift cannot change/);
  });

  test('in rtl-out/ is current', async () => {
    const fresh = emptyFolder();
    const { manifest } = await generate({ ...small, out: fresh });
    // Simulating the example updates its datasheet.
    const expected = Object.fromEntries(
      Object.entries(contents(fresh)).filter(([name]) => !/^datasheet|sha256$/.test(name)),
    );
    expect(contents(join(PACKAGE_ROOT, 'rtl-out', manifest.top))).toMatchObject(expected);
  });
});

describe('writing into a folder', () => {
  test("replaces the last bundle and leaves the user's files", async () => {
    const out = emptyFolder();
    await generate({ ...small, out });
    writeFileSync(join(out, 'tb', 'mine.v'), 'mine');
    await generate({ ...small, name: 'other', out });
    expect(Object.keys(contents(out)).filter((name) => name.includes('dct2_vvc_4'))).toEqual([]);
    expect(contents(out)['tb/mine.v']).toBe('mine');
  });

  test.each(['manifest.json', 'matrix.csv', 'dct2_vvc_4.v', 'dctgen.sha256'])(
    'refuses to replace a foreign %s',
    async (name) => {
      const out = emptyFolder();
      writeFileSync(join(out, name), 'mine');
      await expect(generate({ ...small, out })).rejects.toThrow(/dctgen did not write it/);
      expect(contents(out)).toEqual({ [name]: 'mine' });
    },
  );

  test('does not write through a link', async () => {
    const [out, elsewhere] = [emptyFolder(), emptyFolder()];
    symlinkSync(join(elsewhere, 'target'), join(out, 'spec.json'));
    await expect(generate({ ...small, out })).rejects.toThrow(/did not write it/);
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test('keeps a copy of each edited version of its own files', async () => {
    const out = emptyFolder();
    for (const edit of ['first edit', 'second edit']) {
      await generate({ ...small, out });
      writeFileSync(join(out, 'dct2_vvc_4.v'), edit);
    }
    await generate({ ...small, out });
    expect(contents(out)).toMatchObject({
      'dct2_vvc_4.v.edited': 'first edit',
      'dct2_vvc_4.v.edited2': 'second edit',
    });
  });

  test('leaves the last bundle whole if it fails half way', () => {
    const out = emptyFolder();
    writeBundle(out, { 'a.v': 'old' }, () => undefined);
    const before = contents(out);
    // The second file needs the first to be a folder.
    expect(() => writeBundle(out, { 'a.v': 'new', b: 'file', 'b/c.v': 'new' }, () => undefined)).toThrow(
      /Cannot write/,
    );
    expect(contents(out)).toEqual(before);
  });

  test('leaves nothing behind a refusal', async () => {
    const parent = emptyFolder();
    await expect(generate({ ...small, size: 5, out: join(parent, 'a', 'b') })).rejects.toThrow(/size 5/);
    expect(readdirSync(parent)).toEqual([]);
    writeFileSync(join(parent, 'file'), '');
    await expect(generate({ ...small, out: join(parent, 'file', 'core') })).rejects.toThrow(
      /part of its path is a file/,
    );
  });
});

describe('the Verilog', () => {
  test('of different cores compiles together, as Verilog-2001 and SystemVerilog, before a file with implicit nets', async () => {
    const dir = join(emptyFolder(), 'my dir');
    mkdirSync(dir);
    const variants = [
      {},
      { inputWidth: 9 },
      { pipeline: 0 },
      { effort: 0 },
      { interface: 'axis' },
      { inverse: true, interface: 'axis' },
    ];
    const files = [];
    for (const variant of variants) {
      const core = await buildCore({ ...small, ...variant });
      for (const file of core.manifest.files)
        writeFileSync(join(dir, file), core.files[file], { flag: 'wx' });
      files.push(...core.manifest.files);
    }
    writeFileSync(join(dir, 'user.v'), 'module user(input a, output b); not (n, a); not (b, n); endmodule\n');
    for (const dialect of ['-g2001', '-g2012'])
      await execa('iverilog', [dialect, '-o', `${dialect}.vvp`, ...files, 'user.v'], { cwd: dir });
    expect(existsSync(join(dir, '-g2012.vvp'))).toBe(true);
  });

  test('of the deepest and largest core has short lines and no multiplication', async () => {
    const { manifest, files } = await buildCore({
      transform: 'mts',
      size: 64,
      theta: 16,
      inputWidth: 32,
      pipeline: 0,
      effort: 0,
    });
    const lines = files[manifest.files[0]].split('\n');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(200);
    expect(lines.filter((line) => line.replace(/\/\*.*?\*\/|always @\*/g, '').includes('*'))).toEqual([]);
  });
});
