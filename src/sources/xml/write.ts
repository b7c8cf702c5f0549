import { attributeText, declarationText, escapeText } from '../../base/xml-text.js';
import { ATTRIBUTE, COMMENT, DECLARATION, ELEMENT, INSTRUCTION, NAMESPACE, ROOT, TEXT, type Tree } from './tree.js';

/** `declared` has the prefixes that the text so far binds. A fragment declares any other that it uses, so that it stands alone. */
function elementXml(tree: Tree, node: number, outer: ReadonlySet<string>): string {
  const name = tree.name(node);
  const declared = new Set(outer);
  const used = [name];
  let attributes = '';
  for (let at = node + 1, end = tree.attributesEnd(node); at < end; at++) {
    if (tree.kind(at) === NAMESPACE) continue;
    const attribute = tree.name(at);
    attributes += attributeText(attribute.written, tree.stringValue(at));
    if (tree.kind(at) === DECLARATION) declared.add(attribute.prefix === '' ? '' : attribute.local);
    else used.push(attribute);
  }
  let added = '';
  for (const { prefix, uri } of used) {
    if (uri === '' || declared.has(prefix)) continue;
    declared.add(prefix);
    added += declarationText(prefix, uri);
  }
  const content = innerXml(tree, node, declared);
  return `<${name.written}${added}${attributes}${content === '' ? '/>' : `>${content}</${name.written}>`}`;
}

const PREDECLARED: ReadonlySet<string> = new Set(['xml']);

export function outerXml(tree: Tree, node: number, declared = PREDECLARED): string {
  const kind = tree.kind(node);
  if (kind === ROOT) return innerXml(tree, node);
  if (kind === ELEMENT) return elementXml(tree, node, declared);
  const value = tree.stringValue(node);
  const { written } = tree.name(node);
  if (kind === TEXT) return escapeText(value);
  if (kind === COMMENT) return `<!--${value}-->`;
  if (kind === INSTRUCTION) return `<?${written}${value && ' '}${value}?>`;
  return (kind === ATTRIBUTE ? attributeText(written, value) : declarationText(written, value)).trimStart();
}

export function innerXml(tree: Tree, node: number, declared = PREDECLARED): string {
  if (tree.kind(node) > ELEMENT) return escapeText(tree.stringValue(node));
  let xml = '';
  for (let at = tree.attributesEnd(node), end = tree.end(node); at < end; at = tree.end(at))
    xml += outerXml(tree, at, declared);
  tree.searched(node);
  return xml;
}
