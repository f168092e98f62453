// Apart from wav.ts, since the public declarations reach it and must not need Node's types.

/** What a PCM WAV file says about its samples. */
export interface WavFormat {
  sampleRate: number;
  /** Significant bits of a sample. */
  bits: number;
  channelCount: number;
  /** The speaker of each channel, if the file names them. */
  channelMask?: number;
  /** In a file of coefficients: the bits of the recording that they came from. */
  sourceBits?: number;
}
