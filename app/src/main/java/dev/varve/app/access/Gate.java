package dev.varve.app.access;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The only way from a request to a tenant. */
public final class Gate {
  private static final String BEARER = "Bearer ";

  private final Varve varve;
  private final Function<String, Caller> verifier;

  /** {@code verifier} gives a token's bearer, or throws {@code unauthenticated}. */
  public Gate(Varve varve, Function<String, Caller> verifier) {
    this.varve = varve;
    this.verifier = verifier;
  }

  /**
   * The token's tenant, acting as the token's subject.
   *
   * @param authorization the value of the {@code Authorization} header
   * @throws VarveException {@code unauthenticated} or {@code permission_denied}
   */
  public Tenant admit(@Nullable String authorization, Scope needed) {
    if (authorization == null
        || !authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw Tokens.refused("it has no \"Authorization: Bearer\" header");
    }
    Caller caller = verifier.apply(authorization.substring(BEARER.length()).strip());
    if (!caller.scopes().contains(needed)) {
      throw Errors.cannot(
          ErrorCode.PERMISSION_DENIED,
          "accept the request",
          "the token lacks the scope " + needed.wireName(),
          "Use one that has it");
    }
    return varve.as(caller.actor()).tenant(caller.tenant());
  }
}
