package dev.varve.app.server.auth;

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
import dev.varve.error.spi.Errors;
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
import java.util.Set;
import java.util.logging.Logger;

/**
 * Verifies tokens from an external identity provider that publishes its keys as a JWKS. The keys
 * are fetched on first use, cached for five minutes, and fetched again at once when a token names
 * an unknown key.
 */
public final class ExternalTokenIssuer {
  /**
   * How its tokens are checked and read.
   *
   * @param audienceClaim {@code aud}, or the claim that the provider gives in its place
   * @param iatBackdated how long before the true time the provider sets {@code iat}
   */
  public record Config(
      String jwksUrl,
      String issuer,
      String audienceClaim,
      String audience,
      Duration iatBackdated,
      ClaimMapping mapping) {}

  private static final Logger LOG = Logger.getLogger(ExternalTokenIssuer.class.getName());
  private static final int FETCH_TIMEOUT_MILLIS = 3_000;
  private static final int JWKS_BYTES = 512 * 1024;

  /** Tokens that name made-up keys cost the provider at most two requests in this time. */
  private static final Duration MIN_FETCH_INTERVAL = Duration.ofSeconds(5);

  /** How long the cached keys stay in use while the provider is down. */
  private static final Duration OUTAGE_TOLERANCE = Duration.ofHours(1);

  private final Config config;
  private final Clock clock;
  private final JWSVerificationKeySelector<SecurityContext> keys;
  private volatile boolean fetchFailed;

  public ExternalTokenIssuer(Config config, Clock clock) {
    this.config = config;
    this.clock = clock;
    Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
    algorithms.addAll(List.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512));
    JWKSource<SecurityContext> source =
        JWKSourceBuilder.create(
                url(config.jwksUrl()),
                new DefaultResourceRetriever(
                    FETCH_TIMEOUT_MILLIS, FETCH_TIMEOUT_MILLIS, JWKS_BYTES))
            .refreshAheadCache(false)
            .rateLimited(MIN_FETCH_INTERVAL.toMillis())
            .outageTolerant(OUTAGE_TOLERANCE.toMillis())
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

  VerifiedToken verify(SignedJWT token) throws ParseException, JOSEException {
    for (Key key : candidates(token.getHeader())) {
      if (token.verify(new DefaultJWSVerifierFactory().createJWSVerifier(token.getHeader(), key))) {
        return verifiedToken(token.getJWTClaimsSet());
      }
    }
    throw JwtChecks.refused("the token was not signed with a key of the identity provider");
  }

  private VerifiedToken verifiedToken(JWTClaimsSet claims) {
    JwtChecks.requireIssuerAndAudience(
        claims, config.issuer(), config.audienceClaim(), config.audience());
    VerifiedToken checked =
        JwtChecks.check(claims, clock.instant(), config.mapping().caller(claims.getClaims()));
    return new VerifiedToken(
        checked.caller(), checked.issuedBy().plus(config.iatBackdated()), checked.expiresAt());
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
}
