import { Refusal, unlessRefused } from '../../errors.js';
import { Cursor } from './cursor.js';
import { type Found, listed, type Parsing, quoted, type Row } from './parsing.js';

/** An array or a sheet. One that is passed over is never opened. */
export interface Variable {
  name?: string;
  line: number;
  open(): Found;
}

const MOST_LISTED = 12;

const nameOf = ({ name, line }: Variable): string =>
  name === undefined ? `one with no name at line ${line}` : quoted(name);

/** The variable that --variable names, or else the only one. A second may come to light only after the first's rows. */
export function chosenVariable(all: Iterable<Variable>, parsing: Parsing, noun = 'array'): Found {
  const variables = new Cursor(all);
  const name = variables.peek()?.name === undefined ? undefined : parsing.option('variable');
  const passed: string[] = [];
  const isChosen = (variable: Variable): boolean => name === undefined || variable.name === name;
  const pass = (variable: Variable): void => {
    if (passed.length < 10 * MOST_LISTED) passed.push(nameOf(variable));
    parsing.leaveOutOne(`other ${noun}`);
  };

  let next = variables.next();
  for (; next && !isChosen(next); next = variables.next()) pass(next);
  const chosen =
    next ??
    parsing.refuse(
      0,
      name === undefined
        ? `it holds no ${noun} of numbers${noun === 'array' ? ' that is written out in brackets or braces' : ''}.`
        : `it has no ${noun} ${quoted(name)}. Give --variable one of ${listed(passed, MOST_LISTED)}.`,
    );

  const rivals = [chosen];
  function findRivals(): void {
    for (const variable of variables) {
      if (!isChosen(variable)) pass(variable);
      else if (rivals.push(variable) > MOST_LISTED) break;
    }
  }

  function refuseRivals(): void {
    if (rivals.length === 1) return;
    const names = rivals.map(nameOf);
    const remedy =
      new Set(names).size > 1 && chosen.name !== undefined ? 'Choose one with --variable.' : 'Keep only one.';
    parsing.refuse(0, `it holds several ${noun}s: ${listed(names, MOST_LISTED - 1)}. ${remedy}`);
  }

  /** A fault in an array that the user may not mean is the lesser news. */
  function refuseFirst(error: unknown): never {
    if (error instanceof Refusal && name === undefined && parsing.isShort) unlessRefused(findRivals);
    refuseRivals();
    throw error;
  }

  function* rowsOf(found: Found): Generator<Row> {
    try {
      yield* found.rows;
      findRivals();
    } catch (error) {
      refuseFirst(error);
    }
    refuseRivals();
  }

  try {
    const found = chosen.open();
    const format = chosen.name === undefined ? found.format : `${found.format}, ${quoted(chosen.name)}`;
    return { ...found, format, rows: rowsOf(found) };
  } catch (error) {
    refuseFirst(error);
  }
}
