import type { Manifest } from '../../generator/bundle/manifest.js';
import { portLayoutOf, resetOf } from '../../generator/bundle/port-layout.js';
import { innerStyle, plainReset, type Reset } from '../../generator/hardware/reset.js';
import type { Interval } from '../../generator/math/integers.js';
import type { Design } from '../../generator/plan/design.js';
import type { IntegerPlan } from '../../generator/plan/plan.js';
import { type Coding, inputRange, type InputWords } from '../../generator/plan/sample-format.js';
import { interleaved, sizedPasses } from '../../generator/plan/separable.js';

/** The ports that time a module's vectors. */
export interface Control {
  clock: string;
  reset: Reset;
  /** `ce`, or on a stream the sink's ready. Vectors move on while it is high. */
  enable: string;
  /** On a stream, what a low `enable` does is the handshake proof's to say. */
  isStream: boolean;
  validIn: string;
  validOut: string;
}

/** A module, the plan that it must compute, and how its ports carry that. */
export interface Subject {
  module: string;
  plan: IntegerPlan;
  /** The values that an input lane can have. */
  range: Interval;
  input: Coding & { port: string };
  /** Without a coding, the lanes are signed and fill the port. */
  output: Partial<Coding> & { port: string };
  /** Where the plan has modes. */
  typePort: string;
  control: Control;
  /** As the manifest states it. */
  latency?: number;
}

const PLAIN = { clock: 'clk', enable: 'ce', isStream: false, validIn: 'in_valid', validOut: 'out_valid' };
const STREAM = {
  clock: 'aclk',
  enable: 'm_axis_tready',
  isStream: true,
  validIn: 's_axis_tvalid',
  validOut: 'm_axis_tvalid',
};

function kernel(module: string, { reset }: Manifest, words: InputWords & { plan: IntegerPlan }): Subject {
  return {
    module,
    plan: words.plan,
    range: inputRange(words),
    input: { port: 'in_data', width: words.inputWidth },
    output: { port: 'out_data' },
    typePort: 'in_type',
    control: { ...PLAIN, reset: plainReset(innerStyle(reset)) },
  };
}

/** The modules of a bundle that take a whole vector on every clock. */
export function subjectsOf(manifest: Manifest, design: Design): Subject[] {
  const { top, input, output, latency } = manifest;
  if (design.framing === 'tagged-blocks' || manifest.rate) return [];
  if (design.framing === 'blocks') {
    const { rows, columns } = sizedPasses(design);
    const copies = Math.ceil(design.rows.inputs / design.columns.inputs);
    return [
      kernel(`${top}_rows_datapath`, manifest, rows),
      kernel(`${top}_columns_datapath`, manifest, { ...columns, plan: interleaved(columns.plan, copies) }),
    ];
  }
  const { framed } = portLayoutOf(manifest);
  const whole: Subject = {
    module: top,
    plan: design.plan,
    range: inputRange(design),
    input: { ...input, port: framed ? 's_axis_tdata' : 'in_data' },
    output: { ...output, port: framed ? 'm_axis_tdata' : 'out_data' },
    typePort: framed ? 's_axis_tuser' : 'in_type',
    control: { ...(framed ? STREAM : PLAIN), reset: resetOf(manifest) ?? plainReset() },
    latency,
  };
  return framed ? [kernel(`${top}_datapath`, manifest, design), whole] : [whole];
}
