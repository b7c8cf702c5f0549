import { isNumeric, wholeDigits } from '../../base/number.js';
import { choiceOf, fault, flagOf, itemsOf, membersOf, optionsOf, type Syntax, stringOf } from '../read/syntax.js';
import { Checker, type RecordForms } from './check.js';
import { commandForms } from './command.js';
import { type Definitions, SOURCE_NAMES, type Template, type TemplateFile, walk } from './tree.js';

const FORMAT_VERSION = 1;
const HEADER_ONLY = [
  '$template',
  '$description',
  '$namespaces',
  '$defs',
  '$tests',
  '$schema',
  '$version',
  '$exact',
  '$ignore',
  '$lenient',
  '$types',
  '$topic',
  '$auto',
  '$command',
] as const;

/** A newer file may hold keys that this release does not know, so its version is checked before all else. */
export function checkVersion(syntax: Syntax): void {
  const version = syntax.kind === 'object' && syntax.members.find(({ key }) => key.value === '$version')?.value;
  if (!version) return;
  const number = version.kind === 'scalar' && isNumeric(version.value) ? Number(wholeDigits(version.value)) : 0;
  if (!(number >= 1))
    throw fault(version, '$version must be a whole number from 1', `Write "$version": ${FORMAT_VERSION}.`);
  if (number > FORMAT_VERSION) {
    const message = `this file has $version ${number}, and this jtx reads up to version ${FORMAT_VERSION}`;
    throw fault(version, message, 'Upgrade jtx.', 'TEMPLATE_VERSION');
  }
}

function refuseEndlessRefs(definitions: Definitions): void {
  for (const [name, body] of definitions) {
    walk(body, definitions, (part) => {
      if (part.kind === 'ref' && part.name === name) {
        const message = `$ref "${name}" calls itself and makes no progress, so it would pass the recursion limit`;
        throw fault(part, message, 'Put the $ref inside a list or an $in that selects a smaller part.');
      }
      return part.kind !== 'each' && part.kind !== 'in';
    });
  }
}

/** Checks a whole template file, with or without a header. */
export function checkTemplate(syntax: Syntax, forms: RecordForms, literalChar = ':'): TemplateFile {
  checkVersion(syntax);
  const hasHeader =
    syntax.kind === 'object' &&
    syntax.members.some(({ key }) => (HEADER_ONLY as readonly string[]).includes(key.value));
  const header = hasHeader ? optionsOf(syntax, 'the header', [...HEADER_ONLY, '$from']) : { $template: syntax };
  if (!header.$template)
    throw fault(syntax, 'the header has no $template', 'Put the template itself under "$template".');

  const defs = header.$defs ? membersOf(header.$defs, '$defs') : [];
  const types = new Map(
    (header.$types ? membersOf(header.$types, '$types') : []).map(({ key, value }) => [key.value, value]),
  );
  const checker = new Checker(
    forms,
    literalChar,
    defs.map(({ key }) => key.value),
    types,
  );
  const root = checker.template(header.$template, '');
  const definitions = new Map<string, Template>(
    defs.map(({ key, value }) => [key.value, checker.template(value, `$defs.${key.value}`)]),
  );
  refuseEndlessRefs(definitions);

  if (header.$tests && header.$tests.kind !== 'list')
    throw fault(header.$tests, '$tests must be a list', 'Write it as [test, test].');
  if (header.$command) commandForms(header.$command);
  const bindings = header.$namespaces ? membersOf(header.$namespaces, '$namespaces') : [];
  return {
    root,
    definitions,
    selectors: checker.selectors,
    description: header.$description && stringOf(header.$description, '$description'),
    from: header.$from && choiceOf(header.$from, '$from', SOURCE_NAMES),
    namespaces: Object.fromEntries(bindings.map(({ key, value }) => [key.value, stringOf(value, 'a namespace URI')])),
    exact: header.$exact ? flagOf(header.$exact, '$exact') : false,
    lenient: header.$lenient ? flagOf(header.$lenient, '$lenient') : false,
    ignore: header.$ignore ? itemsOf(header.$ignore, '$ignore') : [],
    types,
    topic: header.$topic && stringOf(header.$topic, '$topic'),
    auto: header.$auto ? flagOf(header.$auto, '$auto') : true,
    tests: header.$tests,
  };
}
