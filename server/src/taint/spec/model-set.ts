import type { Scalar } from '../../syntax/ir';
import { Vocabulary } from './directives';
import { Kind } from '../domain/kinds';
import type { Escaper } from './escaper';
import { MemberIndex } from './member-index';
import type {
  AddedKind,
  Amendment,
  CallModel,
  Carried,
  Declarations,
  FunctionOutline,
  Library,
  Model,
  Purpose,
  Role,
  RuleModel,
  Superglobal,
  View,
} from './model';
import { PSALM_KINDS } from './psalm';
import { amendmentsFor } from './stores';

/** The models in use, indexed by lower-case name. A later model replaces what an earlier one says of a name. */
export class ModelSet {
  readonly functions = new Map<string, CallModel>();
  readonly unknownMethods = new Map<string, CallModel>();
  readonly superglobals = new Map<string, Superglobal>();
  readonly escapers = new Map<Kind, Escaper>();
  private readonly methods = new Map<string, CallModel>();
  readonly genericClasses = new Set<string>();
  readonly globals = new Map<string, string>();
  readonly properties = new Map<string, CallModel>();
  private readonly classParents = new Map<string, readonly string[]>();
  private readonly libraries: Library[] = [];
  private readonly declarations: readonly Declarations[];

  readonly amendments = new MemberIndex<Amendment>();
  readonly onStatements: readonly Amendment[];
  readonly composers: ReadonlyMap<string, NonNullable<Model['composers']>[string]>;
  readonly items: ReadonlyMap<Scalar, CallModel>;
  readonly comparisons: readonly NonNullable<Model['compared']>[];
  readonly hasRecords: boolean;
  readonly carried: readonly (readonly [name: string, Carried])[];
  /** By class, or by `class::property`. */
  readonly onWrite = new Map<string, CallModel>();
  readonly statics = new Map<string, string>();
  readonly rules: ReadonlyMap<string, RuleModel>;
  readonly kinds: readonly AddedKind[];
  readonly vocabulary: Vocabulary;
  readonly roles = new Map<string, Role>();
  readonly trustsDocblocks: boolean;
  readonly beginnings: readonly RegExp[];
  readonly storedDanger: Kind;
  readonly phpVersion: number;
  private readonly purposes = new Map<string, Purpose | undefined>();
  private readonly purposeFinders: NonNullable<Model['purposeOf']>[];
  private readonly roleFinders: NonNullable<Model['rolesOf']>[];
  private readonly patterns: NonNullable<Model['methodNamed']>[];

  constructor(readonly models: readonly Model[]) {
    this.rules = new Map(models.flatMap(({ rules = {} }) => Object.entries(rules)));
    this.kinds = [...PSALM_KINDS, ...models.flatMap(({ kinds = [] }) => kinds)];
    this.vocabulary = new Vocabulary(
      models.flatMap(({ kinds = [] }) => kinds),
      models.some(({ declaresEntities }) => declaresEntities),
    );
    this.declarations = models.flatMap(({ declarations }) => declarations ?? []);
    this.hasRecords = models.some(({ hasRecords }) => hasRecords);
    this.carried = models.flatMap(({ carried = {} }) => Object.entries(carried));
    this.items = new Map(models.flatMap(({ items = {} }) => Object.entries(items)));
    this.comparisons = models.flatMap(({ compared }) => compared ?? []);
    this.onStatements = models.flatMap(({ onStatements }) => onStatements ?? []);
    this.composers = new Map(models.flatMap(({ composers = {} }) => Object.entries(composers)));
    for (const table of models.flatMap(({ amendments = [], stores = [] }) =>
      [amendments, stores.flatMap(amendmentsFor)].flat(),
    ))
      for (const [name, amendment] of Object.entries(table)) this.amendments.add(name, amendment);
    this.trustsDocblocks = models.some(({ trustsDocblocks }) => trustsDocblocks);
    this.beginnings = models.flatMap(({ beginnings }) => beginnings ?? []);
    this.phpVersion = models.findLast(({ phpVersion }) => phpVersion)?.phpVersion ?? Infinity;
    this.storedDanger = models.findLast(({ storedDanger }) => storedDanger)?.storedDanger ?? Kind.Input;
    this.purposeFinders = models.flatMap(({ purposeOf }) => purposeOf ?? []);
    this.roleFinders = models.flatMap(({ rolesOf }) => rolesOf ?? []);
    this.patterns = models.flatMap(({ methodNamed }) => methodNamed ?? []);
    for (const [name, role] of models.flatMap(({ roles = {} }) => Object.entries(roles))) this.roles.set(name, role);
    for (const {
      functions = {},
      classes = {},
      unknownMethods = {},
      superglobals = {},
      globals = {},
      escapers = [],
      library,
    } of models) {
      addAll(this.functions, '', functions);
      for (const [name, className] of Object.entries(globals)) this.globals.set(name, className);
      addAll(this.unknownMethods, '', unknownMethods);
      for (const [name, superglobal] of Object.entries(superglobals)) this.superglobals.set(name, superglobal);
      for (const [
        name,
        { parents = [], methods = {}, properties = {}, isGeneric, onWrite, writes = {}, statics = {} },
      ] of [classes].flat().flatMap((each) => Object.entries(each))) {
        this.classParents.set(name.toLowerCase(), [...this.parents(name.toLowerCase()), ...parents]);
        addAll(this.methods, `${name}::`, methods);
        if (onWrite) this.onWrite.set(name.toLowerCase(), onWrite);
        addAll(this.onWrite, `${name}::`, writes);
        addAll(this.statics, `${name}::`, statics);
        if (isGeneric) this.genericClasses.add(name.toLowerCase());
        addAll(this.properties, `${name}::`, properties);
      }
      for (const [kind, escaper] of escapers) this.escapers.set(kind, escaper);
      if (library) this.libraries.push(library);
    }
  }

  method(className: string, name: string): CallModel | undefined {
    return (
      this.methods.get(`${className}::${name}`) ??
      this.patterns.map((pattern) => pattern(className, name)).find(Boolean)
    );
  }

  purposeOf(name: string): Purpose | undefined {
    const { purposes, purposeFinders } = this;
    if (!purposes.has(name)) purposes.set(name, purposeFinders.map((purposeOf) => purposeOf(name)).findLast(Boolean));
    return purposes.get(name);
  }

  rolesOf(fn: FunctionOutline): string[] {
    return this.roleFinders.flatMap((rolesOf) => rolesOf(fn) ?? []);
  }

  viewAt(path: string): View | undefined {
    return this.models.map(({ viewAt }) => viewAt?.(path)).findLast(Boolean);
  }

  parents(className: string): readonly string[] {
    const builtIn = this.fromLibrary((library) => library.parents(className)) ?? [];
    return [...builtIn, ...(this.classParents.get(className) ?? [])];
  }

  declared<Fact>(look: (declarations: Declarations) => Fact | undefined): Fact | undefined {
    return this.declarations.map(look).find((fact) => fact !== undefined);
  }

  fromLibrary<Fact>(look: (library: Library) => Fact | undefined): Fact | undefined {
    return this.libraries.map(look).find((fact) => fact !== undefined);
  }
}

function addAll<Entry>(index: Map<string, Entry>, prefix: string, entries: Readonly<Record<string, Entry>>): void {
  for (const [name, model] of Object.entries(entries)) index.set((prefix + name).toLowerCase(), model);
}
