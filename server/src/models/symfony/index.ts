import { type Model } from '../../plugin';
import { doctrineByName } from '../doctrine/orm';
import { twigByName } from '../twig/environment';
import { controllers, framework } from './controllers';
import { request } from './request';
import { responses } from './responses';
import { routes } from './routes';
import { services } from './services';

/** Known by their class names, and so on in every project. */
export const symfonyComponents: readonly Model[] = [request, responses, controllers, services];
export const symfony: readonly Model[] = [routes, framework, doctrineByName, twigByName(true)];
