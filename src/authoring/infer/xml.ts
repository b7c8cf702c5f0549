import type { Value } from '../../base/value.js';
import { XmlScanner } from '../../sources/xml/read/scanner.js';
import { type DraftField, objectTemplate } from './fields.js';
import { type Sequence, sequenceOf } from './xml-order.js';
import type { Survey, SurveyedPath } from './xml-survey.js';

const OWN_TEXT = 'text()[normalize-space()]';

const keyOf = ({ name }: SurveyedPath): string => name.written.replace(/^.*:(?=.)/, '');
const under = (path: string, next: string): string => (path === '.' ? next : `${path}/${next}`);
const literal = (text: string): string =>
  text.includes("'") ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `'${text}'`;

/** The simplest step that selects this name and none of its siblings. */
function stepOf(shape: SurveyedPath, siblings: Map<string, SurveyedPath>): string {
  const { written, local, uri } = shape.name;
  const namesakes = [...siblings.values()].filter((other) => other !== shape && other.name.local === local);
  const isShared = namesakes.some((other) => other.spellings.has(written) || (written === local && other.answersBare));
  if ([...shape.spellings].every((name) => /^[^:]+(?::[^:\d.-][^:]*)?$/.test(name))) {
    if (shape.spellings.size === 1 && !isShared) return written;
    if (namesakes.length === 0) return `*:${local}`;
  }
  const name = uri === '' ? `name() = '${written}'` : `local-name() = '${local}'`;
  return `*[${name} and namespace-uri() = ${literal(uri)}]`;
}

function draftSequence({ members, groups }: Sequence, parent: SurveyedPath, path: string, survey: Survey): Value {
  const step = (child: SurveyedPath): string => stepOf(child, parent.children);
  // Namesakes from two namespaces may meet in one group.
  const keys = Object.keys(objectTemplate([...members].map((child) => [keyOf(child), null])) as object);
  const keyFor = new Map([...members].map((child, index) => [child, keys[index] as string]));
  const named = (child: SurveyedPath): Value =>
    objectTemplate([[keyFor.get(child) as string, draft(child, '.', survey)]]);
  const ifAt = (place: string, child: SurveyedPath): Value => ({
    $in: under(place, `self::${step(child)}`),
    $value: named(child),
  });
  if (groups) {
    const followers = groups.places.flatMap((children, index) =>
      [...children].map((child) => ifAt(`following-sibling::*[${index + 1}]`, child)),
    );
    // A child that is no member never follows one, so places can be counted among all siblings.
    return [under(path, step(groups.leader)), { $merge: [named(groups.leader), ...followers] }];
  }
  const steps = members.size === parent.children.size ? ['*'] : [...members].map(step);
  return [
    steps.map((each) => under(path, each)).join(' | '),
    { $first: [...members].map((child) => ifAt('.', child)) },
  ];
}

function childFields(shape: SurveyedPath, path: string, survey: Survey): DraftField[] {
  const sequence = sequenceOf(shape, (child) => survey.repeats(shape, child));
  const fields: DraftField[] = [];
  for (const child of shape.children.values()) {
    if (sequence?.members.has(child)) continue;
    const childPath = under(path, stepOf(child, shape.children));
    if (!survey.repeats(shape, child)) fields.push([keyOf(child), draft(child, childPath, survey)]);
    else {
      const item = draft(child, '.', survey);
      fields.push([keyOf(child), item === '.' ? [childPath] : [childPath, item]]);
    }
  }
  if (sequence) fields.push(['items', draftSequence(sequence, shape, path, survey)]);
  return fields;
}

function draftContent(shape: SurveyedPath, path: string, textPath: string, survey: Survey): Value {
  const isLeaf = shape.children.size === 0;
  const fields = [...shape.attributes.values()]
    .filter((attribute) => !attribute.marksNil)
    .map((attribute): DraftField => {
      return [keyOf(attribute), attribute.text.typed(under(path, `@${stepOf(attribute, shape.attributes)}`))];
    });
  if (isLeaf && fields.length === 0) return shape.text.typed(textPath);
  if (shape.mostTexts > 0) {
    const own = under(path, OWN_TEXT);
    fields.push(['text', isLeaf ? shape.text.typed(textPath) : shape.mostTexts > 1 ? [own] : own]);
  }
  fields.push(...childFields(shape, path, survey));
  const [only, more] = fields;
  // An element that only wraps a list, such as <lines>, is that list.
  return only && !more && Array.isArray(only[1]) ? only[1] : objectTemplate(fields);
}

function draft(shape: SurveyedPath, path: string, survey: Survey): Value {
  const marks = [...shape.attributes.values()].filter((attribute) => attribute.marksNil);
  if (marks.length === 0) return draftContent(shape, path, path, survey);
  const tests = marks.map((mark) => `[not(@${stepOf(mark, shape.attributes)}[. = 'true' or . = '1'])]`);
  const notNil = (path === '.' ? 'self::*' : path) + tests.join('');
  // A nil element keeps its other attributes.
  if (shape.children.size === 0 || marks.length < shape.attributes.size)
    return draftContent(shape, path, notNil, survey);
  return { $in: notNil, $value: draftContent(shape, '.', '.', survey) };
}

export function surveyXml(pieces: Iterable<string>, survey: Survey, lenient: boolean): void {
  const scanner = new XmlScanner(survey, undefined, { lenient });
  for (const piece of pieces) scanner.write(piece);
  scanner.end();
  survey.endDocument();
}

export function inferXml(survey: Survey): Value {
  const [root, other] = [...survey.root.children.values()] as [SurveyedPath, SurveyedPath?];
  if (other || survey.repeats(survey.root, root)) return draftContent(survey.root, '', '', survey);
  const template = draft(root, `/${stepOf(root, survey.root.children)}`, survey);
  return typeof template === 'string' ? objectTemplate([[keyOf(root), template]]) : template;
}
