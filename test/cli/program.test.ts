import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../generator/cli/commands/index.js';
import { dctgen, emptyFolder } from '../support/cli.js';

describe('a refusal', () => {
  test.each([
    ['generate dst9 --size 8', /no transform "dst9"/],
    ['generate DST-VII --size 8', /Did you mean dst7\?/],
    ['generate idct --size 8', /Did you mean dct2 --inverse\?/],
    ['generate dst7 --size 4 --theta 3 --inverse=1', /--inverse is a switch, so it cannot be "1"/],
    ['generate dst7 --size 4 --theta 3 --transform dct8', /no option --transform/],
    ['generate dst7 --size 4 --theta 3 --inputWidth 8', /Did you mean --input-width\?/],
    ['generate dst7 --size 4 --constructor 1', /no option --constructor/],
    ['generate dst7 -s 4', /no option -s\./],
    ['generate dst7 --size 4 --guard-bits 2', /Add --theta/],
    ['explore dst7 --size 5,6 --standard vvc', /VVC has no dst7 of size 5/],
    ['generate --size 8', /No transform was named/],
    ['generate dst7 --theta 5', /--size is missing/],
    ['generate dst7 --size 8 --thetta 5', /Did you mean --theta\?/],
    ['generate dst7 --size eight --theta 5', /--size must be a number, not "eight"/],
    ['generate dst7 --size 8 --theta 2.5', /--theta must be a whole number/],
    ['generate dst7 --size 8 --size 16 --theta 5', /--size is given 2 times/],
    ['generate dst7 8 --theta 5', /"8" belongs to no option/],
    ['generate dst7 --size 8 --standard vcc', /Did you mean vvc\?/],
    ['generate dst7 --size 8 --theta 5 --input-width 33', /--input-width must be at most 32, not 33/],
    ['generate dst7 --size 8 --theta 5 --pipeline -1', /--pipeline must be at least 0/],
    ['generate dst7 --size 8 --theta 5 --max-error 2', /--max-error does not apply to dst7 with --theta/],
    ['run dst7 --size 4 --theta 2 --input absent.csv', /absent\.csv/],
    ['generate dst7 --size 8 --theta 5 --adjustment absent.csv', /absent\.csv/],
    ...['input', 'logic', '8dct', 'a-b', 'clk', 'x0'].map((name) => [
      `generate dct2 --size 4 --standard vvc --name ${name}`,
      /Try --name [a-z]\w+\./,
    ]),
  ])('of "%s" names the cause, exits 2 and writes nothing', async (line, message) => {
    const folder = emptyFolder();
    const { status, stdout, stderr } = await dctgen(line, '--out', join(folder, 'core'));
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout, readdirSync(folder)]).toEqual([2, '', []]);
  });

  test.each([
    ['{"formatVersion": 1,', /not valid JSON/],
    ['{"formatVersion": "1"}', /is "1", and this dctgen reads 1 and 2\.$/],
    ['[1]', /no formatVersion/],
    ['{"formatVersion": 99}', /newer dctgen/],
    [
      '{"formatVersion": 1, "transform": "dst7", "size": 4, "theta": 2, "coefficients": {}}',
      /adjustment does not fit/,
    ],
    [
      '{"formatVersion": 1, "transform": "dst7", "size": 4, "theta": 2, "colour": 1, "coefficients": {}}',
      /unknown field "colour"/,
    ],
  ])('of the spec %s says what is wrong with it', async (text, message) => {
    const spec = join(emptyFolder(), 'spec.json');
    writeFileSync(spec, text);
    expect(await dctgen('generate --spec', spec, '--out', emptyFolder())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test.each([
    ['', /Name a command/],
    ['genrate', /Did you mean generate\?/],
    ['design bnad', /Did you mean band\?/],
    ['sim', /<dir> is missing\. Usage: dctgen sim <dir>/],
    ['eval', /<images> is missing/],
    ['doctor --json=yes', /--json is a switch/],
    ['sim absent --steady=1', /--steady is a switch/],
    ['generate dct2 --size 4 --out=', /--out must not be empty/],
    ['sim absent', /absent does not exist/],
  ])('of the command "%s" exits 2', async (line, message) => {
    expect(await dctgen(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test('with --json is one document too', async () => {
    expect(JSON.parse((await dctgen('generate dst9 --json')).stdout).error).toMatch(/dst9/);
  });
});

test('--json prints the manifest, and warnings go to standard error', async () => {
  const { status, stdout, stderr } = await dctgen(
    'generate dst7 --size 4 --theta 3 --json --out',
    emptyFolder(),
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    top: 'dst7_4_t3',
    input: { lanes: 4, width: 16 },
    adjustment: expect.any(Array),
  });
  expect(stderr).toMatch(/not a conforming VVC stream/);
});

test('a switch takes =true and =false, and one that is off may belong to another transform', async () => {
  const line = 'generate dct2 --size 2 --standard vvc --inverse=true --reversible=false --json=true --out';
  expect(JSON.parse((await dctgen(line, emptyFolder())).stdout).top).toBe('dct2_vvc_2_inv');
});

test('run generates, simulates and synthesises', async () => {
  const { status, stdout } = await dctgen(
    'run dct2 --size 2 --standard vvc --simulator icarus --json --out',
    emptyFolder(),
  );
  const { passed, simulation, synthesis } = JSON.parse(stdout);
  expect([status, passed, simulation.mismatchCount]).toEqual([0, true, 0]);
  expect(synthesis.luts).toBeGreaterThan(30);
});

test('list shows what applies to a size', async () => {
  const listings = JSON.parse((await dctgen('list dst7 --size 64 --json')).stdout);
  expect(listings.map(({ variant }) => variant)).toContain('--theta 1..16');
  expect(listings.map(({ variant }) => variant)).not.toContain('--standard vvc');
});

test.each(COMMANDS.map((command) => [command.usage.replace(/ [<[].*/, ''), command]))(
  '%s --help has examples, which use only its own flags',
  async (words, command) => {
    const { status, stdout } = await dctgen(`${words} --help`);
    expect(status).toBe(0);
    expect(command.examples.length).toBeGreaterThan(0);
    const [flags, examples] = stdout.split('Examples:');
    for (const flag of examples.replace(/#.*/g, '').match(/--[a-z-]+/g) ?? [])
      expect(flags).toContain(`${flag} `);
  },
);
