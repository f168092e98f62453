import { range } from '../../generator/math/matrix.js';

// Reads a baseline JPEG of one component with no restart markers, as far as its dequantised coefficients.

const MARKERS = { frame: 0xc0, huffman: 0xc4, scan: 0xda, quantiser: 0xdb };

/** The place in a block, row after row, of each coefficient in the file's order: diagonals, up and down in turn. */
const ZIGZAG = range(64).sort((a, b) => {
  const [first, second] = [a, b].map((at) => (at >> 3) + (at & 7));
  return first - second || (first % 2 === 0 ? b - a : a - b);
});

/** Each symbol by its code word, which has a 1 put before it to mark its length. */
type HuffmanTable = Map<number, number>;

function huffmanTable(counts: Buffer, symbols: Buffer): HuffmanTable {
  const table: HuffmanTable = new Map();
  let word = 1;
  for (const count of counts) {
    word *= 2;
    for (let index = 0; index < count; index++) table.set(word++, symbols[table.size]);
  }
  return table;
}

class ScanReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  symbol(table: HuffmanTable): number {
    for (let word = 1; word < 2 ** 16;) {
      word = 2 * word + this.bit();
      const symbol = table.get(word);
      if (symbol !== undefined) return symbol;
    }
    throw new Error('the scan has a word that is in no table');
  }

  /** A number whose magnitude has so many bits. */
  amplitude(bits: number): number {
    const word = range(bits).reduce((high) => 2 * high + this.bit(), 0);
    return 2 * word < 2 ** bits ? word - 2 ** bits + 1 : word;
  }

  private bit(): number {
    const byte = this.bytes.readUInt8(this.at >> 3);
    const bit = (byte >> (7 - (this.at++ & 7))) & 1;
    // A byte of all ones is followed by a zero that is no data.
    if (byte === 0xff && this.at % 8 === 0) this.at += 8;
    return bit;
  }
}

function scanBlocks(scan: ScanReader, count: number, [dc, ac]: HuffmanTable[], steps: Buffer): number[][] {
  let level = 0;
  return range(count).map(() => {
    const block = Array<number>(64).fill(0);
    level += scan.amplitude(scan.symbol(dc));
    block[0] = level * steps[0];
    for (let index = 1; index < 64; index++) {
      const symbol = scan.symbol(ac);
      if (symbol === 0) break;
      index += symbol >> 4;
      block[ZIGZAG[index]] = scan.amplitude(symbol & 15) * steps[index];
    }
    return block;
  });
}

/** The blocks from left to right and then down, each row after row. */
export function jpegCoefficients(file: Buffer): number[][] {
  const segments = new Map<number, Buffer>();
  const tables: HuffmanTable[] = [];
  let at = 2;
  while (!segments.has(MARKERS.scan)) {
    const [marker, end] = [file[at + 1], at + 2 + file.readUInt16BE(at + 2)];
    const body = file.subarray(at + 4, end);
    if (marker === MARKERS.huffman)
      tables[body[0] >> 4] = huffmanTable(body.subarray(1, 17), body.subarray(17));
    segments.set(marker, body);
    at = end;
  }
  const [frame, quantiser] = [segments.get(MARKERS.frame), segments.get(MARKERS.quantiser)];
  if (frame?.[5] !== 1 || quantiser?.length !== 65) throw new Error('no baseline JPEG of one component');
  const count = Math.ceil(frame.readUInt16BE(1) / 8) * Math.ceil(frame.readUInt16BE(3) / 8);
  return scanBlocks(new ScanReader(file.subarray(at)), count, tables, quantiser.subarray(1));
}
