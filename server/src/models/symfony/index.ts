import { type Model } from '../../plugin';
import { doctrineByName } from '../doctrine/orm';
import { withInherited } from '../psr/inheritance';
import { symfonySignatures } from '../signatures';
import { twigByName } from '../twig/environment';
import { controllers, framework } from './controllers';
import { files } from './files';
import { formats } from './formats';
import { forms } from './forms';
import { request } from './request';
import { responses } from './responses';
import type { RouteTable } from './route-table';
import { routes } from './routes';
import { services } from './services';

/** Known by their class names, and so on in every project. */
export const symfonyComponents: readonly Model[] = [request, responses, controllers, forms, services, files, formats]
  .map((model) => withInherited(model))
  .concat(symfonySignatures);
export const symfony = (table: RouteTable): readonly Model[] => [
  routes(table),
  framework,
  doctrineByName,
  twigByName(true),
];
