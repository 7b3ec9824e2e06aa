import { readContent } from '../archive';
import { ACCESS, parseClass, type ClassFile, type Member } from '../classfile';
import { fail, nearest, type Location } from '../diagnostics';
import type { JarPlan } from './plan';

export interface MainRules {
  /** The `java` launcher starts a class that is not public; an engine that calls `main` by reflection does not. */
  mustBePublic: boolean;
  /** From Java 25, `main` needs to be neither static nor public, and needs no parameter. */
  instanceMain: boolean;
}

export function checkMainClass(plan: JarPlan, mainClass: string, rules: MainRules, location: Location): void {
  const details = [{ location, text: mainClass }];
  const found = readClass(plan, mainClass.replaceAll('.', '/'));
  if (!found) {
    const startable = ownClasses(plan)
      .filter((candidate) => candidate.methods.some((method) => isMain(method, rules)))
      .map(({ name }) => name.replaceAll('/', '.'));
    const simpleName = (name: string): string | undefined => name.split(/[.$]/).at(-1);
    const suggestion =
      startable.find((name) => simpleName(name) === simpleName(mainClass)) ??
      nearest(mainClass, startable) ??
      startable[0];
    fail({
      code: 'main-missing',
      message: `The jar has no class ${mainClass}`,
      details,
      hint: suggestion
        ? `did you mean ${suggestion}?`
        : `write it in src/main/java/${mainClass.replaceAll('.', '/')}.java`,
    });
  }
  if (rules.mustBePublic && !(found.access & ACCESS.public)) {
    fail({
      code: 'main-invalid',
      message: `${mainClass} is not public`,
      details,
      hint: 'declare it as a public class',
    });
  }
  if (!hasMain(plan, found, rules)) {
    const hint = 'give it `public static void main(String[] args)`';
    fail({ code: 'main-invalid', message: `${mainClass} has no main method that can be started`, details, hint });
  }
}

function hasMain(plan: JarPlan, start: ClassFile, rules: MainRules): boolean {
  const seen = new Set<string>();
  for (let current = start; !seen.has(current.name);) {
    seen.add(current.name);
    if (current.methods.some((method) => isMain(method, rules))) return true;
    if (current.superName === undefined || current.superName.startsWith('java/')) return false;
    const parent = readClass(plan, current.superName);
    // A superclass that the cluster provides may have the method.
    if (!parent) return true;
    current = parent;
  }
  return false;
}

function isMain({ name, descriptor, access }: Member, rules: MainRules): boolean {
  if (name !== 'main') return false;
  const takesArguments = descriptor === '([Ljava/lang/String;)V';
  if (rules.instanceMain) return !(access & ACCESS.private) && (takesArguments || descriptor === '()V');
  return takesArguments && (access & ACCESS.public) !== 0 && (access & ACCESS.static) !== 0;
}

function readClass(plan: JarPlan, internalName: string): ClassFile | undefined {
  const file = plan.files.get(`${internalName}.class`);
  return file && parseClass(readContent(file.content), file.name);
}

function ownClasses(plan: JarPlan): ClassFile[] {
  return [...plan.files.values()]
    .filter(({ name, input }) => !input?.jar && name.endsWith('.class'))
    .map(({ name, content }) => parseClass(readContent(content), name));
}
