// An upper bound on the work of a backtracking match. A repeat may end in many places, but costs little at each place
// where the next character already rules out what follows.
import { ANY, type CharSet, type RegexNode } from './tree.js';

/** Steps that would still end within the guard's time limit, should the bound ever be met. */
const MOST_STEPS = 1e9;
const LENGTHS = [32, 64, 128, 256, 1024, 4096, 1 << 17];

/** The rest of a regex, from some place in it. */
interface Rest {
  /** It fails unless the next character is one of these, and then within `refusal` steps. */
  first: CharSet;
  refusal: number;
  /** It always matches, so nothing before it is tried again. */
  isSure: boolean;
  /** Before one of these it fails at once, as after `(?!\d)`. */
  barred?: CharSet | undefined;
}

/** A part with its rest: in how many ways the part ends where the rest may go on, and the steps to find them all. */
interface Cost extends Rest {
  ways: number;
  steps: number;
}

/** What is repeated: `again` is in how many ways it can end where it may start anew. */
type Body = Pick<Rest, 'first' | 'refusal'> & { again: number };

const END: Rest = { first: ANY, refusal: 0, isSure: true };
const DEAD_END: Rest = { first: 0n, refusal: 0, isSure: false };

function mayBeEmpty(node: RegexNode): boolean {
  if (node.kind === 'group') return node.branches.some((nodes) => nodes.every(mayBeEmpty));
  return node.kind === 'repeat' ? node.least === 0 || mayBeEmpty(node.body) : node.kind !== 'char';
}

/** The cost of a regex's parts where no repeat can take more than `length` characters. */
class Costs {
  private readonly bodies = new Map<RegexNode, Body>();

  constructor(private readonly length: number) {}

  of(node: RegexNode, rest: Rest): Cost {
    const cost = this.unsure(node, rest);
    if (rest.isSure) cost.ways = 1;
    return cost;
  }

  private unsure(node: RegexNode, rest: Rest): Cost {
    const test = (steps: number, set: CharSet): Cost => {
      const refusal = steps + (set & ~rest.first ? rest.refusal : 0);
      return { ways: 1, steps: steps + rest.refusal, first: rest.first & set, refusal, isSure: false };
    };
    switch (node.kind) {
      case 'char':
        return { ways: 1, steps: 1 + rest.refusal, first: node.set, refusal: 1, isSure: false };
      case 'edge':
        return test(1, node.set);
      case 'backreference':
        return { ...test(this.length, ANY), first: ANY };
      case 'group':
        return this.either(node.branches, rest);
      case 'look': {
        const { steps, first } = this.either(node.branches, END);
        const [[only, more] = [], other] = node.branches;
        // A set of any character may be one that is not known.
        const isOneSet = only?.kind === 'char' && only.set !== ANY && !more && !other;
        const barred = node.next === 'barred' && isOneSet ? only.set : undefined;
        return { ...test(steps + 1, node.next === 'required' ? first : ANY), barred };
      }
      case 'repeat':
        return this.repeat(node, rest);
    }
  }

  private sequence(nodes: RegexNode[], rest: Rest): Cost {
    return nodes.reduceRight<Cost>(
      (after, node) => {
        const cost = this.of(node, after);
        cost.steps += cost.ways * after.steps;
        cost.ways *= after.ways;
        return cost;
      },
      {
        ways: 1,
        steps: nodes.length === 0 ? rest.refusal : 0,
        first: rest.first,
        refusal: rest.refusal,
        isSure: rest.isSure,
        barred: rest.barred,
      },
    );
  }

  private either(branches: RegexNode[][], rest: Rest): Cost {
    return branches
      .map((nodes) => this.sequence(nodes, rest))
      .reduce((one, other) => ({
        ways: one.first & other.first ? one.ways + other.ways : Math.max(one.ways, other.ways),
        steps: one.steps + other.steps + one.refusal + other.refusal,
        first: one.first | other.first,
        refusal: one.refusal + other.refusal,
        isSure: one.isSure || other.isSure,
      }));
  }

  private alone(node: RegexNode): Body {
    let body = this.bodies.get(node);
    if (!body) {
      const { first, refusal } = this.of(node, DEAD_END);
      body = { first, refusal, again: this.of(node, { first, refusal, isSure: false }).ways };
      this.bodies.set(node, body);
    }
    return body;
  }

  private repeat({ body, least, most }: Extract<RegexNode, { kind: 'repeat' }>, rest: Rest): Cost {
    if (most <= 1) return this.either(least === 0 ? [[body], []] : [[body]], rest);
    if (mayBeEmpty(body)) return { ways: Infinity, steps: Infinity, first: ANY, refusal: 0, isSure: false };
    // Wherever it stops short, the rest fails at once.
    if (body.kind === 'char' && least > 0 && rest.barred !== undefined && (body.set & ~rest.barred) === 0n)
      return {
        ways: 1,
        steps: 5 * (Math.min(most, this.length) + 1) + rest.refusal,
        first: body.set,
        refusal: 2,
        isSure: false,
      };
    const own = this.alone(body);
    const refusal = own.refusal + rest.refusal;
    const turn = this.of(body, { first: own.first | rest.first, refusal, isSure: rest.isSure && least <= 1 });
    const turns = Math.min(most, this.length);
    // Only the ways that lead on to another turn multiply.
    const paths = Math.min(turn.ways, own.again) ** turns;
    return {
      ways: paths * turn.ways * (own.first & rest.first ? Math.max(turns - least, 0) + 1 : 1),
      steps: paths * (turns + 1) * (turn.steps + turn.ways * refusal),
      first: least === 0 ? own.first | rest.first : own.first,
      refusal,
      isSure: rest.isSure && least === 0,
    };
  }
}

/** The characters that a match may start with. */
export function firstCharacters(root: RegexNode): CharSet {
  return new Costs(1).of(root, END).first;
}

/** For one try, at one place in a text of this length. */
export const mostSteps = (root: RegexNode, length: number): number => new Costs(length).of(root, END).steps;

/** The lengths of text on which a regex is sure to end soon, tried at one place or at each; -1 if there is none. */
export function safeLengths(root: RegexNode): { atOnePlace: number; anywhere: number } {
  const safe = { atOnePlace: -1, anywhere: -1 };
  for (const length of LENGTHS) {
    const steps = mostSteps(root, length);
    if (!(steps <= MOST_STEPS)) break;
    safe.atOnePlace = length;
    if (steps * length <= MOST_STEPS) safe.anywhere = length;
  }
  return safe;
}
