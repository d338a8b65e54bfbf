// Draws terminal output, colours included, as an SVG picture.
const CELL = { width: 8.4, height: 18 };
const MARGIN = 16;
const BACKGROUND = "#14181f";
const FOREGROUND = "#d4d8de";
const NORMAL = ["#2b303b", "#f2636b", "#7fcf7a", "#e8c260", "#61a5f2", "#c88ae6", "#58c4d4", "#d4d8de"];
const BRIGHT = ["#6b7380", "#ff8a90", "#a3e69f", "#ffdc85", "#8cc1ff", "#e0adf7", "#86e0ed", "#ffffff"];

function styleOf(parameters = "") {
  const style = { fill: FOREGROUND };
  const codes = parameters.split(";").map(Number);
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 1) style.bold = true;
    else if (code === 2) style.dim = true;
    else if (code === 38 || code === 48) {
      if (codes.shift() !== 2) throw new Error("pictures take basic and RGB colours only");
      style[code === 38 ? "fill" : "background"] = `rgb(${codes.splice(0, 3)})`;
    } else if (code >= 30)
      style[/^(?:4|10)\d$/.test(code) ? "background" : "fill"] = (code < 90 ? NORMAL : BRIGHT)[code % 10];
  }
  return style;
}

function drawLine(line, row) {
  const shapes = [];
  const xOf = (column) => (MARGIN + column * CELL.width).toFixed(1);
  const top = MARGIN + row * CELL.height;
  let column = 0;
  for (const [, parameters, styled, plain] of line.matchAll(
    /\x1b\[([\d;]+)m([^\x1b]*)\x1b\[0m|([^\x1b]+)/g,
  )) {
    const { fill, background, bold, dim } = styleOf(parameters);
    const text = styled ?? plain;
    if (background) {
      shapes.push(
        `<rect x="${xOf(column)}" y="${top}" width="${text.length * CELL.width}" height="${CELL.height}" fill="${background}"/>`,
      );
    }
    // Each word is placed and sized by itself, so that columns line up in any font.
    for (const { 0: word, index } of text.matchAll(/\S+/g)) {
      const look = `fill="${fill}"${bold ? ' font-weight="bold"' : ""}${dim ? ' opacity=".55"' : ""}`;
      const escaped = word.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
      const length = (word.length * CELL.width).toFixed(1);
      shapes.push(
        `<text x="${xOf(column + index)}" y="${top + 13}" textLength="${length}" ${look}>${escaped}</text>`,
      );
    }
    column += text.length;
  }
  return shapes.join("");
}

export function terminalSvg(output, columns = 80) {
  const lines = output.replace(/^\n+|\n+$/g, "").split("\n");
  const size = `width="${columns * CELL.width + 2 * MARGIN}" height="${lines.length * CELL.height + 2 * MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="14">
<rect ${size} rx="8" fill="${BACKGROUND}"/>
${lines.map(drawLine).filter(Boolean).join("\n")}
</svg>
`;
}
