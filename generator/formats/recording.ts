// Apart from wav.ts, since the public declarations reach it and must not need Node's types.

/** The content of a PCM WAV file. */
export interface Recording {
  sampleRate: number;
  /** Significant bits of a sample. */
  bits: number;
  /** Signed samples, a list per channel. */
  channels: bigint[][];
  /** The speaker of each channel, if the file names them. */
  channelMask?: number;
  /** In a file of coefficients: the bits of the recording that they came from. */
  sourceBits?: number;
}
