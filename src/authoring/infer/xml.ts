import type { Value } from '../../base/value.js';
import type { XmlHandler } from '../../sources/xml/read/markup.js';
import type { Spelling } from '../../sources/xml/read/names.js';
import { XmlScanner } from '../../sources/xml/read/scanner.js';
import type { Tag } from '../../sources/xml/read/tag.js';
import { entryOf, objectTemplate, Samples } from './fields.js';

/** All the elements at one path. */
class Shape {
  readonly attributes = new Map<string, Samples>();
  readonly children = new Map<string, Shape>();
  readonly text = new Samples();

  constructor(readonly name: string) {}
}

class Survey implements XmlHandler {
  readonly wantsText = true;
  readonly root = new Shape('');
  /** `parent/child` for each child that some parent has twice. It is then a list wherever that parent stands. */
  readonly repeated = new Set<string>();
  private readonly stack = [{ shape: this.root, text: '', seen: new Set<string>() }];

  open(tag: Tag): void {
    const parent = this.stack.at(-1) as (typeof this.stack)[number];
    const { written } = tag.name;
    if (parent.seen.has(written)) this.repeated.add(`${parent.shape.name}/${written}`);
    parent.seen.add(written);
    const shape = entryOf(parent.shape.children, written, () => new Shape(written));
    for (let index = 0; index < tag.count; index++) {
      const attribute = tag.attributes[index] as Spelling;
      if (attribute.binds === undefined)
        entryOf(shape.attributes, attribute.written, () => new Samples()).add(tag.values[index] as string);
    }
    this.stack.push({ shape, text: '', seen: new Set() });
  }

  close(): void {
    const { shape, text } = this.stack.pop() as (typeof this.stack)[number];
    shape.text.add(text);
  }

  text(text: string): void {
    (this.stack.at(-1) as (typeof this.stack)[number]).text += text;
  }

  comment(): void {}
  instruction(): void {}
}

const keyOf = (name: string): string => name.replace(/^.*:(?=.)/, '');
const step = (name: string): string => (/^[^:]+(?::[^:\d.-][^:]*)?$/.test(name) ? name : `*[name() = '${name}']`);
const under = (path: string, next: string): string => (path === '.' ? next : `${path}/${next}`);

function draft(shape: Shape, path: string, repeated: ReadonlySet<string>): Value {
  const isLeaf = shape.children.size === 0;
  const text = isLeaf ? shape.text.typed(path) : path;
  if (isLeaf && shape.attributes.size === 0) return text;
  const fields: [string, Value][] = [...shape.attributes].map(([name, samples]) => [
    keyOf(name),
    samples.typed(under(path, `@${step(name)}`)),
  ]);
  if (shape.text.hasText) fields.push(['text', text]);
  for (const [name, child] of shape.children) {
    const childPath = under(path, step(name));
    if (!repeated.has(`${shape.name}/${name}`)) fields.push([keyOf(name), draft(child, childPath, repeated)]);
    else {
      const item = draft(child, '.', repeated);
      fields.push([keyOf(name), item === '.' ? [childPath] : [childPath, item]]);
    }
  }
  const [only, more] = fields;
  // An element that only wraps a list, such as <lines>, is that list.
  return only && !more && Array.isArray(only[1]) ? only[1] : objectTemplate(fields);
}

export function inferXml(pieces: Iterable<string>): Value {
  const survey = new Survey();
  const scanner = new XmlScanner(survey);
  for (const piece of pieces) scanner.write(piece);
  scanner.end();
  const [root] = [...survey.root.children.values()] as [Shape];
  const template = draft(root, `/${step(root.name)}`, survey.repeated);
  return typeof template === 'string' ? objectTemplate([[keyOf(root.name), template]]) : template;
}
