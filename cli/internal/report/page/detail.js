"use strict";
// What opens under a row: each part with its components, then the stored ideals.

let details;

function detailOf(field) {
  details ??= JSON.parse(document.getElementById("detail-data").textContent);
  const { parts = [], ideals = [] } = details[field.index];
  return [
    field.parts.map((part, i) => partDetail(part, parts[i])),
    field.status !== "not-computed" &&
      html("p", {}, `No ${field.parts.length ? "other " : ""}prime l in ${spaced(field.primes)} divides h⁺: proven.`),
    field.not_computed.map((gap) => html("p", { class: "bound" }, `Not computed: ${spaced(gap.primes)} (${gap.reason}).`)),
    ideals.length > 0 && [html("h3", {}, "Stored ideals"), ideals.map(idealDetail)],
  ];
}

const unitsName = ({ units, roots }) => (units === "eta" ? `η with (g,h) = (${roots})` : "Sinnott’s units");

function partDetail(part, found) {
  return [
    html("h3", {}, `The ${part.l}-part: `, qualified(part, power(part.l, part.exponent)), `, ${statusName(part)}`),
    part.reason && html("p", { class: "bound" }, `No proof: ${part.reason}.`),
    html("p", {}, `From ${unitsName(found)}, at M = ${found.M}.`,
      found.P_exponent > 0 && [" Of the components’ order, the factor P takes ", power(part.l, found.P_exponent), "."]),
    found.components?.length > 0 && componentTable(part, found.components),
  ];
}

function componentTable(part, components) {
  const row = (tag, ...cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  return html("table", { class: "components" },
    row("th", `Component (factors mod ${part.l})`, "Character order", "Degree", "Order"),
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
    html("p", {}, `From ${unitsName(ideal)}, with degrees (${ideal.degrees ?? ""}); `, separated(variables, ", "),
      `. The reduced Gröbner basis over Z/${ideal.M}:`),
    html("pre", {}, (ideal.basis ?? []).join(",\n")));
}
