import { h, put } from "./dom.js";
import { bearer, signIn } from "./session.js";
import { field, problem } from "./ui.js";

export function signInPage(role, trouble, done) {
  const input = h("input", {
    type: "password",
    required: true,
    autocomplete: "off",
    placeholder: "eyJhbGciOi…",
  });
  const answer = h("div", {}, trouble && problem(trouble));
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      if ((await signIn(input.value.trim())) !== role) history.replaceState(null, "", "#/");
      done();
    } catch (error) {
      put(answer, problem(error));
    }
  };
  const admin = role === "admin";
  return h(
    "main.sign-in",
    {},
    h(
      "form.card",
      { onsubmit },
      h("img", { src: "console/logo.svg", alt: "" }),
      h("h1", {}, admin ? "Sign in as an operator" : "Sign in to Varve"),
      h(
        "p.lead",
        {},
        admin
          ? "An admin's token shows the fleet, and no tenant's rows."
          : "The token stays in this tab until you close it.",
      ),
      answer,
      field("Token", input),
      h("button.primary", {}, "Sign in"),
      h("p.lead", {}, "Get one from your identity provider, or run"),
      h("pre", {}, admin ? "varve token issue --admin" : "varve token issue --tenant NAME"),
      (bearer("tenant") || bearer("admin")) && h("a", { href: "#/" }, "Back to the console"),
    ),
  );
}
