import { defineArray } from "horizon-lab";

// At each arrival, a voter takes the opinion of a random neighbour.
export const voter = defineArray({
  name: "voter",
  start: (_, random) => (random.uniform() < 0.5 ? -1 : 1),
  nextState: ({ neighbours }, random) => neighbours[random.uint32() % neighbours.length],
  measure: {
    disagree: ({ state, sum, neighbours }) => (1 - (state * sum) / neighbours.length) / 2,
  },
});
