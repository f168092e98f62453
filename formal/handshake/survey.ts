import type { Manifest } from '../../generator/bundle/manifest.js';
import { minBy } from '../../generator/math/matrix.js';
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
import type { Packet } from './search.js';
import { Stream, type Subject } from './stream.js';
import { Trial } from './trial.js';

/** A part's kind only chooses its claims. Each is then proven of the RTL, so a wrong guess proves nothing false. */
export type PartKind = 'kernel' | 'skid' | 'carrier' | 'serial' | 'window' | 'other';

export interface Part extends Placed {
  kind: PartKind;
  /** The beats that it took and sent while the core's first packet went through. */
  packet: Packet;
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
}

function kindOf({ path, subject }: Placed): PartKind {
  const role = path[path.length - 1];
  if ('core' in subject.module.cells) return 'kernel';
  if (role.endsWith('skid')) return 'skid';
  if (/(queue|marker)$/.test(role)) return 'carrier';
  if (role.endsWith('datapath')) return 'serial';
  return role.endsWith('window') ? 'window' : 'other';
}

/** The smallest square block, and the smallest of all, in each type. */
function smallShapes(shapes: BlockShape[]): BlockShape[] {
  const squares = shapes.filter(({ width, height }) => width === height);
  const others = shapes.filter(({ horizontal }) => horizontal !== 'dct2');
  return [
    ...new Set([shapes, squares, others].filter((some) => some.length > 0).map((some) => minBy(some, area))),
  ];
}

function packetsOf(manifest: Manifest, design: Design): Pick<Core, 'packets' | 'shapes'> {
  const { rate } = manifest;
  if (design.framing === 'tagged-blocks') {
    const shapes = smallShapes(design.shapes);
    const packets = shapes.map((shape): Packet => {
      const beats = beatsPerBlock(shape, manifest.input.lanes);
      const user = (beat: number): number => shapeCode(shape) + (Number(beat === beats - 1) << SHAPE_BITS);
      return { beatsIn: beats, beatsOut: beats, user };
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
  const [[latency]] = new Trial(stream, [mValid], patience).send({ beatsIn: 1 });
  return { passesValid, lockstep: sReady === mReady, latency };
}

/** The result of `work`, or `otherwise` if the RTL cannot be modelled. The claims then say why. */
function orElse<T extends object>(work: () => T, otherwise: T): T {
  const result = modelled(work);
  return 'verdict' in result ? otherwise : result;
}

/** Finds the parts, and sends a packet through to see what each should do. */
export function survey(subject: Subject, manifest: Manifest, design: Design): Core {
  const placed = partsBelow(subject);
  const { packets, shapes } = packetsOf(manifest, design);
  const patience = 1000 + 4 * (manifest.latency + (manifest.rate?.clocks ?? 0) + packets[0].beatsIn);
  const counts = orElse<number[]>(() => {
    const top = new Stream(subject);
    const moves = placed.flatMap((part) =>
      ['s', 'm'].map((end) =>
        top.logic.all(['valid', 'ready'].flatMap((port) => portOf(top, part, `${end}_${port}`))),
      ),
    );
    return new Trial(top, [...moves, top.mValid], patience).send(packets[0]).map(({ length }) => length);
  }, []);
  const parts = placed.map((part, index): Part => {
    const kind = kindOf(part);
    const [beatsIn = 0, beatsOut = 0] = counts.slice(2 * index);
    const traits = orElse(() => traitsOf(part.subject, kind === 'kernel', patience), {
      passesValid: false,
      lockstep: false,
    });
    return { ...part, kind, packet: { beatsIn, beatsOut }, sends: beatsOut > 0, ...traits };
  });
  const chain = parts.filter(({ path }) => path.length === 1);
  const wiring = orElse(() => wiringOf(subject, chain), { handshake: false, user: false });
  return { subject, parts, chain, wiring, packets, shapes, sends: (counts.at(-1) ?? 0) > 0, patience };
}
