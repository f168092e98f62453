import type { Manifest } from '../../generator/bundle/manifest.js';
import { portLayoutOf, resetOf } from '../../generator/bundle/port-layout.js';
import { innerStyle, plainReset, type Reset } from '../../generator/hardware/reset.js';
import type { Interval } from '../../generator/math/integers.js';
import type { Design } from '../../generator/plan/design.js';
import type { IntegerPlan } from '../../generator/plan/plan.js';
import { type Coding, inputRange, type InputWords } from '../../generator/plan/sample-format.js';
import { interleaved, sizedPasses } from '../../generator/plan/separable.js';
import { SKID_READY } from './skid.js';

/** The ports that time a module's vectors. */
export interface Control {
  clock: string;
  reset: Reset;
  /** Vectors move on while it is high. */
  enable: string;
  stream?: { sourceReady: string; sinkReady: string };
  validIn: string;
  validOut: string;
}

/** A module, the plan that it must compute, and how its ports carry that. */
export interface Subject {
  module: string;
  /** The instances that lead to it from the top module. */
  path: string[];
  /** The ports whose widths are known. */
  ports: { name: string; width: number }[];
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

const PLAIN = { clock: 'clk', enable: 'ce', validIn: 'in_valid', validOut: 'out_valid' };
const STREAM = {
  clock: 'aclk',
  enable: SKID_READY,
  stream: { sourceReady: 's_axis_tready', sinkReady: 'm_axis_tready' },
  validIn: 's_axis_tvalid',
  validOut: 'm_axis_tvalid',
};

function kernel(role: string, { top, reset }: Manifest, words: InputWords & { plan: IntegerPlan }): Subject {
  return {
    module: `${top}_${role}_datapath`,
    path: [role, 'core'],
    ports: [{ name: 'in_data', width: words.plan.inputs * words.inputWidth }],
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
      kernel('rows', manifest, rows),
      kernel('columns', manifest, { ...columns, plan: interleaved(columns.plan, copies) }),
    ];
  }
  const { framed } = portLayoutOf(manifest);
  const whole: Subject = {
    module: top,
    path: [],
    ports: manifest.ports,
    plan: design.plan,
    range: inputRange(design),
    input: { ...input, port: framed ? 's_axis_tdata' : 'in_data' },
    output: { ...output, port: framed ? 'm_axis_tdata' : 'out_data' },
    typePort: framed ? 's_axis_tuser' : 'in_type',
    control: { ...(framed ? STREAM : PLAIN), reset: resetOf(manifest) ?? plainReset() },
    latency,
  };
  return [whole];
}
