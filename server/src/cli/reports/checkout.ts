/* The files that a report names: their code, and their paths as a code host knows them. */
import path from 'node:path';
import type { Position } from '../../../../shared/report';
import { SourceText } from '../../syntax/source-text';
import { markedRoot } from '../../workspace/configuration';
import { isOutside, relativePath } from '../../workspace/file-finder';
import { readSource } from '../../workspace/source-file';

/** Each method takes a path as the JSON report has it. */
export class Checkout {
  private readonly root: string;
  private readonly sources = new Map<string, SourceText>();

  constructor(
    private readonly folder: string,
    scanned: readonly string[],
  ) {
    const targets = scanned.map((each) => this.absolute(each));
    // The current folder comes first, so that a submodule's files get their paths in the repository around it.
    const roots = [folder, ...targets].flatMap((each) => markedRoot(each, ['.git']) ?? []);
    this.root = roots.find((root) => targets.every((each) => !isOutside(relativePath(root, each)))) ?? folder;
  }

  absolute(file: string): string {
    return path.resolve(this.folder, file);
  }

  /** From the root of the repository or, outside of any, from the current folder. */
  pathOf(file: string): string {
    return relativePath(this.root, this.absolute(file));
  }

  placeOf({ file, line }: Pick<Position, 'file' | 'line'>): string {
    return `${this.pathOf(file)}:${line}`;
  }

  /** Empty if the file can no longer be read. */
  lineAt({ file, line }: Position): string {
    const source = this.sources.get(file) ?? new SourceText(readSource(this.absolute(file)).text ?? '');
    this.sources.set(file, source);
    return source.slice(source.lineSpan(line - 1));
  }
}
