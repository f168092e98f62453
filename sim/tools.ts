import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { Refusal } from '../generator/errors.js';

export interface Tool {
  title: string;
  neededFor: string;
  /** The first of these on PATH is used. */
  commands: string[];
  versionFlag: string;
  apt: string;
  /** How to get it on macOS, if a command does. */
  mac?: string;
  /** No command is refused without it. */
  optional?: boolean;
}

/** The outside programs that dctgen runs. */
export const TOOLS = {
  verilator: {
    title: 'Verilator',
    neededFor: 'sim',
    commands: ['verilator'],
    versionFlag: '--version',
    apt: 'verilator',
    mac: 'brew install verilator',
  },
  compiler: {
    title: 'A C++ compiler',
    neededFor: 'sim with Verilator',
    commands: ['c++', 'g++', 'clang++'],
    versionFlag: '--version',
    apt: 'g++',
    mac: 'xcode-select --install',
  },
  iverilog: {
    title: 'Icarus Verilog',
    neededFor: 'sim --simulator icarus',
    commands: ['iverilog'],
    versionFlag: '-V',
    apt: 'iverilog',
    mac: 'brew install icarus-verilog',
  },
  vvp: {
    title: "Icarus Verilog's runtime",
    neededFor: 'sim --simulator icarus',
    commands: ['vvp'],
    versionFlag: '-V',
    apt: 'iverilog',
    mac: 'brew install icarus-verilog',
  },
  yosys: {
    title: 'Yosys',
    neededFor: 'synth (else the embedded one)',
    commands: ['yosys'],
    versionFlag: '-V',
    apt: 'yosys',
    mac: 'brew install yosys',
  },
  nextpnr: {
    title: 'nextpnr-ice40',
    neededFor: 'synth --place',
    commands: ['nextpnr-ice40'],
    versionFlag: '--version',
    apt: 'nextpnr-ice40',
    mac: 'brew install nextpnr-ice40',
  },
  sta: {
    title: 'OpenSTA',
    neededFor: 'the critical path of synth --liberty',
    commands: ['sta'],
    versionFlag: '-version',
    apt: 'opensta',
    optional: true,
  },
} satisfies Record<string, Tool>;
export type ToolName = keyof typeof TOOLS;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The tool's absolute path, if it is on PATH. */
export function findTool(name: ToolName): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return TOOLS[name].commands
    .flatMap((command) => folders.map((folder) => resolve(folder, command + suffix)))
    .find(isProgram);
}

export function installCommand(name: ToolName): string {
  const { title, mac = `build ${title} from its source`, apt }: Tool = TOOLS[name];
  return process.platform === 'darwin' ? mac : `sudo apt-get install ${apt}`;
}

/** `alternative` is another way to meet the request, such as "use --simulator icarus". */
export function requireTool(name: ToolName, alternative?: string): string {
  const path = findTool(name);
  if (path) return path;
  const { title, commands } = TOOLS[name];
  throw new Refusal(
    `${title} is missing: there is no ${commands[0]} on PATH.\n` +
      `Install it with "${installCommand(name)}"${alternative ? `, or ${alternative}` : ''}.`,
  );
}
