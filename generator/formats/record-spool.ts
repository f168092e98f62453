import { ScratchFile } from '../scratch.js';
import { ByteReader } from './byte-reader.js';

const SIZE_BYTES = 4;

/** A list of values that JSON can hold, kept in a scratch file. */
export class RecordSpool<T> implements Iterable<T> {
  private readonly file = new ScratchFile();

  append(record: T): void {
    const [size, text] = [Buffer.alloc(SIZE_BYTES), Buffer.from(JSON.stringify(record))];
    size.writeUInt32LE(text.length);
    this.file.append(Buffer.concat([size, text]));
  }

  *[Symbol.iterator](): Generator<T> {
    const reader = new ByteReader(this.file.chunks());
    while (reader.position < this.file.length) {
      const size = Buffer.from(reader.take(SIZE_BYTES)).readUInt32LE();
      yield JSON.parse(Buffer.from(reader.take(size)).toString()) as T;
    }
  }

  close(): void {
    this.file.close();
  }
}
