import { z } from 'zod';
import { DEFAULT_EFFORT } from '../adders/estimate.js';
import { Refusal } from '../errors.js';
import { TARGETS } from '../hardware/hardware.js';
import { RESET_STYLES } from '../hardware/reset.js';
import { parseOrRefuse } from '../messages.js';
import { checkModuleName } from './names.js';

/** Options that change the hardware and never the outputs. Every transform takes them. */
export const hardwareOptions = z.strictObject({
  pipeline: z
    .int()
    .min(0)
    .max(1000)
    .default(2)
    .describe('At most this many adders between registers; 0 is combinational'),
  optimize: z.enum(['area', 'delay']).default('area').describe('What the optimiser minimises first'),
  maxDepth: z
    .int()
    .min(0)
    .optional()
    .describe('At most this many adders on any path from an input to an output, at the cost of more adders'),
  target: z.enum(TARGETS).default('ice40').describe('The fabric to optimise for; the Verilog stays portable'),
  effort: z.int().min(0).max(5).default(DEFAULT_EFFORT).describe('Search time against area, 0 to 5'),
  interface: z
    .enum(['plain', 'axis'])
    .optional()
    .describe('Ports: plain (the default for 1-D cores) or axis, for AXI4-Stream'),
  lanes: z
    .int()
    .min(1)
    .optional()
    .describe('Samples a beat on AXI4-Stream, from 1 to a whole vector or 2-D row'),
  interval: z
    .int()
    .min(1)
    .optional()
    .describe('One beat in this many clocks is enough (default: 1); it implies AXI4-Stream'),
  dsp: z.boolean().optional().describe('A sequenced core or mts2d may use the hard multipliers of --target'),
  reset: z
    .enum(RESET_STYLES)
    .optional()
    .describe(
      'The reset (default: synchronous); a plain port is rst if high and rst_n if low, and aresetn is always low',
    ),
  name: z.string().optional().describe('The top module, and the prefix of every other module'),
});
export type HardwareOptions = z.output<typeof hardwareOptions>;

export type Fields = Record<string, unknown>;

/** Separates the hardware options from the rest, and drops what is undefined. */
export function split(request: Fields): { hardware: Fields; arithmetic: Fields } {
  const given = Object.entries(request).filter(([, value]) => value !== undefined);
  const where = (isHardware: boolean): Fields =>
    Object.fromEntries(given.filter(([key]) => Object.hasOwn(hardwareOptions.shape, key) === isHardware));
  return { hardware: where(true), arithmetic: where(false) };
}

/** The nearest rate that is fast enough has more lanes, or a shorter interval. */
function checkWholeRate(fields: Fields): void {
  for (const [key, nearest] of Object.entries({ lanes: Math.ceil, interval: Math.floor })) {
    const value = fields[key];
    if (typeof value === 'number' && Number.isFinite(value) && !(Number.isInteger(value) && value >= 1))
      throw new Refusal(
        `--${key} must be a whole number from 1 up, not ${value}. Use --${key} ${Math.max(1, nearest(value))}.`,
      );
  }
}

export function parseHardware(fields: Fields, subject?: (path: string[]) => string): HardwareOptions {
  checkWholeRate(fields);
  const options = parseOrRefuse(hardwareOptions, fields, subject);
  if (options.name !== undefined) checkModuleName(options.name);
  // Off is the default, which a spec does not save.
  if (!options.dsp) delete options.dsp;
  return options;
}
