package dev.varve.app.server.auth;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;
import dev.varve.spi.RecordTenant;
import dev.varve.spi.RecordVarve;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.spi.RequestRateLimiter;
import dev.varve.tenancy.spi.TenantSetting;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Authenticates a request, and checks its scopes and its tenant's rate limit. This is the only way
 * for a request to reach a tenant or the admin operations. The checks take the value of the {@code
 * Authorization} header, may read the store, and throw {@code unauthenticated}, {@code
 * permission_denied} or {@code exhausted}.
 */
public final class RequestAuthorizer {
  private static final String BEARER = "Bearer ";
  private static final int MAX_CACHED_TENANTS = 100_000;

  /** How long a change to a tenant that was made through another process may go unseen. */
  private static final Duration TENANT_CACHE_TTL = Duration.ofSeconds(1);

  /** What is cached about a tenant. A rate of 0 requests a second means no limit. */
  private record CachedTenant(Instant createdAt, long requestsPerSecond) {}

  private final RecordVarve varve;
  private final Function<String, VerifiedToken> verifier;
  private final Time time;
  private final Cache<String, CachedTenant> tenantCache;
  private final Cache<String, RequestRateLimiter> rates;

  /** {@code verifier} checks a token, or throws {@code unauthenticated}. */
  public RequestAuthorizer(RecordVarve varve, Function<String, VerifiedToken> verifier) {
    this(varve, verifier, Time.system());
  }

  public RequestAuthorizer(RecordVarve varve, Function<String, VerifiedToken> verifier, Time time) {
    this.varve = varve;
    this.verifier = verifier;
    this.time = time;
    tenantCache =
        Caffeine.newBuilder()
            .ticker(time::nanos)
            .maximumSize(MAX_CACHED_TENANTS)
            .expireAfterWrite(TENANT_CACHE_TTL)
            .build();
    rates = Caffeine.newBuilder().maximumSize(MAX_CACHED_TENANTS).build();
  }

  /** The token's tenant, acting as the token's subject, if the token has all these scopes. */
  public RecordTenant admit(@Nullable String authorization, Scope needed, Scope... alsoNeeded) {
    return admit(authorization, null, needed, alsoNeeded);
  }

  /** The same, where the subject may claim to act for an end user. */
  public RecordTenant admit(
      @Nullable String authorization, @Nullable String endUser, Scope needed, Scope... alsoNeeded) {
    Caller caller = callerWith(authorization, needed, alsoNeeded);
    return actingAs(caller, endUser).tenant(requireNonNull(caller.tenant(), "an admin's scope"));
  }

  /** The store, acting as the admin. The caller must reach no tenant's rows through it. */
  public Varve admitAdmin(@Nullable String authorization, Scope needed, Scope... alsoNeeded) {
    return admitAdmin(authorization, null, needed, alsoNeeded);
  }

  /** The same, where the admin may claim to act for an end user. */
  public Varve admitAdmin(
      @Nullable String authorization, @Nullable String endUser, Scope needed, Scope... alsoNeeded) {
    if (!needed.isAdmin()) {
      throw new IllegalArgumentException(needed + " is a tenant's scope");
    }
    return actingAs(callerWith(authorization, needed, alsoNeeded), endUser);
  }

  private Caller callerWith(@Nullable String authorization, Scope needed, Scope... alsoNeeded) {
    Caller caller = identify(authorization).caller();
    require(caller, needed);
    for (Scope scope : alsoNeeded) {
      require(caller, scope);
    }
    return caller;
  }

  private RecordVarve actingAs(Caller caller, @Nullable String endUser) {
    RecordVarve acting = varve.as(caller.actor());
    return endUser == null || endUser.equals(caller.actor()) ? acting : acting.onBehalfOf(endUser);
  }

  /**
   * Accepts any valid token, whatever its scopes. Counts as one request against the tenant's rate
   * limit.
   */
  public VerifiedToken identify(@Nullable String authorization) {
    VerifiedToken token = verify(authorization);
    String tenant = token.caller().tenant();
    if (tenant != null) {
      long quota = requireTenant(tenant, token).requestsPerSecond();
      if (quota > 0) {
        rates.get(tenant, first -> new RequestRateLimiter(time)).admit(quota);
      }
    }
    return token;
  }

  /**
   * Checks again a token that was accepted earlier. A caller can keep a request open until the
   * token expires, or until the tenant is deleted and its name is reused. Does not count against
   * the rate limit.
   */
  public void revalidate(@Nullable String authorization) {
    VerifiedToken token = verify(authorization);
    String tenant = token.caller().tenant();
    if (tenant != null) {
      requireTenant(tenant, token);
    }
  }

  private CachedTenant requireTenant(String tenant, VerifiedToken token) {
    CachedTenant cachedTenant = tenantCache.get(tenant, this::read);
    // Both cases get the same error, so that it does not reveal whether the name is in use.
    if (cachedTenant == null || token.issuedBy().isBefore(cachedTenant.createdAt())) {
      throw JwtChecks.refused("the token's tenant did not exist when it was issued, or was deleted")
          .with("tenant", tenant);
    }
    return cachedTenant;
  }

  /**
   * Verifies the token and returns its bearer. Grants no access, and does not count against the
   * rate limit.
   */
  public Caller bearer(@Nullable String authorization) {
    return verify(authorization).caller();
  }

  private VerifiedToken verify(@Nullable String authorization) {
    if (authorization == null
        || !authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw JwtChecks.refused("it has no \"Authorization: Bearer\" header");
    }
    return verifier.apply(authorization.substring(BEARER.length()).strip());
  }

  /**
   * Evicts a tenant from the cache, so that a change or a deletion applies from the next request
   * on.
   */
  public void invalidateTenant(String tenant) {
    tenantCache.invalidate(tenant);
  }

  private @Nullable CachedTenant read(String name) {
    // Fails during an unfinished import: some tenants are visible, but rerunning it would undo
    // their writes.
    varve.ping();
    try {
      TenantInfo tenant = varve.tenants().describe(name);
      String quota =
          tenant.settings().getOrDefault(TenantSetting.MAX_REQUESTS_PER_SECOND.name(), "0");
      return new CachedTenant(tenant.createdAt(), Long.parseLong(quota));
    } catch (VarveException e) {
      if (e.code() == ErrorCode.NOT_FOUND || e.code() == ErrorCode.INVALID_ARGUMENT) {
        return null;
      }
      throw e;
    }
  }

  /** Throws {@code permission_denied} unless the caller has the scope. */
  private static void require(Caller caller, Scope needed) {
    if (caller.scopes().contains(needed)) {
      return;
    }
    String why = "the token lacks the scope " + needed.wireName();
    String remedy = "Use one that has it";
    if (needed.isAdmin() && caller.tenant() != null) {
      remedy = "Use an admin's, from varve token issue --admin";
    } else if (!needed.isAdmin() && caller.tenant() == null) {
      remedy = "Use the tenant's own: an admin reads no tenant's data";
    }
    throw Errors.cannot(ErrorCode.PERMISSION_DENIED, "accept the request", why, remedy);
  }
}
