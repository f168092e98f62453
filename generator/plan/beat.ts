/** What crosses a core's input or output on one clock. */
export interface Beat {
  lanes: bigint[];
  /** `in_type` on plain ports, `tuser` on AXI4-Stream. Absent means 0. */
  user?: number;
  /** `tlast`; AXI4-Stream only. */
  last?: boolean;
}

/** What a core gives for a sequence of beats that starts at reset. */
export interface Response {
  beats: Beat[];
  /** Pulses of the `error` output, where the core has one. */
  errors?: number;
}

/** A golden model. Each call starts from reset. */
export type Reference = (input: Beat[]) => Response;
