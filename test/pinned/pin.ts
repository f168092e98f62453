import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatJson } from '../../generator/formats/json.js';
import { buildCore } from '../../generator/library/generate.js';
import { signedInterval } from '../../generator/math/integers.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { referenceOf } from '../../generator/plan/design.js';
import { codeOfBits, codeOfValue } from '../../generator/plan/sample-format.js';
import { FORMAT_VERSION } from '../../generator/spec/spec.js';
import { engineStimulus } from '../../tb/engine-blocks.js';
import { separableStimulus } from '../../tb/separable-blocks.js';
import { PINNED_REQUESTS } from './cases.js';
import { gridInput } from './grid.js';

const LONGEST_ENGINE_RUN = 400;

/** The legal blocks that are 1 wide or high, which have shifts of their own. */
function thinBlocks(spec) {
  return gridInput(spec).filter(({ user }) => [4, 32, 4 + 64, 32 + 256].includes(user));
}

function inputFor({ spec, design, manifest }) {
  const random = new Random(7);
  if (spec.transform === 'mts2d' && spec.maxSize >= 16) return thinBlocks(spec);
  if (design.framing !== 'vectors') {
    const beats = (design.framing === 'blocks' ? separableStimulus : engineStimulus)(design, random).flat();
    return beats.slice(0, beats.findLastIndex((beat, index) => beat.last && index < LONGEST_ENGINE_RUN) + 1);
  }
  const { lanes, width } = manifest.input;
  const { low, high } = signedInterval(width);
  // Small values meet rounding ties, and full-scale ones saturation.
  const samples = [() => random.signed(width), () => random.signed(3), () => random.pick([low, high])];
  return range(24).map((beat) => ({
    lanes: range(lanes).map(() =>
      codeOfBits(codeOfValue(samples[beat % 3](), manifest.input), manifest.input),
    ),
    user: random.integer(0, (manifest.modes?.length ?? 1) - 1),
  }));
}

async function pinBehaviour(request, folder) {
  const core = await buildCore(request);
  const input = inputFor(core);
  const ports = core.manifest.ports.map(({ name: port, width }) => [port, width]);
  mkdirSync(folder);
  writeFileSync(join(folder, 'spec.json'), core.files['spec.json']);
  writeFileSync(
    join(folder, 'behaviour.json'),
    `${formatJson({ top: core.manifest.top, ports, input, output: referenceOf(core.design)(input) })}\n`,
  );
}

// A case keeps its first spec.json, and gains that spec as each later version saves it.
for (const [name, request] of Object.entries(PINNED_REQUESTS)) {
  const folder = join(import.meta.dirname, name);
  if (!existsSync(folder)) await pinBehaviour(request, folder);
  const [first, current] = ['spec.json', `spec-${FORMAT_VERSION}.json`].map((file) => join(folder, file));
  if (existsSync(current) || JSON.parse(readFileSync(first, 'utf8')).formatVersion === FORMAT_VERSION)
    continue;
  writeFileSync(current, (await buildCore({ spec: first })).files['spec.json']);
}
