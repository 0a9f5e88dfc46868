package dev.varve.app.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.Key;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * An identity provider that publishes its keys as a JWKS. They are fetched on first need, kept for
 * five minutes, and fetched again at once for a token that names a key not among them.
 */
public final class OutsideIssuer {
  /**
   * How its tokens are read. A claim's name may be a dotted path.
   *
   * @param allowAdmin whether its tokens that name no tenant may hold an admin's scopes
   */
  public record Config(
      String jwksUrl,
      String issuer,
      String audience,
      String tenantClaim,
      String scopeClaim,
      boolean allowAdmin) {}

  private static final Logger LOG = Logger.getLogger(OutsideIssuer.class.getName());
  private static final int FETCH_MILLIS = 3_000;
  private static final int JWKS_BYTES = 512 * 1024;

  /** Tokens that name made-up keys cost the provider at most two requests in this time. */
  private static final Duration BETWEEN_FETCHES = Duration.ofSeconds(5);

  /** How long the last keys serve while the provider is down. */
  private static final Duration OUTAGE = Duration.ofHours(1);

  private final Config config;
  private final Clock clock;
  private final JWSVerificationKeySelector<SecurityContext> keys;
  private volatile boolean fetchFailed;

  public OutsideIssuer(Config config, Clock clock) {
    this.config = config;
    this.clock = clock;
    Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
    algorithms.addAll(List.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512));
    JWKSource<SecurityContext> source =
        JWKSourceBuilder.create(
                url(config.jwksUrl()),
                new DefaultResourceRetriever(FETCH_MILLIS, FETCH_MILLIS, JWKS_BYTES))
            .refreshAheadCache(false)
            .rateLimited(BETWEEN_FETCHES.toMillis())
            .outageTolerant(OUTAGE.toMillis())
            .build();
    keys = new JWSVerificationKeySelector<>(algorithms, source);
  }

  private static URL url(String text) {
    String what = "use auth.jwks_url";
    try {
      URL url = new URI(text).toURL();
      boolean local = url.getHost().matches("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
      if (url.getProtocol().equals("https") || (local && url.getProtocol().equals("http"))) {
        return url;
      }
      throw Errors.invalid(
          what, "keys that travel unencrypted could be replaced", "Give an https URL");
    } catch (URISyntaxException | MalformedURLException | IllegalArgumentException e) {
      throw Errors.invalid(what, "it is not a URL", "Give the jwks_uri of your identity provider");
    }
  }

  boolean signsWith(JWSAlgorithm algorithm) {
    return keys.isAllowed(algorithm);
  }

  Credential verify(SignedJWT token) throws ParseException, JOSEException {
    for (Key key : candidates(token.getHeader())) {
      if (token.verify(new DefaultJWSVerifierFactory().createJWSVerifier(token.getHeader(), key))) {
        JWTClaimsSet claims = token.getJWTClaimsSet();
        return Claims.check(
            claims, config.issuer(), config.audience(), clock.instant(), caller(claims));
      }
    }
    throw Claims.refused("the token was not signed with a key of the identity provider");
  }

  private List<Key> candidates(JWSHeader header) {
    try {
      List<Key> found = keys.selectJWSKeys(header, null);
      fetchFailed = false;
      return found;
    } catch (KeySourceException e) {
      if (!(e instanceof RateLimitReachedException)) {
        LOG.warning("Cannot fetch the keys at auth.jwks_url: " + e.getMessage());
        fetchFailed = true;
      }
      if (!fetchFailed) {
        return List.of();
      }
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "check the token",
          "the identity provider's keys cannot be fetched",
          "Try again later");
    }
  }

  private Caller caller(JWTClaimsSet claims) {
    Set<Scope> scopes = Claims.scopes(find(claims.getClaims(), config.scopeClaim()));
    Object tenant = find(claims.getClaims(), config.tenantClaim());
    if (tenant instanceof String || tenant instanceof Long) {
      return new Caller(tenant.toString(), claims.getSubject(), scopes);
    }
    if (tenant == null && config.allowAdmin()) {
      return new Caller(null, claims.getSubject(), scopes);
    }
    throw Claims.refused("the token's claim " + config.tenantClaim() + " names no tenant");
  }

  /** A whole name comes before a path, since some providers' names are URLs. */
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
