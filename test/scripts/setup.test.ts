import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { TOOLS } from '../../sim/tools.js';
import { toolFolder } from '../support/fake-tools.js';

// Set-up runs in a copy, with only stand-ins on PATH, so nothing is really installed.

const EVERYTHING = [
  'verilator',
  'g++',
  'make',
  'iverilog',
  'yosys',
  'nextpnr-ice40',
  'cc',
  'chromium',
  'sta',
  'qflow-tech-osu018',
];
const LOG = 'echo "${0##*/} $*" >> "$PATH/log"';
const INSTALLER = `${LOG}; for name; do case $name in -*|install|update) ;; *) /bin/cp "$0" "$PATH/$name";; esac; done`;

async function setUp(
  absent: string[],
  managers: Record<string, string>,
  { uid = 0, args = [] as string[] } = {},
) {
  const present = EVERYTHING.filter((tool) => !absent.includes(tool)).map((tool) => [tool, '']);
  const root = toolFolder({ ...Object.fromEntries(present), npm: LOG, ...managers });
  cpSync('scripts/setup.js', join(root, 'scripts/setup.js'));
  writeFileSync(join(root, 'package.json'), '{"type": "module", "devDependencies": {"vitest": "4"}}');
  if (!absent.includes('vitest')) {
    mkdirSync(join(root, 'node_modules/vitest'), { recursive: true });
    writeFileSync(join(root, 'node_modules/vitest/package.json'), '{}');
  }
  const { exitCode, all } = await execa(
    process.execPath,
    ['--import', `data:text/javascript,process.getuid=()=>${uid}`, join(root, 'scripts/setup.js'), ...args],
    { env: { PATH: root, DCTGEN_OSU018: join(root, 'qflow-tech-osu018') }, all: true, reject: false },
  );
  const log = join(root, 'log');
  return { exitCode, said: all, ran: existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [] };
}

it('does and says nothing when all is there', async () => {
  const result = await setUp([], { 'apt-get': INSTALLER }, { args: ['--test'] });
  expect(result).toEqual({ exitCode: 0, said: '', ran: [] });
});

it('installs only what is missing, and says so first', async () => {
  const { exitCode, said, ran } = await setUp(['vitest', 'yosys', 'make', 'cc'], { 'apt-get': INSTALLER });
  expect(ran).toEqual([
    'npm ci --include=dev --ignore-scripts',
    'apt-get update',
    'apt-get install --yes --no-install-recommends make yosys',
  ]);
  expect(said).toMatch(/missing: vitest[^]*running npm[^]*installing make, Yosys\n.*running apt-get/);
  expect(exitCode).toBe(0);
});

it('can install every tool that dctgen runs', async () => {
  const { ran } = await setUp(EVERYTHING, { 'apt-get': INSTALLER }, { args: ['--test'] });
  expect(ran[1].split(' ')).toEqual(expect.arrayContaining(Object.values(TOOLS).map(({ apt }) => apt)));
});

it('needs OpenSTA and a cell library only for the tests, and only where apt has them', async () => {
  const [absent, args] = [['sta', 'qflow-tech-osu018'], ['--test']];
  const nothing = { exitCode: 0, said: '', ran: [] };
  expect(await setUp(absent, { 'apt-get': INSTALLER })).toEqual(nothing);
  expect(await setUp(absent, { brew: LOG }, { args })).toEqual(nothing);
  const debian = await setUp(absent, { 'apt-get': LOG }, { args });
  expect(debian.ran[1]).toMatch(/ opensta qflow-tech-osu018$/);
  expect(debian.exitCode).toBe(2);
});

it('uses sudo or Homebrew when it is not root', async () => {
  const sudo = await setUp(['yosys'], { 'apt-get': INSTALLER, sudo: `${LOG}; "$@"` }, { uid: 1000 });
  expect(sudo.ran).toContain('sudo apt-get install --yes --no-install-recommends yosys');
  const brew = await setUp(['iverilog'], { 'apt-get': INSTALLER, brew: LOG }, { uid: 1000 });
  expect(brew.ran).toEqual(['brew install icarus-verilog']);
});

it('stops the tests, but not npm start, when a tool cannot be had', async () => {
  const managers = { 'apt-get': 'exit 100' };
  const test = await setUp(['cc'], managers, { args: ['--test'] });
  expect(test.exitCode).toBe(2);
  expect(test.said).toMatch(/could not install a C compiler[^]*apt-get install gcc/);
  expect((await setUp(['yosys'], managers)).exitCode).toBe(0);
});
