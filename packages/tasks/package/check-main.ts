import { fail, nearest } from '../../diagnostics';
import { checkMainClass, type JarPlan } from '../../shade';
import type { Project } from '../project';
import { listPythonSources } from '../python-project';

/** The first Java whose launcher starts a `main` that is not static. */
const INSTANCE_MAIN_RELEASE = 25;

/** A `main` that is neither a class nor a module is reported in the language that the project is written in. */
export function checkMain(
  { manifest, engine, java, python }: Project,
  plan: JarPlan,
  name: string,
  hasJava: boolean,
): void {
  const location = manifest.locate('main');
  if (python && !hasJava && !plan.files.has(`${name.replaceAll('.', '/')}.class`)) {
    const modules = listPythonSources(python)
      .filter((file) => file.endsWith('.py'))
      .map((file) => file.slice(0, -3).replaceAll('/', '.'));
    const stem = name.replace(/\.py$/, '');
    const suggestion =
      modules.find((module) => module.endsWith(stem) || stem.endsWith(module)) ?? nearest(stem, modules);
    fail({
      code: 'main-missing',
      message: `The Python sources have no module ${name}`,
      details: [{ location, text: name }],
      hint: suggestion ? `did you mean ${suggestion}?` : 'name a module as `python -m` would, from the source folder',
    });
  }
  const mustBePublic = engine.mainMustBePublic;
  checkMainClass(plan, name, { mustBePublic, instanceMain: !mustBePublic && java >= INSTANCE_MAIN_RELEASE }, location);
}
