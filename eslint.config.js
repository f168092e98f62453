import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Imports point down this list.
const LAYERS = [
  'cli',
  'library',
  'spec',
  'families',
  'algorithms',
  'formats',
  'bundle',
  'hardware',
  'quantise',
  'adders',
  'plan',
  'math',
];
const FAMILIES = ['codec', 'sinusoid', 'lapped', 'graph', 'matrix'];
const DRIVERS = ['tb', 'sim', 'fpga', 'formal'];

const from = (folders, message) => ({
  regex: `^(\\.{1,2}/)+(generator/)?(families/)?(${folders.join('|')})/`,
  message: `${message} See docs/architecture.md.`,
});
const publicIndex = {
  regex: '^(\\.\\./)+(generator/)?index\\.js$',
  message: 'Import the file itself, not an index above.',
};
const forbid = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, publicIndex] }] },
});

const upward = (layer) => {
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  const drivers = LAYERS.indexOf(layer) > LAYERS.indexOf('library') ? DRIVERS : [];
  return from([...above, ...drivers, 'bench'], 'Imports point down the layers.');
};
const backEnd = from(['hardware', 'bundle'], 'A family returns data, and knows no hardware.');
const families = (own) =>
  from(
    FAMILIES.filter((name) => name !== own),
    'Families do not import one another.',
  );

// A later entry replaces an earlier one for the same file.
const importRules = [
  ...LAYERS.map((layer) => forbid(`generator/${layer}/**`, upward(layer))),
  forbid('generator/!(index).ts', upward('math')),
  forbid('generator/algorithms/**', upward('algorithms'), backEnd),
  forbid('generator/families/*', upward('families'), backEnd, families()),
  ...FAMILIES.map((own) =>
    forbid(`generator/families/${own}/**`, upward('families'), backEnd, families(own)),
  ),
  ...DRIVERS.map((driver) =>
    forbid(
      `${driver}/**`,
      from(
        [...LAYERS.filter((layer) => !['bundle', 'hardware', 'plan', 'math'].includes(layer)), 'bench'],
        'The drivers know a core only by its manifest and its plan.',
      ),
    ),
  ),
];

export default tseslint.config(
  { ignores: ['dist', 'rtl-out'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...importRules,
);
