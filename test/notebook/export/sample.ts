import { table } from "arquero";
import { claim, extrapolate, fit, plot } from "horizon-lab";
import { toMimeBundle } from "#dist/display/mime.js";

export const EXPLORER = "application/vnd.horizon-lab.explorer+json";
const CLAIM = "application/vnd.horizon-lab.claim+json";
const CLAIM_FIELDS = "id paper where statement published ours verdict expect reason".split(" ");
/** One red pixel. */
export const PNG =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==";

export const markdown = (source, more = {}) => ({
  cell_type: "markdown",
  source,
  metadata: {},
  ...more,
});
export const code = (source, outputs = [], more = {}) => ({
  cell_type: "code",
  source,
  outputs,
  execution_count: 1,
  metadata: {},
  ...more,
});
export const shown = (data) => ({ output_type: "display_data", data, metadata: {} });
export const result = (value) => shown(toMimeBundle(value));
export const notebook = (cells, metadata = {}) => ({
  nbformat: 4,
  nbformat_minor: 5,
  metadata,
  cells,
});

const PROSE = String.raw`# Utilization as $L \to \infty$

A PE may update if its time $\tau_k$ is a local minimum, $\tau_k \le \min(\tau_{k-1}, \tau_{k+1})$, and the *utilization* $\langle u \rangle$ is the share that do. With a window $\Delta \in \mathbb{R}$,

$$
\langle u_L \rangle = \frac{a_0 + \sum_{k=1}^{K_n} a_k (1/L)^k}{1 + \sum_{k=1}^{K_d} b_k (1/L)^k}
= u_\infty + \frac{\mathrm{const}}{L} + \mathcal{O}\left(\frac{1}{L^2}\right), \qquad \mathbf{w}^2 \sim L^{2\alpha}
$$

| Rule | Condition |
|---|---|
| window | $|\tau_k - \tau_{\min}| \le \Delta$ |

## The data ![a dot](attachment:red%20dot.png)
`;

/** A notebook with one of everything that ours hold. The numbers are made up. */
export function article() {
  const L = [10, 20, 40, 80, 160, 320, 640];
  const u = L.map((size, i) => 0.24641 + 0.25 / size + 1e-4 * (-1) ** i);
  const data = table({
    L,
    delta: L.map(() => Infinity),
    label: L.map(() => "=ring µ"),
    u,
    u_err: L.map(() => 2e-4),
  });
  const line = fit(data, { y: "u", error: "u_err", model: "a + b / L", start: { a: 0, b: 0 } });
  const layers = [{ curve: (size) => line.at({ L: size }), label: "a + b / L" }];
  const figure = plot(data, {
    x: "L",
    y: "u",
    error: true,
    xScale: "log",
    label: "simulation",
    layers,
  });
  const paper = { paper: "A paper (2003)", where: "Eq. 11" };
  const claims = [
    claim(
      {
        ...paper,
        id: "limit",
        statement: "The utilization of an infinite ring stays above zero",
        value: 0.2464,
        tolerance: 0.001,
      },
      { ours: line.params.a, expect: "reproduced" },
    ),
    claim(
      {
        ...paper,
        id: "slope",
        statement: "The leading correction is 0.3 / L",
        value: 0.3,
        tolerance: 0.01,
      },
      { ours: line.params.b, expect: "differs" },
    ),
  ];
  const wide = table(
    Object.fromEntries(Array.from({ length: 14 }, (_, j) => [`column${j}`, [u[0], u[1]]])),
  );
  const sources = [2, 1].map((seed) => ({
    model: "horizon",
    fingerprint: "3f9a1c0e77b2d4a1",
    seed,
  }));
  const cells = [
    markdown(PROSE, { attachments: { "red dot.png": { "image/png": PNG } } }),
    code(
      '// Arrays are axes.\nconst data = await sweep(horizon, { L: [10, 20, 40, 80, 160, 320, 640], delta: Infinity, increment: "exponential" });\ndata',
      [result(data)],
    ),
    code('plot(data, { x: "L", y: "u", error: true, xScale: "log" })', [result(figure)]),
    code("display(line, limit, wide)", [
      result(line),
      result(extrapolate(data, { size: "L", y: "u", error: "u_err" })),
      result(wide),
    ]),
    code(
      "claims",
      [
        { output_type: "stream", name: "stderr", text: "\x1b[33mA warning\x1b[0m\n" },
        result(claims),
      ],
      { id: "claims" },
    ),
  ];
  return notebook(cells, { "horizon-lab": { version: "0.0.1", sources } });
}

/** HTML that sets `window.ran` or asks `origin` for something, if any of it survives. */
export function hostileHtml(origin) {
  const run = "window.ran=1";
  return [
    `<script>${run}</script><script src="${origin}/a.js"></script>`,
    `<img src=x onerror="${run}"><img src="${origin}/b.png" srcset="${origin}/c.png 2x">`,
    `<svg onload="${run}"><script>${run}</script><image href="${origin}/d.png"/><a xlink:href="javascript:${run}"><text>x</text></a></svg>`,
    `<a href="javascript:${run}">a</a> <a href=" jav&#x09;ascript:${run}">b</a> <a href="data:text/html,x">c</a>`,
    `[link](javascript:${run}) ![remote](${origin}/e.png) $\\href{javascript:${run}}{x}$ $\\includegraphics{${origin}/f.png}$`,
    `<iframe srcdoc="<script>parent.ran=1</script>"></iframe><object data="${origin}/g"></object><video poster="${origin}/h"></video>`,
    `<style>@import "${origin}/i.css"; body { display: none }</style><link rel="stylesheet" href="${origin}/j.css">`,
    `<p style="background:url(${origin}/k.png);position:fixed;color:red">styled</p><table background="${origin}/l.png"></table>`,
    `<meta http-equiv="refresh" content="0;url=${origin}/m"><base href="${origin}/"><form action="${origin}"><input autofocus onfocus="${run}"></form>`,
    `<math><mtext><table><mglyph><style><!--</style><img title="--><img src=x onerror=${run}>">`,
    `<noscript><p title="</noscript><img src=x onerror=${run}>"><details open ontoggle="${run}">`,
    `<div class="horizon-lab-explorer" id="cell-last" data-spec="{}">forged</div></div></section></main><table><tr><td><!--`,
    `<span title="$x" onmouseover="${run}$">math in an attribute</span><plaintext>`,
  ];
}

export function hostile(origin) {
  const cells = hostileHtml(origin).flatMap((html) => [
    markdown(html),
    markdown(html, { cell_type: "raw" }),
    code(html, [
      ...[
        "text/html",
        "text/markdown",
        "image/svg+xml",
        "application/javascript",
        "text/plain",
      ].map((type) => shown({ [type]: html })),
      shown({ [CLAIM]: [Object.fromEntries(CLAIM_FIELDS.map((field) => [field, html]))] }),
      { output_type: "stream", name: "stdout", text: html },
      { output_type: "error", ename: html, evalue: html, traceback: [] },
    ]),
  ]);
  const [html] = hostileHtml(origin);
  const sources = [{ model: html, fingerprint: html, seed: html }];
  return notebook(
    [markdown(`# \`</title>${html}\``), ...cells, markdown("The end", { id: "last" })],
    { "horizon-lab": { version: html, sources } },
  );
}
