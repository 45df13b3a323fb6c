export function chooseBurnIn(_p: any): number {
  return 1000;
}
export function steadyStateWarnings(_p: any, _s: any): string[] {
  return [];
}
