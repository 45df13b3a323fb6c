import assert from "node:assert/strict";
import { panels, plot } from "horizon-lab";
import { DOMParser } from "linkedom";

const all = (figure, selector) => [
  ...new DOMParser().parseFromString(figure.svg, "image/svg+xml").querySelectorAll(selector),
];
const read = (element, name) => Number(element.getAttribute(name));
const frameOf = (figure) => all(figure, 'rect[aria-label="frame"]')[0];
const box = { x: "x", y: "y", xRange: [0, 4], yRange: [0, 2], height: 200 };

describe("plot, pictures", () => {
  it("gives both axes one scale, and disks their radius in it", () => {
    const figure = plot(
      { x: [1, 3, 9], y: [1, 1, 1], r: [1, 0.25, 1] },
      { ...box, mark: "disks", radius: "r" },
    );
    const frame = frameOf(figure);
    assert.deepEqual([read(frame, "width"), read(frame, "height")], [400, 200]);
    const paths = all(figure, '[aria-label="disks"] path');
    assert.deepEqual(
      paths.map((path) => read(path, "stroke-width")),
      [200, 50],
    );
    assert.equal(
      paths[1].getAttribute("d"),
      `M${read(frame, "x") + 300},${read(frame, "y") + 100}h0`,
    );
  });

  it("joins a run of equal cells, and lists the states", () => {
    const cells = { x: [0, 1, 2, 3], y: [0, 0, 0, 0], s: [1, 1, -1, 1] };
    const figure = plot(cells, { mark: "cells", x: "x", y: "y", color: "s" });
    const pieces = all(figure, '[aria-label="cells"] path').map(
      (path) => path.getAttribute("d").split("z").length - 1,
    );
    assert.deepEqual(pieces, [1, 2]);
    assert.match(String(figure), /4 cells in a box of 4 by 1. Series: s = −1, 1/);
  });

  it("points arrows up for a positive y, and counts what it cannot draw", () => {
    const arrows = { x: [1, 2], y: [0, NaN], dx: [2, 0], dy: [1, 0] };
    const figure = plot(arrows, { ...box, mark: "arrows", vector: ["dx", "dy"] });
    assert.match(all(figure, '[aria-label="arrows"] path')[0].getAttribute("d"), /l200,-100m/);
    assert.match(String(figure), /Not drawn: 1 arrow with y missing/);
  });

  it("has the same bytes each time, and a clip for each panel", () => {
    const draw = () => plot({ x: [1], y: [1] }, { ...box, mark: "disks" });
    assert.equal(draw().svg, draw().svg);
    const ids = all(panels([draw(), draw()]), "clipPath").map((clip) => clip.getAttribute("id"));
    assert.equal(new Set(ids).size, 2);
  });

  it("refuses options that do not go with the mark", () => {
    const data = { x: [1], y: [1] };
    assert.throws(() => plot(data, { ...box, mark: "arrows" }), /vector: \["dx", "dy"\]/);
    assert.throws(() => plot(data, { ...box, radius: 2 }), /radius does not go with mark "points"/);
    assert.throws(() => plot(data, { ...box, mark: "cells", xScale: "log" }), /xScale does not go/);
  });
});
