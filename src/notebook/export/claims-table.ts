import type { ClaimRecord } from "../../analysis/claim.js";
import { verdictCell } from "../../display/claims.js";
import { escapeMarkup } from "../../display/escape.js";

const HEAD = ["Statement", "Where", "Published", "Ours", "Verdict"];

function claimRow(claim: ClaimRecord, href: string | undefined, withPaper: boolean): string {
  const { verdict, expect, reason = "" } = claim;
  const { text, color } = verdictCell(verdict);
  const statement = escapeMarkup(claim.statement);
  const remark = [
    verdict === "reproduced" ? "" : String(reason),
    verdict === expect ? "" : `The text expects "${expect}".`,
  ]
    .join(" ")
    .trim();
  const cell = (label: string, content: string, more = ""): string =>
    `<td data-label="${label}"${more}>${escapeMarkup(content)}</td>`;
  return [
    `<tr><td>${href ? `<a href="${escapeMarkup(href)}">${statement}</a>` : statement}`,
    `${remark && `<small>${escapeMarkup(remark)}</small>`}</td>`,
    cell("Where", withPaper ? `${claim.paper}, ${claim.where}` : claim.where),
    cell("Published", claim.published),
    cell("Ours", claim.ours),
    cell("Verdict", text, ` class="verdict" style="color:${color}"`),
    "</tr>",
  ].join("");
}

/** Claims as a table that becomes a list on a phone, where the verdict would be out of sight. */
export function claimsTable<C extends ClaimRecord>(
  claims: C[],
  href?: (claim: C) => string,
): string {
  const head = HEAD.map((name) => `<th>${name}</th>`).join("");
  const [paper, another] = new Set(claims.map((claim) => claim.paper));
  const caption = paper && !another ? `<caption>${escapeMarkup(paper)}</caption>` : "";
  const rows = claims.map((claim) => claimRow(claim, href?.(claim), !caption)).join("\n");
  return `<table class="claims">${caption}<thead><tr>${head}</tr></thead><tbody>\n${rows}\n</tbody></table>`;
}
