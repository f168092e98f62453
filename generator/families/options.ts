import { z } from 'zod';
import { TARGETS } from '../bundle/manifest.js';

// Each key is a command-line flag in camel case, and its description is the flag's help.

/** Options that change the hardware and never the outputs. Every transform takes them. */
export const hardwareOptions = z.strictObject({
  pipeline: z
    .int()
    .min(0)
    .max(1000)
    .default(2)
    .describe('At most this many adders between registers; 0 is combinational'),
  optimize: z.enum(['area', 'delay']).default('area').describe('What the optimiser minimises first'),
  target: z.enum(TARGETS).default('ice40').describe('The fabric to optimise for; the Verilog stays portable'),
  effort: z.int().min(0).max(5).default(1).describe('Search time against area, 0 to 5'),
  interface: z
    .enum(['plain', 'axis'])
    .optional()
    .describe('Ports: plain (the default for 1-D cores) or AXI4-Stream'),
  name: z.string().optional().describe('The top module, and the prefix of every other module'),
});
export type HardwareOptions = z.output<typeof hardwareOptions>;

export const size = z.int().min(1).describe('The number of samples, or WxH for a 2-D transform');
export const inverse = z.boolean().default(false).describe('The inverse transform, or the synthesis side');
export const seed = z
  .int()
  .min(0)
  .max(2 ** 32 - 1)
  .default(1)
  .describe('The seed of the coefficient search');
export const maxError = z
  .number()
  .positive()
  .default(1)
  .describe('The worst error of any output for any input, in output LSBs');
export const reversible = z
  .boolean()
  .default(false)
  .describe('Integer to integer: the inverse core gives back the input exactly');

/** The widths and scaling of a core's ports; spread into a family's options. */
export const wordOptions = {
  inputWidth: z.int().min(2).max(32).default(16).describe('Signed bits of each input'),
  shift: z.int().min(0).max(62).default(0).describe('Add 2^(S-1) to each output, then shift right by S'),
  outputWidth: z
    .int()
    .min(2)
    .max(128)
    .optional()
    .describe('Saturate each output to this many signed bits (default: wide enough for every input)'),
};

/** A table of numbers. As an option it is given as a file, and saved in spec.json as its rows. */
export const table = z.array(z.array(z.number()).min(1)).min(1);
