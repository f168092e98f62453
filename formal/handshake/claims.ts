import type { Claim, Conjecture, Lemma } from './decide.js';
import { not } from './logic.js';
import {
  type Carried,
  delayLine,
  onePlace,
  order,
  stall,
  validAfterReset,
  validInReset,
  type Watch,
  wire,
} from './monitors.js';
import { whileValid } from './random-runs.js';
import { isRing, ringCount, ringOrder } from './ring.js';
import { AXIS_PORTS, payloadOf, type Stream, type Subject } from './stream.js';

const NOTHING = 'Nothing is assumed.';
const SHORT = { steps: 4, reach: 2 };

const isTop = (subject: Subject): boolean => subject.ports === AXIS_PORTS;

/** A source that keeps these ports, beside valid, while a beat waits. */
function holdingSource(subject: Subject, payload: string[]): Pick<Claim, 'held' | 'assumes'> {
  const held = [subject.ports.input.valid, ...payload];
  const reason = isTop(subject) ? 'as AXI4-Stream demands' : 'as is claimed of the module before';
  return { held, assumes: `Assumes that the source holds ${held.join(', ')} while a beat waits, ${reason}.` };
}

function simpleClaim(
  subject: Subject,
  watch: Lemma['watch'],
  words: Pick<Claim, 'claim' | 'fault' | 'assumes'>,
): Claim {
  return { subject, held: [], watch, lemmas: [{ watch, ...SHORT }], ...words };
}

/** A part that `passesValid` straight through is only as quiet as its source. */
export function resetClaim(subject: Subject, passesValid: boolean): Claim {
  const { input, output } = subject.ports;
  return simpleClaim(subject, (stream) => validAfterReset(stream, passesValid), {
    claim: 'Nothing is valid after reset',
    fault: `${output.valid} is high on the clock after a reset.`,
    assumes: passesValid
      ? `Assumes that ${input.valid} is low on that clock, as is claimed of the module before.`
      : NOTHING,
  });
}

export function inResetClaim(subject: Subject): Claim {
  return simpleClaim(subject, validInReset, {
    claim: 'Nothing is valid during reset',
    fault: `${subject.ports.output.valid} is high while ${subject.ports.reset} is low.`,
    assumes: NOTHING,
  });
}

/** `holdsData` and `getsHeldData` are false on the one link whose data may change in a stall. */
export function stallClaim(subject: Subject, { holdsData = true, getsHeldData = true } = {}): Claim {
  const { module, ports } = subject;
  const watched = holdsData ? payloadOf(ports.output) : ports.output.user;
  const byValue = (stream: Stream): Watch =>
    stall(
      stream,
      stream.bits(watched).map((bit) => stream.logic.unchanged(bit)),
    );
  const byEnables = (stream: Stream): Watch => {
    const nets = watched.flatMap((port) => module.ports[port].bits);
    return stall(
      stream,
      nets.map((net) => stream.circuit.steady(net)),
    );
  };
  const withInvariant = (stream: Stream): Watch => {
    const { faults, tested } = byValue(stream);
    return { tested, faults: [not(whileValid(stream)), ...faults] };
  };
  return {
    subject,
    claim: holdsData ? 'A stalled beat holds' : 'A stalled beat holds its valid and user bits',
    fault: `A beat that was refused is withdrawn or changed on the last clock.`,
    ...holdingSource(subject, getsHeldData ? payloadOf(ports.input) : ports.input.user),
    watch: byValue,
    lemmas: [byEnables, byValue, withInvariant].map((watch) => ({ watch, ...SHORT })),
  };
}

function carriedBy({ module, ports }: Subject, data: boolean): Carried {
  const [from, to] = [ports.input, ports.output].map((end) => (data ? payloadOf(end) : end.user));
  const widths = [from, to].map((names) => names.flatMap((port) => module.ports[port].bits).length);
  return { from, to, bits: Math.min(...widths) };
}

function orderClaim(
  subject: Subject,
  carried: Carried,
  words: Pick<Claim, 'claim' | 'fault'>,
  lemmas: Lemma[],
): Claim {
  return {
    subject,
    ...words,
    held: [],
    assumes: NOTHING,
    watch: (stream, clocks) => order(stream, carried, clocks),
    lemmas,
  };
}

const DATA_ORDER = {
  claim: 'Beats leave unchanged and in order',
  fault: 'The beat on offer on the last clock is not the next one that came in.',
};

export function skidClaim(subject: Subject): Claim {
  const carried = carriedBy(subject, true);
  const shows = 'it equals a wire with room for one beat';
  return orderClaim(subject, carried, DATA_ORDER, [
    { watch: (stream) => onePlace(stream, carried), steps: 4, shows },
  ]);
}

/** For a part that passes data on beat by beat, and makes user bits of its own. */
export function dataClaim(subject: Subject): Claim {
  const [from, to] = [subject.ports.input.data, subject.ports.output.data];
  const bits = Math.min(...[from, to].map((port) => subject.module.ports[port].bits.length));
  const carried = { from: [from], to: [to], bits };
  const words = { ...DATA_ORDER, claim: 'Data leaves unchanged and in order' };
  const lemma: Lemma = isRing(subject.module)
    ? {
        watch: (stream) => ringOrder(stream, carried),
        steps: 2,
        shows: 'any one beat is where the addresses say',
      }
    : { watch: (stream) => wire(stream, carried), steps: 2, shows: 'it equals a wire' };
  return orderClaim(subject, carried, words, [lemma]);
}

/** That a queue for packets of `beats` loses none. Where this fails, a search of its states takes over. */
export function queueCount(subject: Subject, beats: number): Conjecture {
  const shows =
    'it holds just the beats taken and not yet sent, offers them within a clock, and is ready when empty';
  const lemmas = isRing(subject.module)
    ? [{ watch: (stream: Stream) => ringCount(stream, beats), steps: 3, shows }]
    : [];
  return { subject, held: [], assumes: NOTHING, lemmas };
}

/** `stages` is the latency of a kernel, which is proven to be a delay line. */
export function paceClaim(subject: Subject, stages?: number): Claim {
  const carried = carriedBy(subject, false);
  const names = isTop(subject) ? 'tuser and tlast' : 'The user bits';
  const words = {
    claim: `${names} keep pace with their beats`,
    fault: `${names} on the last clock are not those of the next beat that came in.`,
  };
  const lemma = (length: number): Lemma => ({
    watch: (stream) => delayLine(stream, carried, length),
    steps: length + 4,
    shows: `valid and the user bits pass a delay line of length ${length}, which moves whenever the sink is ready`,
  });
  return orderClaim(subject, carried, words, stages ? [lemma(stages)] : []);
}
