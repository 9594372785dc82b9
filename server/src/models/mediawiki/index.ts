import type { Model } from '../../plugin';
import { database } from './database';
import { forms } from './forms';
import { hooks } from './hooks';
import { htmlOutput } from './html';
import { input } from './input';
import type { Manifest } from './manifest';
import { services } from './services';

export function mediawiki(manifests: readonly Manifest[]): Model[] {
  // Phan holds its code to its docblocks.
  return [{ trustsDocblocks: true }, input, htmlOutput, database, forms, services, hooks(manifests)];
}
