package dev.varve.app.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.varve.app.files.PrivateFiles;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Issues and verifies JWTs with Varve's own key, as HS256. */
@SuppressWarnings("JavaUtilDate") // The library's claims are Dates.
public final class Tokens {
  private static final String KEY_FILE = "token.key";
  private static final String VARVE = "varve";
  private static final int KEY_BYTES = 32;

  private final byte[] key;
  private final Clock clock;

  private Tokens(byte[] key, Clock clock) {
    this.key = key;
    this.clock = clock;
  }

  /** With the key in {@code home}, which is made on first need. */
  public static Tokens in(Path home, Clock clock) {
    Path file = home.resolve(KEY_FILE);
    String hex = PrivateFiles.readOrCreate(file, Tokens::newKey).strip();
    if (!hex.matches("\\p{XDigit}{" + 2 * KEY_BYTES + "}")) {
      throw Errors.invalid(
          "use the key " + file,
          "it is not " + 2 * KEY_BYTES + " hex digits",
          "Restore it, or delete it and issue new tokens");
    }
    return new Tokens(HexFormat.of().parseHex(hex), clock);
  }

  private static String newKey() {
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    return HexFormat.of().formatHex(key) + "\n";
  }

  public String issue(Caller caller, Duration life) {
    Instant now = clock.instant();
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .issuer(VARVE)
            .audience(VARVE)
            .subject(caller.subject())
            .claim("tenant", caller.tenant())
            .claim(
                "scope",
                caller.scopes().stream()
                    .sorted()
                    .map(Scope::wireName)
                    .collect(Collectors.joining(" ")))
            .issueTime(Date.from(now))
            .expirationTime(Date.from(now.plus(life)))
            .build();
    SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims);
    try {
      token.sign(new MACSigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return token.serialize();
  }

  /** The token's bearer, or {@code unauthenticated}. */
  public Caller verify(String token) {
    try {
      SignedJWT jwt = parse(token);
      if (!JWSAlgorithm.HS256.equals(jwt.getHeader().getAlgorithm())
          || !jwt.verify(new MACVerifier(key))) {
        throw refused("the token was not signed with this service's key");
      }
      return bearer(jwt.getJWTClaimsSet());
    } catch (ParseException | JOSEException e) {
      throw refused("the token is not a signed JWT");
    }
  }

  private static SignedJWT parse(String token) throws ParseException {
    try {
      return SignedJWT.parse(token);
    } catch (RuntimeException e) {
      // The library trips over some malformed headers, such as a bare null.
      throw new ParseException(e.toString(), 0);
    }
  }

  private Caller bearer(JWTClaimsSet claims) throws ParseException {
    String tenant = claims.getStringClaim("tenant");
    if (tenant == null
        || !VARVE.equals(claims.getIssuer())
        || !claims.getAudience().contains(VARVE)) {
      throw refused("the token is not for a tenant of Varve");
    }
    Instant now = clock.instant();
    Date expiry = claims.getExpirationTime();
    if (expiry == null || !now.isBefore(expiry.toInstant())) {
      throw refused("the token has expired");
    }
    if (claims.getNotBeforeTime() != null && now.isBefore(claims.getNotBeforeTime().toInstant())) {
      throw refused("the token is not valid yet");
    }
    Set<Scope> scopes =
        Stream.of(Objects.requireNonNullElse(claims.getStringClaim("scope"), "").split(" "))
            .flatMap(name -> Scope.named(name).stream())
            .collect(Collectors.toSet());
    return new Caller(tenant, claims.getSubject(), scopes);
  }

  static VarveException refused(String why) {
    return Errors.cannot(
        ErrorCode.UNAUTHENTICATED, "accept the request", why, "Get a token with varve token issue");
  }
}
