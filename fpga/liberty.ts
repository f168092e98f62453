import { Refusal } from '../generator/errors.js';
import { type Group, parseLiberty, withoutComments } from './liberty-syntax.js';

/** What stands outside the core's ports while it is mapped and timed. */
export interface Surroundings {
  /** The cell that drives each input. */
  drivingCell: string;
  /** On each output, in femtofarads. */
  loadFf: number;
}

export interface CellLibrary {
  /** The file, as the user wrote it. */
  path: string;
  name: string;
  text: string;
  areaUnit?: string;
  cells: Map<string, { area?: number; isFlipFlop: boolean }>;
  surroundings: Surroundings;
}

/** Each output drives this many inputs of the driving cell. */
const FAN_OUT = 4;
const FEMTOFARADS: Record<string, number> = { ff: 1, pf: 1000 };

const groupsOf = ({ groups }: Group, wanted: string): Group[] => groups.filter(({ kind }) => kind === wanted);
const isFlipFlop = (cell: Group): boolean => groupsOf(cell, 'ff').length > 0;
const pinsOf = (cell: Group, direction: string): Group[] =>
  groupsOf(cell, 'pin').filter(({ attributes }) => attributes.get('direction') === direction);

function numberOf({ attributes }: Group, name: string): number | undefined {
  const value = Number(attributes.get(name) || NaN);
  return Number.isFinite(value) && value >= 0 ? value : undefined;
}

function isBuffer(cell: Group): boolean {
  const [inputs, outputs] = [pinsOf(cell, 'input'), pinsOf(cell, 'output')];
  const special = ['pad_cell', 'is_level_shifter', 'is_isolation_cell', 'always_on'];
  return (
    inputs.length === 1 &&
    outputs.length === 1 &&
    outputs[0].attributes.get('function')?.replace(/[()\s]/g, '') === inputs[0].name &&
    !special.some((attribute) => cell.attributes.get(attribute) === 'true')
  );
}

/** Of the smallest buffers, the one that may drive most. */
function drivingCellOf(cells: Group[]): Group | undefined {
  const area = (cell: Group): number => numberOf(cell, 'area') ?? Number.MAX_VALUE;
  const strength = (cell: Group): number => numberOf(pinsOf(cell, 'output')[0], 'max_capacitance') ?? 0;
  return cells.filter(isBuffer).sort((a, b) => area(a) - area(b) || strength(b) - strength(a))[0];
}

function loadOf(library: Group, driver: Group): number {
  const [scale, unit] = (library.attributes.get('capacitive_load_unit') ?? '1,pf').toLowerCase().split(',');
  const pin =
    numberOf(pinsOf(driver, 'input')[0], 'capacitance') ?? numberOf(library, 'default_input_pin_cap');
  return Number((FAN_OUT * (pin ?? 0) * Number(scale) * FEMTOFARADS[unit]).toPrecision(4));
}

/** Reads the text of a Liberty file, and refuses one that no core can be mapped to. */
export function cellLibraryOf(text: string, path: string): CellLibrary {
  const library = parseLiberty(text, path);
  const refuse = (cause: string): never => {
    throw new Refusal(`Cannot map to ${path}: ${cause}.`);
  };
  const cells = groupsOf(library, 'cell');
  if ([library, ...cells].some(({ attributes }) => attributes.has('include_file')))
    refuse('it uses include_file, which Yosys does not follow. Put the whole library in one file');
  const usable = cells.filter(({ attributes }) => attributes.get('dont_use') !== 'true');
  const lacks = (what: string): never =>
    refuse(
      `it has no ${what}${usable.length < cells.length ? ' without dont_use' : ''}. Give one file with the gates, buffers and flip-flops of a library`,
    );
  if (usable.length === 0) lacks('cells');
  const driver = drivingCellOf(usable) ?? lacks('buffer');
  // These names go into the tools' scripts.
  if (!/^[\w.-]+$/.test(driver.name))
    refuse(`its buffer's name, ${JSON.stringify(driver.name)}, is no identifier`);
  const loadFf = loadOf(library, driver);
  if (Number.isNaN(loadFf)) refuse('its capacitive_load_unit is not a number of ff or pf');
  return {
    path,
    name: library.name.replace(/\p{C}/gu, ' '),
    text: withoutComments(text),
    areaUnit: library.attributes.get('area_unit')?.replace(/^1\s*(?=[a-zµ])/i, ''),
    cells: new Map(
      usable.map((cell) => [cell.name, { area: numberOf(cell, 'area'), isFlipFlop: isFlipFlop(cell) }]),
    ),
    surroundings: { drivingCell: driver.name, loadFf },
  };
}
