import { fault, optionsOf, type Syntax, stringOf } from '../read/syntax.js';

/** One command line that a template reads, as words. The first word of `fits` is the command's name. */
export interface CommandForm {
  fits: string[];
  refuses: string[];
  allows: string[];
}

const oneOrMany = (syntax: Syntax): Syntax[] => (syntax.kind === 'list' ? syntax.items : [syntax]);

function wordsOf(syntax: Syntax | undefined, what: string): string[] {
  return syntax ? oneOrMany(syntax).flatMap((item) => stringOf(item, what).match(/\S+/g) ?? []) : [];
}

export function commandForms(syntax: Syntax): CommandForm[] {
  return oneOrMany(syntax).flatMap((item) => {
    const form = item.kind === 'object' ? optionsOf(item, '$command', ['fits', 'refuses', 'allows']) : { fits: item };
    if (!form.fits) throw fault(item, '$command has no "fits"', 'Write {"fits": "df", "refuses": "-H --si"}.');
    const [refuses, allows] = [wordsOf(form.refuses, 'refuses'), wordsOf(form.allows, 'allows')];
    return oneOrMany(form.fits).map((line) => {
      const fits = stringOf(line, 'a line of $command').match(/\S+/g) ?? [];
      if (!/^[^-*/\\][^*/\\]*$/.test(fits[0] ?? ''))
        throw fault(line, "a line of $command must start with a command's name", 'Write it with no path, as "ls -l".');
      return { fits, refuses, allows };
    });
  });
}
