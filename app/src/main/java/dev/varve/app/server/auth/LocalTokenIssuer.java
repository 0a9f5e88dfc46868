package dev.varve.app.server.auth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.varve.app.input.files.PrivateFiles;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.error.spi.Errors;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;

/** Issues and verifies JWTs with Varve's own key, as HS256. */
@SuppressWarnings("JavaUtilDate") // The library's claims are Dates.
public final class LocalTokenIssuer {
  private static final String KEY_FILE = "token.key";
  private static final String VARVE = "varve";
  private static final int KEY_BYTES = 32;

  /** Finer than {@code iat}: a tenant can be deleted and created again within one second. */
  private static final String ISSUED_MICROS = "iat_us";

  private final byte[] key;
  private final Clock clock;

  private LocalTokenIssuer(byte[] key, Clock clock) {
    this.key = key;
    this.clock = clock;
  }

  /** Uses the key in {@code home}, creating the key if it is missing. */
  public static LocalTokenIssuer in(Path home, Clock clock) {
    Path file = home.resolve(KEY_FILE);
    String hex = PrivateFiles.readOrCreate(file, LocalTokenIssuer::newKey).strip();
    if (!hex.matches("\\p{XDigit}{" + 2 * KEY_BYTES + "}")) {
      throw Errors.invalid(
          "use the key " + file,
          "it is not " + 2 * KEY_BYTES + " hex digits",
          "Restore it, or delete it and issue new tokens");
    }
    return new LocalTokenIssuer(HexFormat.of().parseHex(hex), clock);
  }

  /** Uses a key that is never saved, so its tokens are valid only in this process. */
  public static LocalTokenIssuer throwaway(Clock clock) {
    return new LocalTokenIssuer(HexFormat.of().parseHex(newKey().strip()), clock);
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
            .claim("scope", String.join(" ", caller.scopeNames()))
            .claim(ISSUED_MICROS, EpochMicros.of(now))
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

  /** Checks a token, or throws {@code unauthenticated}. */
  public VerifiedToken verify(String token) {
    try {
      SignedJWT jwt = JwtChecks.parse(token);
      if (!JWSAlgorithm.HS256.equals(jwt.getHeader().getAlgorithm())
          || !jwt.verify(new MACVerifier(key))) {
        throw JwtChecks.refused("the token was not signed with this service's key");
      }
      JWTClaimsSet claims = jwt.getJWTClaimsSet();
      Caller caller =
          new Caller(
              claims.getStringClaim("tenant"),
              claims.getSubject(),
              ScopeClaim.read(claims.getClaim("scope"), "", null));
      JwtChecks.requireIssuerAndAudience(claims, VARVE, "aud", VARVE);
      VerifiedToken checked = JwtChecks.check(claims, clock.instant(), caller);
      Long exactly = claims.getLongClaim(ISSUED_MICROS);
      return exactly == null
          ? checked
          : new VerifiedToken(caller, EpochMicros.toInstant(exactly), checked.expiresAt());
    } catch (ParseException | JOSEException e) {
      throw JwtChecks.malformed();
    }
  }
}
