import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { z } from 'zod';
import type { Manifest } from '../bundle/manifest.js';
import { Refusal } from '../errors.js';
import { readJson } from '../formats/json.js';
import { TARGETS } from '../hardware/hardware.js';
import { RESET_STYLES } from '../hardware/reset.js';
import { parseOrRefuse } from '../messages.js';
import type { Design } from '../plan/design.js';
import { ownPacking } from '../plan/packing.js';
import { inputCoding } from '../plan/sample-format.js';
import { openSpec } from '../spec/open.js';
import type { Spec } from '../spec/spec.js';

export interface Bundle {
  dir: string;
  manifest: Manifest;
  spec: Spec;
  design: Design;
}

const identifier = z.string().regex(/^[A-Za-z_]\w*$/, 'it is not an identifier');
const count = z.int().min(0);
const bus = z.object({ lanes: z.int().min(1), width: z.int().min(1) });
const packet = z.object({ samples: z.int().min(1), beats: z.int().min(1) });
const insideBundle = z
  .string()
  .refine((path) => !isAbsolute(path) && !path.split(/[\\/]/).includes('..'), 'it is outside the bundle');

/** The fields that the drivers rely on. */
const manifestSchema = z.looseObject({
  top: identifier,
  files: z.array(insideBundle).min(1),
  interface: z.enum(['plain', 'combinational', 'axis']),
  ports: z.array(
    z.looseObject({ name: identifier, direction: z.enum(['input', 'output']), width: z.int().min(1) }),
  ),
  input: bus,
  output: bus,
  latency: count,
  rate: z.looseObject({ clocks: z.int().min(1), input: packet, output: packet }).optional(),
  beatsSpanned: z.int().min(1),
  target: z.enum(TARGETS),
  reset: z.enum(RESET_STYLES).optional(),
});

function fitsPorts(design: Design, { input, output, rate }: Manifest): boolean {
  if (design.framing === 'tagged-blocks') return design.lanes === input.lanes && !rate;
  const hasFormats = design.inputFormat === input.format && design.outputFormat === output.format;
  const own = ownPacking(design);
  const fits = rate
    ? own.input.samples === rate.input.samples && own.output.samples === rate.output.samples
    : own.input.lanes === input.lanes && own.output.lanes === output.lanes;
  return fits && inputCoding(design).width === input.width && hasFormats;
}

/** Reads a folder that `generate` wrote. */
export function openBundle(dir: string): Bundle {
  const path = join(dir, 'manifest.json');
  if (!existsSync(path)) {
    throw new Refusal(
      `${dir} ${existsSync(dir) ? 'holds no manifest.json' : 'does not exist'}. Name a folder that "dctgen generate" wrote.`,
    );
  }
  const content = readJson(path);
  parseOrRefuse(manifestSchema, content, (field) => [path, field.join('.')].filter(Boolean).join(': '));
  const manifest = content as Manifest;
  const missing = manifest.files.find((file) => !existsSync(join(dir, file)));
  if (missing !== undefined)
    throw new Refusal(
      `${join(dir, missing)} is missing. Make it again with "dctgen generate --spec ${join(dir, 'spec.json')} --out ${dir}".`,
    );
  const { spec, design } = openSpec(join(dir, 'spec.json'));
  if (!fitsPorts(design, manifest)) {
    throw new Refusal(
      `${join(dir, 'spec.json')} is for another core than ${manifest.top}. Restore it, or generate the bundle again from it.`,
    );
  }
  return { dir, manifest, spec, design };
}
