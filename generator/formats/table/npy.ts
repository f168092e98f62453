import { parse } from 'npyjs';
import type { UserFile } from '../read-file.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import { fromColumns, recut } from './shape.js';

const MAGIC = '\x93NUMPY';
const REAL_TYPE = /'descr': *'([<>|])(b1|[iu][1248]|f[248])'/;
/** Rows of a file in Fortran order can be made only from all of it. */
const MOST_HELD = 2 ** 24;

export const isNpy = (head: Uint8Array): boolean => String.fromCharCode(...head.subarray(0, 6)) === MAGIC;

/** The values of a piece of the data, which the library reads as if it were all that follows the header. */
function decoded(header: Buffer, data: Uint8Array): ReturnType<typeof parse> {
  const bytes = new Uint8Array(header.length + data.length);
  bytes.set(header);
  bytes.set(data, header.length);
  return parse(bytes.buffer);
}

/** What `numpy.save` writes. */
export function npy(file: UserFile, parsing: Parsing): Found {
  const head = Buffer.from(file.head);
  const lengthBytes = head[6] > 1 ? 4 : 2;
  const start = head.length < 12 ? Infinity : 8 + lengthBytes + head.readUIntLE(8, lengthBytes);
  const dictionary = head.toString('latin1', 0, Math.min(start, head.length));
  const isWhole =
    /'fortran_order': *(?:True|False)/.test(dictionary) && /'shape': *\([\d, ]*\)/.test(dictionary);
  if (start > head.length || start % 8 !== 0 || !isWhole)
    parsing.refuse(0, 'its .npy header is damaged. Save it again.');
  const [descr, order, type] =
    REAL_TYPE.exec(dictionary) ??
    parsing.refuse(
      0,
      `its elements, ${quoted(/'descr': *'?([^']*)/.exec(dictionary)?.[1] ?? '')}, are not real numbers of up to 64 bits.`,
    );
  // The library reads only little-endian data, so other data is turned round first.
  const header = Buffer.from(
    dictionary
      .replace(/'descr'/g, "'descx'")
      .replace(descr.replace('descr', 'descx'), descr.replace('>', '<')),
    'latin1',
  );
  const { shape, fortranOrder } = decoded(header, new Uint8Array(0));
  const [size, count] = [Number(type[1]), shape.reduce((product, side) => product * side, 1)];
  if (!(count > 0)) parsing.refuse(0, 'it holds no numbers.');
  const columns = shape.length < 2 ? undefined : shape[shape.length - 1];
  if (columns === undefined) parsing.checkCount(count, 0);
  else parsing.checkSize(count / columns, columns, 0, { declared: true });

  function* values(): Generator<Row> {
    let [held, skip, found] = [Buffer.alloc(0), start, 0];
    for (const chunk of file.chunks) {
      const bytes = Buffer.concat([held, chunk.subarray(skip)]);
      const data = bytes.subarray(0, bytes.length - (bytes.length % size));
      [held, skip] = [bytes.subarray(data.length), 0];
      if (order === '>')
        for (let at = 0; at < data.length; at += size) data.subarray(at, at + size).reverse();
      const cells = Array.from(
        decoded(header, data).data as unknown as ArrayLike<number | bigint | boolean>,
        (value) => {
          found++;
          if (typeof value === 'bigint') return String(value);
          if (!Number.isFinite(Number(value)))
            parsing.refuse(0, `value ${found} is ${value}, which is not a number.`);
          // Past 2^53 the shortest digits are not those of the double.
          return Number.isInteger(value) ? String(BigInt(value)) : String(Number(value));
        },
      );
      if (found > count) break;
      if (cells.length > 0) yield { cells, line: 0, flat: true };
    }
    if (found !== count || held.length > 0)
      parsing.refuse(
        0,
        `its header declares ${count} values, and ${found < count ? `only ${found}` : 'more'} follow. Save one array again.`,
      );
  }

  function* rows(width: number): Generator<Row> {
    const height = shape[shape.length - 2];
    if (fortranOrder) {
      if (shape.length > 2 || count > MOST_HELD)
        parsing.refuse(
          0,
          'it is in Fortran order, and too large or deep for that. Save numpy.ascontiguousarray of it.',
        );
      return yield* fromColumns(
        [...values()].flatMap(({ cells }) => cells),
        height,
      );
    }
    let row = 0;
    for (const { cells } of recut(values(), width)) yield { cells, line: 0, stacked: row++ >= height };
  }
  return {
    format: `a .npy array of ${type[0] === 'b' ? 'bool' : `${{ i: 'int', u: 'uint', f: 'float' }[type[0]]}${8 * size}`}`,
    rows: columns === undefined ? values() : rows(columns),
  };
}
