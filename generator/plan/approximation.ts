/** The manifest's fields for a core that stands in for another transform. */
export interface Approximation {
  /** Proven worst distance, in output LSBs, from the reference with the same shifts, zero-out and saturation. */
  approximationBound: number;
  approximation: {
    /** VVC has no DST-VII or DCT-VIII of 64 points, so there the reference is the true transform. */
    reference: 'vvc' | 'true' | 'vvc and true';
    /** The RMS distance from the reference, in LSBs, over the outputs that are not zeroed out. */
    rms: number;
    /** `rms` over the RMS of the reference's outputs. */
    relativeRms: number;
    /** `rms` is measured on inputs that are independent and uniform over this range, which saturates none. */
    noise: { low: number; high: number };
  };
}
