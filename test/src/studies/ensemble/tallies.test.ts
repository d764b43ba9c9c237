import { expect, test } from "vitest";
import { ObservationTally } from "../../../../src/studies/ensemble/tallies.js";

test("members that are nearer to a threshold than the surrogate's error widen its interval, unless they are full runs", () => {
  const setup = { schedule: { times: [1, 2] }, observations: [{ name: "level" }] };
  const thresholds = [{ name: "low", kind: "observation", subject: "level", side: "below", level: 0.3 }];
  const riskOf = (status: string, error: number) => {
    const tally = new ObservationTally(setup, { thresholds });
    // Evenly spread from 0 to 1 at first, and 0.1 higher at the end.
    for (let i = 0.5; i < 20_000; i++) tally.add({ status, observations: [[i / 20_000, i / 20_000 + 0.1]] });
    const { atTime, byThen } = tally.exceedance(() => error).low[1];
    return [atTime, byThen].flatMap(({ low, probability, high }) => [low, probability, high]);
  };
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 1.6));
  expect(riskOf("reduced", 0.1)).toEqual(near([0.1, 0.2, 0.3, 0.2, 0.3, 0.4]));
  expect(riskOf("full", 0.1)).toEqual(near([0.2, 0.2, 0.2, 0.3, 0.3, 0.3]));
});
