/* How the client sees the files of one home. */
import type { Edit } from '../features/fixes/fix';
import type { Finding } from '../features/report';
import type { Codebase } from '../taint/codebase';
import type { Documents } from './documents';
import type { FileChange } from './workspace-edits';

export interface Editor {
  readonly documents: Documents;
  readonly uriOf: (path: string) => string;
  /** Whether it is this home's results that the client sees for a file. */
  readonly showsFile: (path: string) => boolean;
  /** Whether a finding is severe and sure enough for the settings of its folder. */
  readonly passes: (finding: Pick<Finding, 'path' | 'severity' | 'confidence'>) => boolean;
}

/** Undefined if the editor shows another text than the one that was analysed here, as for another project's file. */
export function changeOf(
  { documents, uriOf }: Editor,
  codebase: Codebase,
  path: string,
  edits: readonly Edit[],
): FileChange | undefined {
  const [uri, source] = [uriOf(path), codebase.source(path)];
  const { text = source.text, version = null } = documents.get(uri) ?? {};
  return text === source.text ? { uri, version, source, edits } : undefined;
}
