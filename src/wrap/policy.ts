/** What a fetch may do, and where it tells what it does. */
export interface FetchPolicy {
  readonly mayDownload: boolean;
  /** Hears whole lines. */
  readonly status: (text: string) => void;
  /** Hears a line that the next one replaces. */
  readonly progress?: (text: string) => void;
  /** The commit that a git wrap is pinned to, in place of its `revision`. */
  readonly commit?: string;
  /** The package cache to fill, where it is not the one beside the wrap. */
  readonly cache?: string;
  /** Downloads an archive even if a cache has it, and keeps it in `cache`. */
  readonly bypassesCache?: boolean;
  /** Takes an unpacked folder in the package cache for the sources, though no hash or commit vouches for it. */
  readonly trustsUnpacked?: boolean;
  /** The hashes of the archives that the tree being replaced came from. The cache may drop these for newer ones. */
  readonly superseded?: readonly string[];
}
