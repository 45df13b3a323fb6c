const WIDTH = 88;

function key(name: string): string {
  // Written any other way, this one would set the object's prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

function literal(value: unknown, indent: string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, indent)).join(", ")}]`;
  const fields = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => `${key(name)}: ${literal(item, `${indent}  `)}`);
  const line = `{ ${fields.join(", ")} }`;
  if (indent && line.length <= WIDTH) return line;
  return `{\n${fields.map((field) => `${indent}  ${field},\n`).join("")}${indent}}`;
}

/** A call of the library, as TypeScript that can be pasted into a cell. */
export function callCode(name: string, data: string, options: object): string {
  return `import { ${name} } from "horizon-lab";\n\n${name}(${data}, ${literal(options, "")});\n`;
}
