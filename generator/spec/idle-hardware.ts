import type { Hardware } from '../hardware/hardware.js';
import { flagOf } from '../messages.js';
import { hardwareOptions, type HardwareOptions } from './hardware-options.js';

const ADDER_GRAPH_OPTIONS = ['pipeline', 'optimize', 'effort'] as const;

/** Notes on the options that shape an adder graph, where the rate left the core with sequenced units. */
function sequencedNotes(options: HardwareOptions, { rate }: Hardware): string[] {
  if (!rate?.sequencers || rate.digits.length > 0) return [];
  return ADDER_GRAPH_OPTIONS.filter(
    (key) => options[key] !== hardwareOptions.shape[key].parse(undefined),
  ).map((key) => `${flagOf(key)} changes nothing in a sequenced unit, which has one fixed datapath.`);
}

function resetNotes({ reset: asked }: HardwareOptions, { reset: built }: Hardware): string[] {
  if (asked === undefined || asked === built) return [];
  return [
    built
      ? `AXI4-Stream's aresetn is always active low, so --reset ${asked} gives the core of --reset ${built}.`
      : '--reset changes nothing in a combinational core, which has no registers.',
  ];
}

/** Notes on the options that did not do what they say. */
export function idleHardwareNotes(options: HardwareOptions, hardware: Hardware): string[] {
  return [...sequencedNotes(options, hardware), ...resetNotes(options, hardware)];
}
