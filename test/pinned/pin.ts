import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { formatJson } from '../../generator/formats/json.js';
import { buildCore } from '../../generator/library/generate.js';
import { signedInterval } from '../../generator/math/integers.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { referenceOf } from '../../generator/plan/design.js';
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
    lanes: range(lanes).map(samples[beat % 3]),
    user: random.integer(0, (manifest.modes?.length ?? 1) - 1),
  }));
}

for (const [name, request] of Object.entries(PINNED_REQUESTS)) {
  const folder = new URL(`${name}/`, import.meta.url);
  if (existsSync(folder)) continue;
  const core = await buildCore(request);
  const input = inputFor(core);
  const ports = core.manifest.ports.map(({ name: port, width }) => [port, width]);
  mkdirSync(folder);
  writeFileSync(new URL('spec.json', folder), core.files['spec.json']);
  writeFileSync(
    new URL('behaviour.json', folder),
    `${formatJson({ top: core.manifest.top, ports, input, output: referenceOf(core.design)(input) })}\n`,
  );
  console.log(`Pinned ${name}`);
}
