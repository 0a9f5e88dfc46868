package dev.varve.app.access;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checks that every token passes, whoever signed it. No refusal quotes the token. */
@SuppressWarnings("JavaUtilDate") // The library's claims are Dates.
final class Claims {
  /** How far the issuer's clock may be ahead. An expiry gets no such grace. */
  private static final Duration SKEW = Duration.ofSeconds(30);

  private Claims() {}

  static SignedJWT parse(String token) {
    try {
      return SignedJWT.parse(token);
    } catch (ParseException | RuntimeException e) {
      // The library trips over some malformed headers, such as a bare null.
      throw malformed();
    }
  }

  static Credential check(
      JWTClaimsSet claims, String issuer, String audience, Instant now, Caller caller) {
    if (!issuer.equals(claims.getIssuer())) {
      throw refused("the token is from another issuer");
    }
    if (!claims.getAudience().contains(audience)) {
      throw refused("the token is for another audience");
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
    if (start != null && now.plus(SKEW).isBefore(start.toInstant())) {
      throw refused("the token is not valid yet");
    }
    return new Credential(
        caller, issued.toInstant().plusSeconds(1).minusNanos(1), expiry.toInstant());
  }

  /** The known scopes in a claim, which is a list or words with spaces between them. */
  static Set<Scope> scopes(@Nullable Object claim) {
    Stream<?> names =
        claim instanceof List<?> list ? list.stream() : Stream.of(String.valueOf(claim).split(" "));
    return names
        .flatMap(name -> Scope.named(String.valueOf(name)).stream())
        .collect(Collectors.toSet());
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
