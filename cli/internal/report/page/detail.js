"use strict";
// What opens under a row: the field, its class number, each part with its components, the commands, then the stored ideals.

function detailOf(field, detail) {
  const { parts = [], ideals = [], minus_factored: factored } = detail;
  return [
    identity(field),
    field.class_number && wholeDetail(field),
    field.imaginary && minusDetail(field, factored),
    field.parts.map((part, i) => partDetail(field, part, parts[i])),
    field.status !== "not-computed" &&
      html("p", {}, `No ${field.parts.length ? "other " : ""}prime l in ${spaced(field.primes)} divides ${classNumber(field)}: proven.`),
    field.not_computed.map((gap) => html("p", { class: "bound" },
      `Not computed: the l-parts of ${classNumber(field)}, for l in ${spaced(gap.primes)} (${gap.reason}).`)),
    html("h3", {}, "To reproduce and check it"),
    html("pre", { class: "commands" }, commands(field, detail).join("\n")),
    ideals.length > 0 && [html("h3", {}, `Stored ideals of the field ${fieldName(field.real_subfield ?? field)}`), ideals.map(idealDetail)],
    detail.omits_ideals && html("p", { class: "omitted" }, "To stay quick, this page leaves out ideals. ",
      html("code", {}, `hplus query ideals ${detail.real_arguments ?? field.conductor}`), " gives all that are stored."),
  ];
}

function identity(field) {
  return html("p", {},
    `The ${field.imaginary ? "" : "real "}field K, named ${fieldName(field)}, has conductor ${(field.same_as ?? field).conductor}, `,
    `degree ${field.degree}`, field.galois && ` and Galois group ${cyclic(field.galois)}`,
    field.polynomial && [", and is defined by ", html("code", {}, field.polynomial)],
    field.imaginary && `; its real subfield K⁺ is the field ${realName(field)}`, ". ",
    html("a", { href: linkTo(field) }, "Link to this field"));
}

function wholeDetail(field) {
  const standing = field.assumes ? `assuming ${field.assumes}` : "proven";
  return html("p", { class: "digits" }, `The class number of K = ${fieldName(field)} is ${field.class_number}`,
    field.class_group?.length > 0 && `, and its class group ${cyclic(field.class_group)}`, `: ${standing}.`);
}

// commands compute the field's row again, and make and check the certificates, which are those of its real subfield.
function commands(field, { arguments: name = field.conductor, real_arguments: real = name }) {
  const whole = field.class_number ? " --whole" + (field.assumes ? " --assume-grh" : "") : "";
  const needsSearch = (part) => part.group && part.exponent > 1 && part.l > 2 && field.degree % part.l !== 0;
  const proofs = whole ? [whole] : field.parts.map((part) => ` -l ${part.l}` + (needsSearch(part) ? " --structure" : ""));
  if (proofs.length === 0) proofs.push(...leastPrimes(field.primes, 1).map((l) => ` -l ${l}`));
  return [
    `hplus field ${name}${field.primes ? " -l " + field.primes : ""}${whole}${field.parts.some(needsSearch) ? " --structure" : ""}`,
    ...proofs.map((proof) => `hplus prove ${real}${proof} -o proof.json && hplus verify proof.json`),
  ];
}

function minusDetail(field, factored) {
  const name = `h⁻ for K = ${fieldName(field)}`;
  if (lacksMinus(field)) return html("p", { class: "bound" }, `Not computed: ${name} (${field.h_minus_not_computed}).`);
  return html("p", { class: "digits" }, `${name} is ${field.h_minus}`, factored !== field.h_minus && ` = ${factored}`, ".");
}

const unitsName = ({ units, roots }) => (units === "eta" ? `η with (g,h) = (${roots})` : "Sinnott’s units");

function partDetail(field, part, found) {
  return [
    html("h3", {}, `The ${part.l}-part of ${classNumber(field)}: `, qualified(part, power(part.l, part.exponent)), `, ${statusName(part)}`),
    part.group && html("p", {}, `Its group is ${cyclic(part.group)}.`),
    part.reason && html("p", { class: "bound" }, `No proof: ${part.reason}.`),
    html("p", {}, `From ${unitsName(found)}, at the modulus M = ${found.M}, with variables of orders (${found.degrees ?? ""}).`, shareOfP(part, found)),
    found.components?.length > 0 && componentTable(part, found.components),
  ];
}

// The components' exponents add up to the part's and P's.
function shareOfP({ l }, { P_exponent: exponent, components }) {
  if (exponent > 0) return [" Of the components’ order, the factor P takes ", power(l, exponent), "."];
  return exponent < 0 && [" The factor P has ", power(l, -exponent), " in its denominator, so this part is ", power(l, -exponent),
    components?.length ? " times the components’ order." : ", with no component."];
}

function componentTable(part, components) {
  const row = (tag, ...cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  return html("table", { class: "components" },
    row("th", `Component (factors mod ${part.l})`, `Prime-to-${part.l} part of its characters’ order`, "Orders of the variables", "Its order"),
    components.map((c) => row("td",
      html("code", {}, (c.factors ?? []).join(", ")),
      c.character_order,
      c.degrees && `(${c.degrees})`,
      qualified(part, power(part.l, c.exponent)))));
}

function idealDetail(ideal) {
  const variables = (ideal.variables ?? []).map((v) => [`${v.name}: ζ ↦ `, power("ζ", v.generator)]);
  return html("details", { class: "ideal" },
    html("summary", {}, power("J", ideal.M), ` for l = ${ideal.l}: a quotient of order ${ideal.quotient_order}`),
    html("p", {}, `That order need not be the ${ideal.l}-part: it counts the factor P too, and the modulus ${ideal.M} may be too small.`),
    html("p", {}, `From ${unitsName(ideal)}, with variables of orders (${ideal.degrees ?? ""}); `, separated(variables, ", "),
      `. The reduced Gröbner basis over Z/${ideal.M}:`),
    html("pre", {}, (ideal.basis ?? []).join(",\n")));
}
