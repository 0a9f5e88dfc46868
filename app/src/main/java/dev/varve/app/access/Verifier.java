package dev.varve.app.access;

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
public final class Verifier implements Function<String, Credential> {
  private static final int REMEMBERED = 10_000;

  private final Tokens own;
  private final @Nullable OutsideIssuer outside;
  private final Clock clock;

  /**
   * Checking a signature costs more than most requests do, and clients send the same token many
   * times.
   */
  private final Cache<String, Credential> verified =
      Caffeine.newBuilder()
          .maximumSize(REMEMBERED)
          .expireAfterWrite(Duration.ofSeconds(30))
          .build();

  public Verifier(Tokens own, @Nullable OutsideIssuer outside, Clock clock) {
    this.own = own;
    this.outside = outside;
    this.clock = clock;
  }

  @Override
  public Credential apply(String token) {
    Credential credential = verified.getIfPresent(token);
    if (credential == null || !clock.instant().isBefore(credential.expiresAt())) {
      credential = verify(token);
      verified.put(token, credential);
    }
    return credential;
  }

  private Credential verify(String token) {
    SignedJWT jwt = Claims.parse(token);
    if (outside == null || !outside.signsWith(jwt.getHeader().getAlgorithm())) {
      return own.verify(token);
    }
    try {
      return outside.verify(jwt);
    } catch (ParseException | JOSEException e) {
      throw Claims.malformed();
    }
  }
}
