package dev.varve.app.access;

import java.time.Instant;

/**
 * A token whose signature and claims hold.
 *
 * @param issuedBy the latest moment at which it can have been issued
 */
public record Credential(Caller caller, Instant issuedBy, Instant expiresAt) {}
