// `npm start`: the first core, from request to Fmax. Where nextpnr could not be installed, it stops at the area.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { findTool } from '../dist/sim/tools.js';

const main = fileURLToPath(new URL('../dist/generator/cli/main.js', import.meta.url));
const request = ['run', 'mts', '--size', '32', '--theta', '5', '--lanes', '1'];
const args = [...request, ...(findTool('nextpnr') ? ['--place'] : []), ...process.argv.slice(2)];
console.error(`dctgen ${args.join(' ')}`);
process.exitCode = spawnSync(process.execPath, [main, ...args], { stdio: 'inherit' }).status ?? 1;
