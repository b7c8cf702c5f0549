import { amend, JtxError } from '../../base/errors.js';
import { checkMemory, checkRoomForText } from '../../base/limits.js';
import { pathStep } from '../../base/position.js';
import { lineBreak } from '../../base/stringify.js';
import { describe, isObject, scalarText, type Value } from '../../base/value.js';
import { attributeText, escapeText } from '../../base/xml-text.js';
import { type Bindings, ROOT_BINDINGS } from '../../sources/xml/read/names.js';
import { holdable } from '../xml-characters.js';
import { isLocalName, isReserved } from './rules.js';
import type { SerializeSettings } from './serialize.js';

type KeyedValue = [key: string, value: Value];

const TEXT = '#text';
const isAttribute = (key: string): boolean => key.startsWith('@');
const isDeclaration = (key: string): boolean => /^@xmlns(?::|$)/.test(key);
const invalid = (message: string, hint: string): JtxError => new JtxError('OUTPUT_INVALID', message, { hint });

function isQualifiedName(name: string): boolean {
  const parts = name.split(':');
  return parts.length <= 2 && parts.every(isLocalName);
}

function partsOf(name: string): [prefix: string, local: string] {
  if (!isQualifiedName(name))
    throw invalid(`XML cannot hold the name ${describe(name)}`, 'Rename the key: start with a letter, with no blanks.');
  const colon = name.indexOf(':');
  return [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
}

/** The name with its namespace in place of its prefix. */
function expanded(name: string, bindings: Bindings): string {
  const [prefix, local] = partsOf(name);
  if (prefix === '') return local;
  if (prefix === 'xmlns') throw invalid(`${name} cannot be an element`, `Write "@${name}" to declare a prefix.`);
  const uri = bindings.get(prefix);
  if (uri === undefined) {
    throw invalid(
      `the prefix of ${describe(name)} is not declared`,
      `Add "@xmlns:${prefix}": "URI" to this element or to one around it.`,
    );
  }
  return `{${uri}}${local}`;
}

class KeyWriter {
  private readonly path: (string | number)[] = [];

  constructor(private readonly settings: SerializeSettings) {}

  document(value: Value, root: string | undefined): string {
    const pretty = this.settings.pretty ?? false;
    const [only, more] = isObject(value) && root === undefined ? Object.entries(value) : [];
    try {
      if (!only || more || Array.isArray(only[1]) || only[0] === TEXT || isAttribute(only[0]))
        return this.element(root ?? 'root', value, ROOT_BINDINGS, 0, pretty);
      return this.at(only[0], () => this.element(only[0], only[1], ROOT_BINDINGS, 0, pretty));
    } catch (error) {
      throw amend(error, { location: { path: `$${this.path.map(pathStep).join('')}` } });
    }
  }

  /** A failure leaves its step on the path, for the error. */
  private at<Result>(step: string | number, work: () => Result): Result {
    this.path.push(step);
    const result = work();
    this.path.pop();
    return result;
  }

  private textOf(value: Value, what: string): string {
    const text = value === null ? '' : scalarText(value);
    if (text === undefined)
      throw invalid(`${what} cannot hold ${describe(value)}`, 'Make it an element, or join it into one text.');
    return holdable(text, this.settings.invalidChars ?? 'error', 'the value');
  }

  private declare([key, value]: KeyedValue, outer: Bindings): Bindings {
    const prefix = key === '@xmlns' ? '' : partsOf(key.slice(1))[1];
    const uri = this.textOf(value, key);
    if (isReserved(prefix, uri) || (uri === '' && prefix !== ''))
      throw invalid(`${key} cannot be ${describe(uri)}`, 'Use a prefix and a URI of your own.');
    return new Map(outer).set(prefix, uri);
  }

  private attributes(members: KeyedValue[], outer: Bindings): [text: string, bindings: Bindings] {
    const present = members.filter(([key, value]) => isAttribute(key) && value !== null);
    let bindings = outer;
    for (const member of present)
      if (isDeclaration(member[0])) bindings = this.at(member[0], () => this.declare(member, bindings));
    const seen = new Set<string>();
    const texts = present.map(([key, value]) =>
      this.at(key, () => {
        const name = key.slice(1);
        const identity = isDeclaration(key) ? name : expanded(name, bindings);
        if (seen.has(identity))
          throw invalid(`the attribute ${name} is written twice`, 'Two prefixes have one URI: remove one of the keys.');
        seen.add(identity);
        return attributeText(name, this.textOf(value, `the attribute ${name}`));
      }),
    );
    return [texts.join(''), bindings];
  }

  private element(name: string, value: Value, outer: Bindings, depth: number, mayIndent: boolean): string {
    checkMemory();
    const members = isObject(value) ? Object.entries(value) : [];
    const [attributes, bindings] = this.attributes(members, outer);
    expanded(name, bindings);
    // Blanks at any depth under an element that has text would become part of that text.
    const pretty =
      mayIndent &&
      !members.some(([key, item]) => (key === TEXT && item !== null) || (key === '@xml:space' && item === 'preserve'));
    const child = (key: string, item: Value): string => this.element(key, item, bindings, depth + 1, pretty);
    const repeat = (key: string, items: Value[]): string[] =>
      items.map((item, index) => this.at(index, () => child(key, item)));
    const contentOf = ([key, item]: KeyedValue): string[] => {
      if (key === TEXT) return item === null ? [] : [escapeText(this.textOf(item, TEXT))];
      if (isAttribute(key)) return [];
      if (!Array.isArray(item)) return [child(key, item)];
      partsOf(key);
      return repeat(key, item);
    };

    const isScalar = !Array.isArray(value) && !isObject(value);
    const children = Array.isArray(value)
      ? repeat('item', value)
      : members.flatMap((member) => this.at(member[0], () => contentOf(member)));
    const before = lineBreak({ pretty }, depth + 1);
    checkRoomForText(children.reduce((length, xml) => length + before.length + xml.length, 0));
    const content = isScalar ? escapeText(this.textOf(value, name)) : children.map((xml) => before + xml).join('');
    if (content === '') return `<${name}${attributes}/>`;
    return `<${name}${attributes}>${content}${isScalar ? '' : lineBreak({ pretty }, depth)}</${name}>`;
  }
}

/** Writes values with elements named after their keys, inside `root` if it is given. */
export function keyWriter(root: string | undefined, settings: SerializeSettings): (value: Value) => string {
  if (root !== undefined && (typeof root !== 'string' || !isQualifiedName(root))) {
    throw new JtxError('USAGE', `the root cannot be named ${JSON.stringify(root)}`, {
      hint: 'Start the name with a letter, and leave out blanks.',
    });
  }
  return (value) => new KeyWriter(settings).document(value, root);
}
