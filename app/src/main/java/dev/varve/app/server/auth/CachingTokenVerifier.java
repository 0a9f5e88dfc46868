package dev.varve.app.server.auth;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a token with Varve's own key or an identity provider's, chosen by the token's algorithm,
 * and caches the result briefly.
 */
public final class CachingTokenVerifier implements Function<String, VerifiedToken> {
  private static final int MAX_CACHED_TOKENS = 10_000;

  private final LocalTokenIssuer own;
  private final @Nullable ExternalTokenIssuer outside;
  private final Clock clock;

  /**
   * Checking a signature costs more than most requests do, and clients send the same token many
   * times.
   */
  private final Cache<String, VerifiedToken> verified =
      Caffeine.newBuilder()
          .maximumSize(MAX_CACHED_TOKENS)
          .expireAfterWrite(Duration.ofSeconds(30))
          .build();

  public CachingTokenVerifier(
      LocalTokenIssuer own, @Nullable ExternalTokenIssuer outside, Clock clock) {
    this.own = own;
    this.outside = outside;
    this.clock = clock;
  }

  @Override
  public VerifiedToken apply(String token) {
    VerifiedToken verifiedToken = verified.getIfPresent(token);
    if (verifiedToken == null || !clock.instant().isBefore(verifiedToken.expiresAt())) {
      verifiedToken = verify(token);
      verified.put(token, verifiedToken);
    }
    return verifiedToken;
  }

  private VerifiedToken verify(String token) {
    SignedJWT jwt = JwtChecks.parse(token);
    if (outside == null || !outside.signsWith(jwt.getHeader().getAlgorithm())) {
      return own.verify(token);
    }
    try {
      return outside.verify(jwt);
    } catch (ParseException | JOSEException e) {
      throw JwtChecks.malformed();
    }
  }
}
