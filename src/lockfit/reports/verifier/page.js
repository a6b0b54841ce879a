// Shows the verdict. Whatever comes from a code or a name goes in as text, never as markup.

const byId = (id) => document.getElementById(id);
let language = /^zh/i.test(navigator.language) ? 1 : 0;
let verdict = null;

function say({ key, params }) {
  return DATA.words[key][language].replace(/\{(\w+)\}/g, (_, name) => params[name]);
}

const word = (name) => say(said(`verifier.page.${name}`));

function label(english) {
  const known = new Map(Object.entries(DATA.labels)).get(english);
  return known ? known[language] : english;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function kindAndOutcome(code) {
  const at = code.outcome.indexOf(": ");
  return at < 0 ? ["", code.outcome] : [code.outcome.slice(0, at), code.outcome.slice(at + 2)];
}

// Green is kept for real work that was accepted, since a glance at the colour may be all that the page gets.
function banner({ status, problems, code }) {
  const lines = problems.map(say);
  if (code && code.mark) lines.push(say(said(`verify.${code.mark}`)));
  if (status !== "genuine") return [status === "unchecked" ? "caution" : "bad", word(`status.${status}`), lines];
  if (DATA.rootInDoubt) return ["caution", word("status.root_in_doubt"), [word("root_in_doubt"), ...lines]];
  if (code.mark) return ["caution", word(`status.${code.mark}`), [word("signature_genuine"), ...lines]];
  if (DATA.accepted.includes(kindAndOutcome(code)[1])) return ["good", word("status.genuine"), [word("compare")]];
  return ["caution", word("status.not_accepted"), [word("not_accepted"), word("compare")]];
}

function details({ code, signer }) {
  const [kind, outcome] = kindAndOutcome(code);
  const rows = [
    ["outcome", label(outcome)],
    ["signed_by", signer],
    ["kind", label(kind)],
    ["number", code.number],
    ["part", code.designation],
    ["date", code.date],
    ["signed_at", showTime(code.at)],
  ];
  const cells = ([name, value]) => [element("dt", "", word(name)), element("dd", name, value)];
  const list = element("dl", "", ...rows.filter(([, value]) => value).flatMap(cells));
  return signer ? [list] : [element("p", "", word("only_claims")), list];
}

function showVerdict() {
  const result = byId("result");
  result.textContent = result.className = "";
  if (!verdict) return;
  const [tone, heading, lines] = banner(verdict);
  result.className = tone;
  result.append(
    element("div", "banner", element("strong", "", heading), ...lines.map((line) => element("p", "", line))),
    element("ul", "", ...verdict.remarks.map((remark) => element("li", "", say(remark)))),
    ...(verdict.code ? details(verdict) : []),
  );
}

function showPage() {
  document.documentElement.lang = ["en", "zh-CN"][language];
  document.title = `${word("title")} - ${DATA.organisation}`;
  for (const each of document.querySelectorAll("[data-word]")) each.textContent = word(each.dataset.word);
  byId("organisation").textContent = DATA.organisation;
  byId("root-code").textContent = DATA.rootCode;
  byId("facts").textContent = "";
  byId("facts").append(...DATA.facts.map((fact) => element("li", "", fact[language])));
  showVerdict();
}

async function checkText() {
  const text = byId("text").value;
  verdict = null;
  showVerdict();
  if (!text.trim()) return;
  const found = await check(text).catch(() => unchecked("verifier.page.unknown_algorithm"));
  if (text !== byId("text").value) return; // a slow answer must not stand under a newer text
  verdict = found;
  showVerdict();
}

// A phone's keyboard would cover the answer.
async function checkAndLook() {
  byId("text").blur();
  await checkText();
  byId("result").scrollIntoView({ block: "nearest" });
}

byId("text").addEventListener("input", (event) => (event.inputType === "insertFromPaste" ? checkAndLook() : checkText()));
byId("check").addEventListener("click", checkAndLook);
byId("clear").addEventListener("click", () => {
  byId("text").value = "";
  byId("text").focus();
  checkText();
});
byId("language").addEventListener("click", () => {
  language = 1 - language;
  showPage();
});
showPage();
byId("no-script").hidden = true;
document.querySelector("main").hidden = false;
