import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import type { CellLibrary } from '../fpga/liberty.js';
import type { Device } from '../fpga/place.js';
import { mappingScript } from '../fpga/standard-cells.js';
import { type Synthesis, type SynthesisRequest, synthesizeRtl } from '../fpga/synthesis.js';
import { resetOf } from '../generator/bundle/port-layout.js';
import type { Target } from '../generator/hardware/hardware.js';
import { buildCore, type Core } from '../generator/library/generate.js';
import { PACKAGE_ROOT } from '../generator/package-root.js';
import type { Request } from '../generator/spec/request-types.js';
import { requireTool } from '../sim/tools.js';

const CACHE = join(PACKAGE_ROOT, 'node_modules', '.cache', 'dctgen-bench');
const SIX_HOURS = 6 * 3600;

/** Synthesis of the same logic by the same Yosys is kept, so an interrupted benchmark resumes. */
export async function measureRtl(request: SynthesisRequest): Promise<Synthesis> {
  const logic = Object.values(request.rtl).map((text) => text.replace(/\s*\/\/.*/g, ''));
  const key = JSON.stringify([
    logic,
    request.target,
    request.place?.seed,
    request.device,
    execaSync(requireTool('yosys'), ['-V']).stdout,
    ...(request.standardCells ? [request.standardCells, mappingScript(request.top)] : []),
  ]);
  const path = join(CACHE, `${createHash('sha256').update(key).digest('hex')}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as Synthesis;
  console.error(`Synthesising ${request.top} for ${request.target}`);
  const synthesis = await synthesizeRtl({ timeLimit: SIX_HOURS, ...request });
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(path, JSON.stringify(synthesis));
  return synthesis;
}

export interface Measured extends Core {
  synthesis: Synthesis;
}

/** Generates a core and synthesises it, by default for the target that it was optimised for. */
export async function measureCore(
  request: Request,
  options: { target?: Target; place?: boolean; device?: Device; library?: CellLibrary } = {},
): Promise<Measured> {
  const core = await buildCore(request);
  const { top, files, ports, target } = core.manifest;
  const rtl = Object.fromEntries(files.map((file) => [file, core.files[file]]));
  const synthesis = await measureRtl({
    top,
    rtl,
    target: options.target ?? target,
    device: options.device,
    standardCells: options.library && { library: options.library, ports, reset: resetOf(core.manifest) },
    place: options.place ? { ports, seed: 1 } : undefined,
  });
  return { ...core, synthesis };
}
