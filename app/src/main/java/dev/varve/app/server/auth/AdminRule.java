package dev.varve.app.server.auth;

/**
 * Decides which tokens from an identity provider count as admin tokens. Lacking a tenant claim is
 * never enough.
 */
public sealed interface AdminRule {
  /** No token is an admin token. */
  record Nobody() implements AdminRule {}

  /** Admin tokens have no tenant claim at all, at least one admin scope, and no tenant scope. */
  record ByScopes() implements AdminRule {}

  /** Admin tokens have a claim that equals or lists this value, whatever tenant they name. */
  record ByClaim(String claim, String value) implements AdminRule {}
}
