// Markdown and TeX to elements. This file and its two libraries load only when a lesson does.
// No string is ever parsed as HTML: elements are made from the parser's tokens, and only known ones.

/** @import { StateInline, Token } from "markdown-it" */
import MarkdownIt from "markdown-it";
import temml from "temml";
import temmlStyles from "temml/dist/Temml-Local.css";

export const styles = new CSSStyleSheet();
styles.replaceSync(temmlStyles);

/** $$…$$, or $…$ with no space inside either sign and no digit after, so that "$5 and $6" is text. */
const FORMULA = /\$\$((?:\\.|[^\\$])+)\$\$|\$(?!\s)((?:\\.|[^\\$`])+)(?<!\s)\$(?!\d)/sy;

/** What JSON makes of \beta, \frac, \rho or \times when the backslash is not doubled. */
const SWALLOWED = /[\b\f]|[\r\t][a-z]/;

const TERM = "term:";

/** @param {StateInline} state @param {boolean} silent */
function formula(state, silent) {
  FORMULA.lastIndex = state.pos;
  const match = FORMULA.exec(state.src);
  if (!match || FORMULA.lastIndex > state.posMax) return false;
  if (!silent) state.push(match[1] ? "display" : "formula", "", 0).content = match[1] ?? match[2];
  state.pos += match[0].length;
  return true;
}

const markdown = new MarkdownIt({ html: false }).disable("image");
markdown.inline.ruler.before("escape", "formula", formula);

/**
 * @param {string} text
 * @param {(name: string) => unknown} checkTerm Throws if a term cannot stand for this.
 * @returns {DocumentFragment} In which each term has `data-term`, the names that it stands for.
 */
export function typeset(text, checkTerm) {
  if (SWALLOWED.test(text))
    throw new Error("has a control character; in JSON, write each backslash twice, as in \\\\frac");
  const page = document.createDocumentFragment();
  append(page, markdown.parse(text, {}));
  for (const term of page.querySelectorAll("[data-term]")) {
    const names = term.getAttribute("data-term")?.split("+") ?? [];
    try {
      for (const name of names) checkTerm(name);
    } catch (error) {
      throw new Error(`a term ${Object(error).message}`);
    }
    term.setAttribute("tabindex", "0");
  }
  return page;
}

/** @param {ParentNode} root @param {Token[]} tokens */
function append(root, tokens) {
  const open = [root];
  for (const token of tokens) {
    const parent = open[open.length - 1];
    if (token.hidden) continue;
    if (token.children) append(parent, token.children);
    else if (token.nesting > 0) open.push(parent.appendChild(container(token)));
    else if (token.nesting < 0) open.pop();
    else parent.append(leaf(token));
  }
}

/** @param {Token} token */
function container(token) {
  if (token.tag === "a") return link(String(token.attrGet("href")));
  // The step's title is the heading above them all.
  const element = document.createElement(token.tag.replace(/^h\d$/, "h3"));
  if (element instanceof HTMLOListElement) element.start = Number(token.attrGet("start") ?? 1);
  return element;
}

/** A term, a link that opens apart from the lesson, or plain text. @param {string} href */
function link(href) {
  if (/^(https?:\/\/|mailto:)/i.test(href))
    return Object.assign(document.createElement("a"), { href, target: "_blank", rel: "noopener noreferrer" });
  const span = document.createElement("span");
  if (href.startsWith(TERM)) span.dataset.term = href.slice(TERM.length);
  return span;
}

/** @param {Token} token */
function leaf({ type, tag, content, block }) {
  if (type === "formula" || type === "display") return mathematics(content, type === "display");
  if (type === "softbreak") return "\n";
  if (tag === "br" || tag === "hr") return document.createElement(tag);
  if (tag !== "code") return content;
  return Object.assign(document.createElement(block ? "pre" : "code"), { textContent: content });
}

/** @param {string} tex @param {boolean} displayMode */
function mathematics(tex, displayMode) {
  const holder = Object.assign(document.createElement("span"), {
    className: displayMode ? "display" : "formula",
  });
  try {
    temml.render(tex, holder, {
      displayMode,
      throwOnError: true,
      macros: { "\\term": "\\data{term=#1}{#2}" },
      maxSize: [10, 100],
      // Of the commands that make links, images and attributes, only that one use is let through.
      trust: (/** @type {{command: string, attributes?: object}} */ { command, attributes = {} }) =>
        command === "\\data" && Object.keys(attributes).join() === "data-term",
    });
  } catch (error) {
    throw new Error(`in the formula $${tex.slice(0, 60)}$: ${Object(error).message.trim().split("\n")[0]}`);
  }
  return holder;
}
