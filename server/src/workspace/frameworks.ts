/* Which frameworks a project uses, and the models that follow from that. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SOURCE_NAMES, type Framework, type SourceChoice } from '../../../shared/choices';
import { doctrine } from '../models/doctrine';
import type { ProjectFiles, Setting } from '../models/kit/framework';
import { blade, laravel } from '../models/laravel';
import { markdown } from '../models/markdown';
import { mediawiki } from '../models/mediawiki';
import type { Manifest } from '../models/mediawiki/manifest';
import { packages } from '../models/packages';
import { php } from '../models/php';
import { progpilot } from '../models/progpilot';
import { psr } from '../models/psr';
import { sanitizers } from '../models/sanitizers';
import { smarty } from '../models/smarty';
import { sql } from '../models/sql';
import type { Schema } from '../models/sql/schema';
import { Tables } from '../models/sql/tables';
import { storage } from '../models/php/storage';
import { symfony, symfonyComponents } from '../models/symfony';
import type { RouteTable } from '../models/symfony/route-table';
import { twig } from '../models/twig';
import { typo3, typo3Classes } from '../models/typo3';
import { wordpress } from '../models/wordpress';
import type { BlockSchemas } from '../models/wordpress/blocks';
import { Codebase } from '../taint/codebase';
import type { Model } from '../taint/spec/model';
import { AddedKinds } from './added-kinds';
import { COMPOSER_FILE, packagesOf, phpVersionOf, readComposer } from './composer';
import { type Configuration } from './configuration';
import { frameworkModelsOf, frameworksUsedBy, isReadByModel, textsFor } from './framework-models';
import { isMediaWikiCore, MANIFEST_FILES, manifestsIn } from './mediawiki-files';
import { PluginHost } from './plugins';
import { projectFilesIn } from './project-files';
import { BLOCK_FILE, blockSchemasIn, isRouteFile, isSqlFile, routeTableIn, tableSchemaIn } from './schema-files';
import { hasWordPressHeader } from './wordpress-headers';

const ENVIRONMENT_FILES = [...MANIFEST_FILES, COMPOSER_FILE, BLOCK_FILE, 'style.css'];

/** Whether a change of this file may change a project's models. */
export function isEnvironmentFile(file: string): boolean {
  return (
    ENVIRONMENT_FILES.includes(path.posix.basename(file)) || isSqlFile(file) || isRouteFile(file) || isReadByModel(file)
  );
}

/** All that decides a project's models, as plain data. */
export interface Environment extends Pick<Configuration, 'functions' | 'stores' | 'specification' | 'plugins'> {
  readonly frameworks: readonly Framework[];
  readonly manifests: readonly Manifest[];
  readonly blocks?: BlockSchemas;
  readonly schema?: Schema;
  readonly routes?: RouteTable;
  readonly texts?: Setting['texts'];
  readonly sources: readonly SourceChoice[];
  readonly phpVersion?: number;
}

export function createCodebase(
  {
    frameworks = [],
    manifests = [],
    blocks = [],
    sources = [],
    phpVersion,
    functions = {},
    stores = [],
    schema = {},
    routes = {},
    texts = {},
    specification,
    plugins = [],
  }: Partial<Environment> = {},
  host = new PluginHost(),
): Codebase {
  const added = new AddedKinds();
  const modelsOf = (framework: Framework, own: readonly Model[]): readonly Model[] =>
    frameworks.includes(framework) ? own : [];
  const tables = new Tables(schema);
  const models: Model[] = [
    ...php,
    // In MediaWiki, every row is input as it is.
    ...(frameworks.includes('mediawiki') ? [] : [sql(tables), storage]),
    ...packages,
    ...sanitizers,
    markdown,
    { phpVersion },
    psr,
    ...doctrine,
    ...twig,
    ...smarty,
    ...symfonyComponents,
    ...typo3Classes,
    ...modelsOf('symfony', symfony(routes)),
    ...modelsOf('typo3', typo3),
    blade,
    ...modelsOf('laravel', laravel(tables)),
    ...modelsOf('wordpress', wordpress(blocks, tables)),
    ...modelsOf('mediawiki', mediawiki(manifests)),
    ...frameworkModelsOf(frameworks).flatMap((framework) => framework.models({ texts, tables })),
    ...(specification ? [progpilot(specification, added.define)] : []),
    ...plugins.map((file) => host.load(file, added.define)),
    { amendments: Object.entries(functions).map(([name, taints]) => ({ [name]: { taints } })) },
    { stores },
    added.model,
  ];
  const chosen = SOURCE_NAMES.filter((name) => name === 'request' || sources.includes(name) || sources.includes('all'));
  return new Codebase({ models, sources: [...chosen, ...models.flatMap((model) => model.sources ?? [])] });
}

/** What shows a framework: a package that the project is or requires, or a file at its root. */
const SIGNS: readonly (readonly [Framework, packages: RegExp, files: readonly string[]])[] = [
  [
    'wordpress',
    /^wordpress-|^wpackagist-|\/wordpress(?:-core|-no-content)?$/,
    ['wp-includes/version.php', 'wp-config.php', 'wp-content'],
  ],
  ['laravel', /^(?:laravel\/(?:lumen-)?framework|illuminate\/(?!collections$))/, ['artisan']],
  [
    'symfony',
    /^symfony\/(?:framework-bundle|symfony|http-kernel)$|^symfony-bundle$/,
    ['symfony.lock', 'config/bundles.php'],
  ],
  ['typo3', /^typo3\/cms|^typo3-cms-/, ['ext_emconf.php', 'typo3/sysext']],
];

/** Frameworks that are not stated are detected. Files that cannot be read are added to `unread`. */
export function environmentOf(
  root: string,
  { frameworks: stated, sources, functions, stores, specification, plugins }: Configuration,
  unread: Map<string, string>,
): Environment {
  const composer = readComposer(root, unread);
  const manifests = stated.length === 0 || stated.includes('mediawiki') ? manifestsIn(root, unread) : [];
  const project = projectFilesIn(root, packagesOf(composer));
  const frameworks = stated.length > 0 ? stated : detect(root, project, manifests);
  const blocks = frameworks.includes('wordpress') ? blockSchemasIn(project) : [];
  return {
    frameworks,
    manifests,
    blocks,
    schema: tableSchemaIn(project),
    routes: frameworks.includes('symfony') ? routeTableIn(project) : {},
    texts: textsFor(frameworks, project),
    stores,
    sources,
    phpVersion: phpVersionOf(composer),
    functions,
    specification,
    plugins,
  };
}

function detect(root: string, project: ProjectFiles, manifests: readonly Manifest[]): Framework[] {
  if (manifests.length > 0 || isMediaWikiCore(root)) return ['mediawiki'];
  const found = SIGNS.filter(
    ([, pattern, files]) =>
      project.packages.some((name) => pattern.test(name)) || files.some((file) => existsSync(path.join(root, file))),
  ).map(([name]) => name);
  const others = frameworksUsedBy(project);
  return found.length === 0 && hasWordPressHeader(root) ? ['wordpress', ...others] : [...found, ...others];
}
