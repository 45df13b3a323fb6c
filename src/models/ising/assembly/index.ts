export { advanceBkl, beginBkl, listShield } from "./bkl";
export { countNeighbours, fill, markFaces, measure } from "./lattice";
export { advancePoisson, beginPoisson } from "./poisson";
export { deliver, fire, largestRate, ownSubcells, sumRates, takeHighest } from "./sublattice";
