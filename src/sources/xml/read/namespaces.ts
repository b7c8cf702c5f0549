import { LOCAL_NAME, Malformed, XML_NAMESPACE, XMLNS_NAMESPACE } from './grammar.js';
import type { Bindings, Spelling } from './names.js';

/** What these checks read of a start tag. Only the first `count` attributes and values are its own. */
interface TagNames {
  spelling: Spelling;
  attributes: Spelling[];
  values: string[];
  count: number;
  bindings: Bindings;
  isXml11: boolean;
}

const QUALIFIED_NAME = new RegExp(`^${LOCAL_NAME}:${LOCAL_NAME}$`);

function forbidden(message: string, at: number, remedy: string): Malformed {
  return new Malformed(message, at, `${remedy}, or leave out --strict-namespaces.`);
}

/** For the name of an element or an attribute. */
export function checkQualified(name: string, at: number): void {
  if (name.includes(':') && !QUALIFIED_NAME.test(name))
    throw forbidden(`"${name}" is not a qualified name`, at, 'Write it as name or prefix:name');
}

export type Unprefixed = 'entity name' | 'notation name' | 'instruction target';

export function checkUnprefixed(name: string, at: number, what: Unprefixed): void {
  if (name.includes(':')) throw forbidden(`the ${what} "${name}" cannot hold a colon`, at, 'Rename it');
}

function checkDeclaration({ written, binds }: Spelling, uri: string, at: number, isXml11: boolean): void {
  if (binds === 'xmlns') throw forbidden('the prefix xmlns cannot be declared', at, `Remove ${written}`);
  if (binds === 'xml') {
    if (uri !== XML_NAMESPACE)
      throw forbidden(`the prefix xml can only be bound to ${XML_NAMESPACE}`, at, `Remove ${written}`);
  } else if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE)
    throw forbidden(`${written} cannot bind ${uri}, which is reserved`, at, 'Use another URI');
  else if (uri === '' && binds !== '' && !isXml11)
    throw forbidden(`${written} is empty, and a prefix cannot be undeclared`, at, 'Give it a URI');
}

function checkDeclared({ prefix }: Spelling, { bindings }: TagNames, at: number): void {
  if (prefix !== '' && !bindings.get(prefix))
    throw forbidden(`the prefix ${prefix} is not declared`, at, `Add xmlns:${prefix}="URI"`);
}

/** Holds the tag that starts at `at`, with the attributes that the DTD gives it, to Namespaces in XML 1.0. */
export function checkTag(tag: TagNames, at: number): void {
  const { spelling } = tag;
  checkQualified(spelling.written, at);
  if (spelling.prefix === 'xmlns')
    throw forbidden(`the element <${spelling.written}> cannot have the prefix xmlns`, at, 'Use another prefix');
  let prefixed: Spelling[] | undefined;
  for (let index = 0; index < tag.count; index++) {
    const attribute = tag.attributes[index] as Spelling;
    checkQualified(attribute.written, at);
    if (attribute.binds !== undefined) checkDeclaration(attribute, tag.values[index] as string, at, tag.isXml11);
    else if (attribute.prefix !== '') {
      prefixed ??= [];
      prefixed.push(attribute);
    }
  }
  checkDeclared(spelling, tag, at);
  if (prefixed) checkPrefixed(prefixed, tag, at);
}

function checkPrefixed(attributes: Spelling[], tag: TagNames, at: number): void {
  for (const attribute of attributes) checkDeclared(attribute, tag, at);
  if (attributes.length === 1) return;
  const seen = new Map<string, string>();
  for (const { written, prefix, local } of attributes) {
    const uri = tag.bindings.get(prefix);
    const key = `${local} ${uri}`;
    const twin = seen.get(key);
    if (twin)
      throw forbidden(`${twin} and ${written} are one attribute, as both prefixes mean ${uri}`, at, 'Remove one');
    seen.set(key, written);
  }
}
