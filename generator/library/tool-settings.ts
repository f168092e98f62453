import { z } from 'zod';
import { PROOF_KINDS } from '../../formal/finding.js';
import { DEVICES } from '../../fpga/place.js';
import { YOSYS_SOURCES } from '../../fpga/yosys.js';
import { SIMULATORS } from '../../sim/simulator.js';
import { seed } from '../families/options.js';
import { readingOptions } from '../formats/reading-options.js';
import { TARGETS } from '../hardware/hardware.js';

// What `simulate`, `synthesize` and `prove` accept. Some of these values reach a tool's command line or the testbench.

const job = { timeLimit: z.number().positive(), progress: z.function() };

export const simulationSettings = {
  ...job,
  simulator: z.enum(SIMULATORS),
  input: z.custom(
    (value) => typeof value === 'string' || (Array.isArray(value) && value.every(Array.isArray)),
    'it must be a path or a list of vectors, such as [[1, 2, 3, 4]].',
  ),
  ...readingOptions.shape,
  type: z.union([z.number(), z.string()]),
  output: z.string(),
  keepOutputs: z.boolean(),
  runs: z.array(z.unknown()),
  steady: z.boolean(),
  seed,
  vectors: z.int().min(0).max(100_000),
  waveform: z.string(),
  rtl: z.array(z.string()),
};

export const synthesisSettings = {
  ...job,
  target: z.enum(TARGETS),
  place: z.boolean(),
  device: z.enum(DEVICES),
  seed: z
    .int()
    .min(1)
    .max(2 ** 31 - 1),
  yosys: z.enum(YOSYS_SOURCES),
  netlist: z.string(),
  liberty: z.string(),
};

export const proofSettings = {
  ...job,
  only: z.enum(PROOF_KINDS),
  depth: z.int().min(1).max(100_000),
  yosys: z.enum(YOSYS_SOURCES),
};
