package dev.varve.app.server.auth;

import java.time.Instant;

/**
 * A token whose signature and claims have been verified.
 *
 * @param issuedBy the latest time at which the token can have been issued
 */
public record VerifiedToken(Caller caller, Instant issuedBy, Instant expiresAt) {}
