import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

// Usage: npm run bench -- [suite…]. Each file in suites/ exports `run`, which returns Markdown.

const folder = new URL('./suites/', import.meta.url);
const suites = readdirSync(folder).map((file) => file.replace(/\.ts$/, ''));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : ['adders', 'luts'];
const unknown = wanted.find((name) => name !== 'all' && !suites.includes(name));

if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". The suites are ${suites.join(', ')}, and all.`);
  process.exitCode = 2;
} else {
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of wanted.includes('all') ? suites : wanted) {
    const suite = (await import(new URL(`${name}.ts`, folder).href)) as { run(): Promise<string> };
    console.log(`\n## ${name}\n\n${await suite.run()}`);
  }
}
