/** More kinds than this say no more than that a column varies. */
const MAX_KINDS = 100;

/** How often each kind of thing has been seen. */
export class Frequencies {
  total = 0;
  commonest: number | undefined;
  /** How often the commonest has been seen. */
  most = 0;
  private readonly counts = new Map<number, number>();

  count(kind: number): number {
    return this.counts.get(kind) ?? 0;
  }

  add(kind: number): void {
    this.total++;
    const count = this.count(kind) + 1;
    if (count > 1 || this.counts.size < MAX_KINDS) this.counts.set(kind, count);
    if (count <= this.most) return;
    this.most = count;
    this.commonest = kind;
  }

  /** How much likelier `kind` is here than its `usual` chance. The more kinds were seen, the less a new one surprises. */
  odds(kind: number, usual: number): number {
    const unseen = this.counts.size + 1;
    return (this.count(kind) / usual + unseen) / (this.total + unseen);
  }
}
