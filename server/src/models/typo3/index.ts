import { type Model } from '../../plugin';
import { core, request } from './core';
import { database } from './database';
import { actions, controllers } from './extbase';

/** Known by their class names, and so on in every project. */
export const typo3Classes: readonly Model[] = [core, controllers, database];
export const typo3: readonly Model[] = [request, actions];
