import { formatPosition } from '../base/position.js';
import type { Finding, FindingKind, Notes } from '../template/run/audit.js';

const SHOWN = 50;

/** Gathers what a run left unread or had to guess, for `explain`. */
export class LeftoverList implements Notes {
  private readonly findings: Finding[] = [];
  private readonly counts = new Map<FindingKind, number>();

  add(kind: FindingKind, describe: () => Finding): void {
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count <= SHOWN) this.findings.push(describe());
  }

  lines(): string[] {
    const total = [...this.counts.values()].reduce((sum, count) => sum + count, 0);
    if (total === 0) return ['Leftovers: none'];
    const listed = this.findings
      .toSorted((a, b) => (a.location.line ?? 0) - (b.location.line ?? 0))
      .map(({ location, message }) => {
        const where = location.line ? formatPosition(location).replace('input:', '') : (location.path ?? '');
        return `  ${where.padEnd(6)}  ${message}`;
      });
    return [
      `Leftovers: ${total}`,
      ...listed,
      ...(total > listed.length ? [`  and ${total - listed.length} more`] : []),
    ];
  }
}
