import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildCore } from '../../generator/library/generate.js';
import { goldenModel } from '../../generator/library/golden-model.js';
import { FORMAT_VERSION } from '../../generator/spec/spec.js';
import { GRID_REQUESTS } from './grid-requests.js';
import { digestOf, GRID_FOLDER, gridInput } from './grid.js';

const path = join(GRID_FOLDER, `version-${FORMAT_VERSION}.jsonl.gz`);
if (!existsSync(path)) {
  const lines = [];
  for (const request of GRID_REQUESTS) {
    const { files, manifest } = await buildCore(request);
    const spec = JSON.parse(files['spec.json']);
    const ports = manifest.ports.map(({ name, width }) => [name, width]);
    const digest = digestOf(goldenModel(spec)(gridInput(spec)));
    lines.push(`${JSON.stringify({ spec, top: manifest.top, ports, digest })}\n`);
  }
  mkdirSync(GRID_FOLDER, { recursive: true });
  writeFileSync(path, gzipSync(lines.join('')));
  console.log(`Pinned a grid of ${lines.length} specs`);
}
