import type { Core, Part } from './survey.js';

export interface Coverage {
  gatesValid: boolean;
  /** A plain core behind AXI4-Stream. */
  isWrapper: boolean;
  isAsync: boolean;
  isCounted: (owner: Part | Core) => boolean;
}

/** What the findings leave out, in plain sentences. */
export function limitsOf(core: Core, { gatesValid, isWrapper, isAsync, isCounted }: Coverage): string[] {
  const namesOf = (test: (part: Part) => boolean): string =>
    core.parts
      .filter(test)
      .map(({ path }) => path.join('.'))
      .join(', ');
  const windows = namesOf(({ kind }) => kind === 'window');
  const uncounted = namesOf((part) => !isCounted(part));
  const rearranging = namesOf(({ kind }) => ['other', 'serial', 'window'].includes(kind));
  const sentences = [
    !gatesValid &&
      'This bundle does not promise a low m_axis_tvalid between the fall of aresetn and the next clock edge, so that is not proven. Generate it again to get it.',
    windows &&
      `The data of ${windows} may change during a stall, by design, in lanes that lie outside the vector. Only its valid and user bits are proven to hold.`,
    uncounted &&
      `Beats are not counted in ${uncounted}, as no packet came whole through the core to show how many are due.`,
    !isCounted(core) &&
      `Beats are counted in each part, but not through the whole core: some part is only checked, to a depth at which no beat has yet left the core (its latency is ${core.latency}).`,
    core.shapes &&
      `Beats are not counted for blocks other than ${core.shapes.join(', ')} in that order, nor for malformed blocks. Nothing is proven of the error output.`,
    rearranging && `That each sample comes out in the right place is not proven of ${rearranging}.`,
    !isWrapper &&
      'The values of m_axis_tuser and m_axis_tlast are not proven, only that they hold in a stall.',
    isAsync && 'That the reset acts on a pulse that spans no clock edge.',
    'The latency and throughput at the AXI4-Stream ports.',
  ];
  return sentences.filter((sentence): sentence is string => !!sentence);
}
