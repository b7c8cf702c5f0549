import { amend, JtxError } from '../../base/errors.js';
import { checkMemory, checkRoomForText } from '../../base/limits.js';
import { isNumeric } from '../../base/number.js';
import type { InvalidChars } from '../../base/options.js';
import { pathStep } from '../../base/position.js';
import { lineBreak } from '../../base/stringify.js';
import { describe, isObject, member, scalarText, type Value } from '../../base/value.js';
import { attributeText, declarationText, escapeText } from '../../base/xml-text.js';
import { holdable } from '../xml-characters.js';
import { isLocalName, type Rule, type Rules } from './rules.js';

export interface SerializeSettings {
  pretty?: boolean;
  invalidChars?: InvalidChars;
}

/** An element being filled. */
interface Element {
  attributes: Map<string, string>;
  children: string[];
  /** Blanks for indenting would become part of its text. */
  hasText: boolean;
  /** The default namespace inside it. */
  namespace: string;
  depth: number;
}

const PLAIN: Rule = { nodetype: 'element', nodename: undefined, namespace: undefined, prefix: '' };

function typeOf(value: Value): string {
  if (Array.isArray(value)) return 'Array';
  if (!isObject(value)) return isNumeric(value) ? 'Number' : typeof value === 'string' ? 'String' : 'Boolean';
  const type = member(value, '$type') ?? 'Object';
  if (typeof type !== 'string')
    throw new JtxError('VALUE_INVALID', `"$type" is ${describe(type)}`, { hint: 'Make it the name of a type.' });
  return type;
}

function qualified({ prefix, nodetype, nodename }: Rule, fallback: string): string {
  const name = nodename ?? fallback;
  if ((nodename === undefined && !isLocalName(name)) || (nodetype === 'attribute' && name === 'xmlns')) {
    throw new JtxError('OUTPUT_INVALID', `XML cannot hold the name ${describe(name)}`, {
      hint: 'Give it another with "nodename" in a rule.',
    });
  }
  return prefix ? `${prefix}:${name}` : name;
}

class Serializer {
  private readonly path: (string | number)[] = [];

  constructor(
    private readonly rules: Rules,
    private settings: SerializeSettings,
  ) {}

  document(value: Value): string {
    try {
      const type = value === null ? undefined : typeOf(value);
      const rule = this.rules.byType.get(type ?? '')?.get('__def__') ?? PLAIN;
      if (type === undefined || rule.nodetype !== 'element') {
        throw new JtxError(
          'OUTPUT_INVALID',
          `the root must be an element, and cannot be ${type ? rule.nodetype : 'null'}`,
          { hint: 'Wrap the value in an object.' },
        );
      }
      return this.element(value, rule, type, '', 0);
    } catch (error) {
      throw amend(error, { location: { path: `$${this.path.map(pathStep).join('')}` } });
    }
  }

  private textOf(value: Value): string | undefined {
    const text = scalarText(value);
    return text && holdable(text, this.settings.invalidChars ?? 'error', 'the value');
  }

  private element(value: Value, rule: Rule, fallbackName: string, outerNamespace: string, depth: number): string {
    const name = qualified(rule, fallbackName);
    const usual = this.rules.declarations.get('') ?? '';
    const namespace = rule.prefix === '' ? (rule.namespace ?? usual) : depth === 0 ? usual : outerNamespace;
    const element: Element = { attributes: new Map(), children: [], hasText: false, namespace, depth };
    this.fill(element, value);
    // Blanks at any depth under an element that has text would become part of that text.
    if (element.hasText && this.settings.pretty && element.children.length > 1) {
      const { settings } = this;
      this.settings = { ...settings, pretty: false };
      const plain = this.element(value, rule, fallbackName, outerNamespace, depth);
      this.settings = settings;
      return plain;
    }

    let tag = name + (namespace === outerNamespace ? '' : declarationText('', namespace));
    if (depth === 0)
      for (const [prefix, uri] of this.rules.declarations) if (prefix !== '') tag += declarationText(prefix, uri);
    for (const [attribute, text] of element.attributes) tag += attributeText(attribute, text);
    if (element.children.length === 0) return `<${tag}/>`;
    const style = element.hasText ? {} : this.settings;
    const before = lineBreak(style, depth + 1);
    checkRoomForText(element.children.reduce((length, xml) => length + before.length + xml.length, 0));
    return `<${tag}>${before}${element.children.join(before)}${lineBreak(style, depth)}</${name}>`;
  }

  /** Puts a scalar's text into the element, or a list's or an object's members. */
  private fill(element: Element, value: Value): void {
    const text = this.textOf(value);
    if (text !== undefined) {
      element.hasText = true;
      if (text !== '') element.children.push(escapeText(text));
      return;
    }
    const rules = this.rules.byType.get(typeOf(value));
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value as object)) {
      const own = key === '__def__' ? undefined : rules?.get(String(key));
      if (item === null || (key === '$type' && !own)) continue;
      checkMemory();
      this.path.push(key);
      const type = typeOf(item);
      this.place(element, item, own ?? this.rules.byType.get(type)?.get('__def__') ?? PLAIN, own ? String(key) : type);
      this.path.pop();
    }
  }

  private place(parent: Element, value: Value, rule: Rule, fallbackName: string): void {
    if (rule.nodetype === 'content') this.fill(parent, value);
    else if (rule.nodetype === 'element')
      parent.children.push(this.element(value, rule, fallbackName, parent.namespace, parent.depth + 1));
    else {
      const [name, text] = [qualified(rule, fallbackName), this.textOf(value)];
      if (text === undefined)
        throw new JtxError('OUTPUT_INVALID', `the attribute ${name} cannot hold ${describe(value)}`, {
          hint: 'Make it an element.',
        });
      if (parent.attributes.has(name))
        throw new JtxError('OUTPUT_INVALID', `the attribute ${name} is written twice`, {
          hint: 'Give each member a rule with its own "nodename".',
        });
      parent.attributes.set(name, text);
    }
  }
}

export function serializeValue(value: Value, rules: Rules, settings: SerializeSettings): string {
  return new Serializer(rules, settings).document(value);
}

function hasKey(value: Value, fits: (key: string) => boolean): boolean {
  if (Array.isArray(value)) return value.some((item) => hasKey(item, fits));
  return isObject(value) && Object.entries(value).some(([key, item]) => fits(key) || hasKey(item, fits));
}

/** Whether `value` has keys that only `--keys` would keep. Data with `$type` asks for type names, and `--keys` refuses it. */
export function wantsKeys(value: Value): boolean {
  return hasKey(value, () => true) && !hasKey(value, (key) => key === '$type');
}
