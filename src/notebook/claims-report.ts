import type { ClaimRecord } from "../analysis/claim.js";
import { VERDICTS } from "../analysis/claim/judge.js";

/** The claims as a table for a terminal, with a count of each verdict below it. */
export function claimsReport(claims: readonly ClaimRecord[]): string {
  const rows = [
    ["Claim", "Where", "Published", "Ours", "Verdict"],
    ...claims.map(({ id, where, published, ours, verdict }) => [
      id,
      where,
      published,
      ours,
      verdict,
    ]),
  ];
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join("  ")
      .trimEnd(),
  );
  const counts = VERDICTS.map(
    (verdict) => `${verdict}: ${claims.filter((claim) => claim.verdict === verdict).length}`,
  );
  return `${lines.join("\n")}\n\n${claims.length} claims; ${counts.join(", ")}.`;
}
