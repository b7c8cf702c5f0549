import type { Command } from 'commander';
import { fitting } from '../../authoring/auto/fit.js';
import { infer } from '../../authoring/infer/infer.js';
import { inferSheets } from '../../authoring/infer/rows.js';
import { JtxError } from '../../base/errors.js';
import { toJson, type Value } from '../../base/value.js';
import { NO_BYTES } from '../../input/bytes.js';
import { PIECE } from '../../input/read.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import type { Program } from '../../template/compile/program.js';
import { parseTemplate } from '../../template/read/parse.js';
import { syntaxOf } from '../../template/read/syntax.js';
import { jobOf } from '../../template/run/job.js';
import { sheetSample } from '../../workbook/documents.js';
import type { Part } from '../../workbook/parts.js';
import { examples, JSON_OUTPUT_FLAGS, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, allBytes, type Input, type InputFlags, inputsOf } from '../io/inputs.js';
import { noteAbout } from '../report.js';
import { bundledTemplates } from '../templates.js';
import { transformInput } from '../transform.js';
import { jsonWriter, type OutputFlags } from '../writer.js';

type Flags = Pick<TemplateOptions, 'encoding' | 'lenient'> & InputFlags & OutputFlags;

function programFor(input: Input, sample: Uint8Array, flags: Flags): Program {
  const templates = bundledTemplates();
  const names = fitting(sample, templates, flags.encoding);
  if (names.length > 1) {
    throw new JtxError('INPUT_SHAPE', `these templates fit equally well: ${names.join(', ')}`, {
      hint: `Choose one, as in jtx -t ${names[0]}. jtx list describes them.`,
    });
  }
  const chosen = templates.find(({ name }) => name === names[0]);
  if (chosen) {
    noteAbout(input.name, `read with the template ${chosen.name}. In a script, write: jtx -t ${chosen.name}`);
    return prepare(parseTemplate(chosen.text, chosen.name), flags);
  }
  return drafted(input, infer([sample], { ...flags, warn: input.warn }), flags);
}

function drafted(input: Input, draft: Value, flags: Flags): Program {
  noteAbout(input.name, 'no bundled template fits, so a draft was used. For a script, save it: jtx infer > draft.json');
  return prepare(syntaxOf(toJson(draft)), flags);
}

function workbookProgram(input: Input, parts: Part[], flags: Flags): Program {
  // The run gives the workbook's own warnings.
  return drafted(input, inferSheets([{ text: sheetSample(parts, () => {}), warn: input.warn }]), flags);
}

function auto(files: string[], flags: Flags): Promise<void> {
  const inputs = inputsOf(files, flags);
  return writingTo(flags.output, async (destination) => {
    const writer = jsonWriter(flags, destination);
    for (const input of inputs) {
      await about(input, () => {
        const office = input.zipped?.office;
        const sample = office ? NO_BYTES : allBytes(input);
        function* bytes(): Generator<Uint8Array> {
          for (let at = 0; at < sample.length; at += PIECE) yield sample.subarray(at, at + PIECE);
        }
        const job = jobOf(office ? workbookProgram(input, office, flags) : programFor(input, sample, flags));
        return transformInput(job, { ...input, bytes }, { start: (own) => job.start(writer, own) }, destination, flags);
      });
    }
  });
}

export function autoCommand(command: Command): Command {
  return withFlags(command, ['lenient', 'encoding', 'member', ...JSON_OUTPUT_FLAGS])
    .description('give JSON with no template: by a bundled one that fits exactly, or else by a draft')
    .argument('[file...]', 'the inputs, each giving one result; standard input by default')
    .addHelpText('after', examples('df -h | jtx auto', 'jtx auto export.xml'))
    .action(auto);
}
