import type { Model } from '../../plugin';
import { dbal } from './dbal';
import { orm } from './orm';

export const doctrine: readonly Model[] = [dbal, orm];
