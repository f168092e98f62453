import { sum } from '../../math/matrix.js';
import { render } from '../../template.js';
import type { BundleFiles, Bus, Cost, StageSummary } from '../hardware.js';
import { innerStyle, plainReset, type Reset, type ResetStyle } from '../reset.js';
import { busBits } from './lanes.js';

/** What crosses one link of a stream: lanes of samples, and `userBits` that travel with them. */
export interface Link extends Bus {
  userBits: number;
}

/** RTL with its costs: a part, or a kernel inside one. */
export interface Component {
  /** In compile order. */
  files: BundleFiles;
  cost: Cost;
  stages: StageSummary[];
}

/**
 * A module with the ports clk, rst, s_valid, s_ready, s_data, s_user, m_valid, m_ready, m_data and m_user.
 * A beat moves on a clock with both valid and ready high.
 */
export interface Part extends Component {
  module: string;
  /** The instance name, and the prefix of the wires that the part drives. */
  role: string;
  input: Link;
  output: Link;
  /** Clocks from the first beat in to the first beat out, with no stalls. */
  latency: number;
  /** The clocks at which beats leave, given those at which they come. Default: each is `latency` later. */
  departures?(arrivals: number[]): number[];
  /** The module has one more output, `error`. */
  reportsErrors?: boolean;
}

/** What all the modules of a core share. */
export interface CoreStyle {
  top: string;
  /** The comment that opens each file. */
  header: string;
  reset?: ResetStyle;
}

/** Names a part `<top>_<role>`. */
export interface PartName extends CoreStyle {
  role: string;
}

export function partName({ top, header, reset }: CoreStyle, role: string): PartName {
  return { top, header, reset, role };
}

/** The `rst` of a core's parts. */
export const partReset = ({ reset }: CoreStyle): Reset => plainReset(innerStyle(reset));

export interface PartDefinition extends Pick<
  Part,
  'input' | 'output' | 'latency' | 'departures' | 'reportsErrors'
> {
  /** The template of the module's body, and its fields. It also gets `reset`, and `input` and `output` with their `bits`. */
  template: string;
  fields?: object;
  /** The cost of the body itself, without its children. */
  cost: Partial<Cost>;
  stages?: StageSummary[];
  children?: Component[];
}

/** The files and costs of components that work one after another. */
export function inSeries(components: Component[]): Component {
  const total = (key: keyof Cost): number => sum(components.map(({ cost }) => cost[key] ?? 0));
  const stages = new Map<string, StageSummary>();
  for (const { name, adders, widestWire } of components.flatMap((component) => component.stages)) {
    const earlier = stages.get(name) ?? { adders: 0, widestWire: 0 };
    stages.set(name, {
      name,
      adders: earlier.adders + adders,
      widestWire: Math.max(earlier.widestWire, widestWire),
    });
  }
  return {
    files: Object.assign({}, ...components.map(({ files }) => files)),
    cost: {
      adders: total('adders'),
      depth: total('depth'),
      registerBits: total('registerBits'),
      ...(total('memoryBits') > 0 && { memoryBits: total('memoryBits'), memories: total('memories') }),
      ...(components.some(({ cost }) => 'multipliers' in cost) && { multipliers: total('multipliers') }),
    },
    stages: [...stages.values()],
  };
}

/** One module as a component. Every file of hand-written RTL is named here. */
export function moduleComponent(module: string, verilog: string, cost: Partial<Cost> = {}): Component {
  return {
    files: { [`${module}.v`]: verilog },
    cost: { adders: 0, depth: 0, registerBits: 0, ...cost },
    stages: [],
  };
}

/** Puts a template's body inside the standard ports. */
export function definePart(name: PartName, definition: PartDefinition): Part {
  const { top, header, role } = name;
  const { template, fields, cost, stages = [], children = [], ...ports } = definition;
  const module = `${top}_${role}`;
  const links = {
    input: { ...ports.input, bits: busBits(ports.input) },
    output: { ...ports.output, bits: busBits(ports.output) },
  };
  const verilog = render('axis/part.v', {
    header: header.trimEnd(),
    module,
    ...links,
    reportsErrors: ports.reportsErrors ?? false,
    body: render(template, { ...links, ...fields, reset: partReset(name) }).trimEnd(),
  });
  return {
    module,
    role,
    ...ports,
    ...inSeries([...children, { ...moduleComponent(module, verilog, cost), stages }]),
  };
}
