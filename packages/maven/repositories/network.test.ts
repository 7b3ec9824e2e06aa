import * as fs from 'node:fs';
import * as path from 'node:path';
import { temporaryFolder } from '../../../testing/folders';
import { requireLogin, serve } from '../../../testing/http-server';
import { zipBytes } from '../../../testing/java';
import { needs, pomXml, repositoryFiles, withChecksums } from '../../../testing/maven-repository';
import { testProject } from '../../../testing/projects';
import { listFiles } from '../../system';
import { lockProject, packageProject } from '../../tasks';

const FILES = repositoryFiles({ 'a:1': needs('b:1'), 'b:1': '' });
const [JAR, POM] = ['/g/b/1/b-1.jar', '/g/b/1/b-1.pom'];
const LOCKED = 'Locked 2 artifacts in job/jobpack.lock';
const CHAIN = 'job/jobpack.yaml:1:25  g:a:1\n    needs g:b:1';

const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function server(files = FILES, intercept = undefined) {
  servers.push(await serve(files, intercept));
  return servers.at(-1);
}

function job(url, settings = '', env = {}, dependency = 'g:a:1') {
  const folder = temporaryFolder({ 'settings.xml': `<settings>${settings}</settings>` });
  const manifest = `dependencies: {compile: ${dependency}}\nrepositories: {id: central, url: '${url}'}`;
  return testProject(
    { 'jobpack.yaml': manifest },
    {
      JOBPACK_MAVEN_SETTINGS: path.join(folder, 'settings.xml'),
      HTTP_PROXY: '',
      http_proxy: '',
      NO_PROXY: '',
      no_proxy: '',
      ...env,
    },
  );
}

const serverXml = (id, body) => `<servers><server><id>${id}</id>${body}</server></servers>`;
const LOGIN = '<username>me</username><password>hunter2</password>';
const storedJars = (project) =>
  listFiles(path.join(project.env.JOBPACK_CACHE, 'v1/files'))
    .map((name) => path.basename(name))
    .sort();
const first = (url, act) => (request, response, attempt) =>
  request.url === url && attempt === 1 && (act(response), true);
const always = (url, act) => (request, response) => request.url === url && (act(response), true);
const cutShort = (response) => response.writeHead(200, { 'content-length': 100 }).write('PK', () => response.destroy());

describe('a fault that passes', () => {
  it.each([
    ['a 503', (response) => response.writeHead(503).end()],
    ['a connection cut in mid-file', cutShort],
    ['a reset', (response) => response.destroy()],
    ['silence', () => undefined],
    ['damaged bytes', (response) => response.end('damaged')],
  ])('is retried: %s', async (_, act) => {
    const project = job(
      (await server(FILES, first(JAR, act))).url,
      serverXml('central', '<configuration><requestTimeout>300</requestTimeout></configuration>'),
    );
    expect(await project.run(lockProject)).toBe(LOCKED);
    expect(storedJars(project)).toEqual(['a-1.jar', 'b-1.jar']);
  });

  it('is not retried before Retry-After', async () => {
    let notBefore;
    const { url } = await server(FILES, (request, response) => {
      if (request.url !== POM) return false;
      notBefore ??= Date.now() + 1900;
      return Date.now() < notBefore && response.writeHead(429, { 'retry-after': '2' }).end();
    });
    await job(url).run(lockProject);
    expect(servers[0].requests.filter((request) => request.url === POM)).toHaveLength(2);
  });
});

describe('a fault that stays', () => {
  it.each([
    ['not-found', always(JAR, (response) => response.writeHead(404).end())],
    ['not-authorized', always(POM, (response) => response.writeHead(403).end())],
    ['unreachable', always(JAR, cutShort)],
    ['bad-download', always(POM, (response) => response.end('\n<!DOCTYPE html><html><body>Sign in</body></html>'))],
    ['bad-download', always(JAR, (response) => response.end('<html>Sign in</html>'))],
    ['checksum-mismatch', always(JAR, (response) => response.end('damaged'))],
    ['checksum-mismatch', always(POM, (response) => response.end(pomXml('b:1', needs('evil:1'))))],
  ])('is %s, with its chain, and leaves nothing in the store', async (code, intercept) => {
    let broken = true;
    const project = job((await server(FILES, (...args) => broken && intercept(...args))).url);
    const printed = await project.run(lockProject);
    expect(printed).toMatch(new RegExp(`^error\\[${code}\\]`));
    expect(printed).toContain(CHAIN);
    expect(storedJars(project)).not.toContain('b-1.jar');
    broken = false;
    expect(await project.run(lockProject)).toBe(LOCKED);
  });

  it('in one repository is passed over if the next has the file', async () => {
    const [down, up] = [await server(FILES, requireLogin('a', 'b')), await server()];
    const project = job(up.url);
    project.write({
      'jobpack.yaml': `dependencies: {compile: g:a:1}\nrepositories: ['${down.url}', {id: central, url: '${up.url}'}]`,
    });
    expect(await project.run(lockProject)).toBe(LOCKED);
  });
});

it.each([
  ['a hash and a name', (files) => ({ 'g/b/1/b-1.jar.sha1': `\n${'0'.repeat(40)}  b-1.jar`, ...files })],
  ['MD5 alone', (files) => ({ ...files, 'g/b/1/b-1.jar.md5': `MD5 (b-1.jar) = ${'A'.repeat(32)}` })],
])('checks a checksum that is given as %s', async (_, add) => {
  const withoutSum = Object.fromEntries(Object.entries(FILES).filter(([name]) => name !== 'g/b/1/b-1.jar.sha1'));
  expect(await job((await server(add(withoutSum))).url).run(lockProject)).toContain('error[checksum-mismatch]');
  expect(await job((await server(withoutSum)).url).run(lockProject)).toBe(LOCKED);
});

it('asks nothing of a warm store, and lists all that is missing offline', async () => {
  const { url, requests } = await server();
  const project = job(url);
  await project.run(lockProject);
  const asked = requests.length;
  fs.rmSync(path.join(project.folder, 'jobpack.lock'));
  expect(await project.run(lockProject)).toBe(LOCKED);
  project.write({ 'jobpack.yaml': `${project.read('jobpack.yaml')}\nmain: A` });
  const printed = await project.run(packageProject, { JOBPACK_OFFLINE: 'true', JOBPACK_CACHE: temporaryFolder() });
  expect(printed.match(/error.*/g)).toEqual([
    'error[offline]: g:a:1 is not in the store',
    'error[offline]: g:b:1 is not in the store',
  ]);
  expect(requests).toHaveLength(asked);
});

it('takes a jar from ~/.m2 if it has the locked hash, and only then', async () => {
  const { url, requests } = await server();
  const project = job(url);
  await project.run(lockProject);
  requests.length = 0;
  const HOME = temporaryFolder({
    '.m2/repository/g/a/1/a-1.jar': FILES['g/a/1/a-1.jar'],
    '.m2/repository/g/b/1/b-1.jar': 'other',
  });
  await project.run(packageProject, { HOME, JOBPACK_CACHE: temporaryFolder() });
  expect(requests.map((request) => request.url)).toEqual([JAR]);
});

it('pins a snapshot to its build until it is updated', async () => {
  const files = {};
  const publish = (build) => {
    const entries = ['pom', 'jar'].map(
      (extension) =>
        `<snapshotVersion><extension>${extension}</extension><value>${build}</value><updated>1</updated></snapshotVersion>`,
    );
    Object.assign(
      files,
      withChecksums({
        'g/s/1-SNAPSHOT/maven-metadata.xml': `<metadata><versioning><snapshotVersions>${entries.join('')}</snapshotVersions></versioning></metadata>`,
        [`g/s/1-SNAPSHOT/s-${build}.pom`]: pomXml('s:1-SNAPSHOT'),
        [`g/s/1-SNAPSHOT/s-${build}.jar`]: zipBytes({ build }),
      }),
    );
  };
  publish('1-20240101.000000-1');
  const project = job((await server(files)).url, '', {}, 'g:s:1-SNAPSHOT');
  await project.run(lockProject);
  publish('1-20240202.000000-2');
  expect(await project.run(lockProject, { JOBPACK_CACHE: temporaryFolder() })).toContain('up to date');
  expect(await project.run(packageProject, { JOBPACK_CACHE: temporaryFolder() })).not.toContain('error');
  expect(await project.run((loaded, context) => lockProject(loaded, context, { update: true }))).toContain(
    '~ g:s 1-20240101.000000-1 -> 1-20240202.000000-2',
  );
  expect(project.locked()).toEqual(['g:s:1-SNAPSHOT compile']);
});

describe('credentials', () => {
  it.each([
    ['a password', LOGIN],
    ['a variable', '<username>me</username><password>${env.TOKEN}</password>'],
    [
      'a header',
      `<configuration><httpHeaders><property><name>Authorization</name><value>Basic ${btoa('me:hunter2')}</value></property></httpHeaders></configuration>`,
    ],
  ])("come from the mirror's server, as %s", async (_, body) => {
    const { url } = await server(FILES, requireLogin('me', 'hunter2'));
    const mirror = `<mirrors><mirror><id>corp</id><mirrorOf>*</mirrorOf><url>${url}</url></mirror></mirrors>`;
    const project = job('http://127.0.0.1:1', mirror + serverXml('corp', body), { TOKEN: 'hunter2' });
    expect(await project.run(lockProject)).toBe(LOCKED);
    expect(project.read('jobpack.lock')).not.toMatch(/hunter2|127\.0/);
  });

  it('are not printed when they are refused', async () => {
    const { url } = await server(FILES, requireLogin('me', 'other'));
    const inUrl = `<mirrors><mirror><id>corp</id><mirrorOf>*</mirrorOf><url>${url.replace('//', '//me:hunter2@')}</url></mirror></mirrors>`;
    for (const settings of [
      serverXml('central', LOGIN),
      inUrl,
      serverXml('central', '<password>hunter2&</password>'),
    ]) {
      const printed = await job(url, settings).run(lockProject);
      expect(printed).toMatch(/not-authorized|settings-invalid/);
      expect(printed).not.toContain('hunter2');
    }
    expect(
      await job(url, serverXml('central', '<username>me</username><password>${env.UNSET}</password>')).run(lockProject),
    ).toContain('UNSET, which is not set');
  });

  it('do not cross a redirect to another server', async () => {
    const storage = await server();
    const front = await server(
      {},
      (request, response) =>
        requireLogin('me', 'hunter2')(request, response) ||
        response.writeHead(302, { location: storage.url + request.url }).end(),
    );
    expect(await job(front.url, serverXml('central', LOGIN)).run(lockProject)).toBe(LOCKED);
    expect(storage.requests.map(({ headers }) => headers.authorization).filter(Boolean)).toEqual([]);
  });

  it('do not go to a repository that a downloaded POM names, whose files a lock can still fetch', async () => {
    const named = await server();
    const repository = `<repositories><repository><id>corp</id><url>${named.url}</url></repository></repositories>`;
    const project = job(
      (await server(repositoryFiles({ 'a:1': needs('b:1') + repository }))).url,
      serverXml('corp', LOGIN),
    );
    expect(await project.run(lockProject)).toBe(LOCKED);
    expect(await project.run(packageProject, { JOBPACK_CACHE: temporaryFolder() })).not.toContain('error');
    expect(named.requests.length).toBeGreaterThan(0);
    expect(named.requests.map(({ headers }) => headers.authorization).filter(Boolean)).toEqual([]);
  });
});

describe('a proxy', () => {
  // The test server answers a proxy's absolute request line by its path, so it is both proxy and origin.
  const proxyXml = (url, more) =>
    `<proxies><proxy><host>127.0.0.1</host><port>${new URL(url).port}</port>${more}</proxy></proxies>`;

  it('from settings.xml gets its own credentials, and is skipped for nonProxyHosts', async () => {
    const [proxy, origin] = [await server(), await server()];
    expect(await job(origin.url, proxyXml(proxy.url, LOGIN)).run(lockProject)).toBe(LOCKED);
    expect(origin.requests).toEqual([]);
    expect(proxy.requests[0].headers['proxy-authorization']).toBe(`Basic ${btoa('me:hunter2')}`);
    await job(origin.url, proxyXml(proxy.url, '<nonProxyHosts>x|127.0.*</nonProxyHosts>')).run(lockProject);
    expect(origin.requests).not.toEqual([]);
  });

  it('from the environment is skipped for NO_PROXY', async () => {
    const [proxy, origin] = [await server(), await server()];
    expect(await job(origin.url, '', { HTTP_PROXY: proxy.url }).run(lockProject)).toBe(LOCKED);
    expect(origin.requests).toEqual([]);
    await job(origin.url, '', { HTTP_PROXY: proxy.url, NO_PROXY: '127.0.0.1' }).run(lockProject);
    expect(origin.requests).not.toEqual([]);
  });
});

it('lets no name in a POM choose a path', async () => {
  const { url, requests } = await server(
    repositoryFiles({ 'a:1': needs('b:../../../../x', 'c:1 classifier=/../../y', 'd:1?x#y') }),
  );
  const project = job(url);
  expect(await project.run(lockProject)).toContain('cannot name a file in a repository');
  expect(
    requests.map((request) => request.url).filter((asked) => !/^\/g\/[acd]\/1(%3Fx%23y)?\/[^/]+$/.test(asked)),
  ).toEqual([]);
});
