export interface Candidate {
  readonly text: string;
  readonly description?: string;
}

/** What may stand at the cursor. */
export interface Offer {
  /** The shell finds `files` and `folders` itself. A value follows each of `names`, so it gets no space after it. */
  readonly kind: 'words' | 'names' | 'files' | 'folders';
  /** The start of the word, such as `--format=`, which the candidates go after. */
  readonly kept: string;
  readonly candidates: readonly Candidate[];
}

export function offerOf(kind: Offer['kind'], candidates: readonly (Candidate | string)[] = []): Offer {
  return { kind, kept: '', candidates: candidates.map((each) => (typeof each === 'string' ? { text: each } : each)) };
}

export function after(kept: string, offer: Offer): Offer {
  return { ...offer, kept: kept + offer.kept };
}
