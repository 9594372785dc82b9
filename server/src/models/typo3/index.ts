import { type Model } from '../../plugin';
import { dbal } from '../doctrine/dbal';
import { psr } from '../psr';
import { withInherited } from '../psr/inheritance';
import { database } from './database';
import { actions, controllers } from './extbase';
import { http, request } from './http';
import { utilities } from './utilities';
import { views } from './views';

/** Known by their class names, and so on in every project. */
export const typo3Classes: readonly Model[] = [utilities, http, controllers, database, views].map((model) =>
  withInherited(model, psr, dbal),
);
export const typo3: readonly Model[] = [request, actions];
