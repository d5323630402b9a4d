/** The time and memory of whole `continuo score` processes. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { packagePath } from '../../src/files/package-path';

const LENGTHS = [30, 90];
const USAGE =
  'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))';

/** `audio` is at least as long as the longest passage. */
export function reportSpeed(audio: string, work: string): void {
  for (const seconds of LENGTHS) {
    const call = ['score', audio, '--to', `${seconds}`, '--out', join(work, 'speed.musicxml')];
    const run = spawnSync(
      process.execPath,
      ['--import', USAGE, packagePath('out', 'cli', 'continuo.js'), ...call],
      { encoding: 'utf8' },
    );
    if (run.status !== 0) throw new Error(run.stderr);
    const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(run.stdout);
    console.log(
      `${seconds} s of piano: ${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${Math.round(maxRSS / 1024)} MB`,
    );
  }
}
