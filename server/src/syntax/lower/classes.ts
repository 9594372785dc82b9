import type { Attribute, ClassIr, ConstantIr, PropertyIr, TraitAlias } from '../ir';
import { type FunctionIr } from '../ir';
import type { Node } from '../parser/library';
import { Promotion } from '../parser/statements';
import { assignedProperties } from '../walk';
import { FunctionBuilder, type FileBuilder } from './builder';
import { lowerExpression } from './expressions';
import { assignOwnProperty, attributesOf, isPromoted, lowerMethod } from './functions';
import { className, lowerType } from './type-nodes';

/** Anonymous classes are named after the function that holds them, behind this prefix. They belong to their file. */
const ANONYMOUS_CLASS = 'class@';

class ClassBuilder {
  readonly traits: string[] = [];
  readonly aliases: TraitAlias[] = [];
  readonly properties: PropertyIr[] = [];
  readonly constants: ConstantIr[] = [];
  readonly methods: [string, string][] = [];

  constructor(
    private readonly file: FileBuilder,
    private readonly name: string,
    private readonly attributes: readonly Attribute[] | undefined,
  ) {}

  add(member: Node): void {
    switch (member.kind) {
      case 'method':
        return this.addMethod(member);
      case 'propertystatement': {
        const { variables } = this.file.docblock(member.docblock);
        for (const property of member.properties) {
          const isPublic = member.visibility !== 'private' && member.visibility !== 'protected';
          const initial: unknown = property.value?.kind === 'literal' ? property.value.value : undefined;
          this.addProperty(property, {
            isStatic: member.isStatic,
            isPublic,
            default: typeof initial === 'string' ? initial : undefined,
            value:
              property.value && initial === undefined ? lowerConstant(this.file, '', property.value).value : undefined,
            isFixed: member.visibility === 'private' && typeof initial === 'string' && initial !== '',
            docType: variables.get(property.name.name) ?? variables.get(''),
          });
        }
        return;
      }
      case 'classconstant':
        for (const { name, value } of member.constants) this.constants.push(lowerConstant(this.file, name.name, value));
        return;
      case 'traituse':
        return this.addTraits(member);
    }
  }

  /** Call once all members are added. A trait's methods may assign to anything. */
  releaseAssigned(methods: readonly FunctionIr[]): void {
    if (!this.properties.some(({ isFixed }) => isFixed)) return;
    const assigned = methods.flatMap(({ body }) => assignedProperties(body));
    const isAssigned = (name: string): boolean => assigned.some((each) => each === name || typeof each !== 'string');
    this.properties.forEach((property, at) => {
      if (this.traits.length > 0 || isAssigned(property.name)) this.properties[at] = { ...property, isFixed: false };
    });
  }

  private addMethod(node: Node): void {
    const { name } = node.name;
    if (!name) return;
    this.methods.push([name.toLowerCase(), lowerMethod(this.file, this.name, name, node, this.attributes)]);
    for (const parameter of node.arguments.filter(isPromoted)) {
      const docType = this.file.docblock(node.docblock).variables.get(parameter.name.name);
      this.addProperty(parameter, { isStatic: false, isPublic: parameter.flags === Promotion.Public, docType });
    }
  }

  private addProperty(node: Node, facts: Omit<PropertyIr, 'name' | 'type'>): void {
    const { name } = node.name;
    this.properties.push({
      name,
      type: lowerType(this.file.names, node.type, node.nullable),
      attributes: attributesOf(this.file, node),
      ...facts,
    });
    for (const hook of node.hooks ?? []) if (hook.body) this.addHook(name, hook);
  }

  private addHook(property: string, hook: Node): void {
    const name = `$${property}::${hook.name}`;
    const isSetter = hook.name === 'set';
    const { start, end } = hook;
    const implicit = {
      kind: 'parameter',
      name: { start, end: start + 3, name: 'value' },
      byref: false,
      variadic: false,
    };
    const body = isSetter && hook.body.kind !== 'block' ? assignOwnProperty(hook, property, hook.body) : hook.body;
    const method = { kind: 'method', start, end, body, arguments: isSetter ? [hook.parameter ?? implicit] : [] };
    this.methods.push([name.toLowerCase(), lowerMethod(this.file, this.name, name, method)]);
  }

  private addTraits({ traits, adaptations }: Node): void {
    const { names } = this.file;
    this.traits.push(...traits.map((trait: Node) => className(names, trait)));
    for (const adaptation of adaptations ?? []) {
      const method: string = (adaptation.method.name ?? adaptation.method).toLowerCase();
      const trait = adaptation.trait ? className(names, adaptation.trait) : undefined;
      // `A::m insteadof B` picks a method, just as an alias to its own name would.
      this.aliases.push({ trait, method, alias: adaptation.as?.name.toLowerCase() ?? method });
    }
  }
}

/** Returns the class's name. */
export function lowerClass(outer: FunctionBuilder, node: Node): string {
  const { file } = outer;
  const name = node.name ? file.names.declare(node.name.name) : file.uniqueKey(ANONYMOUS_CLASS + outer.key);
  const isInterface = node.kind === 'interface';
  const members = new ClassBuilder(file, name, attributesOf(file, node, file.docblock(node.docblock).attributes));
  const firstMethod = file.functions.length;
  for (const member of node.body) members.add(member);
  members.releaseAssigned(file.functions.slice(firstMethod));
  const { traits, aliases, properties, constants, methods } = members;
  file.classes.push({
    name,
    kind: node.kind as ClassIr['kind'],
    parent: node.extends && !isInterface ? className(file.names, node.extends) : undefined,
    interfaces: ((isInterface ? node.extends : node.implements) ?? []).map((each: Node) => className(file.names, each)),
    traits,
    aliases,
    properties,
    constants,
    methods,
  });
  file.classLayouts.push({ start: node.start, end: node.end, docblock: node.docblock });
  return name;
}

export function lowerConstant(file: FileBuilder, name: string, value: Node): ConstantIr {
  return { name, value: lowerExpression(new FunctionBuilder(file, name, name), value) };
}
