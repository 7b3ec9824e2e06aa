import { temporaryFolder } from '../../../testing/folders';
import { toEndpoints } from './endpoints';
import { loadSettings } from './settings';

const settingsOf = (body, env = {}) =>
  loadSettings(
    { HOME: temporaryFolder({ '.m2/settings.xml': `<settings>${body}</settings>` }), ...env },
    { platform: 'linux/amd64', jdk: 17 },
  );
const mirrors = (...patterns) =>
  settingsOf(
    `<mirrors>${patterns.map((pattern, index) => `<mirror><id>m${index}</id><mirrorOf>${pattern}</mirrorOf><url>http://mirror.example</url></mirror>`).join('')}</mirrors>`,
  );
const endpointFor = (url, settings) =>
  toEndpoints([{ id: 'r', url, releases: true, snapshots: false, trusted: true }], settings)[0];

it.each([
  [['*', 'r'], 'https://a.example', 'm1'],
  [['*,!r', 'x,r'], 'https://a.example', 'm1'],
  [['*, !r'], 'https://a.example', 'm0'],
  [['x, r'], 'https://a.example', 'r'],
  [['external:*'], 'https://a.example', 'm0'],
  [['external:*'], 'http://localhost:8081', 'r'],
  [['external:*'], 'file:///repository', 'r'],
  [['external:http:*'], 'https://a.example', 'r'],
  [['external:http:*'], 'http://a.example', 'm0'],
])('with mirrors of %j, asks for %s at %s', (patterns, url, id) => {
  expect(endpointFor(url, mirrors(...patterns)).id).toBe(id);
});

it('blocks external plain HTTP, unless the user has mirrored it', () => {
  expect(endpointFor('http://a.example', mirrors()).blocked).toBe('it uses plain HTTP');
  expect(endpointFor('http://127.0.0.1:1', mirrors()).blocked).toBeUndefined();
  expect(endpointFor('http://a.example', mirrors('r')).blocked).toBeUndefined();
});

it("asks active profiles' repositories, the last profile's first", () => {
  const profile = (id, activation = '') =>
    `<profile><id>${id}</id><activation>${activation}</activation><repositories><repository><id>${id}</id><url>\${env.BASE}/${id}</url></repository></repositories></profile>`;
  const profiles = [
    profile('default', '<activeByDefault>true</activeByDefault>'),
    profile('off'),
    profile('named'),
    profile('ci', '<property><name>env.BASE</name></property>'),
  ];
  const { repositories } = settingsOf(
    `<profiles>${profiles.join('')}</profiles><activeProfiles><activeProfile>named</activeProfile></activeProfiles>`,
    { BASE: 'https://a.example' },
  );
  expect(repositories.map(({ url }) => url)).toEqual([
    'https://a.example/ci',
    'https://a.example/named',
    'https://a.example/default',
  ]);
});
