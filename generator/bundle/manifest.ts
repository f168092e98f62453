import type { Bus, Cost, Hardware, Port, Rate, StageSummary, Target } from '../hardware/hardware.js';
import { VERSION } from '../package-root.js';
import type { Description, Design } from '../plan/design.js';
import { beatsSpanned } from '../plan/span.js';

/** The content of manifest.json. A family may add fields of its own. */
export interface Manifest {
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
  cost: Cost;
  stages: StageSummary[];
  /** The fabric that the core was optimised for. */
  target: Target;
  /** With `--theta`: the forward band matrix, unit 128. */
  adjustment?: number[][];
  [detail: string]: unknown;
}

export function manifestOf(
  { transform, target }: Pick<Manifest, 'transform' | 'target'>,
  design: Design,
  hardware: Hardware,
  notes: string[] = [],
): Manifest {
  const { description } = design;
  const plan = design.framing === 'vectors' ? design.plan : undefined;
  const vectors = plan ? beatsSpanned(plan) : 1;
  return {
    generator: `dctgen ${VERSION}`,
    transform,
    description:
      notes.length === 0 ? description : { ...description, notes: [...(description.notes ?? []), ...notes] },
    ...hardware,
    files: Object.keys(hardware.files),
    ...(plan?.modes && { modes: plan.modes }),
    beatsSpanned: vectors,
    errorBound: design.errorBound,
    target,
    ...design.details,
    ...(hardware.rate && { beatsSpanned: vectors * hardware.rate.input.beats }),
  };
}
