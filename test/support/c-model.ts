import { join } from 'node:path';
import { execa } from 'execa';

const STRICT = ['-Wall', '-Wextra', '-pedantic', '-Werror'];
const TRAPS = ['-fsanitize=undefined', '-fsanitize-undefined-trap-on-error'];

const COMPILERS = {
  c99: ['cc', '-std=c99'],
  'c++11': ['c++', '-x', 'c++', '-std=c++11'],
  // The first to warn of arithmetic between two enumerations.
  'c++20': ['c++', '-x', 'c++', '-std=c++2a'],
};

/** Compiles a bundle's C model strictly, and returns what its checker says of the bundle's vectors. */
export async function checkCModel(
  dir: string,
  top: string,
  language: keyof typeof COMPILERS = 'c99',
): Promise<string> {
  const [compiler, ...dialect] = COMPILERS[language];
  const sources = [`c/${top}.c`, `c/${top}_check.c`];
  await execa(compiler, [...dialect, ...STRICT, ...TRAPS, '-o', 'check', ...sources], { cwd: dir });
  return (await execa(join(dir, 'check'), { cwd: dir, reject: false, all: true })).all;
}
