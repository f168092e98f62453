import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

// Loading hundreds of small modules would be a third of a typical `generate`, so the command is one file.

const main = fileURLToPath(new URL('../dist/generator/cli/main.js', import.meta.url));

await build({
  entryPoints: [main],
  outfile: main,
  allowOverwrite: true,
  bundle: true,
  platform: 'node',
  format: 'esm',
  // These are loaded only on demand, or find files of their own.
  external: ['@yowasp/yosys', 'execa', 'highs', 'pngjs', 'yargs'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
// V8 keeps the source on its heap, at two bytes a character if any is wide. esbuild has escaped all but those in
// comments and regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(main, readFileSync(main, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
chmodSync(main, 0o755);
