import { mayOverflow } from '../hardware/engine/overflow.js';
import { passesOf } from '../hardware/engine/pass.js';
import type { Bus, Cost, Hardware, Port, Rate, StageSummary, Target } from '../hardware/hardware.js';
import { sum } from '../math/matrix.js';
import { VERSION } from '../package-root.js';
import type { Approximation } from '../plan/approximation.js';
import type { Description, Design } from '../plan/design.js';
import { outputsCanSaturate } from '../plan/saturation.js';
import { beatsSpanned } from '../plan/span.js';

/** The content of manifest.json. A family may add fields of its own. */
export interface Manifest extends Partial<Approximation> {
  generator: string;
  transform: string;
  description: Description;
  /** The top module. */
  top: string;
  /** The RTL files, relative to the bundle, in compile order. */
  files: string[];
  /** `combinational` is the plain interface with no clock. */
  interface: Hardware['interface'];
  /** Every port of the top module, in order. */
  ports: Port[];
  /** The reset as built. A combinational core has none, and an older bundle's is synchronous. */
  reset?: Hardware['reset'];
  /** With AXI4-Stream ports, from input to output. Older bundles lack it. */
  parts?: Hardware['parts'];
  input: Bus;
  output: Bus;
  /** What each value of `in_type` means. */
  modes?: string[];
  /** Enabled clocks from input to output. */
  latency: number;
  /** With `--lanes` or `--interval`. */
  rate?: Rate;
  /** How many input beats one output depends on; over 1 for lapped cores. */
  beatsSpanned: number;
  /** Proven worst distance, in output LSBs, from matrix.csv · x / 2^shift, saturation aside. */
  errorBound: number;
  /** Whether the proven range of a result is wider than its word, so that it may be clipped. Older bundles lack it. */
  canSaturate?: boolean;
  /** The codec whose integer transform the core computes bit for bit. */
  bitExactTo?: string;
  /** Only older bundles leave out `memoryBits`, `memories` or `multipliers`. */
  cost: Cost;
  stages: StageSummary[];
  /** The fabric that the core was optimised for. */
  target: Target;
  /** With `--theta`: the forward band matrix, unit 128. */
  adjustment?: number[][];
  [detail: string]: unknown;
}

/** The products of two signals that parallel arithmetic writes with `*`. Folded arithmetic counts its own. */
function plainProducts(design: Design, { rate }: Hardware): number {
  if (design.framing !== 'vectors' || rate?.sequencers || rate?.digits.length) return 0;
  return sum(design.plan.stages.map(({ kind, inputs }) => (kind === 'product' ? inputs.length / 2 : 0)));
}

export function manifestOf(
  { transform, target }: Pick<Manifest, 'transform' | 'target'>,
  design: Design,
  hardware: Hardware,
  notes: string[] = [],
): Manifest {
  const { description } = design;
  const { memoryBits = 0, memories = 0, multipliers = plainProducts(design, hardware) } = hardware.cost;
  const plan = design.framing === 'vectors' ? design.plan : undefined;
  const vectors = plan ? beatsSpanned(plan) : 1;
  return {
    generator: `dctgen ${VERSION}`,
    transform,
    description:
      notes.length === 0 ? description : { ...description, notes: [...(description.notes ?? []), ...notes] },
    ...hardware,
    files: Object.keys(hardware.files),
    cost: { ...hardware.cost, memoryBits, memories, multipliers },
    ...(plan?.modes && { modes: plan.modes }),
    beatsSpanned: vectors,
    errorBound: design.errorBound,
    canSaturate:
      design.framing === 'tagged-blocks' ? passesOf(design).some(mayOverflow) : outputsCanSaturate(design),
    target,
    ...design.details,
    ...(hardware.rate && { beatsSpanned: vectors * hardware.rate.input.beats }),
  };
}
