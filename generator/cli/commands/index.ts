import type { Command } from '../command.js';
import { withTransformHelp } from '../transform-help.js';
import { command as designBand } from './design-band.js';
import { command as designCodebook } from './design-codebook.js';
import { command as designGate } from './design-gate.js';
import { command as designGraph } from './design-graph.js';
import { command as designPrototype } from './design-prototype.js';
import { command as designWeights } from './design-weights.js';
import { command as doctor } from './doctor.js';
import { command as evaluate } from './eval.js';
import { command as explore } from './explore.js';
import { command as generate } from './generate.js';
import { command as list } from './list.js';
import { command as prove } from './prove.js';
import { command as run } from './run.js';
import { command as sim } from './sim.js';
import { command as synth } from './synth.js';

const listAdvice = '"dctgen explore" sweeps lists and ranges.';

/** In the order of the help. */
export const COMMANDS: Command[] = [
  withTransformHelp({ ...run, listAdvice }, 'examples'),
  withTransformHelp({ ...generate, listAdvice }, 'examples'),
  sim,
  prove,
  synth,
  designBand,
  designPrototype,
  designGraph,
  designWeights,
  designCodebook,
  designGate,
  evaluate,
  withTransformHelp(explore, 'sweeps'),
  list,
  doctor,
];
