import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../generator/package-root.js';
import { emptyFolder } from './support/cli.js';

const SOURCES = {
  'npm pack': async () => {
    const folder = emptyFolder();
    const { stdout } = await execa('npm', ['pack', '--silent', '--pack-destination', folder], {
      cwd: PACKAGE_ROOT,
    });
    return join(folder, stdout.trim().split('\n').at(-1));
  },
  'a git URL': async () => `git+${pathToFileURL(PACKAGE_ROOT).href}`,
};

/** The manual's own example, and two requests that must not compile. */
const PROGRAM = `${/```ts\n([^]*?)```/.exec(readFileSync(join(PACKAGE_ROOT, 'docs', 'using', 'reference.md'), 'utf8'))[1]}
// @ts-expect-error: no such option
export const misspelt = () => generate({ transform: 'dst7', size: 8, thetta: 5 });
// @ts-expect-error: no such transform
export const unknown = () => generate({ transform: 'dst9', size: 8 });
`;

test.each(Object.keys(SOURCES))(
  'from %s, the command and the typed library work in an empty folder',
  async (source) => {
    const cwd = emptyFolder();
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    await execa('npm', ['install', '--prefer-offline', '--no-audit', await SOURCES[source]()], { cwd });

    const bin = join(cwd, 'node_modules', '.bin', 'dctgen');
    const { stdout } = await execa(bin, ['run', 'dst7', '--size', '4', '--theta', '3', '--json'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ passed: true, dir: join('rtl-out', 'dst7_4_t3') });

    writeFileSync(join(cwd, 'user.ts'), PROGRAM);
    await execa(
      join(PACKAGE_ROOT, 'node_modules', '.bin', 'tsc'),
      ['--strict', '--module', 'nodenext', '--target', 'es2022', 'user.ts'],
      { cwd },
    );
    expect((await execa('node', ['user.js'], { cwd })).stdout).toMatch(
      /^dct2_vvc_4_p1 true \d+ (\[ 640n, -285n, 0n, -25n \]) \1\ntrue$/,
    );
  },
);
