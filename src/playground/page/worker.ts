import { errorMessage } from '../run.js';
import { TASKS, type Tasks } from '../tasks.js';

self.onmessage = ({ data: { task, args } }: MessageEvent<{ task: keyof Tasks; args: unknown[] }>) => {
  try {
    self.postMessage({ value: (TASKS[task] as (...args: unknown[]) => unknown)(...args) });
  } catch (error) {
    self.postMessage({ failure: errorMessage(error) });
  }
};
