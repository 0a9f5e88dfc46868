package dev.varve.app.server.auth;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.storage.spi.TenantNames;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Maps the claims of an identity provider's token to a tenant and its scopes. A claim's name may be
 * a dotted path, such as {@code org.id}.
 *
 * @param scopePrefix what the provider puts before each of Varve's scopes; it may be empty
 */
public record ClaimMapping(
    String tenantClaim,
    TenantIdFormat tenantIds,
    String scopeClaim,
    String scopePrefix,
    AdminRule admins) {

  /** Throws {@code unauthenticated} unless the claims identify exactly one tenant, or an admin. */
  Caller caller(Map<String, ?> claims) {
    Object tenant = find(claims, tenantClaim);
    String id = onlyId(tenant);
    Set<Scope> scopes = ScopeClaim.read(find(claims, scopeClaim), scopePrefix, id);
    String subject = claims.get("sub") instanceof String sub ? sub : null;
    if (isAdmin(claims, scopes)) {
      return new Caller(null, subject, scopes);
    }
    if (id == null) {
      boolean several =
          (tenant instanceof List<?> list && list.size() > 1)
              || (tenant instanceof Map<?, ?> map && map.size() > 1);
      throw JwtChecks.refused(
          "the token's claim "
              + tenantClaim
              + (several
                  ? " has several values, and a token is for one tenant"
                  : " names no tenant"));
    }
    return new Caller(tenantName(id), subject, scopes);
  }

  private boolean isAdmin(Map<String, ?> claims, Set<Scope> scopes) {
    if (admins instanceof AdminRule.ByClaim mark) {
      return hasValue(claims, mark.claim(), mark.value());
    }
    // With the path org.id, a token that has any claim org was meant for a tenant.
    boolean mentionsTenant =
        claims.containsKey(tenantClaim) || claims.containsKey(tenantClaim.split("\\.", -1)[0]);
    return admins instanceof AdminRule.ByScopes
        && !mentionsTenant
        && !scopes.isEmpty()
        && scopes.stream().allMatch(Scope::isAdmin);
  }

  private String tenantName(String id) {
    String name = tenantIds.tenantName(id);
    try {
      return TenantNames.partition(name).name();
    } catch (VarveException noValidName) {
      throw Errors.cannot(
          ErrorCode.UNAUTHENTICATED,
          "accept the request",
          "the token's claim " + tenantClaim + " gives no valid name for a tenant",
          tenantIds == TenantIdFormat.EXACT
              ? "For ids with capitals or other signs, set auth.tenant_ids = \"escaped\" on the service"
              : "Set auth.tenant_claim to a shorter id, since a name has up to 63 characters");
    }
  }

  /**
   * Extracts the id from a string, an integer, a one-element list, or a map from one id to its
   * details.
   */
  private static @Nullable String onlyId(@Nullable Object claim) {
    if (claim instanceof List<?> list && list.size() == 1) {
      return onlyId(list.get(0));
    }
    if (claim instanceof Map<?, ?> map && map.size() == 1) {
      // The key of {"id": "acme"} is a field's name. Every organisation would share that tenant.
      Map.Entry<?, ?> only = map.entrySet().iterator().next();
      return only.getValue() instanceof Map<?, ?> ? onlyId(only.getKey()) : null;
    }
    if (claim instanceof Long number) {
      return number.toString();
    }
    return claim instanceof String id && !id.isEmpty() ? id : null;
  }

  /** Whether a claim is this value, or a list that has it. */
  static boolean hasValue(Map<String, ?> claims, String name, String value) {
    Object claim = find(claims, name);
    return claim instanceof List<?> list
        ? list.contains(value)
        : claim != null && claim.toString().equals(value);
  }

  /**
   * Tries the name as a single key before treating it as a dotted path, since some providers use
   * URLs as claim names.
   */
  private static @Nullable Object find(Map<?, ?> claims, String name) {
    int dot = name.indexOf('.');
    if (dot < 0 || claims.containsKey(name)) {
      return claims.get(name);
    }
    return claims.get(name.substring(0, dot)) instanceof Map<?, ?> inner
        ? find(inner, name.substring(dot + 1))
        : null;
  }
}
