import { JtxError } from '../base/errors.js';
import { objectMaker, type Value } from '../base/value.js';
import { checkEncoding } from '../input/decoder.js';
import type { TemplateOptions } from '../sources/prepare.js';
import { Audit } from '../template/run/audit.js';
import type { Job } from '../template/run/job.js';
import { Machine } from './machine.js';
import { merger } from './merge.js';
import type { Fsm } from './template.js';

const NOT_FOR_TEXTFSM = [
  'strict',
  'slurp',
  'lenient',
  'engine',
  'strictNamespaces',
  'literalChar',
  'var',
  'ns',
] as const;

/** Runs one TextFSM template, or several whose rows are merged. */
export function textFsmJob(templates: [Fsm, ...Fsm[]], options: TemplateOptions): Job {
  checkEncoding(options.encoding);
  const isMerged = templates.length > 1;
  const given =
    NOT_FOR_TEXTFSM.find((name) => options[name]) ?? ((options.from ?? 'text') === 'text' ? undefined : 'from');
  if (given)
    throw new JtxError('USAGE', `the option ${given} does not apply to a TextFSM template`, { hint: 'Leave it out.' });
  if (isMerged && options.exact)
    throw new JtxError(
      'USAGE',
      '--exact does not apply to merged templates, as each passes over what the others read',
      { hint: 'Leave it out.' },
    );
  const { names, merge } = merger(templates);
  const objectOf = objectMaker(
    names.map((name) => name.toLowerCase()),
    names.map((_, index) => (row: Value[]) => row[index] as Value),
  );
  return {
    content: 'raw text',
    start(sink, { warn }) {
      const notes = options.exact ? new Audit('fail', warn) : undefined;
      const machines = templates.map((fsm) => new Machine(fsm, notes));
      let hasContent = false;
      let isOpen = false;
      const deliver = (isEnd: boolean): void => {
        const rows = isMerged && !isEnd ? [] : merge(machines.map((machine) => machine.take(isEnd)));
        if (!isOpen && (isEnd || rows.length > 0)) {
          sink.open('list');
          isOpen = true;
        }
        for (const row of rows) sink.value(objectOf(row));
      };
      const feed = (work: (machine: Machine) => void): void => {
        try {
          machines.forEach(work);
        } finally {
          deliver(false);
        }
      };
      return {
        write(text) {
          hasContent ||= /\S/.test(text);
          feed((machine) => machine.write(text));
        },
        end() {
          feed((machine) => machine.end());
          deliver(true);
          if (hasContent && !machines.some(({ hasMatched }) => hasMatched))
            warn('no rule of the template matched any line.');
          sink.close();
        },
      };
    },
  };
}
