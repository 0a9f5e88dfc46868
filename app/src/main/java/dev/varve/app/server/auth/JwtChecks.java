package dev.varve.app.server.auth;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;

/**
 * Parses a JWT and checks the claims that every token must have, whoever signed it. No error
 * message quotes the token.
 */
@SuppressWarnings("JavaUtilDate") // The library's claims are Dates.
final class JwtChecks {
  /**
   * How far ahead the issuer's clock may be when {@code nbf} is checked. Expiry has no such
   * tolerance.
   */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(30);

  private JwtChecks() {}

  static SignedJWT parse(String token) {
    try {
      return SignedJWT.parse(token);
    } catch (ParseException | RuntimeException e) {
      // The library trips over some malformed headers, such as a bare null.
      throw malformed();
    }
  }

  static void requireIssuerAndAudience(
      JWTClaimsSet claims, String issuer, String audienceClaim, String audience) {
    if (!issuer.equals(claims.getIssuer())) {
      throw refused("the token is from another issuer");
    }
    if (!ClaimMapping.hasValue(claims.getClaims(), audienceClaim, audience)) {
      throw refused("the token is for another audience");
    }
  }

  static VerifiedToken check(JWTClaimsSet claims, Instant now, Caller caller) {
    if (ReservedSubjects.contains(caller.actor())) {
      throw refused("the token's subject is a name that Varve keeps for itself");
    }
    Date issued = claims.getIssueTime();
    Date expiry = claims.getExpirationTime();
    if (issued == null || expiry == null) {
      throw refused("the token lacks the claim " + (issued == null ? "iat" : "exp"));
    }
    if (!now.isBefore(expiry.toInstant())) {
      throw refused("the token has expired");
    }
    Date start = claims.getNotBeforeTime();
    if (start != null && now.plus(CLOCK_SKEW).isBefore(start.toInstant())) {
      throw refused("the token is not valid yet");
    }
    return new VerifiedToken(
        caller, issued.toInstant().plusSeconds(1).minusNanos(1), expiry.toInstant());
  }

  static VarveException malformed() {
    return refused("the token is not a signed JWT");
  }

  static VarveException refused(String why) {
    return Errors.cannot(
        ErrorCode.UNAUTHENTICATED,
        "accept the request",
        why,
        "Get a token from your identity provider, or with varve token issue");
  }
}
