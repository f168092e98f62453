import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../generator/package-root.js';

const linter = new ESLint({ cwd: PACKAGE_ROOT });

test.each([
  ['generator/plan/a.ts', '../adders/b.js', false],
  ['generator/adders/matrix/a.ts', '../../plan/b.js', true],
  ['generator/hardware/stream/a.ts', '../../families/codec/b.js', false],
  ['generator/families/codec/band/a.ts', '../../graph/b.js', false],
  ['generator/families/codec/a.ts', '../../families/lapped/b.js', false],
  ['generator/families/codec/a.ts', '../../hardware/b.js', false],
  ['generator/families/codec/a.ts', '../options.js', true],
  ['generator/families/a.ts', './codec/b.js', false],
  ['generator/spec/a.ts', '../../sim/b.js', false],
  ['generator/library/a.ts', '../../sim/b.js', true],
  ['generator/plan/a.ts', '../index.js', false],
  ['generator/messages.ts', './plan/b.js', false],
  ['tb/a.ts', '../generator/spec/b.js', false],
  ['tb/a.ts', '../generator/plan/b.js', true],
])('%s may import %s: %s', async (filePath, target, allowed) => {
  const [{ messages }] = await linter.lintText(`import '${target}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['no-restricted-imports']);
});

test("the public declarations need none of Node's types", () => {
  const options = { strict: true, types: [], module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };
  const program = ts.createProgram([join(PACKAGE_ROOT, 'dist/generator/index.d.ts')], options);
  const own = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(join(PACKAGE_ROOT, 'dist')));
  expect(own.length).toBeGreaterThan(20);
  expect(
    own.flatMap((file) => program.getSemanticDiagnostics(file).map(({ messageText }) => messageText)),
  ).toEqual([]);
});

test('no file imports itself by way of others', () => {
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, file).not.toContain(file);
    if (cleared.has(file)) return;
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      if (/^\..*\.js$/.test(fileName))
        visit(join(dirname(file), fileName.replace(/js$/, 'ts')), [...path, file]);
    }
    cleared.add(file);
  };
  const root = join(PACKAGE_ROOT, 'generator');
  for (const name of readdirSync(root, { recursive: true }))
    if (name.endsWith('.ts')) visit(join(root, name), []);
  expect(cleared.size).toBeGreaterThan(200);
});
