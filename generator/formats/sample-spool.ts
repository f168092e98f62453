import { ScratchFile } from '../scratch.js';

const SAMPLE_BYTES = BigInt64Array.BYTES_PER_ELEMENT;

/** A list of signed samples of up to 64 bits, kept in a scratch file. */
export class SampleSpool {
  private readonly file = new ScratchFile();
  private readonly pending = new BigInt64Array(2 ** 13);
  private pendingCount = 0;

  get length(): number {
    return this.file.length / SAMPLE_BYTES + this.pendingCount;
  }

  append(samples: readonly bigint[]): void {
    for (const sample of samples) {
      this.pending[this.pendingCount++] = sample;
      if (this.pendingCount === this.pending.length) this.flush();
    }
  }

  read(start: number, count: number): BigInt64Array {
    this.flush();
    const samples = new BigInt64Array(count);
    this.file.read(start * SAMPLE_BYTES, new Uint8Array(samples.buffer));
    return samples;
  }

  /** All the samples, `width` at a time. */
  *rows(width: number): Generator<bigint[]> {
    this.flush();
    for (const chunk of this.file.chunks(width * SAMPLE_BYTES)) {
      const samples = new BigInt64Array(chunk.buffer, 0, chunk.length / SAMPLE_BYTES);
      for (let at = 0; at < samples.length;) {
        const row: bigint[] = [];
        while (row.length < width) row.push(samples[at++]);
        yield row;
      }
    }
  }

  close(): void {
    this.file.close();
  }

  private flush(): void {
    this.file.append(new Uint8Array(this.pending.buffer, 0, this.pendingCount * SAMPLE_BYTES));
    this.pendingCount = 0;
  }
}
