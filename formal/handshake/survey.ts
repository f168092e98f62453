import type { Manifest } from '../../generator/bundle/manifest.js';
import { largest, minBy, range } from '../../generator/math/matrix.js';
import type { Design } from '../../generator/plan/design.js';
import {
  area,
  type BlockShape,
  SHAPE_BITS,
  shapeCode,
  shapeName,
} from '../../generator/plan/engine/shape.js';
import { beatsPerBlock } from '../../generator/plan/engine/stream.js';
import { partsBelow, type Placed, portOf, wiringOf } from './chain.js';
import { modelled } from './decide.js';
import { Machine } from './machine.js';
import type { Packet } from './state-graph.js';
import { Stream, type Subject } from './stream.js';
import { Trial } from './trial.js';

/** A part's kind only chooses its claims. Each is then proven of the RTL, so a wrong guess proves nothing false. */
export type PartKind = 'kernel' | 'skid' | 'marker' | 'queue' | 'serial' | 'window' | 'other';

export interface Part extends Placed {
  kind: PartKind;
  /** The beats that it took and sent while each of the core's packets went through. */
  packets: Packet[];
  /** Whether a beat was seen to leave it. */
  sends: boolean;
  /** Of a kernel, in clocks. */
  latency?: number;
  /** Its valid follows that of its source, whatever it holds. */
  passesValid: boolean;
  /** Its ready is that of its sink. */
  lockstep: boolean;
}

export interface Core {
  subject: Subject;
  parts: Part[];
  /** The parts of the top module itself, in order. */
  chain: Part[];
  wiring: ReturnType<typeof wiringOf>;
  /** A vector or a block. For the 2-D engine, blocks of several shapes. */
  packets: Packet[];
  /** The names of those shapes. */
  shapes?: string[];
  sends: boolean;
  /** Clocks in which a packet surely drains. */
  patience: number;
  /** The manifest's. */
  latency: number;
}

function kindOf({ path, subject }: Placed): PartKind {
  const role = path[path.length - 1];
  if ('core' in subject.module.cells) return 'kernel';
  if (role.endsWith('skid')) return 'skid';
  if (role.endsWith('marker')) return 'marker';
  if (role.endsWith('queue')) return 'queue';
  if (role.endsWith('datapath')) return 'serial';
  return role.endsWith('window') ? 'window' : 'other';
}

/** The smallest block of all, and the smallest that is square, that is not DCT-II, that is widest and that is highest. */
function someShapes(shapes: BlockShape[]): BlockShape[] {
  const longest = largest(shapes.map(({ width }) => width));
  const kinds: ((shape: BlockShape) => boolean)[] = [
    () => true,
    ({ width, height }) => width === height,
    ({ horizontal, vertical }) => horizontal !== 'dct2' && vertical !== 'dct2',
    ({ width }) => width === longest,
    ({ height }) => height === longest,
  ];
  const groups = kinds.map((kind) => shapes.filter(kind)).filter((group) => group.length > 0);
  return [...new Set(groups.map((group) => minBy(group, area)))];
}

function packetsOf(manifest: Manifest, design: Design): Pick<Core, 'packets' | 'shapes'> {
  const { rate } = manifest;
  if (design.framing === 'tagged-blocks') {
    const shapes = someShapes(design.shapes);
    const packets = shapes.map((shape): Packet => {
      const beats = beatsPerBlock(shape, manifest.input.lanes);
      const users = range(beats).map((beat) => shapeCode(shape) + (Number(beat === beats - 1) << SHAPE_BITS));
      return { beatsIn: beats, beatsOut: beats, users };
    });
    return { packets, shapes: shapes.map(shapeName) };
  }
  const rows = design.framing === 'blocks' ? design.columns.inputs : 1;
  return { packets: [{ beatsIn: rate?.input.beats ?? rows, beatsOut: rate?.output.beats ?? rows }] };
}

function traitsOf(
  subject: Subject,
  isKernel: boolean,
  patience: number,
): Pick<Part, 'latency' | 'passesValid' | 'lockstep'> {
  const stream = new Stream(subject);
  const { logic, sValid, sReady, mValid, mReady } = stream;
  const machine = new Machine(logic, [mValid]);
  machine.set(sValid, -1);
  machine.settle();
  const passesValid = machine.lanes(mValid) !== 0;
  if (!isKernel) return { passesValid, lockstep: sReady === mReady };
  const latency = new Trial(stream, [{ when: mValid }], patience).send({ beatsIn: 1 })[0].at(0)?.clock;
  return { passesValid, lockstep: sReady === mReady, latency };
}

/** The result of `work`, or `otherwise` if the RTL cannot be modelled. The claims then say why. */
function orElse<T extends object>(work: () => T, otherwise: T): T {
  const result = modelled(work);
  return 'verdict' in result ? otherwise : result;
}

/** Finds the parts, and sends the packets through one at a time to see what each part should do. */
export function survey(subject: Subject, manifest: Manifest, design: Design): Core {
  const placed = partsBelow(subject);
  const { packets, shapes } = packetsOf(manifest, design);
  const { latency, rate } = manifest;
  const patience =
    1000 + 4 * (latency + (rate?.clocks ?? 0) + largest(packets.map(({ beatsIn }) => beatsIn)));
  const trials = orElse(() => {
    const top = new Stream(subject);
    const probes = placed.flatMap((part) =>
      ['s', 'm'].map((end) => ({
        when: top.logic.all(['valid', 'ready'].flatMap((port) => portOf(top, part, `${end}_${port}`))),
        word: shapes && end === 's' ? portOf(top, part, 's_user') : [],
      })),
    );
    const trial = new Trial(top, [...probes, { when: top.mValid }], patience);
    return packets.map((packet) => trial.send(packet));
  }, []);
  const parts = placed.map((part, index): Part => {
    const kind = kindOf(part);
    const own = trials.map((notes) => ({
      beatsIn: notes[2 * index].length,
      beatsOut: notes[2 * index + 1].length,
      ...(shapes && { users: notes[2 * index].map(({ value }) => value) }),
    }));
    const traits = orElse(() => traitsOf(part.subject, kind === 'kernel', patience), {
      passesValid: false,
      lockstep: false,
    });
    return { ...part, kind, packets: own, sends: own.some(({ beatsOut }) => beatsOut > 0), ...traits };
  });
  const chain = parts.filter(({ path }) => path.length === 1);
  const wiring = orElse(() => wiringOf(subject, chain), { handshake: false, user: false });
  const sends = trials.some((notes) => notes[notes.length - 1].length > 0);
  return { subject, parts, chain, wiring, packets, shapes, sends, patience, latency };
}
