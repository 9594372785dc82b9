import type { Model } from '../../plugin';
import { withInherited } from '../psr/inheritance';
import { dbal } from './dbal';
import { orm } from './orm';

export const doctrine: readonly Model[] = [dbal, withInherited(orm)];
