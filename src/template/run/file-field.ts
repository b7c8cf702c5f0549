import { JtxError } from '../../base/errors.js';
import { describe, isAwkwardKey, isObject, objectFrom, type Value } from '../../base/value.js';
import { type Backlog, heldFor, type Sink, send } from './sink.js';

function clash(name: string): JtxError {
  return new JtxError('KEY_REPEATED', `--file-field would replace the field ${name}`, {
    hint: 'Give --file-field a name that the template does not use.',
  });
}

/** An object with the input's name as its first field, or a list of such. */
export function withFileField(value: Value, name: string, file: string | null): Value {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item) => withFileField(item, name, file));
  if (!isObject(value)) {
    throw new JtxError('VALUE_INVALID', `--file-field adds a field to objects, but got ${describe(value)}`, {
      hint: 'In the template, give the value a key: {"name": …}.',
    });
  }
  if (Object.hasOwn(value, name)) throw clash(name);
  if (Object.keys(value).some(isAwkwardKey)) return objectFrom([[name, file], ...Object.entries(value)]);
  return { [name]: file, ...value };
}

/** Passes the results of one input on, with its name in each outermost object. */
export class FileFieldSink implements Sink {
  private readonly stack: ('list' | 'object')[] = [];
  /** How many of those are objects. */
  private objects = 0;

  constructor(
    private readonly sink: Sink,
    private readonly name: string,
    private readonly file: string | null,
  ) {}

  open(kind: 'list' | 'object'): void {
    this.stack.push(kind);
    this.sink.open(kind);
    if (kind === 'list' || ++this.objects > 1) return;
    this.sink.key(this.name);
    this.sink.value(this.file);
  }

  key(name: string): void {
    if (this.objects === 1 && name === this.name) throw clash(name);
    this.sink.key(name);
  }

  value(value: Value): void {
    this.sink.value(this.named(value));
  }

  items(values: Value[]): void {
    send(this.sink, this.named(values) as Value[]);
  }

  close(): void {
    if (this.stack.pop() === 'object') this.objects--;
    this.sink.close();
  }

  backlog(depth: number): Backlog {
    return this.stack[0] === 'object' ? this.sink.backlog(depth) : heldFor(this);
  }

  private named(value: Value): Value {
    return this.objects > 0 ? value : withFileField(value, this.name, this.file);
  }
}
