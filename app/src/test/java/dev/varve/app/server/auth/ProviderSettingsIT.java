package dev.varve.app.server.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestHttpClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Starts the service with each provider's settings from the docs, and sends a token of that
 * provider's shape. The keys come from a stand-in on loopback.
 */
class ProviderSettingsIT {
  private static RSAKey key;
  private static HttpServer keys;

  record Provider(String name, String tenant, int backdatedSeconds, String claims) {}

  static Stream<Provider> providers() {
    return Stream.of(
        new Provider(
            "Auth0",
            "id-org_7k.qz2.lm",
            0,
            """
            "iss": "https://example.auth0.com/", "org_id": "org_7kQz2Lm", "scope": "openid",
            "aud": ["https://varve.example", "https://example.auth0.com/userinfo"],
            "permissions": ["catalog:read"]"""),
        new Provider(
            "Keycloak",
            "acme",
            0,
            """
            "iss": "https://id.example.com/realms/main", "aud": ["varve", "account"],
            "organization": ["acme"], "resource_access": {"varve": {"roles": ["catalog:read"]}}"""),
        new Provider(
            "Amazon Cognito",
            "acme",
            0,
            """
            "iss": "https://cognito-idp.REGION.amazonaws.com/POOL_ID", "client_id": "APP_CLIENT_ID",
            "token_use": "access", "cognito:groups": ["acme"], "scope": "openid varve/catalog:read\""""),
        new Provider(
            "Zitadel",
            "2019",
            0,
            """
            "iss": "https://example.zitadel.cloud", "aud": ["CLIENT_ID", "PROJECT_ID"],
            "urn:zitadel:iam:user:resourceowner:id": "2019",
            "urn:zitadel:iam:org:project:roles":
              {"catalog:read": {"2019": "acme.example"}, "catalog:drop": {"3001": "beta.example"}}"""),
        new Provider(
            "Microsoft Entra ID",
            "5b1e0c52-7a40-4c1d-9e55-0d2f6a8b3c71",
            300,
            """
            "iss": "https://login.microsoftonline.com/DIRECTORY_ID/v2.0", "aud": "API_CLIENT_ID",
            "tid": "5b1e0c52-7a40-4c1d-9e55-0d2f6a8b3c71", "roles": ["catalog:read"]"""));
  }

  @BeforeAll
  static void publishAKey() throws Exception {
    key = new RSAKeyGenerator(2048).generate();
    byte[] published = new JWKSet(key).toString().getBytes(UTF_8);
    keys = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    keys.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, published.length);
          exchange.getResponseBody().write(published);
          exchange.close();
        });
    keys.start();
  }

  @AfterAll
  static void stop() {
    keys.stop(0);
  }

  private static String documentedSettings(String provider) throws IOException {
    Matcher block =
        Pattern.compile("(?s)### " + provider + "\n.*?```toml\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/access.md")));
    assertThat(block.find()).as("the docs have settings for %s", provider).isTrue();
    return block.group(1);
  }

  private static String token(Provider provider) throws Exception {
    long issued = Instant.now().getEpochSecond() - provider.backdatedSeconds();
    String claims =
        "{\"sub\": \"ada\", \"iat\": %d, \"exp\": %d, %s}"
            .formatted(issued, issued + 3_600, provider.claims());
    SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.RS256), JWTClaimsSet.parse(claims));
    token.sign(new RSASSASigner(key));
    return token.serialize();
  }

  @ParameterizedTest
  @MethodSource("providers")
  void theDocumentedSettingsAcceptItsToken(Provider provider, @TempDir Path home) throws Exception {
    Files.writeString(home.resolve("config.toml"), documentedSettings(provider.name()));
    String keysUrl = "http://127.0.0.1:" + keys.getAddress().getPort() + "/";
    try (ServiceProcess service =
        ServiceProcess.start(home, "sqlite:" + home.resolve("varve.db"), "--jwks-url", keysUrl)) {
      service.cli().ok("tenant", "create", provider.tenant());

      assertThat(new TestHttpClient(service.url(), token(provider)).get("/v1/token").json())
          .containsEntry("tenant", provider.tenant())
          .containsEntry("actor", "ada")
          .containsEntry("scopes", List.of("catalog:read"));
    }
  }
}
