// jStat ships no types. These are the functions that distributions.ts uses.
declare module "jstat" {
  const jStat: {
    chisquare: { cdf(x: number, dof: number): number };
    centralF: { cdf(x: number, dof1: number, dof2: number): number };
    normal: { inv(p: number, mean: number, deviation: number): number };
    studentt: { inv(p: number, dof: number): number };
  };
  export default jStat;
}
