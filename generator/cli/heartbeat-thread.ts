import { writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';

/** From the main thread: it is not stuck in silence, or it has gone on to another step. */
export type Sign = 'alive' | { step?: string };

/** The silence after which a step is named, and after which it is named again. */
const QUIET_SECONDS = { first: 3, again: 15 };
const UNNAMED_STEP = 'Working';
const POLL_MS = 250;
const STANDARD_ERROR = 2;

let step = UNNAMED_STEP;
let lastNamed: string | undefined;
let quietSince = 0;

parentPort?.on('message', (sign: Sign) => {
  if (sign === 'alive') quietSince = process.uptime();
  else step = sign.step ?? UNNAMED_STEP;
});

setInterval(() => {
  const now = process.uptime();
  if (now - quietSince < QUIET_SECONDS[step === lastNamed ? 'again' : 'first']) return;
  // A thread's process.stderr goes by way of the main thread, which is busy.
  writeSync(STANDARD_ERROR, `${step} (${Math.round(now)} s so far)\n`);
  [lastNamed, quietSince] = [step, now];
}, POLL_MS);
