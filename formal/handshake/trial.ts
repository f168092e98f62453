import type { Bit } from './logic.js';
import { Machine } from './machine.js';
import type { Packet } from './state-graph.js';
import type { Stream } from './stream.js';

/** A word to note on each clock where `when` is high. */
export interface Probe {
  when: Bit;
  word?: Bit[];
}

/** One run from reset with a ready sink and zeros for data. It only suggests what to prove. */
export class Trial {
  private readonly machine: Machine;
  private readonly user: Bit[];

  /** A packet gets at most `patience` clocks. */
  constructor(
    private readonly stream: Stream,
    private readonly probes: Probe[],
    private readonly patience: number,
  ) {
    const probed = probes.flatMap(({ when, word = [] }) => [when, ...word]);
    const machine = (this.machine = new Machine(stream.logic, [stream.sReady, ...probed]));
    this.user = stream.bits(stream.subject.ports.input.user);
    for (const node of [...machine.cone.inputs, ...machine.cone.registers]) machine.set(2 * node, 0);
    machine.set(stream.reset, -1);
    machine.settle();
    machine.tick();
    machine.set(stream.reset, 0);
    machine.set(stream.mReady, -1);
  }

  /** Sends a packet, and waits until nothing changes. Gives what each probe noted. */
  send(packet: Omit<Packet, 'beatsOut'>): { clock: number; value: number }[][] {
    const { machine, stream, probes } = this;
    const notes = probes.map((): { clock: number; value: number }[] => []);
    for (let [clock, beat, busy] = [0, 0, true]; busy && clock < this.patience; clock++) {
      const offers = beat < packet.beatsIn;
      machine.set(stream.sValid, offers ? -1 : 0);
      const user = packet.users?.at(beat);
      if (user !== undefined) this.user.forEach((bit, level) => machine.set(bit, -((user >> level) & 1)));
      machine.settle();
      probes.forEach(({ when, word = [] }, index) => {
        if (!machine.lanes(when)) return;
        notes[index].push({
          clock,
          value: word.reduceRight((high, bit) => 2 * high + (machine.lanes(bit) & 1), 0),
        });
      });
      if (offers && machine.lanes(stream.sReady)) beat++;
      busy = machine.tick() || offers;
    }
    return notes;
  }
}
