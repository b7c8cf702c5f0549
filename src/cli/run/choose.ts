import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { JtxError } from '../../base/errors.js';
import { escapeRegex } from '../../base/regex/regex.js';
import { namedTemplates } from '../../lookup/templates.js';
import { type CommandForm, commandForms } from '../../template/check/command.js';
import { checkVersion } from '../../template/check/header.js';
import { parseTemplate } from '../../template/read/parse.js';
import type { Syntax } from '../../template/read/syntax.js';
import { readSource } from '../io/inputs.js';
import { orElse } from '../io/system.js';
import { commandName, type Fit, fitOf } from './fit.js';

function formsIn(syntax: Syntax): CommandForm[] {
  checkVersion(syntax);
  const member = syntax.kind === 'object' && syntax.members.find(({ key }) => key.value === '$command');
  return member ? commandForms(member.value) : [];
}

function bestFit(forms: CommandForm[], line: string[]): Fit | undefined {
  return forms.flatMap((form) => fitOf(form, line) ?? []).sort((a, b) => b.specificity - a.specificity)[0];
}

/** Fails if the template's `$command` fits the line, and refuses a part of it. */
export function checkLine(syntax: Syntax, line: string[]): void {
  const refused = bestFit(formsIn(syntax), line)?.refused;
  if (refused === undefined) return;
  const { file = '' } = syntax.place().location ?? {};
  throw new JtxError(
    'USAGE',
    `the template ${basename(file, '.json')} would misread what ${commandName(line[0] ?? '')} prints with ${refused}`,
    { hint: "Leave that out, or name another template with -t. jtx's own flags stand before --run." },
  );
}

/** The named templates that may be for a command. Parsing them all would take longer than most commands do. */
function candidatesFor(command: string): { name: string; path: string; syntax: Syntax }[] {
  const mention = new RegExp(`["'\`|]\\s*${escapeRegex(command)}["'\`|\\s]`);
  return namedTemplates().flatMap(({ name, kind, path }) => {
    if (kind !== 'json') return [];
    // Without its NULs, UTF-16 can be searched too.
    const text = orElse(() => readFileSync(path, 'utf8'), '').replaceAll('\0', '');
    const at = text.indexOf('$command');
    return at >= 0 && mention.test(text.slice(at)) ? { name, path, syntax: parseTemplate(readSource(path), path) } : [];
  });
}

function noneFits(line: string[], forms: CommandForm[]): JtxError {
  const name = commandName(line[0] ?? '');
  const shown = (word: string): string => word.replace(/\|[^=]*/g, '').replace('=', ' ');
  const known = forms
    .filter(({ fits }) => fits[0]?.split('|').includes(name))
    .map(({ fits }) => [name, ...fits.slice(1).map(shown)].join(' '));
  const advice = /\s/.test(line[0] ?? '')
    ? 'No shell is used, so give the command and each argument as words of their own.'
    : known.length > 0 && known.length < 10
      ? `There are templates for: ${[...new Set(known)].join(', ')}.`
      : 'jtx list shows the templates, and jtx infer drafts a new one.';
  return new JtxError('USAGE', `no template's $command fits ${line.join(' ')}, so it was not started`, {
    hint: `${advice} To name a template, put -t before --run.`,
  });
}

/** The most specific fit wins, and of equals the one in the earlier folder. */
export function templateFor(line: string[]): Syntax {
  const candidates = candidatesFor(commandName(line[0] ?? '')).map((each) => ({
    ...each,
    forms: formsIn(each.syntax),
  }));
  const [best, next] = candidates
    .map((each) => ({ ...each, specificity: bestFit(each.forms, line)?.specificity ?? 0 }))
    .filter(({ specificity }) => specificity > 0)
    .sort((a, b) => b.specificity - a.specificity);
  if (!best)
    throw noneFits(
      line,
      candidates.flatMap(({ forms }) => forms),
    );
  if (next?.specificity === best.specificity && dirname(next.path) === dirname(best.path))
    throw new JtxError('USAGE', `the templates ${best.name} and ${next.name} both fit ${line.join(' ')}`, {
      hint: 'Choose one with -t, before --run.',
    });
  return best.syntax;
}
