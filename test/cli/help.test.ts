import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TRANSFORMS } from '../../generator/spec/registry.js';
import { dctgen, emptyFolder } from '../support/cli.js';

const TABLES = {
  'm.csv': '1,2\n3,-4\n',
  'graph.csv': '0,1,2\n1,0,3\n2,3,0\n',
  'patterns.csv': `${'1,'.repeat(15)}1\n${'2,'.repeat(15)}2\n`,
  'line.csv': '1\n2\n1\n3\n1\n2\n1\n',
};
const SAVED_SPEC = 'rtl-out/dct2_vvc_4/spec.json';
const READING = ['--shape', '--word-width', '--radix', '--variable', '--labels'];

async function help(words) {
  const { status, stdout } = await dctgen(`${words} --help`);
  expect(status).toBe(0);
  const [text, examples] = stdout.split('Examples:');
  return {
    text,
    flags: [...text.matchAll(/^ {2}(?: {4}|-h, )(--[a-z-]+)/gm)].map(([, flag]) => flag),
    examples: [...examples.matchAll(/^ +dctgen (.*)/gm)].map(([, line]) => line),
  };
}

/** Runs an example in a folder that holds the files it names. */
async function runExample(line, ...more) {
  const folder = emptyFolder();
  for (const [name, text] of Object.entries(TABLES)) writeFileSync(join(folder, name), text);
  if (line.includes('bank.json'))
    await dctgen('design prototype --size 4 --rounds 0 --out', join(folder, 'bank.json'));
  const words = line.split(' ').map((word) => (/\.(csv|json)$/.test(word) ? join(folder, word) : word));
  return dctgen('', ...words, ...more, '--json', '--out', join(folder, 'out'));
}

describe.each(['generate', 'run', 'explore'])('%s --help', (command) => {
  test('shows the transforms and only the shared options', async () => {
    const { text, flags } = await help(command);
    expect(text).toMatch(/^dct1, dct3-dct7, dht, dst1-dst6, dst8 +Orthonormal/m);
    for (const transform of TRANSFORMS.filter((name) => !/^d[cs]t\d/.test(name)))
      expect(text).toContain(transform);
    expect(text).toContain(`dctgen ${command} TRANSFORM --help`);
    expect(flags).toEqual(expect.arrayContaining(['--size', '--input-width', '--lanes', '--spec', '--out']));
    expect(
      flags.filter((flag) => ['--guard-bits', '--window', '--graph', ...READING].includes(flag)),
    ).toEqual([]);
  });

  test('has examples that are valid requests', async () => {
    for (const line of (await help(command)).examples) {
      // A sweep that runs nothing checks a request, and needs no outside tool.
      const sweep = line
        .replace(command, 'explore')
        .replace(/ --out \S+/, '')
        .replace(/\S+spec\.json/, SAVED_SPEC);
      const { points } = JSON.parse((await dctgen(`${sweep} --makefile --json --out`, emptyFolder())).stdout);
      expect([...new Set(points.map(({ status }) => status))], line).toEqual(['pending']);
    }
  });

  test.each([
    [
      'mdct',
      ['--window', '--kbd-alpha', '--interval', ...READING],
      ['--theta', '--graph', '--seed', '--spec'],
    ],
    ['dct2', ['--standard', '--joint', '--reversible'], ['--theta', '--adjustment', ...READING]],
    ['dst7', ['--theta', '--terms', ...READING], ['--joint', '--reversible']],
    ['lot', ['--terms'], ['--algorithm', ...READING]],
    ['mts2d', ['--max-size', '--lanes'], ['--size', '--shift', '--interval']],
  ])('for %s shows only what applies', async (transform, present, absent) => {
    const { flags } = await help(`${command} ${transform}`);
    // With any transform, run reads a file of its own: --input.
    const always = command === 'run' ? READING : [];
    expect(flags).toEqual(expect.arrayContaining([...present, ...always]));
    expect(flags.filter((flag) => absent.includes(flag) && !always.includes(flag))).toEqual([]);
  });
});

test("the page is the transform's, wherever it stands among the flags", async () => {
  expect((await help('generate --inverse --basis dct2 filter')).text).toMatch(/^dctgen generate filter\n/);
  expect((await help('generate --out mdct')).text).toMatch(/^dctgen generate \[transform\]\n/);
});

describe.each(TRANSFORMS)('the examples of %s', (transform) => {
  test('generate cores, with no idle option, and run has the same', async () => {
    const { flags, examples } = await help(`generate ${transform}`);
    expect(examples.length).toBeGreaterThan(0);
    for (const line of examples) {
      expect(flags).toEqual(expect.arrayContaining(line.match(/--[a-z-]+/g)));
      const { stdout } = await runExample(line);
      expect(JSON.parse(stdout), line).toMatchObject({ transform });
      expect(stdout).not.toMatch(/changes nothing/);
    }
    expect((await help(`run ${transform}`)).examples).toEqual(
      examples.map((line) => line.replace('generate', 'run')),
    );
  });

  test('sweep several valid points', async () => {
    const { examples } = await help(`explore ${transform}`);
    expect(examples.length).toBeGreaterThan(0);
    for (const line of examples) {
      const { points } = JSON.parse((await runExample(line, '--makefile')).stdout);
      expect(points.length, line).toBeGreaterThan(1);
      expect(points.flatMap(({ problem }) => problem ?? [])).toEqual([]);
    }
  });
});
