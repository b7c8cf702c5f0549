import type { XmlHandler } from '../../sources/xml/read/markup.js';
import type { Name as FullName } from '../../sources/xml/read/names.js';
import type { Tag } from '../../sources/xml/read/tag.js';
import { entryOf, Samples } from './fields.js';

type SurveyedName = Pick<FullName, 'written' | 'local' | 'uri'>;

const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** All the attributes or elements of one name at one path, whatever their prefixes. */
export class SurveyedPath {
  readonly spellings = new Set<string>();
  /** Whether its name with no prefix can select it. */
  answersBare = false;
  readonly attributes = new Map<string, SurveyedPath>();
  readonly children = new Map<string, SurveyedPath>();
  /** Each order that its children came in. */
  readonly orders = new Map<string, SurveyedPath[]>();
  readonly text = new Samples();
  /** The most text nodes, other than blank ones, that one element has. */
  mostTexts = 0;
  /** For an attribute: it is `xsi:nil`, always with a boolean, and true only on empty elements. */
  marksNil: boolean;

  constructor(
    readonly name: SurveyedName,
    readonly serial: number,
  ) {
    this.marksNil = name.uri === XSI_NAMESPACE ? name.local === 'nil' : name.uri === '' && name.written === 'xsi:nil';
  }
}

const identityOf = ({ uri, local, written }: SurveyedName): string => (uri === '' ? written : `{${uri}}${local}`);
const pairOf = (parent: SurveyedPath, child: SurveyedPath): string =>
  `${identityOf(parent.name)} ${identityOf(child.name)}`;

function shapeIn(shapes: Map<string, SurveyedPath>, name: SurveyedName): SurveyedPath {
  const shape = entryOf(shapes, identityOf(name), () => new SurveyedPath(name, shapes.size));
  shape.spellings.add(name.written);
  return shape;
}

class Open {
  text = '';
  texts = 0;
  isInText = false;
  readonly order: SurveyedPath[] = [];
  readonly nils: SurveyedPath[] = [];

  constructor(readonly shape: SurveyedPath) {}
}

export class Survey implements XmlHandler {
  readonly wantsText = true;
  readonly root = new SurveyedPath({ written: '', local: '', uri: '' }, 0);
  /** How many attributes and texts it has seen. */
  valueCount = 0;
  private readonly repeated = new Set<string>();
  private readonly stack = [new Open(this.root)];

  private get top(): Open {
    return this.stack.at(-1) as Open;
  }

  /** A child that some parent has twice is a list wherever that parent stands. */
  repeats(parent: SurveyedPath, child: SurveyedPath): boolean {
    return this.repeated.has(pairOf(parent, child));
  }

  open(tag: Tag): void {
    const parent = this.top;
    const shape = shapeIn(parent.shape.children, tag.name);
    shape.answersBare ||= tag.name.prefix === '' || tag.bindings.get('') === tag.name.uri;
    parent.order.push(shape);
    parent.isInText = false;
    const element = new Open(shape);
    for (let index = 0; index < tag.count; index++) {
      if (tag.attributes[index]?.binds !== undefined) continue;
      const [attribute, value] = [shapeIn(shape.attributes, tag.attributeName(index)), tag.values[index] as string];
      attribute.text.add(value);
      this.valueCount++;
      attribute.marksNil &&= /^(?:true|false|1|0)$/.test(value);
      if (attribute.marksNil && /^[t1]/.test(value)) element.nils.push(attribute);
    }
    this.stack.push(element);
  }

  close(): void {
    const { shape, text, texts, order, nils } = this.stack.pop() as Open;
    shape.text.add(text);
    shape.mostTexts = Math.max(shape.mostTexts, texts);
    if (texts > 0 || order.length > 0) for (const attribute of nils) attribute.marksNil = false;
    if (order.length === 0) return;
    shape.orders.set(order.map((child) => child.serial).join(), order);
    const seen = new Set<SurveyedPath>();
    const twice = new Set<SurveyedPath>();
    for (const child of order) (seen.has(child) ? twice : seen).add(child);
    for (const child of twice) this.repeated.add(pairOf(shape, child));
  }

  /** The roots of a document count as its children, since lenient reading allows several. */
  endDocument(): void {
    this.close();
    this.stack.push(new Open(this.root));
  }

  text(text: string): void {
    const element = this.top;
    element.text += text;
    if (element.isInText || !/[^ \t\r\n]/.test(text)) return;
    element.isInText = true;
    element.texts++;
    this.valueCount++;
  }

  comment(): void {
    this.top.isInText = false;
  }

  instruction(): void {
    this.comment();
  }
}
