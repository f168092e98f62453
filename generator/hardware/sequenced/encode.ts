import { bitsFor } from '../../math/integers.js';
import { distinct, largest, range } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import type { Rounding } from '../../math/rounding.js';
import type { Index } from '../../plan/loops.js';
import { type Multiplier, sliceCode, slicesOf } from './multiplier.js';
import { Pointers } from './pointers.js';
import { multiplies, type Multiply, type Program, type Step, wordsOf } from './program.js';

export const ACTIONS = ['idle', 'multiply', 'load', 'unload', 'latch'] as const;
export const ONTO = ['zero', 'same', 'negated', 'shifted'] as const;

/** One field of every step. A step that does not use it repeats its neighbour, which makes a ROM in logic smaller. */
export interface Field {
  bits: number;
  values: number[];
  /** It is the same wherever it is used, and takes no bits of the ROM. */
  constant?: number;
}

/** A program as the contents of its ROMs. A field that chooses holds a position in the list of its name. */
export interface Encoded {
  words: number;
  addressBits: number;
  fields: Record<string, Field>;
  /** `tap` counts from 1; 0 is no write. A clip of 0 is none. The rest are `Pointers.choose`. */
  choices: Record<'tap' | 'clip' | 'from_by' | 'to_by' | 'weight_by', number[]> & { rounding: Rounding[] };
  /** The codes of all slices, if weights come from tables. The `weight` field is then an address, and else a code. */
  table?: number[];
  advances: Record<'word' | 'weight', number[][][]>;
}

function fieldOf(given: (number | undefined)[], least = 0): Field {
  const used = given.filter((value) => value !== undefined);
  const isConstant = used.every((value) => value === used[0]);
  return {
    bits: Math.max(least, bitsFor(largest(used))),
    values: given.map((value, at) => value ?? given[at ^ 1] ?? 0),
    ...(isConstant && { constant: used[0] ?? 0 }),
  };
}

/** The tables that the program reads, slice by slice, then its constants; and where each weight is in them. */
function weightTable(
  program: Program,
  tables: number[][],
  slices: number,
  multiplier: Multiplier,
): { codes: number[]; entryOf(step: Multiply): Index } {
  const codes: number[] = [];
  const starts = new Map<string, number>();
  const startOf = (key: string, own: () => number[]): number => {
    if (!starts.has(key)) starts.set(key, codes.length);
    if (starts.get(key) === codes.length) for (const slice of own()) codes.push(sliceCode(slice, multiplier));
    return starts.get(key) as number;
  };
  const tableStart = (which: number): number =>
    startOf(`table ${which}`, () =>
      tables[which].flatMap((entry) => {
        const own = slicesOf(BigInt(entry), multiplier);
        return range(slices).map((slice) => own[slice] ?? 0);
      }),
    );
  const entryOf = ({ weight }: Multiply): Index => {
    if (typeof weight === 'number') return [startOf(String(weight), () => [weight])];
    if ('latched' in weight) return [0];
    const [start, ...strides] = weight.entry.map((value) => value * slices);
    return [tableStart(weight.table) + start + weight.slice, ...strides];
  };
  // Longest first, so that tables of a power of two start on a multiple of it.
  const read = multiplies(program).flatMap(({ weight }) =>
    typeof weight === 'object' && 'table' in weight ? weight.table : [],
  );
  [...new Set(read)].sort((a, b) => tables[b].length - tables[a].length).forEach(tableStart);
  multiplies(program).forEach(entryOf);
  return { codes, entryOf };
}

export function encode(
  program: Program,
  multiplier: Multiplier,
  tables: number[][],
  tableSlices = 0,
): Encoded {
  const words = Math.max(2, wordsOf(program));
  const addressBits = bitsFor(words - 1);
  const steps = program.flatMap((block, index) =>
    block.steps.map((step, at) => ({ step, block: index, ends: at === block.steps.length - 1 })),
  );
  const each = <T>(valueOf: (step: Multiply) => T | undefined): (T | undefined)[] =>
    steps.map(({ step }) => (step.action === 'multiply' ? valueOf(step) : undefined));
  const flag = (isSet: (step: Multiply) => unknown): Field => fieldOf(each((step) => Number(!!isSet(step))));
  const listed = <T>(values: (T | undefined)[]): [T[], Field] => {
    const list = [...new Set(values.filter((value) => value !== undefined))];
    return [list, fieldOf(values.map((value) => (value === undefined ? undefined : list.indexOf(value))))];
  };
  const loops = program.map((block) => block.loops);
  const pointers = { word: new Pointers(loops), weight: new Pointers(loops) };
  /** −pointer is ~pointer + 1. */
  const addressed = (
    indices: (Index | undefined)[],
    own: Pointers,
    bits: number,
  ): [Field, number[], Field] => {
    const by = indices.map((index, at) => index && own.choose(steps[at].block, index));
    const starts = indices.map(
      (index, at) => index && modulo((index[0] ?? 0) + Number((by[at] as number) < 0), 2 ** bits),
    );
    return [fieldOf(starts, bits), ...listed(by)];
  };

  const source = (step: Step): Index | undefined => (step.action === 'idle' ? undefined : step.from);
  const [from, fromBy, fromField] = addressed(
    steps.map(({ step }) => source(step)),
    pointers.word,
    addressBits,
  );
  const [to, toBy, toField] = addressed(
    each((step) => step.write?.to),
    pointers.word,
    addressBits,
  );
  const hasTable = multiplies(program).some(({ weight }) => typeof weight === 'object' && 'table' in weight);
  const table = hasTable ? weightTable(program, tables, tableSlices, multiplier) : undefined;
  const codes = (): Field =>
    fieldOf(
      each(({ weight }) => (typeof weight === 'number' ? sliceCode(weight, multiplier) : undefined)),
      multiplier.sliceBits,
    );
  const [weight, weightBy, weightField] = table
    ? addressed(each(table.entryOf), pointers.weight, bitsFor(table.codes.length - 1))
    : [codes(), [], fieldOf([])];
  const taps = distinct(multiplies(program).flatMap(({ write }) => write?.shift ?? []));
  const [roundings, rounding] = listed(each(({ write }) => (write?.shift ? write.rounding : undefined)));
  const [clips, clip] = listed(each(({ write }) => write && (write.clip ?? 0)));
  const everywhere = (values: (number | undefined)[], least = 0): Field =>
    fieldOf(
      values.map((value) => value ?? 0),
      least,
    );

  return {
    words,
    addressBits,
    fields: {
      ends: fieldOf(steps.map(({ ends }) => Number(ends))),
      action: fieldOf(steps.map(({ step }) => ACTIONS.indexOf(step.action))),
      onto: everywhere(
        each(({ onto }) => ONTO.indexOf(onto)),
        2,
      ),
      negate: flag(({ negate }) => negate),
      held: flag(({ held }) => held),
      mode: fieldOf(each(({ mode }) => (mode ?? -1) + 1)),
      latched: flag(({ weight: own }) => typeof own === 'object' && 'latched' in own),
      from_by: fromField,
      from,
      weight_by: weightField,
      weight,
      tap: everywhere(each(({ write }) => write && taps.indexOf(write.shift) + 1)),
      rounding,
      clip,
      to_by: toField,
      to,
    },
    choices: {
      tap: taps,
      rounding: roundings,
      clip: clips,
      from_by: fromBy,
      to_by: toBy,
      weight_by: weightBy,
    },
    table: table?.codes,
    advances: { word: pointers.word.advances(), weight: table ? pointers.weight.advances() : [] },
  };
}

/** Whether any step gives the field a value but 0, so that the unit needs its logic. */
export const isUsed = ({ constant }: Field): boolean => constant !== 0;

/** The fields that the ROM holds. */
export const storedFields = ({ fields }: Encoded): [string, Field][] =>
  Object.entries(fields).filter(([, { constant }]) => constant === undefined);
