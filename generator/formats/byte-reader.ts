/** Reads counted bytes from chunks of any size. At the end of the file it gives fewer than were asked for. */
export class ByteReader {
  /** Bytes read so far. */
  position = 0;
  private readonly chunks: Iterator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  *pieces(count: number): Generator<Uint8Array> {
    for (const end = this.position + count; this.position < end;) {
      if (this.rest.length === 0) {
        const next = this.chunks.next();
        if (next.done) return;
        this.rest = next.value;
      }
      const piece = this.rest.subarray(0, end - this.position);
      this.rest = this.rest.subarray(piece.length);
      this.position += piece.length;
      yield piece;
    }
  }

  take(count: number): Uint8Array {
    // Each piece is copied at once, as the next chunk may overwrite it.
    return Buffer.concat(Array.from(this.pieces(count), (piece) => Buffer.from(piece)));
  }

  skip(count: number): void {
    const pieces = this.pieces(count);
    while (!pieces.next().done);
  }
}
