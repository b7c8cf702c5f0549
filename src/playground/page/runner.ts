import type { Message } from '../setup.js';
import type { Tasks } from '../tasks.js';

/** The build puts the worker's bundle here. */
declare const WORKER_CODE: string;

const TIME_LIMIT_MS = 8000;
/** A worker that has been at an unwanted task for this long is ended, though a new one takes time to start. */
const PATIENCE_MS = 300;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_CODE], { type: 'text/javascript' }));

export type Answer<T> = { value: T; failure?: undefined } | { value?: undefined; failure: Message };

interface Request {
  task: keyof Tasks;
  args: unknown[];
  answer(answer: Answer<never>): void;
}

function failure(text: string, hint: string): Answer<never> {
  return { failure: { kind: 'error', text, hint, places: [] } };
}

/** Runs one task at a time in a worker. Only the latest request is answered. */
export class Runner {
  private worker?: Worker;
  private running?: Request;
  private latest?: Request;
  private timer?: ReturnType<typeof setTimeout>;

  ask<Task extends keyof Tasks>(
    task: Task,
    ...args: Parameters<Tasks[Task]>
  ): Promise<Answer<ReturnType<Tasks[Task]>>> {
    return new Promise((answer) => {
      const wasWanted = this.latest === this.running;
      this.latest = { task, args, answer };
      if (!this.running) this.start(this.latest);
      else if (wasWanted) this.stopAfter(PATIENCE_MS);
    });
  }

  private start(request: Request): void {
    this.running = request;
    this.worker ??= new Worker(WORKER_URL);
    this.worker.onmessage = ({ data }) => this.finish(data);
    this.worker.onerror = ({ message }) => this.stop(failure(`the worker failed: ${message}`, 'Try a smaller input.'));
    this.worker.postMessage({ task: request.task, args: request.args });
    this.stopAfter(TIME_LIMIT_MS);
  }

  private stopAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    const hint =
      'A regex may try too many ways to match: avoid a repeat inside a repeat, such as (a+)+. Or try a smaller input.';
    const answer = failure(`the run was stopped at the time limit of ${TIME_LIMIT_MS / 1000} s`, hint);
    this.timer = setTimeout(() => this.stop(answer), milliseconds);
  }

  private stop(answer: Answer<never>): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(answer);
  }

  private finish(answer: Answer<never>): void {
    clearTimeout(this.timer);
    const { running, latest } = this;
    this.running = undefined;
    if (latest === running) latest?.answer(answer);
    else if (latest) this.start(latest);
  }
}
