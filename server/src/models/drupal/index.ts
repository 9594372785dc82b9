import type { Model } from '../../plugin';
import type { FrameworkModel } from '../kit/framework';
import { newAddresses, oldAddresses } from './addresses';
import { entityNamed, oldContent } from './content';
import { database } from './database';
import { entities, entityOfType } from './entities';
import { fixes } from './fixes';
import { newForms, oldForms } from './forms';
import { commonFunctions, oldFunctions } from './functions';
import { examples, hooks, printedResults } from './hooks';
import { menu } from './menu';
import { renderArrays } from './render-arrays';
import { routes } from './routes';
import { services } from './services';
import { DESCRIPTIONS, isDrupal, siteOf, type Site } from './site';
import { newStores, oldStores } from './stores';
import { commonTexts, newTexts, oldTexts } from './texts';
import { themes } from './themes';

function ofVersion(site: Site): Model[] {
  return site.isOld
    ? [oldTexts, oldAddresses, oldForms, oldStores, oldFunctions, oldContent(site), menu(site), printedResults(site)]
    : [newTexts, newAddresses, newForms, newStores, entities(site), routes(site), services(site)];
}

export const drupal: FrameworkModel = {
  isUsedBy: isDrupal,
  extensions: ['module', 'install', 'theme', 'profile', 'engine'],
  reads: DESCRIPTIONS,
  models({ texts, tables }) {
    const site = siteOf(texts);
    return [
      commonTexts,
      commonFunctions,
      renderArrays(site),
      themes(site, site.isOld ? entityNamed : entityOfType),
      hooks(site),
      examples,
      database(site, tables),
      fixes(site),
      ...ofVersion(site),
    ];
  },
};
