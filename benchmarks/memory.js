// The peak memory of this process.
import { readFileSync, writeFileSync } from 'node:fs';

const isLinux = process.platform === 'linux';

/** On Linux a process starts with its parent's peak, and this sets the peak back to the present. */
export function resetPeak() {
  if (isLinux) writeFileSync('/proc/self/clear_refs', '5');
}

export function peakMegabytes() {
  if (!isLinux) return process.resourceUsage().maxRSS * 0.001024;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] * 0.001024;
}

export const usedMegabytes = () => process.memoryUsage.rss() / 1e6;
