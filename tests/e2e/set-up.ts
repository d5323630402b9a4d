import { obtainRuntime } from '../../scripts/runtime';
import { needDisplay } from '../../scripts/runtime/display';
import { run } from '../../scripts/runtime/tools';

export default async function setUp() {
  run('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });
  Object.assign(process.env, await obtainRuntime());
  await needDisplay();
}
