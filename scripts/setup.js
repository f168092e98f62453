// Installs what `npm start` lacks, or with --test what `npm test` lacks. It runs before any package is there.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
const NODE_MAJOR = 20;
const testing = process.argv.includes('--test');

/**
 * Any one of `commands` will do. Homebrew needs the compilers and make itself, so it has no name for them.
 * It has no `aptOnly` tool at all, and the tests that need one are skipped where there is no apt-get.
 */
const TOOLS = [
  { title: 'Verilator', commands: ['verilator'], apt: 'verilator', brew: 'verilator' },
  { title: 'a C++ compiler', commands: ['c++', 'g++', 'clang++'], apt: 'g++' },
  { title: 'make', commands: ['make'], apt: 'make' },
  { title: 'Icarus Verilog', commands: ['iverilog'], apt: 'iverilog', brew: 'icarus-verilog' },
  { title: 'Yosys', commands: ['yosys'], apt: 'yosys', brew: 'yosys' },
  { title: 'nextpnr-ice40', commands: ['nextpnr-ice40'], apt: 'nextpnr-ice40', brew: 'nextpnr-ice40' },
  { title: 'a C compiler', commands: ['cc'], apt: 'gcc', testOnly: true },
  {
    title: 'Chromium',
    commands: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
    apt: 'chromium',
    brew: 'homebrew/cask/chromium',
    testOnly: true,
  },
  { title: 'OpenSTA', commands: ['sta'], apt: 'opensta', testOnly: true, aptOnly: true },
  {
    title: 'the OSU 0.18 µm cells',
    file: process.env.DCTGEN_OSU018 ?? '/usr/share/qflow/tech/osu018/osu018_stdcells.lib',
    apt: 'qflow-tech-osu018',
    testOnly: true,
    aptOnly: true,
  },
];

const say = (message) => console.error(`setup: ${message}`);
const titles = (tools) => tools.map(({ title }) => title).join(', ');

function isInstalled(command) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(resolve(folder, command), constants.X_OK);
      return statSync(resolve(folder, command)).isFile();
    } catch {
      return false;
    }
  });
}

function run([program, ...args]) {
  say(`running ${[program, ...args].join(' ')}`);
  return spawnSync(program, args, { cwd: ROOT, stdio: ['inherit', 2, 2] }).status === 0;
}

function installPackages() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const missing = Object.keys({ ...dependencies, ...devDependencies }).filter(
    (name) => !existsSync(join(ROOT, 'node_modules', name, 'package.json')),
  );
  if (missing.length === 0) return true;
  say(`installing the npm packages; missing: ${missing.join(', ')}`);
  // The build that npm would start here is the caller's next step.
  return run(['npm', 'ci', '--include=dev', '--ignore-scripts']);
}

function missingTools() {
  return TOOLS.filter(
    ({ testOnly, aptOnly }) => (testing || !testOnly) && (!aptOnly || isInstalled('apt-get')),
  ).filter(({ commands, file }) => !(file ? existsSync(file) : commands.some(isInstalled)));
}

/** The commands that install the tools here; none if this user cannot. */
function installers(tools) {
  const root = process.getuid?.() === 0;
  if (isInstalled('apt-get') && (root || isInstalled('sudo'))) {
    const apt = root ? ['apt-get'] : ['sudo', 'apt-get'];
    return [
      [...apt, 'update'],
      [...apt, 'install', '--yes', '--no-install-recommends', ...tools.map(({ apt }) => apt)],
    ];
  }
  // One at a time, so that a formula which is not to be had does not hold back the others.
  return isInstalled('brew') ? tools.flatMap(({ brew }) => (brew ? [['brew', 'install', brew]] : [])) : [];
}

function installTools() {
  const wanted = missingTools();
  if (wanted.length === 0) return true;
  const commands = installers(wanted);
  if (commands.length > 0) say(`installing ${titles(wanted)}`);
  process.env.DEBIAN_FRONTEND = 'noninteractive';
  // A failed step need not be fatal, as when one of apt's sources is down: what counts is what is there after.
  commands.forEach(run);
  const left = missingTools();
  if (left.length === 0) return true;
  say(`could not install ${titles(left)}. Put ${left.length === 1 ? 'it' : 'them'} on PATH and try again.`);
  say(`on Debian or Ubuntu, as root: apt-get install ${left.map(({ apt }) => apt).join(' ')}`);
  if (process.platform === 'darwin')
    say('on macOS: xcode-select --install, and Homebrew from https://brew.sh');
  return false;
}

if (parseInt(process.versions.node) < NODE_MAJOR) {
  say(`dctgen needs Node ${NODE_MAJOR} or later, and this is ${process.version}.`);
  process.exitCode = 2;
} else if (!installPackages()) {
  say('npm could not install the packages.');
  process.exitCode = 2;
} else if (!installTools() && testing) {
  // The tests need every tool. `npm start` goes on, since one simulator is enough for it.
  process.exitCode = 2;
}
