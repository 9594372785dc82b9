import type { Model } from '../../plugin';
import { database } from './database';
import { actions, core } from './core';

/** Known by their class names, and so on in every project. */
export const typo3Classes: readonly Model[] = [core, database];
export const typo3: readonly Model[] = [actions];
