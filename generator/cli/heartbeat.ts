import { Worker } from 'node:worker_threads';
import type { Progress } from '../errors.js';
import type { Sign } from './heartbeat-thread.js';

const SIGN_OF_LIFE_MS = 500;

/**
 * `progress`, with a line on standard error whenever the program has been computing in silence for a while.
 * The searches are synchronous and let no timer fire, so another thread keeps the time.
 */
export function withHeartbeat(progress: Progress): Progress {
  const thread = new Worker(new URL('./heartbeat-thread.js', import.meta.url));
  // A command does not fail for want of its heartbeat.
  thread.on('error', () => undefined).unref();
  const send = (sign: Sign): void => thread.postMessage(sign);
  // While timers fire, the wait is for outside tools, and they have a heartbeat of their own.
  setInterval(() => send('alive'), SIGN_OF_LIFE_MS).unref();
  const say = (message: string): void => {
    send('alive');
    progress(message);
  };
  return Object.assign(say, { step: (step?: string): void => send({ step }) });
}
