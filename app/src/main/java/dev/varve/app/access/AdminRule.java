package dev.varve.app.access;

/** Which of an identity provider's tokens are an admin's. A missing tenant is never enough. */
public sealed interface AdminRule {
  /** None. */
  record Nobody() implements AdminRule {}

  /** Those with no tenant claim at all, with an admin's scope, and with no tenant's scope. */
  record ByScopes() implements AdminRule {}

  /** Those whose claim is this value, or a list with it, whatever tenant they name. */
  record ByClaim(String claim, String value) implements AdminRule {}
}
