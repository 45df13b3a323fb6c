import { SourceMap } from "node:module";
import type { CompletionInfo } from "tslab/dist/converter.js";
import { refuse, toProblems, typeProblems } from "./diagnostics.js";
import { findDifferences, type GlobalUse } from "./differences.js";
import { rewrite, type Rewritten } from "./rewrite.js";
import { type Compiler, createCompiler, PREFIX_LINES } from "./tslab.js";
import {
  blank,
  lexicalNames,
  locals,
  modifier,
  parse,
  syntaxErrors,
  ts,
  type TS,
} from "./typescript.js";

export interface CompiledCell extends Rewritten {
  /** The line of the source, from 1, for a line and column of `code`. */
  sourceLine(line: number, column: number): number | undefined;
  /** Lets later cells see the types of the names for which `reached` holds. */
  commit(reached: (name: string) => boolean): void;
}

/** Drops `export`, which means nothing in a cell, and the `const` of an enum, which may be rerun. */
function withoutExports(file: TS.SourceFile): string {
  const { ExportKeyword, DefaultKeyword, ConstKeyword } = ts.SyntaxKind;
  const dropped = file.statements.flatMap((statement): TS.Node[] => {
    if (ts.isExportDeclaration(statement) && !statement.moduleSpecifier) return [statement];
    return [ExportKeyword, DefaultKeyword, ConstKeyword].flatMap(
      (kind) => modifier(statement, kind) ?? [],
    );
  });
  return blank(file.text, dropped);
}

/** tslab forgets namespaces and `declare global` after one cell. */
function keepNamespaces(before: string, after: string): string {
  if (!/^declare (namespace|module|global)\b/m.test(before)) return after;
  const { statements } = parse(after);
  const names = new Set(statements.flatMap(lexicalNames));
  for (const s of statements) if (ts.isModuleDeclaration(s)) names.add(s.name.text);
  const lost = parse(before).statements.filter(
    (s) =>
      ts.isModuleDeclaration(s) &&
      (s.name.text === "global" ? !after.includes(s.getText()) : !names.has(s.name.text)),
  );
  return [after, ...lost.map((statement) => statement.getText())].join("\n");
}

/** tslab does not declare a `var` that stands in a block or loop. */
function nestedVars({ program, cell }: Compiler): string {
  const lines = [...locals(cell).values()].map((symbol) => {
    const declarations = symbol.declarations ?? [];
    const isNested = (node: TS.Node): boolean =>
      ts.findAncestor(node, ts.isVariableStatement)?.parent !== cell;
    if (!(symbol.flags & ts.SymbolFlags.Variable) || !declarations.every(isNested)) return "";
    const checker = program.getTypeChecker();
    const type = checker.getTypeOfSymbol(symbol);
    const text = checker.typeToString(type, cell, ts.TypeFormatFlags.NoTruncation);
    return `\ndeclare var ${symbol.name}: ${text};`;
  });
  return lines.join("");
}

/** Type-checks and compiles each cell against the declarations of those that ran before it. */
export class CellCompiler {
  private readonly tslab = createCompiler();
  private declarations = "";
  private uses: GlobalUse[] = [];

  /** `known` holds the variables that exist. Throws a CellFailure if the cell must not run. */
  compile(source: string, known: ReadonlySet<string>): CompiledCell {
    const written = parse(source);
    refuse("SyntaxError", toProblems(syntaxErrors(written)), written);
    const file = parse(withoutExports(written));
    const after = this.convert(file.text);
    const { program, cell, emitted } = this.tslab;
    refuse("TypeError", typeProblems(program, cell), cell, PREFIX_LINES);
    const { problems, uses } = findDifferences(program, cell, known, this.uses);
    refuse("NotebookError", problems, cell, PREFIX_LINES);

    const last = file.statements.findLast((statement) => !ts.isEmptyStatement(statement));
    const containers = file.statements.flatMap((statement) =>
      ts.isEnumDeclaration(statement) || ts.isModuleDeclaration(statement)
        ? statement.name.text
        : [],
    );
    const hasValue = last !== undefined && ts.isExpressionStatement(last);
    return {
      ...rewrite(emitted.js, { known, containers: new Set(containers), hasValue }),
      sourceLine(line, column) {
        const entry = new SourceMap(JSON.parse(emitted.map)).findEntry(line - 1, column - 1);
        return "originalLine" in entry ? entry.originalLine + 1 - PREFIX_LINES : undefined;
      },
      commit: (reached) => {
        const missed = file.statements.filter((s) => !lexicalNames(s).every(reached));
        const ran = missed.filter((s) => !modifier(s, ts.SyntaxKind.DeclareKeyword));
        this.declarations = ran.length > 0 ? this.convert(blank(file.text, ran)) : after;
        this.uses = uses;
      },
    };
  }

  inspect(source: string, position: number): TS.QuickInfo | undefined {
    return this.tslab.inspect(this.declarations, source, position);
  }

  complete(source: string, position: number): CompletionInfo {
    return this.tslab.complete(this.declarations, source, position);
  }

  /** The declarations of all cells, with this one. */
  private convert(source: string): string {
    const { declOutput = "" } = this.tslab.convert(this.declarations, source);
    return keepNamespaces(this.declarations, declOutput) + nestedVars(this.tslab);
  }
}
