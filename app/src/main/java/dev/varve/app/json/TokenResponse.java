package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a bearer token allows.
 *
 * @param tenant the token's tenant; null for an admin's token
 * @param actor who the ledger records as the author of changes
 * @param scopes what the token may do
 * @param expiresAt when the token stops being accepted
 */
@Schema(name = "Token")
public record TokenResponse(
    @Nullable String tenant, String actor, List<String> scopes, Instant expiresAt) {}
