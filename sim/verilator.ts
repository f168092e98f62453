import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
} from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { range } from '../generator/math/matrix.js';
import { render } from '../generator/template.js';
import { Job } from './job.js';
import type { Simulator } from './simulator.js';
import { requireTool } from './tools.js';

// The C++ is compiled here and not by Verilator's makefile, which refuses paths with spaces, parses the
// runtime's headers once per file, and rebuilds the runtime for every model.

/** From this many beats on, optimising the model repays its compile time. */
const LONG_SIMULATION = 100_000;
const BYTES_PER_UNIT = 1_500_000;
const COMPILE_FAILURE = "The C++ compiler cannot build Verilator's model";

const including = (files: string[]): string => files.map((file) => `#include "${file}"\n`).join('');

function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'dctgen');
}

/** Verilator's runtime as an object file, compiled once per installation and compiler. */
async function runtimeObject(job: Job, compiler: string, include: string, flags: string[]): Promise<string> {
  const makefile = readFileSync(job.path('obj/Vtb_classes.mk'), 'utf8');
  const sources = [...makefile.matchAll(/^\s+(verilated\w*) \\$/gm)].map(([, name]) => `${name}.cpp`);
  const identity = [
    await job.require(compiler, ['--version'], 'The C++ compiler does not start'),
    process.arch,
    ...flags,
    ...['verilated_config.h', ...sources].map((file) => readFileSync(join(include, file), 'utf8')),
  ];
  const key = createHash('sha256').update(identity.join('\0')).digest('hex').slice(0, 16);
  const cached = join(cacheFolder(), `verilated-${key}.o`);
  if (existsSync(cached)) return cached;

  job.announce("Compiling Verilator's runtime, which is kept for next time");
  job.write({ 'runtime.cpp': including(sources) });
  await job.require(compiler, [...flags, '-O1', '-c', 'runtime.cpp'], COMPILE_FAILURE);
  try {
    const partial = `${cached}.${basename(job.dir)}`;
    mkdirSync(dirname(cached), { recursive: true });
    copyFileSync(job.path('runtime.o'), partial);
    renameSync(partial, cached);
  } catch {
    // With no writable cache, each build compiles the runtime again.
  }
  return 'runtime.o';
}

/** The model's files in few translation units of about equal size. */
function translationUnits(job: Job): string[][] {
  const files = readdirSync(job.path('obj'))
    .filter((file) => file.endsWith('.cpp'))
    .map((file) => ({ file, bytes: statSync(job.path(`obj/${file}`)).size }))
    .sort((a, b) => b.bytes - a.bytes);
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const units = range(Math.ceil(total / BYTES_PER_UNIT)).map(() => ({ files: [] as string[], bytes: 0 }));
  for (const { file, bytes } of files) {
    const lightest = units.reduce((best, unit) => (unit.bytes < best.bytes ? unit : best));
    lightest.files.push(file);
    lightest.bytes += bytes;
  }
  return units.map((unit) => unit.files);
}

export const verilator: Simulator = {
  title: 'Verilator',
  tools: ['verilator', 'compiler'],
  async build(job, { top, sources, waveform, beats }) {
    const [program, compiler] = [requireTool('verilator'), requireTool('compiler')];
    await job.require(
      program,
      [
        ...['--cc', '--Mdir', 'obj', '--prefix', 'Vtb', '--top-module', top, '-DDCTGEN_CLOCK_PORT'],
        ...[
          '-Wno-fatal',
          '-Wno-lint',
          '-Wno-style',
          '--output-split',
          '20000',
          '--output-split-cfuncs',
          '2000',
        ],
        ...(waveform ? ['--trace', '--trace-max-width', '1000000'] : []),
        ...sources,
      ],
      'Verilator cannot compile the RTL',
    );
    const root = await job.require(program, ['--getenv', 'VERILATOR_ROOT'], 'Verilator does not start');
    const include = join(root.trim().split('\n').at(-1) ?? '', 'include');
    const flags = [
      ...['-std=gnu++17', '-w', '-pthread', `-I${include}`, `-I${join(include, 'vltstd')}`, '-Iobj'],
      ...['-DVM_SC=0', '-DVM_COVERAGE=0', '-DVM_TRACE_FST=0'],
      ...['VM_TRACE', 'VM_TRACE_VCD'].map((macro) => `-D${macro}=${Number(waveform)}`),
    ];
    const runtime = await runtimeObject(job, compiler, include, flags);

    job.write({ 'main.cpp': render('sim/main.cpp', {}) });
    const units = translationUnits(job).map((files, index) => {
      job.write({ [`unit${index}.cpp`]: including(index === 0 ? [...files, 'main.cpp'] : files) });
      return `unit${index}`;
    });
    const waiting = [...units];
    const level = beats >= LONG_SIMULATION ? '-O1' : '-O0';
    const compileWaiting = async (): Promise<void> => {
      for (let unit = waiting.shift(); unit; unit = waiting.shift())
        await job.require(compiler, [...flags, level, '-c', `${unit}.cpp`], COMPILE_FAILURE);
    };
    const workers = await Promise.allSettled(range(Math.min(4, availableParallelism())).map(compileWaiting));
    for (const worker of workers) if (worker.status === 'rejected') throw worker.reason;
    await job.require(
      compiler,
      ['-pthread', '-o', 'model', ...units.map((unit) => `${unit}.o`), runtime],
      COMPILE_FAILURE,
    );
    return [job.path('model')];
  },
};
