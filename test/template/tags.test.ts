import { describe, expect, test } from "vitest";
import { numberValue, sizeValue } from "../../src/template/value.ts";
import { GiB, HEALTHY, Machine } from "../support/machine.ts";
import { displayWith, sgr } from "../support/sections.ts";
import { render } from "../support/templates.ts";

const coloured = (template, options) => render(template, { colour: true, ...options });

describe("${colour}", () => {
  test.each([
    ["red", "1;31"],
    ["blue", "1;34"],
    ["purple", "1;35"],
    ["1", "1"],
    ["auto", "1"],
    ["#ff5500", "38;2;255;85;0"],
    ["#f50", "38;2;255;85;0"],
    ["!u#ff0000", "1;4;38;2;255;0;0"],
    ["isl#00f", "3;9;5;38;2;0;0;255"],
    ["b#222222", "48;2;34;34;34"],
    ["bold_#f0f", "1;38;2;255;0;255"],
    [String.raw`\e[1;33m`, "1;33"],
    ["oU(#ff0000)L(double)#ffffff", "53;4:2;38;2;255;255;255;58;2;255;0;0"],
    ["a(50%)A(1)S(f00)O(f00)w(bold)B(000)#fff", "1;38;2;255;255;255;48;2;0;0;0"],
  ])("%s is %s", async (body, parameters) =>
    expect(await coloured(`\${${body}}x`)).toBe(sgr(parameters, "x")),
  );

  test("0 resets, 1 resets to bold, and other numbers are a dollar and an argument", async () => {
    const own = { a: "A", b: "B" };
    expect(await coloured("${red}a${0}b${green}${1}c${0} ${2} \\${1}", { own })).toBe(
      `${sgr("1;31", "a")}b${sgr(1, "c")} $B $A`,
    );
  });

  test("ends at a colon in the template's own text only", async () => {
    expect(await coloured("${red}Time: {1}", { own: { a: "1:2" } })).toBe(`${sgr("1;31", "Time")}: 1:2`);
    expect(await coloured("${red}{1:3}$(echo a:b)%#`c:d`", { own: { a: "1:234" } })).toBe(
      sgr("1;31", "1:2a:bc:d"),
    );
  });

  test("auto follows the logo's colours, and falls back to the first", async () => {
    const config = { layout: [{ section: "banner", logo: "ubuntu" }] };
    expect(await coloured("${auto}a${auto2}b${auto9}c", { config })).toBe(
      sgr("1;31", "a") + sgr("1;33", "b") + sgr("1;31", "c"),
    );
  });
});

describe("$(command)", () => {
  test.each([
    ["$(echo hi)!", "hi!"],
    ["$(!echo hi)", "hi"],
    [String.raw`$(echo \"hello world\")`, "hello world"],
    [String.raw`$(echo \"hello world\" | cut -d' ' -f2)`, "world"],
    [String.raw`$(echo "a\"b")`, 'a"b'],
    ["$(echo a b | awk '{print $2}')", "b"],
    ["$(x=1; echo ${x} $(echo ')') \"(\" $((x + (2))) 5%,)", "1 ) ( 3 5%,"],
    ["$(echo a; echo b; exit 3)", "a\nb"],
    ["$(echo '{os.name} $(x)')", "{os.name} $(x)"],
    ["$(echo", "$(echo"],
  ])("%s gives %j", async (template, expected) => expect(await render(template)).toBe(expected));

  test("its colours are kept, do not leak, and every other control code is dropped", async () => {
    const template = String.raw`$(printf '\033[31ma\033[2J\033]0;title\007\rb\033(0\tc')d`;
    expect(await coloured(template)).toBe(`${sgr(31, "ab      c")}d`);
  });

  test.each([
    "printf %s $<1>",
    'printf %s "$<1>"',
    "printf %s '$<1>'",
    'printf %s "$(printf %s $<1>)"',
    'printf %s "`printf %s $<1>`"',
    "cat <<END\n$<1>\nEND\n",
    "cat <<-END | cat\n\t$(printf %s $<1>)\n\tEND\n",
    ": <<A; cat <<B\nit's :)\nA\n$<1>\nB\n",
    ": <<'END'\n\"$(\nEND\nprintf %s $<1>",
    "cat <<'END'\n$<1>\nEND\n",
    ": $((1 << 2))\nprintf %s $<1>",
    "cat <<END\n$<1>\nEND",
  ])("in %s the value is data", async (script) => {
    const machine = new Machine(HEALTHY);
    const value = `-n  * '"; : >${machine.path("/ran")}; $(: >${machine.path("/ran")}) \\`;
    expect(await render(`$(${script})`, { machine, own: { value } })).toBe(value);
    expect(machine.exists("/ran")).toBe(false);
  });

  test.each([
    ["END", `"a b" 'a b' 1`],
    ["'END'", `"a b" 'a b' $((1))`],
    ["\\END", `"a b" 'a b' $((1))`],
  ])("a here-document that ends at %s keeps its own text", async (word, expected) => {
    const template = `$(cat <<${word}\n"$<1>" '$<1>' $((1))\nEND\n)`;
    expect(await render(template, { own: { value: "a b" } })).toBe(expected);
  });

  test("arithmetic takes whole numbers and nothing else", async () => {
    expect(
      await render("$(echo $(($<1> + 1)) $(($<2> + 1)))", { own: { a: numberValue(41), b: "x=7" } }),
    ).toBe("42 1");
  });

  test("commands run side by side", async () => {
    const machine = new Machine(HEALTHY).fifo("/meeting");
    expect(
      await render(`$(cat ${machine.path("/meeting")})$(echo met >${machine.path("/meeting")})`, { machine }),
    ).toBe("met");
  });

  test("one that is late is unknown, and costs nothing else on its line", async () => {
    const host = new Machine(HEALTHY).host({ timeoutMs: 200 });
    expect(await render("$(sleep 600) on {os.hostname}", { host })).toBe("unknown on web-1");
  });
});

describe("$[a,b,then,else]", () => {
  test.each([
    ["$[$<os.name.id>,debian,yes,no]", "yes"],
    ["x$[$<os.name.id>,arch,btw,]", "x"],
    ["$[$<os.hostname>,$(echo web-1),same,differs]", "same"],
    ["$[a, a,yes,no, really]", "no, really"],
    ["$[${red}a,{#blue}a,yes,no]", "yes"],
    [String.raw`$[{os.hostname~0,3}\,,web\,,%#${"`"}<bold,italic>y,${"`"},n]`, "y,"],
    ["$[1,1,$[2,3,a,b],c]", "b"],
    ["$[1,2]", "$[1,2]"],
    ["$[1,{os.hostname}", "$[1,web-1"],
  ])("%s gives %j", async (template, expected) => expect(await render(template)).toBe(expected));

  test("nothing in a losing branch runs, at any depth, nor anything after a stop", async () => {
    const machine = new Machine(HEALTHY);
    const mark = `$(: >${machine.path("/ran")})`;
    expect(
      await render(`$[a,b,$[${mark},x,${mark},${mark}],ok]{/os.name}${mark}{/}$[1,1,{-},]${mark}`, {
        machine,
      }),
    ).toBe("ok");
    expect(await render("$(sleep 0.1; echo later)", { machine })).toBe("later");
    expect(machine.exists("/ran")).toBe(false);
  });
});

describe("$%a,b%", () => {
  test.each([
    ["$%10,5%", sgr(31, "200.00%")],
    ["$%45,100%", sgr(32, "45.00%")],
    ["$%80,100%", sgr(33, "80.00%")],
    ["$%!90,100%", sgr(32, "90.00%")],
    ["$!%10,100%", sgr(31, "10.00%")],
    ["$%$(echo 1 apple),4%", sgr(32, "25.00%")],
    ["$%$<used>,$<total>%", sgr(32, "25.00%")],
    ["[$%1,0%$%x,1%]", "[]"],
    ["$%1%", "$%1%"],
  ])("%s gives %j", async (template, expected) => {
    const own = { used: sizeValue(GiB / 2, displayWith()), total: sizeValue(2 * GiB, displayWith()) };
    expect(await coloured(template, { own })).toBe(expected);
  });
});

describe("literal blocks", () => {
  const block = (content) => `%#\`${content}\``;
  test.each([
    [`${block("some \\`ticks\\`")} int f() { return 0; }`, "some `ticks` int f() { return 0; }"],
    [`a ${block("<fg:red>b")} c`, `a ${sgr(31, "b")} c`],
    [block("<bold,underline,bg:#66FF00>b"), sgr("1;4;48;2;102;255;0", "b")],
    [block("<italic,blink,strikethrough,nonsense>b"), sgr("3;5;9", "b")],
    [block("\\<bold>b"), "<bold>b"],
    [block("<not a list>b"), "<not a list>b"],
    [block("{os.name} $(x) \\$"), "{os.name} $(x) \\$"],
    [`{#green}a${block("<bold>b")}c`, sgr(32, "a") + sgr("1;32", "b") + sgr(32, "c")],
    [`5%${block("a")} $${block("b")}`, "5%a $b"],
    ["%#`to the end", "to the end"],
    ["a \\` b", "a \\` b"],
  ])("%j", async (template, expected) => expect(await coloured(template)).toBe(expected));
});
