import { z } from 'zod';
import { DEVICES } from '../../fpga/place.js';
import { YOSYS_SOURCES } from '../../fpga/yosys.js';
import { DEFAULT_TIME_LIMIT } from '../../sim/job.js';
import { SIMULATORS } from '../../sim/simulator.js';

// The flags of the commands that drive outside tools.

export const bundleDir = z.string().describe('The folder of a bundle that generate wrote');

export const simulator = z
  .enum(SIMULATORS)
  .optional()
  .describe('The simulator (default: verilator, or icarus if only that is installed)');

export const place = z.boolean().default(false).describe('Also place and route on an iCE40, for Fmax');

export const device = z
  .enum(DEVICES)
  .optional()
  .describe('The iCE40 (default: hx8k); up5k has multipliers for a --dsp core');

export const liberty = z
  .string()
  .optional()
  .describe('A Liberty file of standard cells to map to, for cell area and, with OpenSTA, the critical path');

export const yosys = z
  .enum(YOSYS_SOURCES)
  .optional()
  .describe('Which Yosys (default: the one on PATH, or else the embedded one)');

export const timeLimit = z
  .number()
  .positive()
  .default(DEFAULT_TIME_LIMIT)
  .describe('Seconds after which the outside tools are stopped');
