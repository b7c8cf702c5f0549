import { findForbidden, LOCAL_NAME, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../sources/xml/read/grammar.js';
import { checkVersion } from '../../template/check/header.js';
import { choiceOf, fault, membersOf, optionsOf, type Syntax, stringOf } from '../../template/read/syntax.js';

const NODE_TYPES = ['element', 'attribute', 'content'] as const;
const NO_COLON = new RegExp(`^${LOCAL_NAME}$`);

export interface Rule {
  nodetype: (typeof NODE_TYPES)[number];
  /** The local name; by default the member's name, or under `__def__` the type's. */
  nodename: string | undefined;
  /** Undefined for a name with no prefix. `""` is no namespace, even under a default one. */
  namespace: string | undefined;
  prefix: string;
}

export interface Rules {
  /** The URI of each prefix that the root declares. */
  declarations: Map<string, string>;
  /** By type, then by member. */
  byType: Map<string, Map<string, Rule>>;
}

export function isLocalName(name: string): boolean {
  return NO_COLON.test(name);
}

export function isReserved(prefix: string, uri: string): boolean {
  return prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE);
}

function uriOf(syntax: Syntax): string {
  const uri = stringOf(syntax, 'a namespace');
  if (uri === XMLNS_NAMESPACE || findForbidden(uri) !== -1)
    throw fault(syntax, 'this cannot be a namespace', 'Declare prefixes under "namespaces".');
  return uri;
}

function readDeclarations(syntax: Syntax | undefined): Map<string, string> {
  const declarations = new Map<string, string>();
  for (const { key, value } of syntax ? membersOf(syntax, 'namespaces') : []) {
    const [uri, prefix] = [uriOf(key), stringOf(value, 'a prefix')];
    if (uri === '' || (prefix !== '' && !isLocalName(prefix)) || isReserved(prefix, uri)) {
      throw fault(value, `"${prefix}" cannot be the prefix of "${uri}"`, 'Write each namespace as {"URI": "prefix"}.');
    }
    if (declarations.has(prefix))
      throw fault(value, `the prefix "${prefix}" is used twice`, 'Give each namespace its own.');
    if (prefix !== 'xml') declarations.set(prefix, uri);
  }
  return declarations;
}

/** Makes up a prefix for a namespace that has none. The default namespace does not apply to attributes. */
function prefixFor(uri: string | undefined, isAttribute: boolean, declarations: Map<string, string>): string {
  if (!uri) return '';
  if (uri === XML_NAMESPACE) return 'xml';
  for (const [prefix, declared] of declarations) if (declared === uri && (prefix !== '' || !isAttribute)) return prefix;
  let number = 1;
  while (declarations.has(`ns${number}`)) number++;
  declarations.set(`ns${number}`, uri);
  return `ns${number}`;
}

function readRule(syntax: Syntax, declarations: Map<string, string>): Rule {
  const fields = optionsOf(syntax, 'a rule', ['nodetype', 'nodename', 'namespace']);
  const nodetype = fields.nodetype ? choiceOf(fields.nodetype, 'nodetype', NODE_TYPES) : 'element';
  let namespace = fields.namespace && uriOf(fields.namespace);
  let nodename = fields.nodename && stringOf(fields.nodename, 'nodename');
  if (fields.nodename && nodetype !== 'content') {
    const [, prefix, local] = /^([^:]+):(.*)$/s.exec(nodename as string) ?? [];
    const declared = prefix === 'xml' ? XML_NAMESPACE : prefix && declarations.get(prefix);
    if (declared && (namespace ?? declared) === declared) [namespace, nodename] = [declared, local];
    if (!isLocalName(nodename as string)) {
      throw fault(
        fields.nodename,
        `XML cannot hold the name "${nodename}"`,
        'Start it with a letter, leave out blanks, and declare any prefix under "namespaces".',
      );
    }
  }
  return { nodetype, nodename, namespace, prefix: prefixFor(namespace, nodetype === 'attribute', declarations) };
}

export function readRules(syntax: Syntax): Rules {
  checkVersion(syntax);
  const file = optionsOf(syntax, 'a rules file', ['namespaces', 'rules', '$version', '$description']);
  const declarations = readDeclarations(file.namespaces);
  const byType: Rules['byType'] = new Map();
  for (const { key, value } of file.rules ? membersOf(file.rules, 'rules') : []) {
    const members = membersOf(value, `the rules for ${key.value}`);
    byType.set(key.value, new Map(members.map((rule) => [rule.key.value, readRule(rule.value, declarations)])));
  }
  return { declarations, byType };
}
