/* Recognises what lies among a project's own files and is not its running code: copies of libraries, tests and examples. */
import { existsSync, readdirSync, type Dirent } from 'node:fs';
import path, { posix } from 'node:path';
import type { SetAsidePath } from '../../../shared/set-aside';
import { COMPOSER_FILE, fieldAt, readComposer } from './composer';
import { knownFrameworkIn, knownLibraryIn } from './known-libraries';

type AsideKind = SetAsidePath['kind'];

/** All that is in a folder of such a name is other people's. */
const FOREIGN = /^(?:vendor[_-](?:prefixed|scoped)|bower_components)$/i;
/** One of these may hold the project's own code too, such as its adapters to other products. So a folder in it needs a second sign. */
const MAY_HOLD_LIBRARIES = /^(?:libs?|librar(?:y|ies)|dependencies|deps|externals?|vendors|(?:third|3rd)[_-]?party)$/i;
/** A folder right in one of these is a library for the browser if it has a licence, or the version in its name. */
const FOR_BROWSERS = /^(?:assets|js|javascripts?|jscripts)$/i;
const VERSIONED = /[-_]v?\d+\.\d+\.\d+$/;
/** As in `lib/vendor-name/package`. */
const MAX_LEVELS_BELOW = 3;
const LICENCE = /^(?:licen[cs]e|copying)(?:[.-](?!php$)[\w.-]+)?$/i;
const TESTS = /^(?:tests?|specs?|__tests__|e2e|cypress|playwright)$/i;
/** It may as well hold questions and answers, so it takes a folder of tests in it. */
const QUALITY_ASSURANCE = /^qa$/i;
const BROWSER_TEST = /\.(?:(?:spec|test|cy)\.[cm]?[jt]sx?|feature)$/;
const TEST_FILE = /^(?:(?:\w+(?:Test|Cest|Cept|Spec)|\w*TestCase)\.php|phpunit\.xml(?:\.dist)?|Pest\.php|.+\.phpt)$/;
/** WordPress names its tests like pages, so it takes the file that starts PHPUnit to tell them. */
const TEST_BOOTSTRAP = /^bootstrap\.php$/;
const MAX_LEVELS_TO_TEST = 4;
const EXAMPLES = /^(?:examples|samples)$/i;

export class SetAside {
  private readonly kinds = new Map<string, AsideKind | undefined>();
  /** The project's own name and the name before its slash, as Composer has them. */
  private readonly ownName: string;
  /** Composer installs it as a part of other projects. */
  private readonly isPackage: boolean;

  constructor(private readonly root: string) {
    const composer = readComposer(root, new Map());
    this.ownName = packageNameIn(composer);
    this.isPackage = fieldAt(composer, 'autoload') !== undefined && fieldAt(composer, 'type') !== 'project';
  }

  /** The outermost such folder around a path, or the path itself. Those at or above `start` do not count. */
  around(file: string, isFolder: boolean, start: string): SetAsidePath | undefined {
    for (let end = file.indexOf('/', start.length + 1); end >= 0; end = file.indexOf('/', end + 1)) {
      const kind = this.kindOf(file.slice(0, end));
      if (kind) return { path: file.slice(0, end), kind };
    }
    if (file === start) return undefined;
    const isCopy = !isFolder && this.isForeign(knownLibraryIn([posix.basename(file)], true));
    const kind = isFolder ? this.kindOf(file) : isCopy ? 'library' : undefined;
    return kind && { path: file, kind };
  }

  /** Looks again at the folders around a path that has changed. Returns whether one of them is now something else. */
  review(changed: string): boolean {
    const stale = [...this.kinds].filter(([folder]) => `${changed}/`.startsWith(`${folder}/`));
    for (const folder of this.kinds.keys()) if (folder.startsWith(`${changed}/`)) this.kinds.delete(folder);
    for (const [folder] of stale) this.kinds.delete(folder);
    return stale.some(([folder, kind]) => this.kindOf(folder) !== kind);
  }

  private kindOf(folder: string): AsideKind | undefined {
    if (!this.kinds.has(folder)) this.kinds.set(folder, this.findKind(folder));
    return this.kinds.get(folder);
  }

  private findKind(folder: string): AsideKind | undefined {
    if (this.holdsTests(folder)) return 'tests';
    // In an application, a folder of that name may well hold pages.
    if (EXAMPLES.test(folder) && this.isPackage) return 'examples';
    return this.isLibrary(folder) ? 'library' : undefined;
  }

  private holdsTests(folder: string): boolean {
    const hasTest = (inner: string, levels: number): boolean =>
      this.entriesOf(inner).some((entry) =>
        entry.isDirectory()
          ? levels > 1 && hasTest(`${inner}/${entry.name}`, levels - 1)
          : TEST_FILE.test(entry.name) ||
            BROWSER_TEST.test(entry.name) ||
            (levels >= MAX_LEVELS_TO_TEST - 1 && TEST_BOOTSTRAP.test(entry.name)),
      );
    if (QUALITY_ASSURANCE.test(folder)) return this.entriesOf(folder).some(({ name }) => TESTS.test(name));
    return TESTS.test(posix.basename(folder)) && hasTest(folder, MAX_LEVELS_TO_TEST);
  }

  private isLibrary(folder: string): boolean {
    const names = folder.split('/');
    const name = names.pop() ?? '';
    if (FOREIGN.test(name)) return true;
    const entries = this.entriesOf(folder).map((entry) => entry.name);
    const framework = knownFrameworkIn(name, (file) => existsSync(path.join(this.root, folder, file)));
    if (this.isForeign(framework ?? knownLibraryIn([name, ...entries], false))) return true;
    const hasLicence = entries.some((entry) => LICENCE.test(entry));
    if (FOR_BROWSERS.test(names.at(-1) ?? '') && (hasLicence || VERSIONED.test(name))) return true;
    const isAmongLibraries = names.slice(-MAX_LEVELS_BELOW).some((each) => MAY_HOLD_LIBRARIES.test(each));
    if (!entries.includes(COMPOSER_FILE)) return hasLicence && isAmongLibraries;
    const composer = readComposer(path.join(this.root, folder), new Map());
    const [vendor, own] = [packageNameIn(composer), this.ownName].map((each) => each.split('/')[0]);
    if (vendor === own && vendor !== '') return false;
    // Without a package of its own, a project may well be a collection of packages.
    const isPackage = vendor !== '' && (fieldAt(composer, 'type') ?? 'library') === 'library';
    return isAmongLibraries ? isPackage || hasLicence : isPackage && hasLicence && own !== '';
  }

  /** A library that is scanned by itself is no copy. */
  private isForeign(library: RegExp | undefined): boolean {
    return library !== undefined && !library.test(this.ownName.split('/')[1] ?? path.basename(this.root));
  }

  private entriesOf(folder: string): Dirent[] {
    try {
      return readdirSync(path.join(this.root, folder), { withFileTypes: true });
    } catch {
      // Listing it says why.
      return [];
    }
  }
}

function packageNameIn(composer: unknown): string {
  const name = fieldAt(composer, 'name');
  return typeof name === 'string' ? name.toLowerCase() : '';
}
