import { pathToFileURL } from 'node:url';
import { temporaryFolder, writeFiles } from '../../testing/folders';
import { askJobpack, askMaven, type Answer } from '../../testing/maven-judge';
import { projectPom, randomCase } from '../../testing/random-repository';

// JOBPACK_TEST_GRAPHS=1000 runs the long comparison, and JOBPACK_TEST_SEED moves it to other graphs.
const count = Number(process.env.JOBPACK_TEST_GRAPHS ?? 100);
const seeds = Array.from({ length: count }, (_, index) => Number(process.env.JOBPACK_TEST_SEED ?? 1) + index);

let poms: string[], answers: Answer[];

beforeAll(async () => {
  const [central, side] = [temporaryFolder(), temporaryFolder()];
  poms = seeds.map((seed) => {
    const generated = randomCase(seed, pathToFileURL(side).href);
    writeFiles(central, generated.central);
    writeFiles(side, generated.side);
    return projectPom(`case${seed}`, generated.project, pathToFileURL(central).href);
  });
  ({ answers } = await askMaven(poms, pathToFileURL(central).href));
}, 3_600_000);

it("gives Maven's answer, or its refusal, on random graphs", async () => {
  const differences = [];
  for (const [index, pom] of poms.entries()) {
    const { answer, printed } = await askJobpack(pom);
    // Where Maven has no answer at all, it is enough that ours comes.
    if (answers[index] !== 'crashed' && String(answer) !== String(answers[index]))
      differences.push({ seed: seeds[index], maven: answers[index], answer, printed });
  }
  expect(differences).toEqual([]);
}, 3_600_000);

it('is a comparison of graphs that mostly resolve', () => {
  expect(answers.filter((answer) => Array.isArray(answer) && answer.length > 2).length).toBeGreaterThan(count / 3);
  expect(answers).toContain('refused');
});
