#!/usr/bin/env node
import { withHeartbeat } from './heartbeat.js';
import { runProgram } from './program.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const error = (text: string): void => void process.stderr.write(`${text}\n`);

process.exitCode = await runProgram(process.argv.slice(2), {
  out: (text) => process.stdout.write(`${text}\n`),
  error: process.stderr.isTTY ? withHeartbeat(error) : error,
});
