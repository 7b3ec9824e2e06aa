import { run } from '../../testing/commands';
import { acceptedTags, pickWheel } from './tags';

const target = { version: '3.10', platform: 'linux/arm64', glibc: '2.28' };

it("orders tags as pip's own library does", () => {
  const ours = acceptedTags(target);
  const platforms = ours.filter((tag) => tag.startsWith('cp310-cp310-')).map((tag) => tag.split('-')[2]);
  const script = `import sys; from pip._vendor.packaging import tags; p = sys.argv[1:]
print(*tags.cpython_tags((3, 10), ['cp310'], p), *tags.compatible_tags((3, 10), 'cp310', p))`;
  expect(ours).toEqual(
    run('python3', ['-c', script, ...platforms])
      .trim()
      .split(' '),
  );
});

it.each([
  [['py3-none-any', 'cp310-cp310-manylinux2014_aarch64'], 1],
  [['cp310-cp310-manylinux_2_17_aarch64.manylinux2014_aarch64', 'cp310-cp310-manylinux_2_27_aarch64'], 1],
  [['cp37-abi3-manylinux_2_28_aarch64', 'cp311-abi3-manylinux_2_28_aarch64'], 0],
  [['1-py2.py3-none-any', '10-py3-none-any'], 1],
  [['cp310-cp310-manylinux_2_34_aarch64', 'cp310-cp310-musllinux_1_1_aarch64', 'cp310-cp310-manylinux2014_x86_64'], -1],
])('picks among %j', (tags, best) => {
  const wheels = tags.map((tag) => ({ file: `a-1-${tag}.whl` }));
  expect(pickWheel(wheels, target)).toBe(wheels[best]);
});
