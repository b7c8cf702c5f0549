import { prepare, type TemplateOptions } from '../sources/prepare.js';
import { type Job, jobOf } from '../template/run/job.js';
import { textFsmJob } from '../textfsm/job.js';
import { parseFsm } from '../textfsm/template.js';
import { isTextFsm, type TemplateFlags, templateSyntax, templateText } from './templates.js';

/** The job of the template that `-t` or `-e` gives. */
export function jobFor(flags: TemplateFlags & TemplateOptions): Job {
  if (!isTextFsm(flags)) return jobOf(prepare(templateSyntax(flags), flags));
  const { text, file } = templateText(flags, 'json');
  return textFsmJob([parseFsm(text, file)], flags);
}
