import { range } from '../../generator/math/matrix.js';
import type { Bit } from './logic.js';
import { Machine } from './machine.js';
import type { Packet } from './search.js';
import type { Stream } from './stream.js';

/** One run from reset with a ready sink and zeros for data. It only suggests what to prove. */
export class Trial {
  private readonly machine: Machine;
  private readonly user: Bit[];

  /** `events` are counted. A packet gets at most `patience` clocks. */
  constructor(
    private readonly stream: Stream,
    private readonly events: Bit[],
    private readonly patience: number,
  ) {
    const machine = (this.machine = new Machine(stream.logic, [stream.sReady, ...events]));
    this.user = stream.bits(stream.subject.ports.input.user);
    for (const node of [...machine.cone.inputs, ...machine.cone.registers]) machine.set(2 * node, 0);
    machine.set(stream.reset, -1);
    machine.settle();
    machine.tick();
    machine.set(stream.reset, 0);
    machine.set(stream.mReady, -1);
  }

  /** Sends a packet, and waits until nothing changes. Gives the clocks of each event. */
  send(packet: Omit<Packet, 'beatsOut'>): number[][] {
    const { machine, stream, events } = this;
    const clocks = range(events.length).map((): number[] => []);
    for (let [clock, beat, busy] = [0, 0, true]; busy && clock < this.patience; clock++) {
      const offers = beat < packet.beatsIn;
      machine.set(stream.sValid, offers ? -1 : 0);
      const user = packet.user?.(beat) ?? 0;
      if (packet.user) this.user.forEach((bit, level) => machine.set(bit, -((user >> level) & 1)));
      machine.settle();
      events.forEach((event, index) => machine.lanes(event) && clocks[index].push(clock));
      if (offers && machine.lanes(stream.sReady)) beat++;
      busy = machine.tick() || offers;
    }
    return clocks;
  }
}
