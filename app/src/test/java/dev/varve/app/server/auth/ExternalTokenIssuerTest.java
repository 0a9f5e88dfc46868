package dev.varve.app.server.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tokens of an identity provider whose JWKS server runs on loopback. */
@SuppressWarnings("JavaUtilDate")
class ExternalTokenIssuerTest {
  private static final String ISSUER = "https://id.example";
  private static RSAKey first;
  private static ECKey second;

  @TempDir Path home;
  private final AtomicInteger fetches = new AtomicInteger();
  private volatile List<JWK> published = List.of(first);
  private HttpServer provider;

  @BeforeAll
  static void makeKeys() throws JOSEException {
    first = new RSAKeyGenerator(2048).keyID("first").generate();
    second = new ECKeyGenerator(Curve.P_256).keyID("second").generate();
  }

  @BeforeEach
  void startProvider() throws IOException {
    provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    provider.createContext(
        "/keys",
        exchange -> {
          fetches.incrementAndGet();
          byte[] body = new JWKSet(published).toString().getBytes(UTF_8);
          exchange.sendResponseHeaders(published.isEmpty() ? 503 : 200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    provider.start();
  }

  @AfterEach
  void stopProvider() {
    provider.stop(0);
  }

  private String keysUrl() {
    return "http://127.0.0.1:" + provider.getAddress().getPort() + "/keys";
  }

  private ExternalTokenIssuer issuer(boolean allowAdmin) {
    return issuer(keysUrl(), allowAdmin);
  }

  private static ExternalTokenIssuer issuer(String url, boolean allowAdmin) {
    return issuer(
        url, "aud", Duration.ZERO, allowAdmin ? new AdminRule.ByScopes() : new AdminRule.Nobody());
  }

  private static ExternalTokenIssuer issuer(
      String url, String audienceClaim, Duration backdated, AdminRule admins) {
    ClaimMapping mapping = new ClaimMapping("org.id", TenantIdFormat.EXACT, "scp", "", admins);
    return new ExternalTokenIssuer(
        new ExternalTokenIssuer.Config(url, ISSUER, audienceClaim, "records", backdated, mapping),
        Clock.systemUTC());
  }

  private CachingTokenVerifier verifier(boolean allowAdmin) {
    return new CachingTokenVerifier(
        LocalTokenIssuer.in(home, Clock.systemUTC()), issuer(allowAdmin), Clock.systemUTC());
  }

  private static JWTClaimsSet.Builder claims() {
    return new JWTClaimsSet.Builder()
        .issuer(ISSUER)
        .audience(List.of("mail", "records"))
        .subject("ada")
        .claim("org", Map.of("id", "default"))
        .claim("scp", List.of("openid", "catalog:read", "tenants:read"))
        .issueTime(new Date())
        .expirationTime(Date.from(Instant.now().plusSeconds(3600)));
  }

  private static String signed(JWK key, JWTClaimsSet.Builder claims) throws JOSEException {
    return key instanceof RSAKey rsa
        ? signed(JWSAlgorithm.RS256, key.getKeyID(), new RSASSASigner(rsa), claims)
        : signed(JWSAlgorithm.ES256, key.getKeyID(), new ECDSASigner(key.toECKey()), claims);
  }

  private static String signed(
      JWSAlgorithm algorithm, String keyId, JWSSigner signer, JWTClaimsSet.Builder claims)
      throws JOSEException {
    SignedJWT token =
        new SignedJWT(new JWSHeader.Builder(algorithm).keyID(keyId).build(), claims.build());
    token.sign(signer);
    return token.serialize();
  }

  private static void assertRefused(
      CachingTokenVerifier verifier, String token, ErrorCode code, String why) {
    assertThatThrownBy(() -> verifier.apply(token))
        .hasMessageContaining(why)
        .isInstanceOfSatisfying(VarveException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  @Test
  void aTokenWorksBeforeAndAfterItsKeyRotates() throws JOSEException {
    try (InProcessHttpService service = new InProcessHttpService(home, issuer(false))) {
      TestHttpClient before = service.with(signed(first, claims()));
      assertThat(before.get("/v1/tables").status()).isEqualTo(200);
      assertThat(before.get("/v1/token").json())
          .containsEntry("tenant", "default")
          .containsEntry("actor", "ada")
          .containsEntry("scopes", List.of("catalog:read"));
      assertThat(before.get("/v1/admin/tenants").status()).isEqualTo(403);

      published = List.of(second);
      assertThat(service.with(signed(second, claims())).get("/v1/tables").status()).isEqualTo(200);
      assertThat(service.with(signed(first, claims().subject("late"))).get("/v1/tables").status())
          .isEqualTo(401);
      assertThat(service.newTenant("own").get("/v1/tables").status()).isEqualTo(200);
    }
  }

  @Test
  void aTokenThatFailsAnyCheckIsRefused() throws JOSEException {
    CachingTokenVerifier verifier = verifier(false);
    Date past = Date.from(Instant.now().minusSeconds(1));
    Date future = Date.from(Instant.now().plusSeconds(600));
    RSAKey impostor = new RSAKeyGenerator(2048).keyID("first").generate();
    MACSigner publicKeyAsSecret = new MACSigner(first.toPublicKey().getEncoded());
    Map.of(
            signed(first, claims().expirationTime(past)), "has expired",
            signed(first, claims().expirationTime(null)), "lacks the claim exp",
            signed(first, claims().issueTime(null)), "lacks the claim iat",
            signed(first, claims().notBeforeTime(future)), "not valid yet",
            signed(first, claims().audience("mail")), "another audience",
            signed(first, claims().issuer("varve")), "another issuer",
            signed(first, claims().claim("org", null)), "names no tenant",
            signed(impostor, claims()), "not signed with a key",
            signed(JWSAlgorithm.HS256, "first", publicKeyAsSecret, claims()),
                "not signed with this",
            new PlainJWT(claims().build()).serialize(), "not a signed JWT")
        .forEach((token, why) -> assertRefused(verifier, token, ErrorCode.UNAUTHENTICATED, why));
  }

  @Test
  void itsTokensAreAnAdminsOnlyIfThatIsAllowed() throws JOSEException {
    String admins = signed(first, claims().claim("org", null).claim("scp", "openid tenants:read"));
    assertThat(verifier(true).apply(admins).caller())
        .isEqualTo(new Caller(null, "ada", Set.of(Scope.TENANTS_READ)));
    assertRefused(verifier(false), admins, ErrorCode.UNAUTHENTICATED, "names no tenant");
    String lostItsTenant = signed(first, claims().claim("org", null));
    assertRefused(verifier(true), lostItsTenant, ErrorCode.UNAUTHENTICATED, "names no tenant");
  }

  @Test
  void anotherClaimStandsForTheAudienceOnlyIfItIsNamed() throws JOSEException {
    ExternalTokenIssuer byClient =
        issuer(keysUrl(), "client_id", Duration.ZERO, new AdminRule.Nobody());
    CachingTokenVerifier verifier =
        new CachingTokenVerifier(
            LocalTokenIssuer.in(home, Clock.systemUTC()), byClient, Clock.systemUTC());
    String ours = signed(first, claims().audience(List.of()).claim("client_id", "records"));

    assertThat(verifier.apply(ours).caller().tenant()).isEqualTo("default");
    assertRefused(verifier(false), ours, ErrorCode.UNAUTHENTICATED, "another audience");
    for (String other :
        List.of(signed(first, claims()), signed(first, claims().claim("client_id", "mail")))) {
      assertRefused(verifier, other, ErrorCode.UNAUTHENTICATED, "another audience");
    }
  }

  @Test
  void aBackdatedTokenReachesANewTenantAndAnOlderOneDoesNot() throws JOSEException {
    ExternalTokenIssuer backdating =
        issuer(keysUrl(), "aud", Duration.ofMinutes(5), new AdminRule.Nobody());
    try (InProcessHttpService service = new InProcessHttpService(home, backdating);
        InProcessHttpService strict = new InProcessHttpService(home, issuer(false))) {
      Instant created = service.varve.tenants().describe("default").createdAt();
      String fresh = signed(first, claims().issueTime(Date.from(created.minusSeconds(300))));
      String older = signed(first, claims().issueTime(Date.from(created.minusSeconds(302))));

      assertThat(service.with(fresh).get("/v1/tables").status()).isEqualTo(200);
      assertThat(service.with(older).get("/v1/tables").status()).isEqualTo(401);
      assertThat(strict.with(fresh).get("/v1/tables").json())
          .containsEntry("code", "unauthenticated")
          .containsEntry("context", Map.of("tenant", "default"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<system>",
        "<pre-history>",
        "did:varve:%3Csystem%3E",
        "did:varve:%3c%73ystem%3e",
        " <System>",
        "<sys\u200btem>",
        "\uff1csystem\uff1e"
      })
  void noTokenActsAsVarveItself(String subject) throws JOSEException {
    String own =
        LocalTokenIssuer.in(home, Clock.systemUTC())
            .issue(new Caller("default", subject, Scope.all(false)), Duration.ofHours(1));
    for (String token : List.of(own, signed(first, claims().subject(subject)))) {
      assertRefused(verifier(false), token, ErrorCode.UNAUTHENTICATED, "keeps for itself");
    }
    assertThat(new InProcessCli(home).refused("token", "issue", "--subject", subject))
        .contains("keeps for itself");
  }

  @ParameterizedTest
  @ValueSource(strings = {"system", "<ada>", "auth0|602c", "did:varve:system", "did:web:a.example"})
  void otherSubjectsAreKeptAsTheyAre(String subject) throws JOSEException {
    assertThat(verifier(false).apply(signed(first, claims().subject(subject))).caller().actor())
        .isEqualTo(subject);
  }

  @Test
  void unknownKeysDoNotEachCostAFetch() throws JOSEException {
    CachingTokenVerifier verifier = verifier(false);
    String token = signed(second, claims());
    for (int i = 0; i < 100; i++) {
      assertRefused(verifier, token, ErrorCode.UNAUTHENTICATED, "not signed with a key");
    }
    assertThat(fetches.get()).isBetween(1, 10);
  }

  @Test
  void aProviderThatIsDownIsNotTheCallersFault() throws JOSEException {
    published = List.of();
    CachingTokenVerifier verifier = verifier(false);
    for (int i = 0; i < 4; i++) {
      assertRefused(verifier, signed(first, claims()), ErrorCode.UNAVAILABLE, "cannot be fetched");
    }
  }

  @Test
  void keysMustComeOverTls() {
    assertThatThrownBy(() -> issuer("http://id.example/keys", false)).hasMessageContaining("https");
    assertThatThrownBy(() -> issuer("keys.json", false)).hasMessageContaining("not a URL");
  }
}
