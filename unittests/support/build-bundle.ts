import { execaSync } from 'execa';

export default function buildBundle() {
  execaSync('tsx', ['scripts/build.ts'], { preferLocal: true, stdio: 'inherit' });
}
